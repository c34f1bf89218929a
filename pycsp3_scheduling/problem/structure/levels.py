"""Reads the bounds on cumul functions, and gathers those on one function."""

from __future__ import annotations

from dataclasses import replace

from ..arithmetic import bounds
from ..expression import Expr
from ..model import CumulBound, Problem, Term
from .draft import Draft
from .formulas import on_free_variables
from .parts import Level, Limit


def read_levels(draft: Draft, definitions: dict[int, Expr]) -> list[Level]:
    bounds_on: dict[tuple[Term, ...], dict[int, CumulBound]] = {}
    for key, rule in draft.each(CumulBound):
        bounds_on.setdefault(rule.terms, {})[key] = rule
    levels = []
    for given, rules in bounds_on.items():
        terms = _terms(given, definitions)
        limits = {key: limit for key, rule in rules.items() if (limit := _limit(rule, definitions))}
        if terms is not None and limits:
            draft.take(limits, "levels")
            levels.append(_level(draft.problem, terms, tuple(limits.values())))
    return levels


def _terms(given: tuple[Term, ...], definitions: dict[int, Expr]) -> tuple[Term, ...] | None:
    terms = []
    for term in given:
        height = on_free_variables(term.height, definitions)
        if height is None:
            return None
        terms.append(term if height is term.height else replace(term, height=height))
    return tuple(terms)


def _limit(rule: CumulBound, definitions: dict[int, Expr]) -> Limit | None:
    sides: list[Expr | None] = []
    for given in (rule.lower, rule.upper):
        side = None if given is None else on_free_variables(given, definitions)
        if side is None and given is not None:
            return None
        sides.append(side)
    return Limit(sides[0], sides[1], rule.during)


def _level(problem: Problem, terms: tuple[Term, ...], limits: tuple[Limit, ...]) -> Level:
    pulses = all(term.kind == "pulse" and bounds(term.height, problem.leaf_bounds)[0] >= 0 for term in terms)
    no_floor = all(limit.lower is None or bounds(limit.lower, problem.leaf_bounds)[1] <= 0 for limit in limits)
    if pulses and no_floor and not any(isinstance(limit.during, int) for limit in limits):
        return Level(terms, tuple(Limit(None, x.upper, x.during) for x in limits if x.upper is not None), pool=True)
    return Level(terms, limits, pool=False)
