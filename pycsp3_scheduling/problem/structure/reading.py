"""Runs the readers, each of which takes from the `Draft` the constraints that it understands."""

from __future__ import annotations

from ..model import Problem
from .activities import Forest, read_alternatives, read_groups
from .definitions import read_definitions
from .draft import Draft
from .levels import read_levels
from .machines import read_machines
from .parts import Structure
from .times import Times, read_closures, read_differences, read_states


def read(problem: Problem) -> Structure:
    """The structure of a problem. It is kept with that object, and stays behind when the problem is pickled."""
    kept: Structure | None = vars(problem).get("_structure")
    if kept is None:
        kept = vars(problem)["_structure"] = _read(problem)
    return kept


def _read(problem: Problem) -> Structure:
    draft = Draft(problem)
    forest = Forest(problem)
    read_alternatives(draft, forest)
    groups = read_groups(draft, forest)
    definitions = read_definitions(draft, forest)
    times = Times(problem)
    read_differences(draft, times)
    windows = times.windows()
    activities, activity_of = forest.activities()
    return Structure(
        problem=problem,
        activities=activities,
        activity_of=activity_of,
        windows=windows,
        lags=tuple(times.lags),
        closures=read_closures(draft),
        machines=tuple(read_machines(draft, windows)),
        shared_orders=(),
        levels=tuple(read_levels(draft, definitions)),
        states=read_states(draft),
        budgets=(),
        clauses=(),
        groups=groups,
        definitions=definitions,
        free_variables=tuple(v for v in range(len(problem.variables)) if v not in definitions),
        lengths={},
        leftovers=draft.leftovers(),
        sources=draft.sources,
    )
