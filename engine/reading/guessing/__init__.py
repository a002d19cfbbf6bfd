"""Which layout a table is in, the role of each column, and doubts about the result."""
