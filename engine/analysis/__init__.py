"""The one path from sources, a recipe and settings to results. The window and the commands both take it."""
