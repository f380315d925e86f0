"""CP-SAT on the circuit model."""
