"""The choices made in reading: the roles of columns, the options, and the recipe that saves them."""
