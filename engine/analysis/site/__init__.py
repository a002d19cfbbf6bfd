"""A log seen as a plant: its entries, its ranked actions and its headline."""
