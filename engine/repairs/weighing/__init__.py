"""From fitted processes to a pattern, and to whether it is sure."""
