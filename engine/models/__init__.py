"""Lifetime models: blocks, the combinators that join them, the catalogue, and a distribution's properties."""
