"""Compare: groups, factors, warranty returns and test plans."""
