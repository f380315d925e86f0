"""Cut generation: the LP of disjoint cycles, cuts against all but one, and branching."""
