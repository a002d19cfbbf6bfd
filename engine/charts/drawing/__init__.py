"""How any chart is laid out on its axes, and drawn for print."""
