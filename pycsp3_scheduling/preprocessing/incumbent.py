"""Finds the schedule that bounds the cost, within a budget of work."""

from __future__ import annotations

from ..search.exact.choices import CoveringSearch
from ..search.exact.searchers import SetTimesSearch
from ..search.local.searchers import Annealer, GeneticSearch
from ..search.team import Team

_PER_PAIR = 6000  # the work of building the engine


def improve(team: Team, work: float) -> None:
    """By a local search, if one serves the model."""
    local = None if team.tracker.stopped() else team.local
    if local is not None and (team.tracker.best is not None or isinstance(local, GeneticSearch)):
        count = len(team.shop.modes)
        work = min(work, 3000 * count**3)
        if isinstance(local, Annealer):
            local.length = int(work / (1 if count > 30 else 3)) + 1
        local.work_for(work)


def settle(team: Team, work: float) -> None:
    """By the searches that can also prove, which is often all that a small model needs."""
    tracker = team.tracker
    if tracker.stopped():
        return
    if isinstance(team.exact, CoveringSearch):
        team.exact.work_for(work / 2)
        if tracker.best is not None or tracker.stopped():
            return team.exact.work_for(work / 2)
    elif team.exact is not None and (isinstance(team.exact, SetTimesSearch) or team.pairs <= 400):
        return team.exact.work_for(work)
    served = team.local is not None and tracker.best is not None
    if team.pairs * _PER_PAIR > work * (0.3 if served else 2) or (served and team.exact) or team.prover is None:
        return None
    work -= team.pairs * _PER_PAIR / 2
    for share in (0.1, 0.3, 0.6):
        improving = team.lns is not None and tracker.best is not None and not served and share > 0.1
        team.prover.work_for(work * share * (0.45 if improving else 1))
        if team.lns is not None and improving:
            team.lns.work_for(work * share * 0.55)
    return None
