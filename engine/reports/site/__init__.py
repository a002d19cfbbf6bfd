"""The plant as tables, as JSON and as the site report."""
