"""Best answers under a budget, by a DP over walks that learns which cycles to forbid."""
