"""SAT formulations: degree constraints, with cut-set clauses added lazily or counters up front."""

VARIANTS = 2  # configurations of the search, which suit different graphs
