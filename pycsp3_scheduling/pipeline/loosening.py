"""What a file holds when it leaves out the incumbent.

A solver finds good schedules by bettering poor ones. Under the bound of a good incumbent there are no poor ones, and
it often finds nothing at all. So the file keeps that bound only where little is left to search. Whatever it keeps,
it holds every optimal schedule, and the lower bound, at which a solver stops with a proof.
"""

from __future__ import annotations

from dataclasses import replace

from ..filters.kernels import COMPILED
from ..problem.deadline import Deadline
from ..problem.reduction import Reduction
from ..problem.report import Report
from ..problem.structure import Structure, read
from ..search.tracker import Tracker
from . import flow
from .options import Options

#: The incumbent gives only its cost here, which a longer search betters by too little to narrow anything.
_EFFORT = 0.3
#: Of the effort, for the filters under a looser bound. They find what there is to find there in their first round.
_SECOND_EFFORT = 0.05
#: In a plain model with no more activities than these, a solver finds the optimal makespan within seconds.
_FEW_ACTIVITIES = 60
#: The first schedules that solvers find exceed the best by up to these shares: in a plain model, and in any other.
_ROOM_IF_PLAIN, _ROOM = 0.5, 2


def with_own_effort(options: Options) -> Options:
    if options.embed_incumbent or options.effort is not None or not COMPILED:
        return options
    return replace(options, effort=_EFFORT)


def without_incumbent(report: Report, options: Options, deadline: Deadline) -> Report:
    """The report of a file that a solver has to search from nothing. Its bounds on the objective stay as they are."""
    found = report.reduction
    report = replace(report, reduction=replace(found, incumbent=None))
    if found.incumbent is None or found.upper is None:
        return report
    structure, is_proved = read(report.problem), found.lower == found.upper
    if not structure.costs.is_makespan:
        if _has_setups(structure) and not is_proved:  # there only orders as good as the incumbent's fit its windows
            return _filtered_again(report, None, options, deadline)
        # The bound on a sum fails a schedule only once it is nearly whole, while the windows guide from the start.
        # A loose one is kept for the sake of a proof: it lets the file have a variable for the cost.
        upper = found.upper + _ROOM * found.upper if is_proved and found.upper > 0 else None
        note = "The file keeps the windows and the lower bound, but not the bound of the incumbent."
        return replace(report, reduction=replace(report.reduction, upper=upper), notes=(*report.notes, note))
    is_plain = _is_plain(structure, found)
    if is_proved and is_plain and len(structure.activities) <= _FEW_ACTIVITIES:
        return report
    room = int((_ROOM_IF_PLAIN if is_plain else _ROOM) * abs(found.upper - structure.costs.constant))
    return _filtered_again(report, found.upper + room, options, deadline)


def _is_plain(structure: Structure, reduction: Reduction) -> bool:
    """Whether only times are left to choose, and no setup or wait makes a poor order far worse than a good one."""
    modes_left = (sum(bool(reduction.starts[mode]) for mode in modes) for modes in structure.modes.values())
    if max(modes_left, default=1) > 1 or _has_setups(structure):
        return False
    sized = (i for i, starts in enumerate(reduction.starts) if starts and i not in structure.modes)
    return all(reduction.lengths[i][0] == reduction.lengths[i][1] for i in sized)


def _has_setups(structure: Structure) -> bool:
    return any(machine.setups for machine in structure.machines)


def _filtered_again(report: Report, upper: int | None, options: Options, deadline: Deadline) -> Report:
    """The windows that the filters left imply much of their bound, so a looser one needs windows of its own."""
    problem = report.problem
    if problem.cutoff is not None:
        upper = problem.cutoff if upper is None else min(upper, problem.cutoff)
    effort = None if options.effort is None else min(options.effort, _SECOND_EFFORT)
    settings = replace(options, preprocess="feasible", effort=effort)
    second = flow.tighten(Tracker(replace(problem, cutoff=upper), deadline), settings)
    note = "The filters ran under a looser bound than the incumbent's, which leaves a solver room for a first schedule."
    return replace(
        report,
        reduction=replace(second.reduction, lower=report.reduction.lower, upper=upper),
        filters=second.filters,
        notes=(*report.notes, note),
        seconds=report.seconds + second.seconds,
    )
