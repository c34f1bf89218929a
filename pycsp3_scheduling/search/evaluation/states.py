"""A `StateRule` under a condition. The segments of a state function are decisions that the evaluator never sees.

So it judges only whether the rule can hold beside each other rule that must hold. It does not judge the initial state,
what takes three rules to clash, nor the choice in a disjunction of state rules.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from typing import NamedTuple

from ...problem import scope
from ...problem.deadline import watched
from ...problem.expression import Expr, all_of, any_of, implies, negation, plus
from ...problem.model import FORBIDDEN, Constraint, Formula, StateFunction, StateRule


class Asked(NamedTuple):
    """A rule must hold when all its conditions do."""

    conditions: tuple[Expr, ...]
    rule: StateRule


def asked_rules(constraints: Iterable[Constraint]) -> list[Asked]:
    return [asked for constraint in watched(constraints) for asked in _asked(("holds", constraint), ())]


def _asked(test: Expr, conditions: tuple[Expr, ...]) -> Iterator[Asked]:
    match test:
        case ("holds", StateRule() as rule):
            yield Asked(conditions, rule)
        case ("holds", Formula(expr)):
            yield from _asked(expr, conditions)
        case ("and", *parts):
            for part in parts:
                yield from _asked(part, conditions)
        case ("imp", condition, consequence):
            yield from _asked(("or", negation(condition), consequence), conditions)
        case ("if", condition, then, otherwise):
            yield from _asked(then, (*conditions, condition))
            yield from _asked(otherwise, (*conditions, negation(condition)))
        case ("or", *options):
            on_states = [option for option in options if _reads_states(option)]
            if len(on_states) == 1:
                others = [negation(option) for option in options if option is not on_states[0]]
                yield from _asked(on_states[0], (*conditions, *others))


def _reads_states(test: Expr) -> bool:
    return any(isinstance(inner, StateRule) for inner in scope.nested(Formula(test)))


def compatibility(function: StateFunction, rule: StateRule, asked: Iterable[Asked]) -> Expr:
    """A test that is true whenever the rule holds in a solution."""
    tests = [
        implies([*conditions, _is_active(other)], _agree(function, rule, other))
        for conditions, other in watched(asked)
        if other.function == rule.function and other != rule
    ]
    return implies([_is_active(rule)], all_of(tests))


def _period(rule: StateRule) -> tuple[Expr, Expr]:
    start, end = ("start", rule.interval), ("end", rule.interval)
    if rule.kind == "at_start":
        return start, plus(start, 1)
    if rule.kind == "at_end":
        return end, plus(end, 1)
    return start, end


def _is_active(rule: StateRule) -> Expr:
    return all_of([("presence", rule.interval), ("lt", *_period(rule))])


def _agree(function: StateFunction, first: StateRule, second: StateRule) -> Expr:
    if first.kind == second.kind == "within":
        return 1
    (first_start, first_end), (second_start, second_end) = _period(first), _period(second)
    is_clash = _is_clash(first, second)
    gaps = (_gap(function, first, second), _gap(function, second, first)) if is_clash else (0, 0)
    options: list[Expr] = [
        ("le", plus(first_end, gaps[0]), second_start),
        ("le", plus(second_end, gaps[1]), first_start),
    ]
    if not is_clash:
        options.append(all_of([*_alignment(first, second), *_alignment(second, first)]))
    return any_of(options)


def _is_clash(first: StateRule, second: StateRule) -> bool:
    """Whether no state suits both."""
    if first.states is None or second.states is None:
        return any(rule.kind == "within" and rule.states is None for rule in (first, second))
    return first.states[1] < second.states[0] or second.states[1] < first.states[0]


def _gap(function: StateFunction, first: StateRule, second: StateRule) -> int:
    """The least time that passes between their segments: what it takes to leave the first state."""
    if not function.transitions or first.kind == "within" or second.kind == "within" or first.states is None:
        return 0
    low, high = first.states
    rows = enumerate(function.transitions)
    gaps = [gap for a, row in rows if low <= a <= high for b, gap in enumerate(row) if not low <= b <= high]
    return min((gap for gap in gaps if gap != FORBIDDEN), default=0)


def _alignment(aligned: StateRule, other: StateRule) -> list[Expr]:
    """When two rules share a segment, the other lies within the ends that this one fixes."""
    if aligned.kind == "within" or other.kind == "within":
        return []
    (start, end), (other_start, other_end) = _period(aligned), _period(other)
    tests: list[Expr] = []
    if aligned.start_aligned:
        tests.append(("le", start, other_start))
    if aligned.end_aligned:
        tests.append(("le", other_end, end))
    return tests
