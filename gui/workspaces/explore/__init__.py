"""The Explore workspace: what a model's parameters do, with no data."""
