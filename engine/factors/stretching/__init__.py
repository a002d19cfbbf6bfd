"""The likelihood of lives that factors stretch, and its fit on the one search."""
