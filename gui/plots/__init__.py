"""Draws charts live."""
