"""Each job visits the machines in the same order, for the least makespan. Each machine orders the jobs freely."""

from pathlib import Path

from pycsp3 import *

from pycsp3_scheduling import *

durations = data or load_json_data(str(Path(__file__).parents[2] / "instances/families/flow-shop.json"))

job = [[IntervalVar(f"job{j}.{m}", size=size) for m, size in enumerate(row)] for j, row in enumerate(durations)]

satisfy(
    [chain(operations) for operations in job],
    [SeqNoOverlap(machine) for machine in zip(*job, strict=True)],
)

minimize(makespan(operations[-1] for operations in job))
