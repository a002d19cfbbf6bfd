"""The first step: from a file's bytes to a table of cells."""
