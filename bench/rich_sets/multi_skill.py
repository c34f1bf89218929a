"""Other spellings of models/rich/multi_skill.py."""

from pycsp3 import *

from pycsp3_scheduling import *


def _activities(project):
    """The activities, with the redundant pools that an expert adds: one for each skill, and one for all workers."""
    task = [IntervalVar(f"activity{i}", size=duration) for i, duration in enumerate(project.durations)]
    satisfy(
        [end_before_start(task[a], task[b]) for a, b in project.precedences],
        [SeqCumulative(task, [row[s] for row in project.needs], len(able)) for s, able in enumerate(project.masters)],
        SeqCumulative(task, [sum(row) for row in project.needs], project.workers),
    )
    minimize(end_of(task[-1]))
    return task


def bare(project):
    """Optional tasks that follow their activity, and sums of presences, in place of `alternative`."""
    task, work = _activities(project), {}
    for i, row in enumerate(project.needs):
        for s, count in enumerate(row):
            if count:
                hands = {
                    (i, s, w): IntervalVar(f"activity{i}_skill{s}_by{w}", size=project.durations[i], optional=True)
                    for w in project.masters[s]
                }
                satisfy(synchronize(task[i], hands.values()), Sum(presence_of(x) for x in hands.values()) == count)
                work |= hands
    satisfy(SeqNoOverlap([x for key, x in work.items() if key[-1] == w]) for w in range(project.workers))
    return task, work


def skill_variables(project):
    """One interval for each activity and worker, and 0/1 variables for the skill that the worker supplies."""
    task, work = _activities(project), {}
    for i, row in enumerate(project.needs):
        pairs = [(s, w) for s, count in enumerate(row) if count for w in project.masters[s]]
        supplies = {(s, w): Var(0, 1, id=f"supplies_{i}_{s}_{w}") for s, w in pairs}
        workers = sorted({w for _, w in pairs})
        for w in workers:
            work[i, w] = IntervalVar(f"activity{i}_by{w}", size=project.durations[i], optional=True)
            satisfy(Sum(supplies[s, who] for s, who in pairs if who == w) == presence_of(work[i, w]))
        if workers:
            satisfy(
                alternative(task[i], [work[i, w] for w in workers], sum(row)),
                [Sum(supplies[s, w] for w in project.masters[s]) == count for s, count in enumerate(row) if count],
            )
    satisfy(SeqNoOverlap([x for key, x in work.items() if key[-1] == w]) for w in range(project.workers))
    return task, work
