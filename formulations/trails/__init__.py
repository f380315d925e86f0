"""The branch and cut for trails."""
