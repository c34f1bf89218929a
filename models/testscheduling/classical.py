"""Test scheduling in plain PyCSP3. The problem is stated in scheduling.py."""

from pathlib import Path

from pycsp3 import *

data = data or load_json_data(str(Path(__file__).parents[2] / "instances/families/testscheduling.json"))
durations = [test.duration for test in data.tests]
allowed = [set(test.machines or range(data.nMachines)) for test in data.tests]
needs = [set(test.resources) for test in data.tests]
tests = range(len(durations))
exclusive = [[i for i in tests if r in needs[i]] for r in range(data.nResources)]
exclusive += [[i for i in tests if allowed[i] == {m}] for m in range(data.nMachines)]

start = VarArray(size=tests, dom=lambda i: range(sum(durations) - durations[i] + 1))
machine = VarArray(size=tests, dom=lambda i: allowed[i])

satisfy(
    [NoOverlap(tasks=[(start[i], durations[i]) for i in group]) for group in exclusive if len(group) > 1],
    [
        disjunction(machine[i] != machine[j], start[i] + durations[i] <= start[j], start[j] + durations[j] <= start[i])
        for i, j in combinations(tests, 2)
        if allowed[i] & allowed[j] and len(allowed[i] | allowed[j]) > 1 and not needs[i] & needs[j]
    ],
    # redundant
    Cumulative(origins=start, lengths=durations, heights=1) <= data.nMachines,
)

minimize(Maximum(start[i] + durations[i] for i in tests))
