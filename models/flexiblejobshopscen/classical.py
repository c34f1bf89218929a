"""The flexible job shop under scenarios in plain PyCSP3. The problem is stated in scheduling.py."""

from itertools import pairwise
from pathlib import Path

from pycsp3 import *

data = data or load_json_data(str(Path(__file__).parents[2] / "instances/families/flexiblejobshopscen.json"))
jobs, options = data.tasks, data.options
kept = slice(data.scenarios.first, data.scenarios.last + 1)
durations, weights = data.scenarios.durations[kept], data.scenarios.weights[kept]
scenarios, tasks = range(len(durations)), range(len(options))
horizon = [sum(max(row[o] for o in options[t]) for t in tasks) for row in durations]
around = {t: (job[:k], job[k:]) for job in jobs for k, t in enumerate(job)}
on_machine = [
    [(t, o) for t in tasks for o in options[t] if data.option_machines[o] == m] for m in range(data.nMachines)
]


def starts(s, t):
    head, tail = (sum(min(durations[s][o] for o in options[u]) for u in part) for part in around[t])
    return range(head, horizon[s] - tail + 1)


chosen = VarArray(size=len(data.option_machines), dom={0, 1})
start = VarArray(size=[scenarios, tasks], dom=starts)
duration = VarArray(size=[scenarios, tasks], dom=lambda s, t: {durations[s][o] for o in options[t]})
makespan = VarArray(size=scenarios, dom=lambda s: range(horizon[s] + 1))

satisfy(Sum(chosen[o] for o in options[t]) == 1 for t in tasks)

for s in scenarios:
    satisfy(
        [start[s][t] + duration[s][t] <= start[s][u] for job in jobs for t, u in pairwise(job)],
        [If(chosen[o], Then=duration[s][t] == durations[s][o]) for t in tasks for o in options[t]],
        [
            Cumulative(Task(start[s][t], durations[s][o], chosen[o]) for t, o in pairs) <= 1
            for pairs in on_machine
            if len(pairs) > 1
        ],
        [start[s][job[-1]] + duration[s][job[-1]] <= makespan[s] for job in jobs],
    )

minimize(Sum(weights[s] * makespan[s] for s in scenarios))
