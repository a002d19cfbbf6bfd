"""Spreadsheets, in each of their formats, to cells."""
