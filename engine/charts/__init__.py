"""What each plot shows, as plain data, and how it is drawn for print."""
