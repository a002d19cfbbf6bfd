"""The one plan: what each way of maintaining a position costs, and the choice among them."""
