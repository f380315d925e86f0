import networkx as nx

from benchmarks.tiling import tiled


def test_the_copies_of_a_map_are_joined_by_two_way_roads():
    grid = nx.convert_node_labels_to_integers(nx.grid_2d_graph(12, 12)).to_directed()
    roads = [(str(u), str(v), "1.5") for u, v in grid.edges]
    whole = nx.DiGraph(road[:2] for road in tiled(roads, side=2, joins=3))
    assert len(whole) == 4 * len(grid)
    assert whole.number_of_edges() == 4 * len(roads) + 4 * 3 * 2
    assert nx.is_strongly_connected(whole)
