"""The ways in which rows stand for lives. Each is declared in one file, and listed in `catalogue.py`."""
