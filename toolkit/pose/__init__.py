"""From a graph and the user's options to a validated problem, and on to a task."""
