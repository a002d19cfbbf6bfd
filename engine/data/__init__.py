"""Lives, and the estimates that need no model."""
