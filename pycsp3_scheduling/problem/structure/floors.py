"""Defines a variable as the least value that its floors allow, when nothing else gains from a greater one.

Lowering such a variable to its floors breaks no constraint and raises no cost. So any solution becomes one that obeys
the definitions, and is no dearer, when the variables are lowered in their order. Ceilings are read in the same way.
"""

from __future__ import annotations

from collections import defaultdict
from typing import NamedTuple

from .. import scope
from ..arithmetic import bounds
from ..deadline import watched
from ..expression import Expr, Tree, any_of, choice, extremum, plus, total
from ..model import Formula, Problem
from .activities import Forest
from .draft import Draft
from .formulas import excesses, is_a, literals, variables_of
from .gains import BOTH, DOWN, UP, gains

#: In place of the key of a constraint: the cost, or a variable that an equation defines.
_ELSEWHERE = -1


class Definition(NamedTuple):
    expr: Expr
    keys: list[int]  # of the constraints that it settles


class _Pulls:
    """For each variable and direction, the keys of the constraints that may gain when it moves that way."""

    def __init__(self, problem: Problem, tied: dict[int, dict[int, Definition]]) -> None:
        self._problem, self._tied = problem, tied
        self.keys: dict[tuple[int, int], dict[int, None]] = defaultdict(dict)

    def add(self, expr: Expr, direction: int, key: int) -> None:
        for v, way, present in gains(self._problem, expr, direction):
            if v in self._tied and any(i in self._tied[v] for i in present):
                continue  # there the variable has no choice
            for each in (UP, DOWN) if way == BOTH else (way,):
                self.keys[v, each][key] = None


def read_floors(
    draft: Draft,
    forest: Forest,
    equations: dict[int, Expr],
    ties: dict[int, dict[int, Definition]],
    kept_free: dict[int, None],
) -> dict[int, Definition]:
    """`ties` say what a variable equals when some interval is present. Its floors then rule in the other case."""
    problem = draft.problem
    open_variables = [v for v in range(len(problem.variables)) if v not in equations and v not in kept_free]
    if not open_variables:
        return {}
    ties = {v: cases for v, cases in ties.items() if len(cases) == 1 or forest.exclusive(cases)}
    pulls = _pulls(draft, equations, ties)
    formulas = dict(draft.formulas())
    found: dict[int, Definition] = {}
    untied = {v: None for v in open_variables if v not in ties}
    for key, formula in watched(formulas.items()):
        found |= _two_slacks(problem, key, formula, pulls, untied)
    for v in watched(open_variables):
        if v in found:
            continue
        for direction in (UP, DOWN):
            if definition := _best_value(problem, v, direction, pulls.keys[v, direction], formulas):
                found[v] = _unless_tied(definition, ties[v]) if v in ties else definition
                break
    return found


def _pulls(draft: Draft, equations: dict[int, Expr], ties: dict[int, dict[int, Definition]]) -> _Pulls:
    problem = draft.problem
    pulls = _Pulls(problem, ties)
    for key, rule in watched(draft.unread().items()):
        if isinstance(rule, Formula):
            if variables_of(rule.expr):
                pulls.add(rule.expr, BOTH if is_a("var", rule.expr) else UP, key)
        else:
            for v in scope.variables(rule):
                pulls.add(("var", v), BOTH, key)
    if problem.objective:
        pulls.add(problem.objective.cost, DOWN, _ELSEWHERE)
    for v, expr in watched(reversed(equations.items())):
        domain = problem.variables[v].domain
        lo, hi = bounds(expr, problem.leaf_bounds)
        if pulls.keys[v, UP] or len(domain) > 1 or lo < domain[0][0]:
            pulls.add(expr, UP, _ELSEWHERE)
        if pulls.keys[v, DOWN] or len(domain) > 1 or hi > domain[-1][1]:
            pulls.add(expr, DOWN, _ELSEWHERE)
    return pulls


