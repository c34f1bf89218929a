"""Cyclic project scheduling in plain PyCSP3. The problem is stated in scheduling.py."""

from pathlib import Path

from pycsp3 import *

data = data or load_json_data(str(Path(__file__).parents[2] / "instances/families/cyclicrcpsp.json"))
needs, capacities, arcs = data.requirements, data.capacities, data.precedences
n, horizon = len(needs), sum(latency for _, _, latency, _ in arcs)
tasks = range(1, n - 1)

slot = VarArray(size=n, dom=range(horizon + 1))
iteration = VarArray(size=n, dom=range(n + 1))
span = Var(dom=range(horizon + 1))
in_time = VarArray(size=len(arcs), dom={0, 1})
period = slot[-1]


def shifted():
    return [slot[i] - iteration[i] * period for i in range(n - 1)]


satisfy(
    slot[0] == 0,
    iteration[0] == 0,
    [slot[i] < period for i in tasks],
    iteration[-1] == Maximum(iteration[:-1]),
    [in_time[a] == (slot[i] + latency <= slot[j]) for a, (i, j, latency, _) in enumerate(arcs)],
    [iteration[i] + 1 - distance <= iteration[j] + in_time[a] for a, (i, j, _, distance) in enumerate(arcs)],
    [
        Cumulative(Task(slot[i], 1, needs[i][r]) for i in tasks if needs[i][r] > 0) <= capacity
        for r, capacity in enumerate(capacities)
        if sum(needs[i][r] for i in tasks) > capacity
    ],
    span == Maximum(shifted()) - Minimum(shifted()) + 1,
    # redundant: two tasks that together exceed a capacity
    [
        slot[i] != slot[j]
        for i, j in combinations(tasks, 2)
        if any(needs[i][r] + needs[j][r] > capacity for r, capacity in enumerate(capacities))
    ],
)

minimize(period * horizon + span)
