"""Resource-constrained project scheduling in plain PyCSP3. The problem is stated in scheduling.py."""

from pathlib import Path

from pycsp3 import *

data = data or load_json_data(str(Path(__file__).parents[2] / "instances/families/rcpsp.json"))
jobs = data.jobs

start = VarArray(size=len(jobs), dom=lambda i: range(data.horizon + 1) if i > 0 else {0})

satisfy(
    [start[i] + job.duration <= start[j] for i, job in enumerate(jobs) for j in job.successors],
    [
        Cumulative(Task(start[i], job.duration, job.usages[r]) for i, job in enumerate(jobs) if job.usages[r])
        <= capacity
        for r, capacity in enumerate(data.renewable)
    ],
)

minimize(start[-1])
