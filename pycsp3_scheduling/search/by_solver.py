"""The XCSP3 solver as a searcher: on the whole model, or on the moves of an LNS."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import replace
from itertools import pairwise
from random import Random

from ..problem import structure
from ..problem.model import NoOverlap
from ..problem.reduction import Reduction
from ..problem.solution import Solution
from .lns.bandit import Bandit
from .lns.layout import Layout
from .lns.moves import Relaxation
from .lns.neighbourhoods import NEIGHBOURHOODS, completed
from .searcher import Context, Searcher
from .tracker import Solve, Tracker

_MOVE_SECONDS = 2.0
_GROWTH, _SHRINKAGE = 1.25, 0.7  # of a neighbourhood; there are few moves, so each must count for much


class WholeSolver(Searcher):
    def __init__(self, tracker: Tracker, reduction: Reduction, solve: Solve, seed: int) -> None:
        super().__init__(Context(tracker, reduction, seed))
        self.reduction, self.solve, self.seed = reduction, solve, seed
        self.between: Callable[[], None] = lambda: None  # what goes on while we wait for the solver

    def _stopped(self) -> bool:
        self.between()
        return self.tracker.stopped()

    def _call(self, reduction: Reduction, seconds: float | None) -> bool:
        """Whether the solver exhausted the reduction."""
        tracker = self.tracker
        if tracker.best is not None:
            reduction = replace(reduction, incumbent=tracker.best, upper=tracker.cost, lower=tracker.lower)
        limits = [limit for limit in (seconds, tracker.remaining()) if limit is not None]
        self.seed += 1
        outcome = self.solve(
            tracker.problem,
            reduction,
            min(limits, default=None),
            seed=self.seed - 1,
            found=tracker.offer,
            stop=self._stopped,
        )
        return outcome.proved

    def run_for(self, seconds: float | None) -> None:
        if self._call(self.reduction, seconds):
            self.tracker.prove()


class SolverLns(WholeSolver):
    def __init__(self, tracker: Tracker, reduction: Reduction, solve: Solve, seed: int) -> None:
        super().__init__(tracker, reduction, solve, seed)
        self._random, self._patience = Random(seed), _MOVE_SECONDS
        self.layout = Layout(structure.read(tracker.problem))
        size = len(self.layout.units) / 3  # a move costs a start of the solver, so it had better be large
        serving = [kind for kind in NEIGHBOURHOODS if kind.serves(self.layout)]
        self.moves = Bandit([Relaxation(kind, pins, size) for kind in serving for pins in (False, True)], self._random)

    def run_for(self, seconds: float | None) -> None:
        Searcher.run_for(self, seconds or _MOVE_SECONDS)

    def step(self, work: int) -> int:
        tracker, best = self.tracker, self.tracker.best
        if best is None or not self.layout.units:
            self._patience *= 2
            WholeSolver.run_for(self, self._patience)
            return work
        layout, relaxation, cost = self.layout, self.moves.pick(), tracker.cost
        layout.show_solution(best)
        chosen = relaxation.neighbourhood.choose(layout, max(round(relaxation.size), 2), self._random)
        free = dict.fromkeys(completed(layout, chosen, self._random))
        everything = relaxation.size >= len(layout.units)
        exhausted = self._call(
            self.reduction if everything else self._around(best, free, relaxation.pins), _MOVE_SECONDS
        )
        if everything and exhausted:
            tracker.prove()
        relaxation.size = min(relaxation.size * (_GROWTH if exhausted else _SHRINKAGE), len(layout.units))
        self.moves.reward(tracker.cost != cost, 1)
        return work

    def _around(self, best: Solution, free: dict[int, None], pinned: bool) -> Reduction:
        problem, reduction = self.tracker.problem, self.reduction
        held = {i: best.placements[i] for i, activity in enumerate(self.layout.unit_of) if activity not in free}
        starts, required = list(reduction.starts), list(reduction.required)
        for i, placed in held.items():
            if placed is None or pinned:
                starts[i] = ((placed.start, placed.start),) if placed else ()
            required += [i] * (placed is not None and problem.intervals[i].optional)
        machines = [
            best.orders[rule.sequence] for rule in problem.constraints if isinstance(rule, NoOverlap) and not pinned
        ]
        lasting = {i: None for i, placed in held.items() if placed and placed.end > placed.start}
        chains = [pair for order in machines for pair in pairwise(i for i in order if i in lasting)]
        return replace(
            reduction, starts=tuple(starts), required=tuple(required), precedences=(*reduction.precedences, *chains)
        )
