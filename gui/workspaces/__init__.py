"""The pages that the tabs turn."""
