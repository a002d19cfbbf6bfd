"""Whether a log's failure rate holds steady, trends or steps."""
