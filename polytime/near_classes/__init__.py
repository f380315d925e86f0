"""Bounds and warm starts for graphs that are a few edges away from an interval graph or cograph."""
