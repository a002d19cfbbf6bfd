"""What the way in which a log was kept does to its lives, and how the finding allows for it."""
