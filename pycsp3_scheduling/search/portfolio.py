"""Chooses the searches that serve a model, and shares the time among them."""

from __future__ import annotations

import time
from collections.abc import Callable
from concurrent.futures import Executor
from contextlib import suppress

from ..problem.deadline import StoppedError, obeyed
from ..problem.model import Formula, Global, Problem
from ..problem.reduction import Reduction
from ..problem.structure import is_timeless
from .by_solver import SolverLns, WholeSolver
from .exact.choices import CoveringSearch
from .exact.searchers import SetTimesSearch
from .local.searchers import Annealer, GeneticSearch
from .parallel import Helpers
from .searcher import WORK_PER_SECOND, Searcher
from .team import Team
from .tracker import Solve, Tracker, UnsuitableSearchError

_ROUND = 0.2  # seconds
_ENGINE_PAIRS_PER_SECOND = 15_000  # of the time limit: building the engine must not take most of it


def check_suitability(problem: Problem, method: str) -> None:
    if method == "lns" and problem.objective is None:
        raise UnsuitableSearchError('search="lns" cannot serve this model: it has no objective to improve')
    if method == "bb":
        team = Team(Tracker(problem), Reduction.declared(problem), 0)
        if team.exact is None and team.prover is None:
            raise UnsuitableSearchError(f'search="bb" cannot serve this model: {team.refusal}. Use "auto" or "solver".')


class Portfolio:
    """A `helper` works beside the main search, so it leaves the proofs to that one."""

    def __init__(self, team: Team, method: str, solve: Solve, *, helper: bool = False, helped: bool = False) -> None:
        self.team, self.tracker, self.method, self.helper, self.helped = team, team.tracker, method, helper, helped
        self.solver = WholeSolver(team.tracker, team.reduction, solve, team.seed)
        self._solver_lns: SolverLns | None = None
        self.began, self.limit = time.monotonic(), team.tracker.remaining()
        self.solver_seconds = 0.0
        self._solver_serves, self._cut_short = True, False

    def _engine(self, name: str) -> Searcher | None:
        affordable = self.limit is None or self.team.pairs <= _ENGINE_PAIRS_PER_SECOND * self.limit
        found: Searcher | None = getattr(self.team, name) if affordable or self.method == "bb" else None
        return found

    def _shares(self) -> list[tuple[Searcher | None, float]]:
        team = self.team
        if self.method == "bb":
            return [(team.exact if team.exact and not team.exact.spent else team.prover, 1)]
        if self.method == "auto" and not self.helper and isinstance(team.exact, CoveringSearch):
            return [(team.exact, 2), (self._engine("prover" if self.tracker.best is None else "lns"), 1)]
        if self.tracker.best is None:
            return [(self._engine("prover"), 1), (team.local if isinstance(team.local, GeneticSearch) else None, 1)]
        if self.method == "lns":
            return [(self._engine("lns"), 1)]
        local = team.local if team.local and not team.local.spent else None
        proving = 0 if self.helper else 2 if self.helped or self.limit is None else 1
        if isinstance(team.exact, SetTimesSearch) and not team.exact.spent:
            return [(local, 1), (team.exact, 6 * proving)]
        if isinstance(local, Annealer):
            if self.limit is not None:
                local.longest = self.limit * WORK_PER_SECOND / 5
            hope = 3 if team.pairs <= 120 else 0.3 if team.pairs <= 400 or self.limit is None else 0
            exact = (team.exact if team.exact and not team.exact.spent else self._engine("prover")) if hope else None
            return [(local, 1), (exact, hope * proving)]
        if local is not None and team.pairs > 30_000 and (self.limit is not None or time.monotonic() < self.began + 30):
            return [(local, 1)]
        return [(local, 1.5), (self._engine("prover") if proving else None, proving), (self._engine("lns"), 1)]

    def _solver_is_due(self) -> bool:
        """Where raw constraints abound an XCSP3 solver may do better than we do, so it gets a quarter of the time."""
        team, spent = self.team, time.monotonic() - self.began
        if self.method != "auto" or self.helper or not self._solver_serves or spent < 5 + 4 * self.solver_seconds:
            return False
        raw = any(
            isinstance(rule, Formula | Global) and k not in team.costs.ties
            for k, rule in enumerate(team.problem.constraints)
        )
        left = self.tracker.remaining()
        return raw and (left is None or left > 5)

    def run(self, seconds: float | None, between: Callable[[], None] = lambda: None) -> None:
        """`between` is called often. A run that the deadline cuts short is the last: it leaves a search halfway."""
        if self._cut_short:
            return
        self.solver.between = between
        try:
            with obeyed(self.tracker.deadline):
                self._run(seconds, between)
        except StoppedError:
            self._cut_short = True

    def _run(self, seconds: float | None, between: Callable[[], None]) -> None:
        until = None if seconds is None else time.monotonic() + seconds
        while not self.tracker.stopped() and (until is None or time.monotonic() < until):
            shares = [
                (searcher, share) for searcher, share in self._shares() if searcher and share and not searcher.spent
            ]
            for searcher, share in shares:
                searcher.run_for(_ROUND * share / sum(share for _, share in shares))
                between()
            if not shares:
                self._by_solver()
                between()
            elif self._solver_is_due():
                self.solver_seconds += (turn := max(3.0, self.solver_seconds))
                try:
                    self.solver.run_for(turn)
                except UnsuitableSearchError:
                    self._solver_serves = False

    def _by_solver(self) -> None:
        """Whole runs, ever longer, take turns with an LNS whose moves the solver solves."""
        if self.tracker.problem.objective is None:
            return self.solver.run_for(None)
        self.solver_seconds = turn = max(4.0, 2 * self.solver_seconds)
        if self.method != "lns" and not self.helper:
            left = self.tracker.remaining()
            self.solver.run_for(None if left is not None and left < 2 * turn else turn)
        self._solver_lns = self._solver_lns or SolverLns(
            self.tracker, self.team.reduction, self.solver.solve, self.team.seed
        )
        self._solver_lns.between = self.solver.between
        return self._solver_lns.run_for(2.0 if self.helper else turn)


def search(
    tracker: Tracker,
    reduction: Reduction,
    *,
    method: str,
    solve: Solve,
    seed: int = 0,
    workers: int = 1,
    executor: Executor | None = None,
) -> None:
    """Searches until the tracker stops."""
    with obeyed(tracker.deadline), suppress(StoppedError):
        _search(tracker, reduction, method, solve, seed, workers, executor)


def _search(
    tracker: Tracker,
    reduction: Reduction,
    method: str,
    solve: Solve,
    seed: int,
    workers: int,
    executor: Executor | None,
) -> None:
    if reduction.infeasible:
        return tracker.prove()
    if method == "solver":
        return WholeSolver(tracker, reduction, solve, seed).run_for(None)
    team = Team(tracker, reduction, seed)
    alone = method == "auto" and workers == 1 and executor is None
    if alone and is_timeless(tracker.problem) and not isinstance(team.exact, CoveringSearch):
        return WholeSolver(tracker, reduction, solve, seed).run_for(None)
    if tracker.best is None:
        team.begin()
    if tracker.stopped():
        return None
    with Helpers(tracker, reduction, (method, solve, seed), _helper, workers, executor) as helpers:
        return Portfolio(team, method, solve, helped=helpers.count > 0).run(None, helpers.exchange)


def _helper(
    tracker: Tracker, reduction: Reduction, settings: tuple[str, Solve, int], slot: int
) -> Callable[[float], None]:
    method, solve, seed = settings
    return Portfolio(Team(tracker, reduction, seed + 7919 * (slot + 1)), method, solve, helper=True).run
