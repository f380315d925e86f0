"""The longest metro ride under rules that no flag expresses."""

from pathlib import Path

import toolkit

SIGHTS = ["Museum", "Zoo", "Observatory", "Gardens"]

model = toolkit.model(Path(__file__).parent / "data" / "metro.csv", weight="minutes")
model.cp.add(sum(model.visits(sight) for sight in SIGHTS) == 2)
model.cp.add_implication(model.uses("Airport", "Foundry"), model.visits("Central"))

ride = model.solve(time_limit=10)
print(f"{ride.value} minutes ({ride.status}): {' - '.join(ride.path)}")
