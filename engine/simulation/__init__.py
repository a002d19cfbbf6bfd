"""Random samples, the parametric bootstrap, bias correction and Monte Carlo studies."""
