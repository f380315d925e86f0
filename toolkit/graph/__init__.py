"""A graph as the user gave it: labels, attributes and exact weights."""
