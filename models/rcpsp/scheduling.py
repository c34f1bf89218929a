"""A project with precedences and renewable resources, for the least makespan."""

from pathlib import Path

from pycsp3 import *

from pycsp3_scheduling import *

data = data or load_json_data(str(Path(__file__).parents[2] / "instances/families/rcpsp.json"))
jobs = data.jobs

task = [IntervalVar(f"task{i}", end=(0, data.horizon), size=job.duration) for i, job in enumerate(jobs)]

satisfy(
    [end_before_start(task[i], task[j]) for i, job in enumerate(jobs) for j in job.successors],
    [SeqCumulative(task, [job.usages[r] for job in jobs], capacity) for r, capacity in enumerate(data.renewable)],
)

minimize(end_of(task[-1]))
