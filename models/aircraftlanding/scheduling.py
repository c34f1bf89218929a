"""Land each plane in its window, apart from every other, and as near its target as can be."""

from pathlib import Path

from pycsp3 import *

from pycsp3_scheduling import *

data = data or load_json_data(str(Path(__file__).parents[2] / "instances/families/aircraftlanding.json"))
times, costs, planes = data.times, data.costs, range(data.nPlanes)

# a landing blocks the runway for the shortest separation, and transitions add the rest
size = min(data.separations[i][j] for i in planes for j in planes if i != j)
rest = [[0 if i == j else data.separations[i][j] - size for j in planes] for i in planes]
landing = [IntervalVar(f"plane{i}", start=(times[i].earliest, times[i].latest), size=size) for i in planes]

satisfy(SeqNoOverlap(SequenceVar(landing, name="runway"), rest))

minimize(
    Sum(
        costs[i].early_penalty * earliness(landing[i], times[i].target + size)
        + costs[i].late_penalty * tardiness(landing[i], times[i].target + size)
        for i in planes
    )
)
