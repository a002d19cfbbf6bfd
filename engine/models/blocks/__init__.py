"""The cumulative hazards from which every model is joined."""
