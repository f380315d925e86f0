"""The longest path of a convex graph, as far as polynomial methods go."""

NAME = "convex"
