"""From a file's columns to factors, their laws, and the matrix that a regression takes."""
