"""Multi-mode project scheduling in plain PyCSP3. The problem is stated in scheduling.py."""

from pathlib import Path

from pycsp3 import *

data = data or load_json_data(str(Path(__file__).parents[2] / "instances/families/mrcpsp.json"))
modes, successors, needs = data.tasks.modes, data.tasks.successors, data.tasks.requirements
capacities, durations = data.resources.capacities, data.mode_durations
tasks, resources = range(len(modes)), range(len(capacities))
renewable = [r for r in resources if data.resources.types[r] == 1]
horizon = sum(max(durations[m] for m in modes[i]) for i in tasks)

start = VarArray(size=tasks, dom=range(horizon + 1))
mode = VarArray(size=tasks, dom=lambda i: modes[i])
duration = VarArray(size=tasks, dom=lambda i: {durations[m] for m in modes[i]})
need = VarArray(size=[resources, tasks], dom=lambda r, i: {needs[r][m] for m in modes[i]})
chosen = VarArray(size=len(durations), dom={0, 1})


def apart_when_clashing(i, j):
    """Redundant: two tasks that together exceed a capacity do not overlap."""
    apart = [start[i] + duration[i] <= start[j], start[j] + duration[j] <= start[i]]
    pairs = list(product(modes[i], modes[j]))
    clashes = [[needs[r][a] + needs[r][b] > capacities[r] for r in renewable] for a, b in pairs]
    if all(any(row) for row in clashes):
        return [disjunction(apart)]
    return [
        disjunction(need[r][i] + need[r][j] <= capacities[r], *apart)
        for k, r in enumerate(renewable)
        if any(row[k] for row in clashes)
    ]


satisfy(
    [chosen[m] == (mode[i] == m) for i in tasks for m in modes[i]],
    [Sum(chosen[m] for m in modes[i]) == 1 for i in tasks],
    [durations[mode[i]] == duration[i] for i in tasks],
    [needs[r][mode[i]] == need[r][i] for r in resources for i in tasks],
    [start[i] + duration[i] <= start[j] for i in tasks for j in successors[i]],
    [Cumulative(origins=start, lengths=duration, heights=need[r]) <= capacities[r] for r in renewable],
    [Sum(need[r]) <= capacities[r] for r in resources if data.resources.types[r] == 2],
    [apart_when_clashing(i, j) for i, j in combinations(tasks, 2)],
)

minimize(Maximum(start[i] + duration[i] for i in tasks if not successors[i]))
