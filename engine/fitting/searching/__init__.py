"""How the best true maximum is found: starts, simpler models, Newton's climb, and the spikes that are set aside."""
