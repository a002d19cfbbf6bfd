"""The dialogs. None blocks: each is opened, and answers by a signal."""
