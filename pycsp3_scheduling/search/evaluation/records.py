"""How far each kind of constraint is from holding, as `problem.checker` defines it."""

from __future__ import annotations

from functools import lru_cache

from ...problem import ranges
from ...problem.expression import Expr, Tree, all_of, any_of, choice, extremum, implies, plus, times, total
from ...problem.model import (
    Alternative,
    Calendar,
    Constraint,
    CumulBound,
    Difference,
    Formula,
    Global,
    NoOverlap,
    Span,
    StateRule,
)
from ...problem.piecewise import PiecewiseLinear
from .builder import ROOM, ZERO, Linear, difference, number, scaled
from .formulas import Formulas
from .functions import FAR, Overlaps, Overloads
from .inputs import LATEST
from .raw_globals import global_breach
from .states import compatibility


def record_breach(formulas: Formulas, record: Constraint) -> Linear:
    match record:
        case Formula():
            return formulas.breach(record.expr)
        case Difference():
            guards = [("presence", point[1]) for point in (record.source, record.target) if point]
            return formulas.breach(implies(guards, ("le", plus(record.source or 0, record.lag), record.target or 0)))
        case Alternative():
            return formulas.breach(_alternative(record))
        case Span():
            return formulas.breach(_span(record))
        case Calendar():
            return formulas.builder.choice(formulas.value(("presence", record.interval)), _hits(formulas, record), ZERO)
        case NoOverlap():
            return _overlaps(formulas, record)
        case CumulBound():
            return _overloads(formulas, record)
        case StateRule():
            formulas.exact = False
            function = formulas.problem.state_functions[record.function]
            return formulas.breach(compatibility(function, record, formulas.asked_rules))
        case Global():
            return global_breach(formulas, record)


def _alternative(rule: Alternative) -> Expr:
    main = ("presence", rule.main)
    members = dict.fromkeys(rule.members)
    tests: list[Expr] = [("eq", total(("presence", i) for i in members), times(main, rule.cardinality))]
    for i in members:
        together = all_of(("eq", (point, i), (point, rule.main)) for point in ("start", "end"))
        tests.append(implies([main, ("presence", i)], together))
    return all_of(tests)


def _span(rule: Span) -> Expr:
    main = ("presence", rule.main)
    if not rule.members:
        return ("not", main)

    def covered(operator: str, point: str, when_absent: int) -> Tree:
        points = [choice(("presence", i), (point, i), when_absent) for i in rule.members]
        return ("eq", (point, rule.main), extremum(operator, points))

    some = any_of(("presence", i) for i in rule.members)
    reach = all_of([covered("min", "start", LATEST), covered("max", "end", -LATEST)])
    return all_of([("eq", main, some), implies([main, some], reach)])


@lru_cache(maxsize=64)  # many tasks tend to share a few calendars
def _counter(moments: tuple[int, ...]) -> PiecewiseLinear:
    """How many of these sorted moments are at a time or before it."""
    return PiecewiseLinear(tuple((moment, k + step) for k, moment in enumerate(moments) for step in (0, 1)))


def _hits(formulas: Formulas, rule: Calendar) -> Linear:
    """Of a point, how far it is from an allowed one. Of an extent, how many periods it meets."""
    builder = formulas.builder
    if not rule.periods:
        return ZERO
    start, end = formulas.values([("start", rule.interval), ("end", rule.interval)])
    if rule.kind == "extent":
        begun = builder.piecewise(end, _counter(tuple(u + 1 for u, _ in rule.periods)))
        over = builder.piecewise(start, _counter(tuple(sorted(v for _, v in rule.periods))))
        return builder.excess(difference(begun, over))
    point = start if rule.kind == "start" else scaled(end, 1, -1)
    closed = ranges.union((u, v - 1) for u, v in rule.periods)
    return builder.distance(point, ranges.subtract(((-2 * LATEST, 2 * LATEST),), closed))


def _overlaps(formulas: Formulas, rule: NoOverlap) -> Linear:
    sequence = formulas.problem.sequences[rule.sequence]
    leaves: list[Expr] = [("rank", rule.sequence, k) for k in range(len(sequence.members))]
    leaves += [(point, i) for point in ("start", "end") for i in sequence.members]
    return formulas.builder.call(Overlaps(rule, sequence.types), formulas.values(leaves), FAR)


def _overloads(formulas: Formulas, rule: CumulBound) -> Linear:
    builder = formulas.builder
    moments: list[Expr] = []
    changes: list[Linear] = []
    for term in rule.terms:
        since = len(formulas.faults)
        height = builder.within(formulas.value(term.height), ROOM // (2 * len(rule.terms)))
        if term.kind == "time":
            moments.append(term.at)
            changes.append(height)
            continue
        presence = formulas.value(("presence", term.at))
        if len(formulas.faults) > since:  # the height of an absent interval needs no value
            formulas.faults.append(builder.choice(presence, formulas.take_faults(since), ZERO))
        moments.append(("end" if term.kind == "end" else "start", term.at))
        changes.append(builder.choice(presence, height, ZERO))
        if term.kind == "pulse":
            moments.append(("end", term.at))
            changes.append(scaled(changes[-1], -1))
    period: tuple[Expr, Expr] = (0, ROOM)
    if rule.during is not None:
        period = (("start", rule.during), ("end", rule.during)) if isinstance(rule.during, int) else rule.during
    lower = number(-ROOM) if rule.lower is None else formulas.value(rule.lower)
    upper = number(ROOM) if rule.upper is None else formulas.value(rule.upper)
    arguments = [*formulas.values(moments), *changes, *formulas.values(period), lower, upper]
    return builder.call(Overloads(len(moments)), arguments, FAR)
