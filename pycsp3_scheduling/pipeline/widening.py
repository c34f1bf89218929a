"""Searches a problem with open ends, so that no proof rests on a horizon that is only a guess.

A proved horizon takes one search. Under a guess, the schedules that a search finds are real and its proofs are not.
Three things can still settle the problem:

- The best schedule limits the better ones. A makespan below 80 needs no time after 80, whatever the rules are.
- The problem may have no better schedule even without the rules that made the horizon a guess.
- A wider horizon may hold a schedule, which leads back to the first.
"""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import replace

from ..problem import horizon as horizons
from ..problem.deadline import Deadline
from ..problem.horizon import Horizon
from ..problem.model import Formula, Problem
from ..problem.ranges import INTERVAL_MAX
from ..problem.solution import Solution
from ..search.tracker import Tracker

Search = Callable[[Tracker], object]

_FACTOR = 8  # from one guess to the next; few rounds then reach any horizon that the solvers can take
_WIDEST = 2**20  # XCSP3 solvers list the values of a domain, and load slowly from here on
_LEAST_WIDENINGS = 2  # also of a first guess that is wider than that
_FUTILE_WIDENINGS = 2  # after so many that bring no better schedule, the best one is most likely optimal
_SHARE = 1 / 3  # of the time that is left, for a search whose proof may not count
_PATIENCE = 10.0  # seconds for such a search when there is no time limit


def wider(horizon: Horizon, widenings: int) -> Horizon | None:
    """The next guess after so many; None when it is time to give up."""
    if horizon.end >= INTERVAL_MAX or (horizon.end >= _WIDEST and widenings >= _LEAST_WIDENINGS):
        return None
    end = _FACTOR * max(horizon.end, 1)
    return horizon.at_least(min(end, _WIDEST) if horizon.end < _WIDEST < end and widenings >= _LEAST_WIDENINGS else end)


def last_end(solution: Solution | None) -> int:
    """The horizon that holds a schedule."""
    return max((placed.end for placed in solution.placements if placed), default=0) if solution else 0


def out_of_range() -> ValueError:
    return ValueError(
        "the model has no schedule that ends in time, and its sizes, delays and dates add up to a time outside the "
        f"range of times 0..{INTERVAL_MAX}: use a coarser unit"
    )


class Widening:
    """`tracker` is of the open problem, and is told only what is true of that one.

    `search` works on the tracker of a closed problem until it stops. `search_aside` does so for a relaxation.
    """

    def __init__(self, tracker: Tracker, horizon: Horizon, search: Search, search_aside: Search) -> None:
        self.tracker, self.search, self.search_aside = tracker, search, search_aside
        self.horizon = horizon
        #: The widest guess that is known to hold no schedule better than the best.
        self.exhausted: int | None = None
        self._relaxed_at: list[int | None] = []

    def run(self) -> None:
        tracker = self.tracker
        widenings = futile = 0
        patient = False
        while True:
            cost = tracker.cost
            inner = self._attempt(patient or not self.horizon.doubts)
            if self.horizon.proved or tracker.proved:
                return
            if self._limit_by_best(inner):
                if tracker.stopped():
                    return
                continue
            improved = tracker.cost != cost
            if inner.proved:
                self.exhausted = self.horizon.end
                if self._is_settled_by_relaxation():
                    return tracker.prove()
                futile = 0 if improved or tracker.cost is None else futile + 1
            if tracker.stopped() or futile >= _FUTILE_WIDENINGS:
                return

            following = wider(self.horizon, widenings)
            too_short = self.exhausted is None and tracker.best is None and widenings < _LEAST_WIDENINGS
            if following is not None and (inner.proved or too_short):
                self.horizon, widenings, patient = following, widenings + 1, False
            elif inner.proved or patient or not self._deserves_patience(improved):
                return
            else:
                patient = True

    def refuse_if_out_of_range(self) -> None:
        """Raises when the whole range of times was searched in vain, since more time may hold a schedule."""
        searched = self.horizon.cut_short and self.exhausted == INTERVAL_MAX
        if searched and self.tracker.best is None and not self.tracker.proved:
            raise out_of_range()

    def caveat(self) -> str | None:
        """What to tell the user when it is the horizon, and not the time limit, that left the problem unsettled."""
        if self.exhausted is None or self.tracker.proved or self.horizon.proved:
            return None
        found = "No schedule" if self.tracker.best is None else "No better schedule"
        return (
            f"{found} exists within the horizon {self.exhausted}, but a later one may: "
            f"{self.horizon.reason(self.tracker.problem)}. For a proof, give the intervals an end, or set horizon=."
        )

    def _deserves_patience(self, improved: bool) -> bool:
        """With no time limit, a wide guess that yields nothing, after a narrow one was exhausted, could take years."""
        return improved or self.exhausted is None or self.tracker.remaining() is not None

    def _attempt(self, patient: bool) -> Tracker:
        """One search within the horizon."""
        outer = self.tracker
        self.horizon = horizon = self.horizon.at_least(last_end(outer.best))
        inner = Tracker(horizons.close(outer.problem, horizon.end), outer.deadline if patient else self._turn())
        if outer.best is not None:
            inner.offer(outer.best, checked=True)

        def pass_on(solution: Solution | None) -> None:
            if solution is not None:
                outer.offer(solution, checked=True)
            if horizon.proved:
                _pass_on_proof(inner, outer)

        inner.on_change = pass_on
        try:
            self.search(inner)
        finally:
            pass_on(None)
        return inner

    def _turn(self) -> Deadline:
        left = self.tracker.remaining()
        return Deadline.after(_PATIENCE if left is None else _SHARE * left, self.tracker.deadline)

    def _limit_by_best(self, inner: Tracker) -> bool:
        """Replaces the guess by the proved horizon of the better schedules, if they have one."""
        outer = self.tracker
        if outer.cost is None:
            return False
        sharper = horizons.compute(outer.problem, most_cost=outer.cost - 1)
        if not sharper.proved:
            return False
        if sharper.end <= self.horizon.end:
            _pass_on_proof(inner, outer)
        self.horizon = sharper
        return True

    def _is_settled_by_relaxation(self) -> bool:
        """Whether no schedule is of interest even without the doubted rules."""
        problem, limit = self.tracker.problem, self.tracker.limit()
        if not self.horizon.doubts or limit in self._relaxed_at:
            return False
        self._relaxed_at.append(limit)
        relaxed = _without(problem, self.horizon, limit)
        if relaxed is None:
            return False
        horizon = horizons.compute(relaxed)
        if not horizon.proved:
            return False
        aside = Tracker(horizons.close(relaxed, horizon.end), self._turn())

        def stop_at_first(solution: Solution | None) -> None:
            if solution is not None:
                aside.interrupt()

        aside.on_change = stop_at_first
        self.search_aside(aside)
        return aside.proved and aside.best is None


def _pass_on_proof(inner: Tracker, outer: Tracker) -> None:
    if inner.lower is not None:
        outer.bound(inner.lower)
    if inner.proved and not outer.proved:
        outer.prove()


def _without(problem: Problem, horizon: Horizon, most_cost: int | None) -> Problem | None:
    """The problem without the doubted rules; None where the objective is one of them, and matters."""
    doubted = {id(rule) for rule in horizon.doubts}
    kept = tuple(rule for rule in problem.constraints if id(rule) not in doubted)
    if most_cost is None:
        return replace(problem, constraints=kept, objective=None, cutoff=None)
    goal = problem.objective
    if goal and any(isinstance(rule, Formula) and rule.origin is goal.origin for rule in horizon.doubts):
        return None
    return replace(problem, constraints=kept, cutoff=most_cost)
