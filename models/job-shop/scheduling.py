"""Each job visits the machines in its own order, between its release and its due date, for the least makespan."""

from pathlib import Path

from pycsp3 import *

from pycsp3_scheduling import *

jobs = data or load_json_data(str(Path(__file__).parents[2] / "instances/families/job-shop.json"))

operation = [[IntervalVar(f"job{j}.{k}", size=p) for k, p in enumerate(job.durations)] for j, job in enumerate(jobs)]

satisfy(
    [chain(route) for route in operation],
    [release_date(route[0], job.releaseDate) for route, job in zip(operation, jobs, strict=True)],
    [deadline(route[-1], job.dueDate) for route, job in zip(operation, jobs, strict=True) if job.dueDate >= 0],
    [
        SeqNoOverlap(route[job.resources.index(m)] for route, job in zip(operation, jobs, strict=True))
        for m in range(len(jobs[0].resources))
    ],
)

minimize(makespan(route[-1] for route in operation))
