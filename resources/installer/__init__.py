"""Builds the Windows installer. It is no part of the installed program."""
