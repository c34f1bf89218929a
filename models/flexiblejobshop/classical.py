"""The flexible job shop in plain PyCSP3. The problem is stated in scheduling.py."""

from itertools import pairwise
from pathlib import Path

from pycsp3 import *

data = data or load_json_data(str(Path(__file__).parents[2] / "instances/families/flexiblejobshop.json"))
jobs, options, durations = data.tasks, data.optionalTasks, data.durations
tasks = range(len(options))
shortest = [min(durations[o] for o in options[t]) for t in tasks]
horizon = sum(max(durations[o] for o in options[t]) for t in tasks)
head = {t: sum(shortest[u] for u in job[:k]) for job in jobs for k, t in enumerate(job)}
tail = {t: sum(shortest[u] for u in job[k:]) for job in jobs for k, t in enumerate(job)}
on_machine = [[(t, o) for t in tasks for o in options[t] if data.machines[o] == m] for m in range(data.nMachines)]

start = VarArray(size=tasks, dom=lambda t: range(head[t], horizon - tail[t] + 1))
duration = VarArray(size=tasks, dom=lambda t: {durations[o] for o in options[t]})
chosen = VarArray(size=len(durations), dom={0, 1})

satisfy(
    [start[t] + duration[t] <= start[u] for job in jobs for t, u in pairwise(job)],
    [Sum(chosen[o] for o in options[t]) == 1 for t in tasks],
    [If(chosen[o], Then=duration[t] == durations[o]) for t in tasks for o in options[t]],
    [
        Cumulative(Task(start[t], durations[o], chosen[o]) for t, o in pairs) <= 1
        for pairs in on_machine
        if len(pairs) > 1
    ],
)

minimize(Maximum(start[job[-1]] + duration[job[-1]] for job in jobs))
