"""The engine: it splits a task and shares the time among the methods of the registry."""
