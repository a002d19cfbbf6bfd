"""From the rows of an event log to positions, merged events, lives and the history."""
