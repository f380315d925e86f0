"""The round trip from Central that sees the most within half an hour: an orienteering problem."""

from pathlib import Path

import toolkit

metro = toolkit.read_graph(Path(__file__).parent / "data" / "metro.csv")
sights = dict.fromkeys(metro.labels, 0) | {"Museum": 5, "Old Town": 4, "Harbour": 3, "Zoo": 6}

tour = toolkit.longest_cycle(metro, "Central", vertex_weight=sights, budget={"minutes": 30})
print(f"{tour.value} points ({tour.status}): {' - '.join(tour.path)}")
