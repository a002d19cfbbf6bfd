"""From lives and a model to a fit: likelihood, search, diagnosis, bounds, goodness of fit and ranking."""
