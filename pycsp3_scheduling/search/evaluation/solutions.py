"""Completes what a search has decided to a `Solution`."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from contextlib import suppress

from ...problem import checker, deadline
from ...problem.arithmetic import UndefinedError
from ...problem.model import Formula, StateRule
from ...problem.solution import Placement, Segment, Solution
from ...problem.structure import Structure
from .segments import segments_of
from .states import asked_rules


def solution_of(
    structure: Structure,
    placements: Sequence[Placement | None],
    free_values: Mapping[int, int] | Sequence[int],
    orders: Sequence[Sequence[int] | None] | Mapping[int, Sequence[int]] | None = None,
    segments: Sequence[Sequence[Segment] | None] | None = None,
    tie_break: Sequence[int] | None = None,
) -> Solution:
    """The solution with these decisions, in which each defined variable has its value. It is not checked.

    `free_values` are by variable. A free variable that has none takes its least value. `orders` and `segments` are by
    sequence and by state function. An order that is not given is the one that an `Evaluator` with this `tie_break` has.
    """
    problem = structure.problem
    given_values = free_values if isinstance(free_values, Mapping) else dict(enumerate(free_values))
    values = [given_values.get(v, variable.domain[0][0]) for v, variable in enumerate(problem.variables)]
    given_orders = orders if isinstance(orders, Mapping) else dict(enumerate(orders or ()))
    all_orders = []
    for q, sequence in enumerate(problem.sequences):
        order = given_orders.get(q)
        all_orders.append(_in_time(sequence.members, placements, tie_break) if order is None else tuple(order))
    given_segments = dict(enumerate(segments or ()))
    all_segments = []
    for states in structure.states:
        own = given_segments.get(states.function)
        all_segments.append(
            segments_of(problem, states.function, states.rules, placements) if own is None else tuple(own)
        )
    judge = checker.Judge(problem, Solution(tuple(placements), (), tuple(all_orders), tuple(all_segments)))
    judge.values = values
    for v, expr in deadline.watched(structure.definitions.items()):
        with suppress(UndefinedError):  # the checker will refuse the solution
            values[v] = judge.value(expr)
    for states in structure.states:
        if conditional := _conditional_rules(structure, states.function, judge):
            rules = [*states.rules, *conditional]
            all_segments[states.function] = segments_of(problem, states.function, rules, placements)
    return Solution(tuple(placements), tuple(values), tuple(all_orders), tuple(all_segments))


def _conditional_rules(structure: Structure, function: int, judge: checker.Judge) -> list[StateRule]:
    """Those that the leftovers ask of a state function in this solution; none if its segments meet them already."""
    rules = []
    for conditions, rule in asked_rules(structure.leftovers):
        if rule.function == function and not any(judge.verdict(Formula(condition)) for condition in conditions):
            rules.append(rule)
    return rules if any(map(judge.verdict, rules)) else []


def _in_time(
    members: Sequence[int], placements: Sequence[Placement | None], tie_break: Sequence[int] | None
) -> tuple[int, ...]:
    keys = {i: (p[0], p[1], 0 if tie_break is None else tie_break[i]) for i in members if (p := placements[i])}
    return tuple(sorted(keys, key=keys.__getitem__))
