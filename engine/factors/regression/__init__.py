"""What a regression says: effects, the life in use, tests of its assumptions, and what matters."""
