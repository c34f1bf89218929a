"""A project in which each task chooses a mode, under capacities and budgets, for the least makespan."""

from pathlib import Path

from pycsp3 import *

from pycsp3_scheduling import *

data = data or load_json_data(str(Path(__file__).parents[2] / "instances/families/mrcpsp.json"))
tasks, resources = data.tasks, data.resources
RENEWABLE = 1

task = IntervalVarArray(len(tasks.modes), name="task")
mode = [IntervalVar(f"mode{m}", size=size, optional=True) for m, size in enumerate(data.mode_durations)]

satisfy(
    [alternative(task[i], [mode[m] for m in modes]) for i, modes in enumerate(tasks.modes)],
    [end_before_start(task[i], task[j]) for i, successors in enumerate(tasks.successors) for j in successors],
    [
        SeqCumulative(mode, needs, capacity)
        if kind == RENEWABLE
        else Sum(need * presence_of(x) for x, need in zip(mode, needs, strict=True)) <= capacity
        for needs, capacity, kind in zip(tasks.requirements, resources.capacities, resources.types, strict=True)
    ],
)

minimize(makespan(x for x, successors in zip(task, tasks.successors, strict=True) if not successors))
