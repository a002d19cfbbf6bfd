"""Runs independent calls in this process, on every core, or on a cluster."""
