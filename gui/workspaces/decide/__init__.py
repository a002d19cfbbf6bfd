"""The Decide workspace: the questions behind a fit, each answered in a sentence, a plot and a table."""
