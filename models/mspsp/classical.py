"""Multi-skill project scheduling in plain PyCSP3. The problem is stated in scheduling.py."""

from pathlib import Path

from pycsp3 import *

data = data or load_json_data(str(Path(__file__).parents[2] / "instances/families/mspsp.json"))
durations, successors, needs = data.tasks.durations, data.tasks.successors, data.skill_requirements
tasks, workers, skills = range(len(durations)), range(len(data.worker_skills)), range(len(needs))
skilled = [[w for w in workers if k in data.worker_skills[w]] for k in skills]
useful = [[any(needs[k][i] for k in data.worker_skills[w]) for i in tasks] for w in workers]

start = VarArray(size=tasks, dom=range(sum(durations) + 1))
works = VarArray(size=[workers, tasks], dom=lambda w, i: {0, 1} if useful[w][i] else {0})
makespan = Var(dom=range(sum(durations) + 1))

satisfy(
    [start[i] + durations[i] <= start[j] for i in tasks for j in successors[i]],
    [start[i] + durations[i] <= makespan for i in tasks if not successors[i]],
    [Sum(works[w][i] for w in skilled[k]) >= needs[k][i] for k in skills for i in tasks if needs[k][i]],
    [
        Cumulative(Task(start[i], durations[i], works[w][i]) for i in tasks if useful[w][i]) <= 1
        for w in workers
        if sum(useful[w]) > 1
    ],
    # redundant: the workers with one skill are a resource
    [
        Cumulative(Task(start[i], durations[i], needs[k][i]) for i in tasks if needs[k][i]) <= len(skilled[k])
        for k in skills
        if sum(needs[k]) > len(skilled[k])
    ],
    [
        (start[i] + durations[i] <= start[j]) | (start[j] + durations[j] <= start[i])
        for i, j in combinations(tasks, 2)
        if any(needs[k][i] + needs[k][j] > len(skilled[k]) for k in skills)
    ],
)

minimize(makespan)
