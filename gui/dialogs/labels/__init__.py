"""The editor of the rules that give components and failure modes from free text."""
