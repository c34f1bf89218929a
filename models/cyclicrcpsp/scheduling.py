"""Tasks repeat for ever. Give each a slot and an iteration, for the shortest period and then the least span."""

from pathlib import Path

from pycsp3 import *

from pycsp3_scheduling import *

data = data or load_json_data(str(Path(__file__).parents[2] / "instances/families/cyclicrcpsp.json"))
needs, arcs = data.requirements, data.precedences
n, horizon = len(needs), sum(latency for _, _, latency, _ in arcs)

task = [IntervalVar(f"task{i}", start=(0, horizon), size=int(0 < i < n - 1)) for i in range(n)]
iteration = VarArray(size=n, dom=range(n + 1))

period = start_of(task[-1])
shifted = [start_of(task[i]) - iteration[i] * period for i in range(n - 1)]
spread = Maximum(shifted) - Minimum(shifted) + 1

satisfy(
    start_of(task[0]) == 0,
    iteration[0] == 0,
    [end_before_start(x, task[-1]) for x in task[1:-1]],
    iteration[-1] == Maximum(iteration[:-1]),
    # a latency that is missed costs one iteration
    [
        iteration[i] + 1 - distance <= iteration[j] + start_before_start(task[i], task[j], latency)
        for i, j, latency, distance in arcs
    ],
    [SeqCumulative(task, needs[:, r], capacity) for r, capacity in enumerate(data.capacities)],
    spread <= horizon,
)

minimize(period * horizon + spread)
