"""What one life model answers: the calculator, phases, replacement, burn-in and test intervals."""
