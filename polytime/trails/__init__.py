"""Trails: Euler's theorem, and the relaxations that forget only that a trail is connected."""
