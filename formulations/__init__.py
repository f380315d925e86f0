"""The exact methods, and the anytime searches that feed them. Only these import a solver."""
