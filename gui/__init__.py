"""The window. It holds no statistics: all of that is asked of the engine, through the worker."""
