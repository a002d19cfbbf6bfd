"""For the import dialog: how far a recipe gets with some open files, and one choice at a time on top of it."""
