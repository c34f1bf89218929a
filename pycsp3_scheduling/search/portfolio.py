"""Chooses the searches that serve a model, and runs them."""

from __future__ import annotations

from concurrent.futures import Executor
from dataclasses import replace

from ..problem.model import Problem
from ..problem.reduction import Reduction
from .tracker import Solve, Tracker, UnsuitableSearchError


def check_suitability(problem: Problem, method: str) -> None:
    if method == "bb" or method == "lns":
        raise UnsuitableSearchError(f'search="{method}" cannot serve this model')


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
    """Search until `tracker` stops."""
    if tracker.best is not None:
        reduction = replace(reduction, incumbent=tracker.best, upper=tracker.cost)
    outcome = solve(
        tracker.problem, reduction, tracker.remaining(), seed=seed, found=tracker.offer, stop=tracker.stopped
    )
    if outcome.proved:
        tracker.prove()
