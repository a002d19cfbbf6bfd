"""The work behind the window: the document, its analysis, the worker, opening, saving and recovery."""
