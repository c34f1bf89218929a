"""Run each test on an allowed machine while it holds its resources, for the least makespan."""

from pathlib import Path

from pycsp3 import *

from pycsp3_scheduling import *

data = data or load_json_data(str(Path(__file__).parents[2] / "instances/families/testscheduling.json"))
tests, machines = data.tests, range(data.nMachines)

test = [IntervalVar(f"test{i}", size=given.duration) for i, given in enumerate(tests)]
run = [
    {m: IntervalVar(f"test{i}@{m}", size=given.duration, optional=True) for m in given.machines or machines}
    for i, given in enumerate(tests)
]

satisfy(
    [alternative(x, options.values()) for x, options in zip(test, run, strict=True)],
    [SeqNoOverlap(options[m] for options in run if m in options) for m in machines],
    [SeqNoOverlap(x for i, x in enumerate(test) if r in tests[i].resources) for r in range(data.nResources)],
    # redundant
    sum(pulse(x, 1) for x in test) <= data.nMachines,
)

minimize(makespan(test))
