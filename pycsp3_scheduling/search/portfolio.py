"""Chooses the searches that serve a model, and runs them."""

from __future__ import annotations

from concurrent.futures import Executor
from dataclasses import replace
from importlib import import_module
from typing import Any, Literal

from ..problem.reduction import Reduction
from .tracker import Solve, Tracker, UnsuitableSearchError


def _member(name: str) -> Any:
    try:
        module = import_module(f"{__package__}.{name}")
    except ImportError:
        return None
    return module if hasattr(module, "run") and hasattr(module, "refusal") else None


def search(
    tracker: Tracker,
    reduction: Reduction,
    *,
    method: Literal["auto", "bb", "lns"],
    solve: Solve,
    seed: int = 0,
    workers: int = 1,
    executor: Executor | None = None,
) -> None:
    """Search until `tracker` stops."""
    problem = tracker.problem
    if method == "bb":
        member = _member("bb")
        if reason := member.refusal(problem) if member else "it is not installed":
            raise UnsuitableSearchError(f'search="bb" cannot serve this model: {reason}')
        member.run(tracker, reduction, seed=seed, seconds=tracker.remaining())
        return
    for name in ("local", "bb"):
        member = _member(name)
        if member and not tracker.stopped() and not member.refusal(problem):
            left = tracker.remaining()
            member.run(tracker, reduction, seed=seed, seconds=0.1 if left is None else left / 2)
    if not tracker.stopped():
        if tracker.best is not None:
            reduction = replace(reduction, incumbent=tracker.best, upper=tracker.cost)
        outcome = solve(
            problem, reduction, tracker.remaining(), seed=seed, found=tracker.offer, stop=tracker.stopped
        )
        if outcome.solution is not None:
            tracker.offer(outcome.solution)
        if outcome.proved:
            tracker.prove()
