"""What the plan and the outlook rest on: the plausible processes, today's practice, and the units in service."""
