"""What a search maximises: the likelihood of lives, those that extend it, and least squares."""
