"""Graphs and models, in the file formats of other programs."""
