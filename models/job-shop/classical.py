"""The job shop in plain PyCSP3. The problem is stated in scheduling.py."""

from pathlib import Path

from pycsp3 import *

jobs = data or load_json_data(str(Path(__file__).parents[2] / "instances/families/job-shop.json"))
machines = range(len(jobs[0].durations))
horizon = max(job.releaseDate for job in jobs) + sum(sum(job.durations) for job in jobs)
if all(job.dueDate >= 0 for job in jobs):
    horizon = max(job.dueDate for job in jobs)

start = VarArray(size=[len(jobs), machines], dom=lambda j, k: range(jobs[j].releaseDate, horizon + 1))

on_machine = [[] for _ in machines]
for j, job in enumerate(jobs):
    for k, m in enumerate(job.resources):
        on_machine[m].append((start[j][k], job.durations[k]))

satisfy(
    [Increasing(start[j], lengths=job.durations) for j, job in enumerate(jobs)],
    [start[j][-1] <= job.dueDate - job.durations[-1] for j, job in enumerate(jobs) if job.dueDate >= 0],
    [NoOverlap(tasks=tasks) for tasks in on_machine],
)

minimize(Maximum(start[j][-1] + job.durations[-1] for j, job in enumerate(jobs)))
