"""The Fit workspace: the verdict, the plots, the ranking and the selected fit."""
