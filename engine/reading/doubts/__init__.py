"""Signs that a file was read otherwise than it was meant. None stops the reading; each is told, with its cure."""
