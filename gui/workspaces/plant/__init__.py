"""The Plant workspace: what to fix first, what to do about it, and what that saves."""
