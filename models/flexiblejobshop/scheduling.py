"""A job shop in which each task chooses its machine, for the least makespan."""

from pathlib import Path

from pycsp3 import *

from pycsp3_scheduling import *

data = data or load_json_data(str(Path(__file__).parents[2] / "instances/families/flexiblejobshop.json"))

task = IntervalVarArray(len(data.optionalTasks), name="task")
option = [IntervalVar(f"option{o}", size=size, optional=True) for o, size in enumerate(data.durations)]

satisfy(
    [alternative(task[t], [option[o] for o in options]) for t, options in enumerate(data.optionalTasks)],
    [chain(task[t] for t in job) for job in data.tasks],
    [SeqNoOverlap(x for o, x in enumerate(option) if data.machines[o] == m) for m in range(data.nMachines)],
)

minimize(makespan(task[job[-1]] for job in data.tasks))
