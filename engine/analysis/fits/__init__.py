"""Each model's fit to one group, with all that is read off it."""
