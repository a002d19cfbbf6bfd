"""The data panel: what was read, and the table of lives."""
