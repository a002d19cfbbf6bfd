"""What lies behind `bounds`: the quantities that get them, and their likelihood's profiles."""
