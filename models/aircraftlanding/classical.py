"""Aircraft landing in plain PyCSP3. The problem is stated in scheduling.py."""

from pathlib import Path

from pycsp3 import *

data = data or load_json_data(str(Path(__file__).parents[2] / "instances/families/aircraftlanding.json"))
times, costs, gap = data.times, data.costs, data.separations
planes = range(data.nPlanes)

lands = VarArray(size=data.nPlanes, dom=lambda i: range(times[i].earliest, times[i].latest + 1))
early = VarArray(size=data.nPlanes, dom=lambda i: range(times[i].target - times[i].earliest + 1))
late = VarArray(size=data.nPlanes, dom=lambda i: range(times[i].latest - times[i].target + 1))

satisfy(
    [NoOverlap(origins=[lands[i], lands[j]], lengths=[gap[i][j], gap[j][i]]) for i, j in combinations(planes, 2)],
    [early[i] == max(0, times[i].target - lands[i]) for i in planes],
    [late[i] == max(0, lands[i] - times[i].target) for i in planes],
    # redundant
    AllDifferent(lands),
)

minimize(early * [cost.early_penalty for cost in costs] + late * [cost.late_penalty for cost in costs])
