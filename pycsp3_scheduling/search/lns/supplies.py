"""Each limit on a level as a supply: events that give and take, and whose running sum may never be negative.

On a pool the capacity is given at the outset, a start takes and an end gives back. A stock has one supply of goods
and one of room. So one way of pegging makes the chains of a pool and ties the producers of a stock to its consumers.
"""

from __future__ import annotations

from typing import NamedTuple

from ...problem.expression import Expr, extremum, minus, times
from ...problem.ranges import Range
from ...problem.structure import NO_INTERVAL, Level

_OUTSET = -1  # before all times
_AMPLE = 2**58  # more than can ever be taken


class Event(NamedTuple):
    """At the start or the end of an interval, or with NO_INTERVAL at a fixed time. A positive amount gives."""

    interval: int
    at_end: bool
    time: int
    amount: Expr


def supplies(level: Level) -> list[list[Event]]:
    """For all the limits but those that hold during an interval."""
    found = []
    for sign in (1, -1):
        limits = [(x.during, bound) for x in level.limits if (bound := x.lower if sign > 0 else x.upper) is not None]
        always = [times(bound, -sign) for during, bound in limits if during is None]
        periods = [(during, times(bound, -sign)) for during, bound in limits if isinstance(during, tuple)]
        if always or periods:
            outset = extremum("min", always) if always else _AMPLE
            for dips in _disjoint(periods):
                found.append([_fixed(_OUTSET, outset), *_dip_events(outset, dips), *_term_events(level, sign)])
    return found


def _fixed(time: int, amount: Expr) -> Event:
    return Event(NO_INTERVAL, False, time, amount)


def _disjoint(periods: list[tuple[Range, Expr]]) -> list[list[tuple[Range, Expr]]]:
    """The periods in one group or more, within which none overlap."""
    groups: list[list[tuple[Range, Expr]]] = [[]]
    for period in sorted(periods, key=lambda item: item[0]):
        for group in groups:
            if not group or group[-1][0][1] <= period[0][0]:
                group.append(period)
                break
        else:
            groups.append([period])
    return groups


def _dip_events(outset: Expr, dips: list[tuple[Range, Expr]]) -> list[Event]:
    events = []
    for (opens, closes), allowed in dips:
        if max(opens, 0) < closes:
            depth = extremum("max", [minus(outset, allowed), 0])
            events += [_fixed(max(opens, 0), times(depth, -1)), _fixed(closes, depth)]
    return events


def _term_events(level: Level, sign: int) -> list[Event]:
    events = []
    for kind, at, height in ((term.kind, term.at, term.height) for term in level.terms if term.height != 0):
        if kind == "time":
            events.append(_fixed(max(at, 0), times(height, sign)))
        else:
            events.append(Event(at, kind == "end", 0, times(height, sign)))
        if kind == "pulse":
            events.append(Event(at, True, 0, times(height, -sign)))
    return events
