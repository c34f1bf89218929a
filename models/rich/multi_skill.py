"""A project whose activities need workers with skills. A worker supplies one skill to one activity at a time."""

from pycsp3 import *

from models.rich import readers
from pycsp3_scheduling import *


def state(project):
    """Returns the activities, and the intervals by activity, skill and worker."""
    task = [IntervalVar(f"activity{i}", size=duration) for i, duration in enumerate(project.durations)]
    needs = [(i, s, count) for i, row in enumerate(project.needs) for s, count in enumerate(row) if count]
    work = {
        (i, s, w): IntervalVar(f"activity{i}_skill{s}_by{w}", size=project.durations[i], optional=True)
        for i, s, _ in needs
        for w in project.masters[s]
    }
    satisfy(
        [end_before_start(task[a], task[b]) for a, b in project.precedences],
        [alternative(task[i], [work[i, s, w] for w in project.masters[s]], count) for i, s, count in needs],
        [SeqNoOverlap(x for (_, _, who), x in work.items() if who == w) for w in range(project.workers)],
    )
    minimize(makespan(task))
    return task, work


if __name__ == "__main__":
    state(readers.multi_skill(readers.chosen_file("multi-skill.dzn")))
    solve(time_limit=10)
    print(last_result())
