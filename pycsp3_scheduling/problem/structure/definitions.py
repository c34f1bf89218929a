"""Finds the variables that follow from the rest, so that no search has to decide them.

An equation gives a variable its only value. That is read here; `floors` then reads those that have a best value.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator
from typing import NamedTuple

from .. import scope
from ..deadline import watched
from ..expression import Expr, Tree, choice, total
from ..model import CumulBound
from .activities import Forest
from .draft import Draft
from .floors import Definition, read_floors
from .formulas import excesses, guards_and_tests, is_a, reads_only, variables_of
from .ordering import in_order
from .substitution import short_definitions, written_out


def read_definitions(draft: Draft, forest: Forest) -> dict[int, Expr]:
    variables = draft.problem.variables
    aliases: dict[int, Expr] = {v: variable.alias for v, variable in enumerate(variables) if variable.alias}
    if len(aliases) == len(variables):
        return aliases
    formulas = [(key, expr) for key, expr in watched(draft.formulas()) if variables_of(expr)]
    in_levels = {v: None for _, rule in draft.each(CumulBound) for v in scope.variables(rule)}
    found = _equations(draft, formulas, in_levels)
    cases = _cases(formulas)
    for v, by_interval in cases.items():
        if v not in found and v not in in_levels and (definition := _by_choice(forest, by_interval)):
            found[v] = definition
    equations = _settled(draft, found, {})
    ties = {v: by_interval for v, by_interval in cases.items() if v not in found}
    best = read_floors(draft, forest, equations, ties, kept_free=in_levels | dict.fromkeys(aliases))
    definitions = _settled(draft, best, equations)
    _write_out(draft, definitions)
    return aliases | definitions


def _write_out(draft: Draft, definitions: dict[int, Expr]) -> None:
    short = short_definitions(definitions)
    for key, formula in watched(draft.formulas() if short else ()):
        if isinstance(expr := written_out(formula, short), tuple):
            draft.write_out(key, expr)


def _settled(draft: Draft, found: dict[int, Definition], known: dict[int, Expr]) -> dict[int, Expr]:
    """The known definitions and the new ones that close no circle, in order."""
    exprs = known | {v: definition.expr for v, definition in found.items()}
    order = in_order({v: variables_of(expr) for v, expr in exprs.items()}, may_drop=lambda v: v in found)
    draft.take({key: None for v in order if v in found for key in found[v].keys}, "definitions")
    return {v: exprs[v] for v in order}


class _Offer(NamedTuple):
    """An equation, solved for one variable. The offers of the lowest rank are taken first."""

    rank: int
    key: int
    variable: int
    expr: Expr


_NAMED, _ON_VARIABLES, _ON_INTERVALS, _COPY, _REARRANGED = range(5)


def _offers(draft: Draft, key: int, equation: Tree) -> Iterator[_Offer]:
    _, left, right = equation
    for side, other in ((left, right), (right, left)):
        if is_a("var", side) and side[1] not in variables_of(other):
            if draft.problem.variables[side[1]].equals is not None and side is left:
                rank = _NAMED
            elif is_a("var", other):
                rank = _COPY
            else:
                rank = _ON_VARIABLES if _reads_variables_only(other) else _ON_INTERVALS
            yield _Offer(rank, key, side[1], other)
    excess = excesses(equation)[0]
    alone = [term for term in excess.weights if term[0] == "var"]
    if len(alone) == 1 and abs(excess.weights[alone[0]]) == 1:  # with more, it is unclear which follows from which
        rest = excess.without(alone[0])
        expr = (rest if excess.weights[alone[0]] < 0 else rest.negated()).expr()
        if alone[0][1] not in variables_of(expr):
            yield _Offer(_REARRANGED, key, alone[0][1], expr)


def _reads_variables_only(expr: Expr) -> bool:
    return reads_only(expr, {"var": None})


def _equations(draft: Draft, formulas: list[tuple[int, Tree]], in_levels: dict[int, None]) -> dict[int, Definition]:
    """A height or a capacity must not come to depend on intervals, so what it reads is added to `in_levels`."""
    equations = [(key, expr) for key, expr in formulas if expr[0] == "eq" and len(expr) == 3]
    offers = [offer for key, expr in watched(equations) for offer in _offers(draft, key, expr)]
    offers.sort(key=lambda offer: (offer.variable not in in_levels, offer.rank))
    found: dict[int, Definition] = {}
    used: dict[int, None] = {}
    for _, key, v, expr in watched(offers):
        if v in found or key in used:
            continue
        if v in in_levels:
            if not _reads_variables_only(expr):
                continue
            in_levels.update(variables_of(expr))
        found[v] = Definition(expr, [key])
        used[key] = None
    return found


def _cases(formulas: list[tuple[int, Tree]]) -> dict[int, dict[int, Definition]]:
    """For each variable, what it equals when one interval or another is present."""
    cases: dict[int, dict[int, Definition]] = defaultdict(dict)
    for key, expr in watched(formulas):
        guards, tests = guards_and_tests(expr)
        if (
            len(guards) == len(tests) == 1
            and isinstance(test := tests[0], tuple)
            and test[0] == "eq"
            and len(test) == 3
        ):
            for side, other in ((test[1], test[2]), (test[2], test[1])):
                if is_a("var", side) and side[1] not in variables_of(other):
                    cases[side[1]].setdefault(next(iter(guards)), Definition(other, [key]))
                    break
    return cases


def _by_choice(forest: Forest, cases: dict[int, Definition]) -> Definition | None:
    """The value of a variable that has a case for each member of a choice which is always made."""
    among = forest.exclusive(cases)
    if among is None or len(among.members) > len(cases) or not forest.is_sure(among):
        return None
    value = total(choice(("presence", i), case.expr, 0) for i, case in cases.items())
    return Definition(value, [key for case in cases.values() for key in case.keys])
