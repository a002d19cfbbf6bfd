"""What every layout reads with: the rows of all files as one list, their filters, codes, ages and dates."""
