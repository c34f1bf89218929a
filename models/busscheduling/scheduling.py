"""Choose the fewest shifts that cover each task exactly once. The data holds no times."""

from pathlib import Path

from pycsp3 import *

from pycsp3_scheduling import *

data = data or load_json_data(str(Path(__file__).parents[2] / "instances/families/busscheduling.json"))

shift = IntervalVarArray(len(data.shifts), start=0, size_range=1, optional=True, name="shift")

covering = [[] for _ in range(data.nTasks)]
for x, tasks in zip(shift, data.shifts, strict=True):
    for task in tasks:
        covering[task].append(x)

satisfy(exactly_k_present(shifts, 1) for shifts in covering)

minimize(count_present(shift))
