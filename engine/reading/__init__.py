"""From a file to lives: bytes, a table of cells, a role for each column, and a ledger of the rows."""
