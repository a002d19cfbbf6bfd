"""The Simulate workspace: draw a sample, or study a method of fitting."""
