"""Give each task of a project a team with the skills that it needs, for the least makespan."""

from pathlib import Path

from pycsp3 import *

from pycsp3_scheduling import *

data = data or load_json_data(str(Path(__file__).parents[2] / "instances/families/mspsp.json"))
durations, successors, needs = data.tasks.durations, data.tasks.successors, data.skill_requirements
tasks, workers, skills = range(len(durations)), range(len(data.worker_skills)), range(len(needs))
skilled = [[w for w in workers if k in data.worker_skills[w]] for k in skills]
useful = [[w for w in workers if any(needs[k][i] for k in data.worker_skills[w])] for i in tasks]

task = [IntervalVar(f"task{i}", size=durations[i]) for i in tasks]
work = [{w: IntervalVar(f"worker{w}@{i}", size=durations[i], optional=True) for w in useful[i]} for i in tasks]

satisfy(
    [end_before_start(task[i], task[j]) for i in tasks for j in successors[i]],
    [synchronize(task[i], work[i].values()) for i in tasks],
    [at_least_k_present([work[i][w] for w in skilled[k]], needs[k][i]) for k in skills for i in tasks if needs[k][i]],
    [SeqNoOverlap(work[i][w] for i in tasks if w in work[i]) for w in workers],
    # redundant: the workers with one skill are a resource
    [SeqCumulative(task, needs[k], len(skilled[k])) for k in skills],
)

minimize(makespan(task[i] for i in tasks if not successors[i]))
