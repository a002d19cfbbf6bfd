"""The finding of a group, and its wording."""
