"""Bus driver scheduling in plain PyCSP3. The problem is stated in scheduling.py."""

from pathlib import Path

from pycsp3 import *

data = data or load_json_data(str(Path(__file__).parents[2] / "instances/families/busscheduling.json"))

chosen = VarArray(size=len(data.shifts), dom={0, 1})

covering = [[] for _ in range(data.nTasks)]
for k, tasks in enumerate(data.shifts):
    for task in tasks:
        covering[task].append(chosen[k])

satisfy(ExactlyOne(shifts) for shifts in covering)

minimize(Sum(chosen))
