"""The last step: from rows to lives and history, with one file for each layout."""
