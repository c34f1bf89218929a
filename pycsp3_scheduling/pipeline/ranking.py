"""Ranked objectives: one stage for each when we solve, and one weighted sum when we export."""

from __future__ import annotations

from dataclasses import replace

from ..lowering.instance import MAX_VALUE
from ..problem.arithmetic import bounds
from ..problem.checker import Judge
from ..problem.expression import Expr, plus, times
from ..problem.model import Formula, Objective, Problem


def goals(problem: Problem) -> list[Objective]:
    return [problem.objective, *problem.tie_breakers] if problem.objective else []


def value(problem: Problem, judge: Judge) -> int | tuple[int, ...] | None:
    """The objective as the user wrote it."""
    values = tuple(judge.value(goal.expr) for goal in goals(problem))
    return values if problem.objective and problem.objective.ranked else values[0] if values else None


def stage(problem: Problem, reached: list[int]) -> Problem:
    """The problem of the next objective, with the earlier ones held at the costs that they reached."""
    ranked = goals(problem)
    if not problem.tie_breakers:
        return problem
    held = [Formula(("le", goal.cost, cost), origin=goal.origin) for goal, cost in zip(ranked, reached, strict=False)]
    return replace(
        problem, objective=ranked[len(reached)], tie_breakers=(), constraints=(*problem.constraints, *held),
        cutoff=None if reached else problem.cutoff,
    )  # fmt: skip


def weighted(problem: Problem) -> Problem:
    if problem.objective is None or not problem.tie_breakers:
        return problem
    total: Expr = 0
    for goal in goals(problem):
        lo, hi = bounds(goal.expr, problem.leaf_bounds)
        total = plus(times(total, hi - lo + 1), goal.expr)
    reach = max(map(abs, bounds(total, problem.leaf_bounds)))
    if reach > MAX_VALUE:
        raise ValueError(
            f"the ranked objectives make one weighted objective that can reach {reach}, and XCSP3 solvers stop "
            f"at {MAX_VALUE}: use solve(), which takes them in turn, or set a shorter horizon"
        )
    held = () if problem.cutoff is None else (Formula(("le", problem.objective.cost, problem.cutoff)),)
    goal = Objective(total, origin=problem.objective.origin)
    return replace(problem, objective=goal, tie_breakers=(), cutoff=None, constraints=(*problem.constraints, *held))
