"""Reads the bounds on cumul functions: as pools, stocks, machines or budgets, whichever their terms make them."""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable
from dataclasses import replace
from functools import partial
from itertools import accumulate

from ..arithmetic import bounds
from ..deadline import watched
from ..expression import Expr, plus, times, total
from ..model import CumulBound, Formula, Problem, Term
from ..ranges import INTERVAL_MAX, Range
from .draft import Draft
from .machines import plain_machine
from .parts import Level, Limit, Machine
from .substitution import on_free_variables, short_definitions

#: A time by which every pulse has ended, and an end for the periods that have none.
_FOR_EVER = INTERVAL_MAX + 1

#: Gives an expression in terms of free variables, or None.
_Rewrite = Callable[[Expr], Expr | None]


def restate_totals(draft: Draft) -> None:
    """A level that only rises, or only falls, is furthest out at the end. Its bound is then one on presences."""
    for key, rule in draft.each(CumulBound):
        if rule.during is None and (formula := _on_the_total(draft.problem, rule)):
            draft.restate([key], [formula])


def _on_the_total(problem: Problem, rule: CumulBound) -> Formula | None:
    initial, steps = 0, []
    for term in rule.terms:
        if term.kind == "pulse" or not isinstance(term.height, int):
            return None
        if term.kind == "time" and term.at <= 0:
            initial += term.height
        else:
            steps.append((1 if term.kind == "time" else problem.presence(term.at), term.height))
    final = total([initial, *(times(presence, height) for presence, height in steps)])
    if all(height >= 0 for _, height in steps):
        relation, far, is_safe = "le", rule.upper, rule.lower is None or _most(problem, rule.lower) <= initial
    elif all(height <= 0 for _, height in steps):
        relation, far, is_safe = "ge", rule.lower, rule.upper is None or _least(problem, rule.upper) >= initial
    else:
        return None
    if not is_safe or not isinstance(far, int):
        return None
    if isinstance(final, int):
        return Formula(int(final <= far if relation == "le" else final >= far))
    return Formula((relation, final, far))


def _least(problem: Problem, expr: Expr) -> int:
    return bounds(expr, problem.leaf_bounds)[0]


def _most(problem: Problem, expr: Expr) -> int:
    return bounds(expr, problem.leaf_bounds)[1]


def read_levels(draft: Draft, definitions: dict[int, Expr], machines: list[Machine]) -> tuple[Level, ...]:
    bounds_on: dict[tuple[Term, ...], dict[int, CumulBound]] = {}
    by_identity: dict[int, dict[int, CumulBound]] = {}  # saves hashing the terms for each of many periods
    for key, rule in draft.each(CumulBound):
        if id(rule.terms) not in by_identity:
            by_identity[id(rule.terms)] = bounds_on.setdefault(rule.terms, {})
        by_identity[id(rule.terms)][key] = rule
    levels = []
    free = partial(on_free_variables, definitions, short_definitions(definitions) if bounds_on else {})
    for given, rules in watched(bounds_on.items()):
        terms = _terms(given, free)
        limits = {key: limit for key, rule in rules.items() if (limit := _limit(rule, free))}
        if terms is None or not limits:
            continue
        stock = Level(terms, tuple(limits.values()), pool=False)
        pool = _as_pool(draft.problem, stock) or _as_pool(draft.problem, _negated(stock))
        if pool and (machine := _as_machine(draft.problem, pool)):
            machines.append(machine)
            draft.take(limits, "machines")
        else:
            levels.append(pool or stock)
            draft.take(limits, "levels")
    return tuple(levels)


def _terms(given: tuple[Term, ...], free: _Rewrite) -> tuple[Term, ...] | None:
    terms = []
    for term in given:
        height = free(term.height)
        if height is None:
            return None
        terms.append(term if height is term.height else replace(term, height=height))
    return tuple(terms)


def _limit(rule: CumulBound, free: _Rewrite) -> Limit | None:
    sides: list[Expr | None] = []
    for given in (rule.lower, rule.upper):
        side = None if given is None else free(given)
        if side is None and given is not None:
            return None
        sides.append(side)
    return Limit(sides[0], sides[1], rule.during)


def _opposite(expr: Expr) -> Expr:
    if isinstance(expr, int):
        return -expr
    return expr[1] if expr[0] == "neg" else ("neg", expr)


def _negated(level: Level) -> Level:
    """What is left of a supply, as what is in use."""
    terms = tuple(Term(term.kind, term.at, _opposite(term.height)) for term in level.terms)
    limits = tuple(
        Limit(None if upper is None else _opposite(upper), None if lower is None else _opposite(lower), during)
        for lower, upper, during in level.limits
    )
    return Level(terms, limits, level.pool)


def _pulses(terms: tuple[Term, ...]) -> list[Term] | None:
    """The terms of intervals as pulses, if each step at a start is taken back at the end."""
    rises = Counter((term.at, term.height) for term in terms if term.kind == "start")
    falls = Counter((term.at, _opposite(term.height)) for term in terms if term.kind == "end")
    if rises != falls:
        return None
    return [term for term in terms if term.kind == "pulse"] + [Term("pulse", *rise) for rise in rises.elements()]


def _backgrounds(terms: tuple[Term, ...]) -> list[tuple[Range, int]] | None:
    """The periods from time 0 on, each with the sum of the steps at fixed times."""
    changes = {0: 0}
    for term in terms:
        if term.kind == "time":
            if not isinstance(term.height, int) or term.at >= _FOR_EVER:
                return None
            changes[max(term.at, 0)] = changes.get(max(term.at, 0), 0) + term.height
    starts = sorted(changes)
    periods = zip(starts, [*starts[1:], _FOR_EVER], strict=True)
    return list(zip(periods, accumulate(changes[start] for start in starts), strict=True))


def _as_pool(problem: Problem, level: Level) -> Level | None:
    pulses, backgrounds = _pulses(level.terms), _backgrounds(level.terms)
    if pulses is None or backgrounds is None or any(_least(problem, term.height) < 0 for term in pulses):
        return None
    lowest = min(background for _, background in backgrounds)
    limits = []
    for lower, upper, during in watched(level.limits):
        if isinstance(during, int) or (during and during[0] >= _FOR_EVER):
            return None
        if lower is not None and _most(problem, lower) > lowest:
            return None
        if upper is None:
            continue
        if during is None:
            limits.append(Limit(None, plus(upper, -lowest), None))
        for (u, v), background in backgrounds:
            period = (u, v) if during is None else (max(u, during[0]), min(v, during[1]))
            if period[0] < period[1] and (during is not None or background > lowest):
                limits.append(Limit(None, plus(upper, -background), period))
    return Level(tuple(pulses), tuple(limits), pool=True)


def _as_machine(problem: Problem, pool: Level) -> Machine | None:
    """The pool as a machine, if each pulse fits alone and no two fit together."""
    capacities = [limit.upper for limit in pool.limits if isinstance(limit.upper, int) and limit.during is None]
    if not capacities or len(capacities) < len(pool.limits):
        return None
    heights: dict[int, int] = {}
    for term in pool.terms:
        if not isinstance(term.height, int):
            return None
        if term.height:
            heights[term.at] = heights.get(term.at, 0) + term.height
    ranked = sorted(heights.values())
    if len(ranked) < 2 or not ranked[-1] <= min(capacities) < ranked[0] + ranked[1]:
        return None
    return plain_machine(problem, tuple(heights), zero_ignored=True)
