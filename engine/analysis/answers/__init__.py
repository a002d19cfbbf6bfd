"""The user's questions, put to a group, a part or a use level."""