def _two_slacks(
    problem: Problem, key: int, formula: Tree, pulls: _Pulls, open_variables: dict[int, None]
) -> dict[int, Definition]:
    """Reads `end + early - late == due`, where the two variables can fall together until one of them is 0."""
    read = variables_of(formula) if formula[0] == "eq" else {}
    if len(read) != 2 or not all(v in open_variables and list(pulls.keys[v, UP]) == [key] for v in read):
        return {}
    if any(len(domain := problem.variables[v].domain) > 1 or domain[0][0] != 0 for v in read):
        return {}
    sums = excesses(formula)
    slacks = {sums[0].weights.get(("var", v)): v for v in read} if sums else {}
    if slacks.keys() != {1, -1}:
        return {}
    gap = sums[0].without(("var", slacks[1])).without(("var", slacks[-1]))
    if variables_of(gap.expr()):
        return {}
    return {
        slacks[1]: Definition(extremum("max", [gap.negated().expr(), 0]), [key]),
        slacks[-1]: Definition(extremum("max", [gap.expr(), 0]), [key]),
    }


def _best_value(
    problem: Problem, v: int, direction: int, keys: dict[int, None], formulas: dict[int, Tree]
) -> Definition | None:
    """The value furthest against the direction, if all that pull the variable that way are plain bounds on it."""
    domain = problem.variables[v].domain
    if (keys and len(domain) > 1) or not all(key in formulas for key in keys):
        return None
    extreme = domain[0][0] if direction == UP else domain[-1][1]
    limits = []
    for key in watched(keys):
        limit = _limit(problem, v, direction, formulas[key], extreme)
        if limit is None:
            return None
        limits.append(limit)
    reach = (bounds(limit, problem.leaf_bounds)[0 if direction == UP else 1] for limit in limits)
    if not any(direction * (value - extreme) >= 0 for value in reach):
        limits.append(extreme)
    return Definition(extremum("max" if direction == UP else "min", limits), list(keys))


def _limit(problem: Problem, v: int, direction: int, formula: Tree, extreme: int) -> Expr | None:
    """The formula as a floor (UP) or a ceiling (DOWN) of the variable; `extreme` when another literal holds."""
    variable = ("var", v)
    tests = [literal for literal in literals(formula) if v in variables_of(literal)]
    excuses = [literal for literal in literals(formula) if v not in variables_of(literal)]
    if len(tests) != 1:
        return None
    sums = excesses(tests[0])
    if len(sums) == 2:  # an equation is a floor where it asks for the greatest value
        lo, hi = problem.leaf_bounds(variable)
        if tests[0] != ("eq", variable, hi if direction == UP else lo):
            return None
    excess = next((each for each in sums if each.weights.get(variable, 0) * direction < 0), None)
    if excess is None:
        return None
    rest, factor = excess.without(variable), abs(excess.weights[variable])
    limit = (rest if direction == UP else rest.negated()).expr()
    if v in variables_of(limit):
        return None
    if factor > 1:
        if direction == DOWN or extreme < 0:  # `div` rounds towards 0
            return None
        limit = -(-limit // factor) if isinstance(limit, int) else ("div", plus(limit, factor - 1), factor)
    if len(excuses) == 1 and isinstance(excuses[0], tuple) and excuses[0][0] == "not":
        return choice(excuses[0][1], limit, extreme)
    return choice(any_of(excuses), extreme, limit)


def _unless_tied(otherwise: Definition, cases: dict[int, Definition]) -> Definition:
    """The floors stay constraints, for a tied value must obey them too."""
    if len(cases) == 1:
        tied = next(iter(cases.values())).expr
    else:
        tied = total(choice(("presence", i), case.expr, 0) for i, case in cases.items())
    expr = choice(any_of(("presence", i) for i in cases), tied, otherwise.expr)
    return Definition(expr, [key for case in cases.values() for key in case.keys])
