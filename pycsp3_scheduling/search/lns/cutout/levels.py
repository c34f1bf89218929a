"""The bounds on a cumul function, restated for the zone in which a cut-out can change it."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable, Iterator
from dataclasses import replace
from itertools import accumulate

from ....problem.arithmetic import bounds
from ....problem.expression import Expr
from ....problem.model import CumulBound, Formula, Term
from ....problem.ranges import Range
from .folding import Folder
from .frame import Frame


def restate_level(frame: Frame, fold: Folder, rules: list[CumulBound]) -> None:
    """The rules all have the same terms."""
    given = [term for term in rules[0].terms if term.kind == "time" or frame.exists(term.at)]
    terms = [term if isinstance(term.height, int) else replace(term, height=fold(term.height)) for term in given]
    rules = [replace(rule, lower=_folded(fold, rule.lower), upper=_folded(fold, rule.upper)) for rule in rules]
    timed = [term for term in terms if term.kind != "time"]
    changing = [
        (term.at, term.at) if term.kind == "time" else frame.extent(term.at)
        for term in terms
        if not isinstance(term.height, int)
    ]
    zone = frame.zone((term.at for term in timed), changing)
    if any(isinstance(rule.during, int) for rule in rules):
        _restate_whole(frame, terms, rules)
    elif _is_pool(frame, given, rules):
        _restate_pool(frame, terms, rules, zone)
    elif any(isinstance(limit, tuple) for rule in rules for limit in (rule.lower, rule.upper)):
        _restate_whole(frame, terms, rules)
    elif zone:
        _restate_stock(frame, terms, rules, zone)


def _folded(fold: Folder, limit: Expr | None) -> Expr | None:
    return None if limit is None else fold(limit)


def _is_pool(frame: Frame, terms: list[Term], rules: list[CumulBound]) -> bool:
    """Whether leaving out a term can break no rule."""
    if not all(rule.lower is None or (isinstance(rule.lower, int) and rule.lower <= 0) for rule in rules):
        return False
    return all(term.kind == "pulse" and bounds(term.height, frame.problem.leaf_bounds)[0] >= 0 for term in terms)


def copied(frame: Frame, terms: Iterable[Term]) -> tuple[Term, ...]:
    return tuple(term if term.kind == "time" else Term(term.kind, frame.copy(term.at), term.height) for term in terms)


def _restate_whole(frame: Frame, terms: list[Term], rules: list[CumulBound]) -> None:
    kept = copied(frame, terms)
    for rule in rules:
        if not isinstance(rule.during, int):
            frame.constraints.append(replace(rule, terms=kept))
        elif frame.exists(rule.during):
            frame.constraints.append(replace(rule, terms=kept, during=frame.copy(rule.during)))


def _restate_pool(frame: Frame, terms: list[Term], rules: list[CumulBound], zone: Range | None) -> None:
    lo, hi = (zone[0], zone[1] + frame.reach) if zone else (0, 0)

    def meets_zone(start: int, end: int) -> bool:
        return start < hi and end > lo

    kept = copied(frame, (term for term in terms if term.height != 0 and meets_zone(*frame.extent(term.at))))
    for rule in rules:
        period = rule.during if isinstance(rule.during, tuple) else None
        if rule.upper is None or (period and period[1] <= max(period[0], 0)):
            continue
        if kept and (period is None or meets_zone(*period)):
            frame.constraints.append(replace(rule, terms=kept, lower=None))
        if not isinstance(rule.upper, int):
            background = [term for term in terms if term.at not in frame.free and isinstance(term.height, int)]
            fixed = [term for term in background if term.at not in frame.trailing]
            trailing = [term for term in background if term.at in frame.trailing]
            peak = max(_peak(frame, fixed, period), _peak(frame, trailing, period))
            frame.constraints.append(Formula(("ge", rule.upper, peak)))


def _peak(frame: Frame, pulses: list[Term], period: Range | None) -> int:
    changes: Counter[int] = Counter()
    for term in pulses:
        start, end = frame.extent(term.at)
        if isinstance(term.height, int) and (period is None or (start < period[1] and end > period[0])):
            changes[start] += term.height
            changes[end] -= term.height
    return max(accumulate((changes[time] for time in sorted(changes)), initial=0))


def _steps(frame: Frame, term: Term, height: int) -> Iterator[tuple[int, Term]]:
    """A term of the background as steps, each with its time."""
    if term.kind == "time":
        yield term.at, term
        return
    start, end = frame.extent(term.at)
    if term.kind != "end":
        yield start, Term("start", term.at, height)
    if term.kind != "start":
        yield end, Term("end", term.at, -height if term.kind == "pulse" else height)


def _restate_stock(frame: Frame, terms: list[Term], rules: list[CumulBound], zone: Range) -> None:
    """The steps before the zone become one, and those after it two, which reach the lowest and the highest level."""
    lo, hi = zone[0], zone[1] + frame.reach
    hi = max([hi, *(rule.during[1] for rule in rules if isinstance(rule.during, tuple))])
    moving: list[Term] = []
    fixed: Counter[int] = Counter()
    later: Counter[int] = Counter()
    for term in terms:
        if not isinstance(term.height, int) or (term.kind != "time" and term.at in frame.free):
            moving.append(term)
            continue
        for time, step in _steps(frame, term, term.height):
            assert isinstance(step.height, int)
            if time > hi:
                later[time] += step.height
            elif step.kind != "time" and step.at in frame.trailing:
                moving.append(step)
            else:
                fixed[time if time >= lo else 0] += step.height
    levels = list(accumulate((later[time] for time in sorted(later)), initial=0))
    fixed[hi + 1], fixed[hi + 2] = min(levels), max(levels) - min(levels)
    kept = (*(Term("time", time, height) for time, height in sorted(fixed.items()) if height), *copied(frame, moving))
    for rule in rules:
        if not isinstance(rule.during, tuple):
            frame.constraints.append(replace(rule, terms=kept))
        elif rule.during[1] > lo:
            frame.constraints.append(replace(rule, terms=kept, during=(max(rule.during[0], lo), rule.during[1])))
