"""The likelihood of a process, and which processes are fitted to a log."""
