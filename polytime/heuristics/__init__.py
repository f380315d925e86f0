"""Long paths in polynomial time, as warm starts."""
