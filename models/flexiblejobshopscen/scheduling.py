"""Choose the machines of a flexible job shop once, for the least sum of makespans over several scenarios."""

from pathlib import Path

from pycsp3 import *

from pycsp3_scheduling import *

data = data or load_json_data(str(Path(__file__).parents[2] / "instances/families/flexiblejobshopscen.json"))
scenarios = range(data.scenarios.first, data.scenarios.last + 1)
machine_of = data.option_machines


def schedule(s):
    """A flexible job shop with the durations of one scenario. Returns its options and its makespan."""
    task = IntervalVarArray(len(data.options), name=f"task{s}")
    option = [IntervalVar(f"option{s}[{o}]", size=p, optional=True) for o, p in enumerate(data.scenarios.durations[s])]
    satisfy(
        [alternative(task[t], [option[o] for o in options]) for t, options in enumerate(data.options)],
        [chain(task[t] for t in job) for job in data.tasks],
        [SeqNoOverlap(x for o, x in enumerate(option) if machine_of[o] == m) for m in range(data.nMachines)],
    )
    return option, makespan(task[job[-1]] for job in data.tasks)


options, makespans = zip(*map(schedule, scenarios), strict=True)

satisfy(all_present_or_all_absent(copies) for copies in zip(*options, strict=True))

minimize(Sum(data.scenarios.weights[s] * end for s, end in zip(scenarios, makespans, strict=True)))
