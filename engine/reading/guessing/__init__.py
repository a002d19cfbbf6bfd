"""What headers and content suggest about a table's columns. The layouts guess their roles with these."""
