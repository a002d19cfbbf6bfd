"""The panel that says which models to fit, and how."""
