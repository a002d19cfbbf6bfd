"""What to do about a fitted life: phases, replacement, burn-in, the forecast, and the check for a trend."""
