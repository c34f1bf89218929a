"""Other spellings of models/rich/rcpsp_et.py."""

from pycsp3 import *

from pycsp3_scheduling import *


def _activities(project):
    activities, window = project.activities, (0, project.last_start)
    task = [IntervalVar(f"activity{i}", start=window, size=a.duration) for i, a in enumerate(activities)]
    satisfy(
        [end_before_start(task[i], task[k]) for i, a in enumerate(activities) for k in a.successors],
        [SeqCumulative(task, [a.demands[r] for a in activities], most) for r, most in enumerate(project.capacities)],
    )
    return task


def piecewise(project):
    """Each cost is a piecewise linear function of a start."""
    task = _activities(project)
    costs = [Piecewise([(a.wished_start, 0)], -a.early, a.late) for a in project.activities]
    minimize(Sum(start_eval(x, cost) for x, cost in zip(task, costs, strict=True)))
    return task


def variables(project):
    """Earliness is a variable with an equation, and tardiness one with a floor."""
    task, activities = _activities(project), project.activities
    farthest = max(project.last_start, *(a.wished_start for a in activities))
    early = VarArray(size=len(task), dom=range(farthest + 1), id="early")
    late = VarArray(size=len(task), dom=range(farthest + 1), id="late")
    satisfy(
        [early[i] == expr_max(0, a.wished_start - start_of(task[i])) for i, a in enumerate(activities)],
        [late[i] >= start_of(task[i]) - a.wished_start for i, a in enumerate(activities)],
    )
    minimize(Sum(a.early * early[i] + a.late * late[i] for i, a in enumerate(activities)))
    return task
