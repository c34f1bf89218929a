"""Runs the readers, each of which takes from the `Draft` the constraints that it understands."""

from __future__ import annotations

from ..garbage import uncollected
from ..model import Problem
from .activities import Forest, read_alternatives, read_groups
from .channels import read_channels
from .closures import read_closures
from .comparisons import read_comparisons
from .counts import read_counts
from .definitions import read_definitions
from .disjunctions import read_disjunctions
from .draft import Draft
from .levels import read_levels, restate_totals
from .machines import read_ends, read_machines
from .parts import Clause, Structure
from .presences import read_budgets, read_clauses
from .setups import read_setups
from .shared_orders import read_shared_orders
from .substitution import cost_terms
from .times import Times, read_differences, read_states
from .travel import read_travel


def read(problem: Problem) -> Structure:
    """The structure of a problem. It is kept with that object, and stays behind when the problem is pickled."""
    kept: Structure | None = vars(problem).get("_structure")
    if kept is None:
        kept = vars(problem)["_structure"] = _read(problem)
    return kept


@uncollected()
def _read(problem: Problem) -> Structure:
    """Where two readers understand one constraint, the one that comes first says more with it."""
    draft, forest, times = Draft(problem), Forest(problem), Times(problem)

    machines = read_machines(draft)
    shared_orders = read_shared_orders(draft, machines)
    read_ends(draft, machines)

    read_alternatives(draft, forest)
    groups = read_groups(draft, forest)
    read_counts(draft, forest)
    restate_totals(draft)

    read_channels(draft, forest)
    definitions = read_definitions(draft, forest)
    if any(problem.variables[v].alias is None for v in definitions):
        read_counts(draft, forest)  # more counts show now that their variables are written out

    read_setups(draft, machines)
    read_disjunctions(draft, machines)
    cost = cost_terms(problem, definitions)
    read_travel(problem, cost, machines)
    levels = read_levels(draft, definitions, machines)
    clauses = read_clauses(draft)
    budgets = read_budgets(draft, forest)
    read_comparisons(draft, forest, definitions, times, clauses)
    read_differences(draft, times)
    clauses = _without_bans(clauses, forest, times)

    activities, activity_of = forest.activities()
    return Structure(
        problem=problem,
        activities=activities,
        activity_of=activity_of,
        windows=times.windows(),
        lags=tuple(times.lags),
        closures=read_closures(draft),
        machines=tuple(machines),
        shared_orders=shared_orders,
        levels=levels,
        states=read_states(draft),
        budgets=budgets,
        clauses=tuple(clauses),
        groups=groups,
        definitions=definitions,
        free_variables=tuple(v for v in range(len(problem.variables)) if v not in definitions),
        lengths=times.lengths,
        leftovers=draft.leftovers(),
        cost_terms=cost,
        sources=dict(draft.sources),
    )


def _without_bans(clauses: list[Clause], forest: Forest, times: Times) -> list[Clause]:
    """A clause on one interval that bans it becomes an empty window. One that requires it is told to its activity."""
    kept: dict[Clause, None] = {}
    for clause in clauses:
        literals = {(clause.first, clause.first_present), (clause.second, clause.second_present)}
        possible = [(i, present) for i, present in literals if present or forest.problem.intervals[i].optional]
        if len(possible) == 2:
            kept[clause] = None
            continue
        interval, present = possible[0] if possible else (clause.first, False)
        if present:
            forest.required[interval] = None
            kept[Clause(interval, True, interval, True)] = None
        else:
            times.forbid(interval)
    return list(kept)
