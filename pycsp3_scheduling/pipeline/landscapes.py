"""`objective_landscapes`, keyed by the user's own objects."""

from __future__ import annotations

from typing import Any

from ..host import live
from ..problem.expression import Tree
from ..problem.model import Problem, Variable
from ..search.lns.landscapes import Landscape, landscapes
from . import flow
from .options import resolve


def objective_landscapes(**options: Any) -> dict[Any, Landscape]:
    """For each variable of the objective, the least cost that the objective allows at each of its values.

    The keys are (interval, "start" / "end" / "length" / "presence"), (a, b, "delay"), a cumul term for
    its height, or a raw variable.
    """
    with live.plain_operators():
        problem = flow.current_problem(resolve(options))
        return {
            key: landscape
            for leaf, landscape in landscapes(problem).items()
            if (key := _key(problem, leaf)) is not None
        }


def _key(problem: Problem, leaf: Tree) -> Any:
    model = live.model()
    if leaf[0] == "var":
        entry = model.variables[leaf[1]]
        return model.heights.get(leaf) if isinstance(entry, Variable) else entry
    if all(i < len(problem.handles) for i in leaf[1:]):
        return (*(problem.handles[i] for i in leaf[1:]), leaf[0])
    return next((model.variables[v] for v, x in enumerate(problem.variables) if x.alias == leaf), None)
