"""Longest paths and path covers of cocomparability graphs, after Mertzios and Corneil.

In an umbrella-free LDFS order, a path is normal if it starts at its last vertex and always moves
to its last unvisited neighbour. The vertices of any maximal path can be walked that way.
"""
