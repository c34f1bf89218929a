"""When the XCSP3 solver gets time under `search="auto"`. Each run costs a lowering and the start of Java."""

from __future__ import annotations

import math
import time

from ..problem.structure import is_timeless
from .by_solver import SolverLns, WholeSolver
from .portfolio import Portfolio
from .searcher import WORK_PER_SECOND
from .tracker import Solve, UnsuitableSearchError

_SHORTEST_RUN = 3.0  # seconds; in less, the solver hardly gets beyond loading the file
#: Where none of our searches can prove, the solver starts once so many seconds have been set aside for proofs.
_CREDIT_TO_START = 0.6
#: A model is raw-heavy when this share of its constraints has no meaning in terms of tasks and resources.
_RAW_HEAVY = 0.1
#: There, and while there is no schedule, our searches get so many seconds first, and so many for each of the solver's.
_HEAD_START, _OURS_FOR_EACH = 5.0, 4.0


class Fallback:
    def __init__(self, portfolio: Portfolio, solve: Solve, *, whole_runs: bool) -> None:
        """Without `whole_runs`, the solver only solves the moves of an LNS."""
        self.portfolio, self.tracker, self.solve = portfolio, portfolio.tracker, solve
        self._whole_runs = whole_runs
        context = portfolio.context
        self._solver = WholeSolver(self.tracker, context.reduction, solve, context.seed)
        self._lns: SolverLns | None = None
        self._began = time.monotonic()
        self._seconds = 0.0  # that the solver has had
        self._refusal: UnsuitableSearchError | None = None  # why the solver cannot take the model

    def turn_due(self, alone: bool) -> float:
        """The seconds that the solver should get now; 0 for none. `alone` says that there is no other worker."""
        portfolio, left = self.portfolio, self.tracker.remaining()
        left = math.inf if left is None else left
        if self._refusal is not None:
            if not portfolio.provers() and (self.tracker.best is None or math.isinf(left)):
                raise self._refusal  # nothing could ever end the search with a proof
            return 0
        if alone and self._is_no_scheduling():
            return math.inf
        turn = max(_SHORTEST_RUN, self._seconds)
        if not portfolio.provers():
            if portfolio.credit >= _CREDIT_TO_START * WORK_PER_SECOND:
                return turn
            if self.tracker.best is None and time.monotonic() - self._began >= _CREDIT_TO_START + 2 * self._seconds:
                return turn
        is_ours = time.monotonic() - self._began < _HEAD_START + _OURS_FOR_EACH * self._seconds
        if is_ours or left <= _HEAD_START:
            return 0
        return turn if self.tracker.best is None or self._is_raw_heavy() else 0

    def _is_no_scheduling(self) -> bool:
        """No time is left to decide, the rest is raw, and none of our searches is made for it."""
        problem = self.tracker.problem
        if not is_timeless(problem) or (problem.intervals and not self._is_raw_heavy()):
            return False
        return not any(lane.live and lane.kind.is_specialised for lane in self.portfolio.lanes)

    def _is_raw_heavy(self) -> bool:
        raw = len(self.portfolio.context.structure.leftovers)
        return raw > _RAW_HEAVY * len(self.tracker.problem.constraints)

    def try_for(self, seconds: float) -> None:
        """A model that the solver cannot take is no error, while our own searches have work."""
        self._solver.between = self.portfolio.between
        try:
            self._solver.run_for(None if math.isinf(seconds) else seconds)
        except UnsuitableSearchError as refusal:
            self._refusal = refusal
        self._seconds += seconds
        if not self.portfolio.provers():
            self.portfolio.credit -= seconds * WORK_PER_SECOND

    def take_over(self) -> None:
        """For when our searches have nothing to give. Whole runs, ever longer, take turns with an LNS by the solver."""
        context, solver = self.portfolio.context, self._solver
        solver.between = self.portfolio.between
        if self.tracker.problem.objective is None:
            solver.run_for(None)
            return
        turn = _SHORTEST_RUN
        if self._whole_runs:
            self._seconds = turn = max(_SHORTEST_RUN, 2 * self._seconds)
            left = self.tracker.remaining()
            solver.run_for(None if left is not None and left < 2 * turn else turn)
        self._lns = self._lns or SolverLns(self.tracker, context.reduction, self.solve, context.seed)
        self._lns.between = solver.between
        self._lns.run_for(turn)
        self.portfolio.between()
