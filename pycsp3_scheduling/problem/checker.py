"""Judges a solution from the definitions. It shares nothing with lowering, filters or search."""

from __future__ import annotations

from bisect import bisect_left, bisect_right
from collections import deque
from collections.abc import Iterator, Mapping
from collections.abc import Sequence as ListOf
from dataclasses import dataclass
from itertools import accumulate, pairwise
from typing import Any, NamedTuple

from . import ranges, scope
from .arithmetic import UndefinedError, evaluate
from .expression import Expr, Tree, leaves
from .global_checks import global_holds
from .model import (
    FORBIDDEN,
    NOWHERE,
    Alternative,
    Calendar,
    Constraint,
    CumulBound,
    Difference,
    Formula,
    Global,
    Interval,
    NoOverlap,
    Origin,
    Problem,
    Span,
    StateRule,
    Term,
)
from .solution import Placement, Segment, Solution

# The reason that a constraint is broken, and the intervals to blame; None when it holds.
Verdict = tuple[str, ListOf[int]] | None


@dataclass(frozen=True)
class Breach:
    """A broken rule. `constraint` is None for the rules of a declaration and for the cutoff."""

    origin: Origin
    reason: str
    intervals: tuple[int, ...] = ()
    constraint: Constraint | None = None


def breaches(problem: Problem, solution: Solution) -> Iterator[Breach]:
    """Every broken rule, except of the globals that `global_checks.can_judge` turns down."""
    return Judge(problem, solution).breaches()


def is_valid(problem: Problem, solution: Solution) -> bool:
    return next(breaches(problem, solution), None) is None


def cost(problem: Problem, solution: Solution) -> int:
    """The value that is minimised; 0 without an objective."""
    return Judge(problem, solution).value(problem.objective.cost) if problem.objective else 0


def complete(
    problem: Problem, placements: ListOf[Placement | None], values: Mapping[int, int] | None = None
) -> Solution:
    """A solution with these placements and values, and the plainest choice for all the rest.

    Sequences follow time, and a state holds just while intervals ask for it. A variable takes the value of
    the attribute or of the equation that defines it, else its least one. The result is unchecked.
    """
    known = dict(values or {})
    chosen = [known.get(v, variable.domain[0][0]) for v, variable in enumerate(problem.variables)]
    orders = tuple(
        tuple(sorted((i for i in q.members if placements[i]), key=lambda i: placements[i] or ()))
        for q in problem.sequences
    )
    segments = tuple(_plain_segments(problem, placements, f) for f in range(len(problem.state_functions)))
    judge = Judge(problem, Solution(tuple(placements), (), orders, segments))
    judge.values = chosen
    pending: list[tuple[int, Expr]] = [
        (v, variable.alias) for v, variable in enumerate(problem.variables) if variable.alias
    ]
    if len(known) + len(pending) < len(chosen):
        pending += _equations(problem)
    while pending:
        waiting = []
        for v, expr in pending:
            if any(leaf[0] == "var" and leaf[1] not in known for leaf in leaves(expr)):
                waiting.append((v, expr))
            elif v not in known:
                try:
                    known[v] = chosen[v] = judge.value(expr)
                except UndefinedError:
                    continue
        if len(waiting) == len(pending):
            break
        pending = waiting
    return Solution(tuple(placements), tuple(chosen), orders, segments)


def _plain_segments(problem: Problem, placements: ListOf[Placement | None], f: int) -> tuple[Segment, ...]:
    rules = [rule for rule in problem.constraints if isinstance(rule, StateRule) and rule.function == f]
    asked = [
        Segment(p.start, p.end, r.states[0])
        for r in rules
        if r.kind == "covered" and r.states and (p := placements[r.interval]) and p.start < p.end
    ]
    merged: list[Segment] = []
    for segment in sorted(asked):
        if merged and segment.start < merged[-1].end and segment.state == merged[-1].state:
            segment = merged[-1]._replace(end=max(segment.end, merged.pop().end))
        merged.append(segment)
    return tuple(merged)


def _equations(problem: Problem) -> Iterator[tuple[int, Expr]]:
    for constraint in problem.constraints:
        expr = constraint.expr if isinstance(constraint, Formula) else 0
        if isinstance(expr, tuple) and expr[0] == "eq" and len(expr) == 3:
            for side, other in (expr[1:], expr[:0:-1]):
                if isinstance(side, tuple) and side[0] == "var":
                    yield side[1], other


def work_done(interval: Interval, start: int, end: int) -> int:
    """The sum of the interval's intensity over [start, end)."""
    steps = interval.intensity or ()
    first = max(bisect_right(steps, start, key=lambda step: step[0]) - 1, 0)
    done = 0
    for k in range(first, bisect_left(steps, end, key=lambda step: step[0])):
        until = steps[k + 1][0] if k + 1 < len(steps) else end
        done += steps[k][1] * max(0, min(end, until) - max(start, steps[k][0]))
    return done


class _Steps(NamedTuple):
    """A cumul function has each level from its time on. A span is an interval, and when its term begins and ends."""

    times: list[int]
    levels: list[int]
    spans: list[tuple[int, int, int | None]]


class _Order(NamedTuple):
    """The members of a sequence by position: the rank of each, -1 when absent, and the one at each rank."""

    ranks: list[int]
    positions: list[int]


class Judge:
    """Evaluates expressions and constraints on one solution."""

    def __init__(self, problem: Problem, solution: Solution) -> None:
        self.problem = problem
        self.solution = solution
        self.placed = solution.placements
        self.values: ListOf[int] = solution.values
        self._orders: dict[int, _Order] = {}
        self._recent_steps: deque[tuple[tuple[Term, ...], _Steps]] = deque(maxlen=16)
        self._in_order: dict[int, bool] = {}  # whether the segments of a state function follow one another

    def breaches(self) -> Iterator[Breach]:
        problem = self.problem
        for index, interval in enumerate(problem.intervals):
            if (self.placed[index] or not interval.optional) and (reason := self._own_bounds(index)):
                yield Breach(interval.origin, reason, (index,))
        for v, variable in enumerate(problem.variables):
            value = self.values[v]
            if not ranges.contains(variable.domain, value):
                yield Breach(NOWHERE, f"{variable.name} = {value} is outside its domain")
            elif variable.alias and value != self.value(variable.alias):
                reason = f"{variable.name} = {value} is not the {variable.alias[0]} of its task"
                yield Breach(NOWHERE, reason, (variable.alias[1],))
        disorders = [found for q in range(len(problem.sequences)) if (found := self._order(q))]
        for reason, blamed in disorders:
            yield Breach(NOWHERE, reason, tuple(blamed))
        if disorders:
            return  # constraints on a sequence have no meaning without an order
        for f, function in enumerate(problem.state_functions):
            if reason := self._segments(f):
                yield Breach(function.origin, reason)
        for constraint in problem.constraints:
            if verdict := self.verdict(constraint):
                yield Breach(constraint.origin, verdict[0], tuple(verdict[1]), constraint)
        if problem.objective and problem.cutoff is not None:
            reached = self.value(problem.objective.cost)
            if reached > problem.cutoff:
                shown, limit = map(problem.objective.convert, (reached, problem.cutoff))
                yield Breach(Origin(f"cutoff={limit}"), f"the objective is {shown}")

    def value(self, expr: Expr) -> int:
        return evaluate(expr, self._leaf)

    def verdict(self, constraint: Constraint) -> Verdict:
        try:
            verdict: Verdict = _RULES[type(constraint)](self, constraint)
        except UndefinedError as error:
            return str(error), scope.intervals(self.problem, constraint)
        return verdict

    def show(self, *intervals: int) -> str:
        return ", ".join(
            f"{self.problem.label(i)} is " + (f"[{p.start}, {p.end})" if (p := self.placed[i]) else "absent")
            for i in intervals
        )

    def _blame(self, *intervals: int) -> Verdict:
        return self.show(*intervals), intervals

    def _leaf(self, leaf: Tree) -> int:
        kind = leaf[0]
        if len(leaf) > 2:
            return self._order_leaf(leaf)
        if kind == "var":
            return self.values[leaf[1]]
        if kind == "holds":
            return int(self.verdict(leaf[1]) is None)
        placement: Placement | None = self.placed[leaf[1]]
        if placement is None:
            return 0
        if kind == "presence":
            return 1
        return placement.end - placement.start if kind == "length" else getattr(placement, kind)

    def _order_leaf(self, leaf: Tree) -> int:
        kind, q, member = leaf[0], leaf[1], leaf[2]
        ranks, positions = self._orders.get(q) or self._read_order(q)
        rank = ranks[member]
        if kind == "precedes":
            return 1 if 0 <= rank < ranks[leaf[3]] else 0
        if kind == "rank":
            return rank
        if rank < 0:
            return int(member)
        rank += 1 if kind == "next" else -1
        return positions[rank] if 0 <= rank < len(positions) else len(ranks)

    def _read_order(self, q: int) -> _Order:
        members, order = self.problem.sequences[q].members, self.solution.orders[q]
        rank_of = {i: rank for rank, i in enumerate(order)}
        position_of = {i: position for position, i in enumerate(members)}
        self._orders[q] = _Order([rank_of.get(i, -1) for i in members], [position_of[i] for i in order])
        return self._orders[q]

    def _own_bounds(self, index: int) -> str | None:
        interval, placement = self.problem.intervals[index], self.placed[index]
        if placement is None:
            return f"{self.show(index)}, and is not optional"
        start, end, size = placement
        for name, value, (lo, hi) in (
            ("start", start, interval.start),
            ("end", end, interval.end),
            ("length", end - start, interval.length),
            ("size", size, interval.size),
        ):
            if not lo <= value <= hi:
                return f"{self.show(index)}: its {name} {value} is outside {lo}..{hi}"
        if interval.intensity is None:
            return None if size == end - start else f"{self.show(index)} with size {size}"
        needed, done = size * interval.granularity, work_done(interval, start, end)
        if done == needed or work_done(interval, start, end - 1) < needed < done:
            return None
        return f"{self.show(index)}: its intensity sums to {done}, and size {size} needs {needed}"

    def _order(self, q: int) -> Verdict:
        sequence, order = self.problem.sequences[q], self.solution.orders[q]
        name = sequence.name or f"sequence {q}"
        if sorted(order) != sorted(i for i in sequence.members if self.placed[i]):
            return f"the order of {name} does not list its present members", sequence.members
        latest: tuple[int, int, int] | None = None  # of those so far, the one that begins last
        for i in order:
            start, end, _ = self.placed[i] or Placement(0, 0, 0)
            if latest and end <= latest[0] and not start == end == latest[0] == latest[1]:
                return f"the order of {name} is against time: {self.show(latest[2], i)}", (latest[2], i)
            latest = max(latest or (start, end, i), (start, end, i))
        return None

    def _segments(self, f: int) -> str | None:
        function, segments = self.problem.state_functions[f], self.solution.segments[f]
        for start, end, state in segments:
            allowed = state >= 0 if function.states is None else function.states.count(state)
            if not 0 <= start < end or not allowed:
                return f"state {state} over [{start}, {end}) is not allowed"
        for a, b in pairwise(segments):
            gap = function.transitions[a.state][b.state] if function.transitions else 0
            if gap == FORBIDDEN or a.end + gap > b.start:
                return f"state {b.state} at {b.start} cannot follow state {a.state} until {a.end}"
        initial = function.initial_state
        if initial is not None and not any(s.start == 0 and s.state == initial for s in segments):
            return f"the state at time 0 is not {initial}"
        return None

    def _difference(self, rule: Difference) -> Verdict:
        source, target = self._time(rule.source), self._time(rule.target)
        if source is None or target is None or source + rule.lag <= target:
            return None
        return self._blame(*dict.fromkeys(point[1] for point in (rule.source, rule.target) if point))

    def _time(self, point: Tree | None) -> int | None:
        """That of one side of a difference; None when its interval is absent."""
        if point is None:
            return 0
        placement: Placement | None = self.placed[point[1]]
        if placement is None:
            return None
        return placement.start if point[0] == "start" else placement.end

    def _alternative(self, rule: Alternative) -> Verdict:
        main = self.placed[rule.main]
        present = {i: p for i in rule.members if (p := self.placed[i])}
        if len(present) != (rule.cardinality if main else 0):
            return f"{len(present)} are chosen: {self.show(rule.main, *present)}", (rule.main, *present)
        if main and any(p[:2] != main[:2] for p in present.values()):
            return self._blame(rule.main, *present)
        return None

    def _span(self, rule: Span) -> Verdict:
        main = self.placed[rule.main]
        present = {i: p for i in rule.members if (p := self.placed[i])}
        parts = present.values()
        covered = (min(p.start for p in parts), max(p.end for p in parts)) if present else None
        return None if covered == (main and main[:2]) else self._blame(rule.main, *present)

    def _no_overlap(self, rule: NoOverlap) -> Verdict:
        sequence = self.problem.sequences[rule.sequence]
        types = dict(zip(sequence.members, sequence.types, strict=True))
        order = [
            (i, p)
            for i in self.solution.orders[rule.sequence]
            if (p := self.placed[i]) and (p.end > p.start or not rule.zero_ignored)
        ]
        matrix = rule.transitions
        longest = max(map(max, matrix)) if matrix and not rule.direct else 0
        for rank, (i, first) in enumerate(order):
            for later in range(rank + 1, len(order)):
                j, second = order[later]
                if first.end > second.start:
                    return f"{self.show(i, j)}: they overlap", (i, j)
                gap = matrix[types[i]][types[j]] if matrix else 0
                if first.end + gap > second.start:
                    return f"{self.show(i, j)}: the transition takes {gap}", (i, j)
                if rule.direct or first.end + longest <= second.start:
                    break
        return None

    def _cumul_bound(self, rule: CumulBound) -> Verdict:
        window: tuple[int, ...] | None = (
            self.placed[rule.during] or (0, 0) if isinstance(rule.during, int) else rule.during
        )
        begin = max(window[0], 0) if window else 0
        times, levels, spans = self._steps(rule.terms)
        lower = None if rule.lower is None else self.value(rule.lower)
        upper = None if rule.upper is None else self.value(rule.upper)
        first = bisect_right(times, begin) - 1
        for k in range(first, len(times)):
            time, level = max(times[k], begin), levels[k]
            if window and time >= window[1]:
                break
            high = upper is not None and level > upper
            if high or (lower is not None and level < lower):
                active = [i for i, rise, fall in spans if rise <= time and (fall is None or time < fall)]
                limit = f"above {upper}" if high else f"below {lower}"
                detail = f": {self.show(*active[:8])}" if active else ""
                return f"the level is {level} at time {time}, {limit}{detail}", active
        return None

    def _steps(self, terms: tuple[Term, ...]) -> _Steps:
        """Many rules may bound one function, so the steps of the last few are kept."""
        for known, steps in self._recent_steps:
            if known == terms:
                return steps
        changes = {0: 0}
        spans: list[tuple[int, int, int | None]] = []
        for term in terms:
            placement = Placement(term.at, term.at, 0) if term.kind == "time" else self.placed[term.at]
            if placement is None:
                continue
            height = self.value(term.height)
            rise = placement.end if term.kind == "end" else placement.start
            changes[rise] = changes.get(rise, 0) + height
            if term.kind == "pulse":
                changes[placement.end] = changes.get(placement.end, 0) - height
            if term.kind != "time" and height:
                spans.append((term.at, rise, placement.end if term.kind == "pulse" else None))
        times = sorted(changes)
        steps = _Steps(times, list(accumulate(changes[time] for time in times)), spans)
        self._recent_steps.append((terms, steps))
        return steps

    def _segments_met(self, f: int, start: int, end: int) -> list[Segment]:
        segments = self.solution.segments[f]
        if f not in self._in_order:
            self._in_order[f] = all(a.start <= a.end <= b.start <= b.end for a, b in pairwise(segments))
        if self._in_order[f]:
            first = bisect_right(segments, start, key=lambda segment: segment.end)
            segments = segments[first : bisect_left(segments, end, key=lambda segment: segment.start)]
        return [s for s in segments if s.start < end and start < s.end]

    def _state_rule(self, rule: StateRule) -> Verdict:
        placement = self.placed[rule.interval]
        if placement is None:
            return None
        start, end = placement.start, placement.end
        if rule.kind.startswith("at_"):
            start = start if rule.kind == "at_start" else end
            end = start + 1
        if start == end:
            return None
        met = self._segments_met(rule.function, start, end)

        def allowed(segment: Segment) -> bool:
            return rule.states is not None and rule.states[0] <= segment.state <= rule.states[1]

        if rule.kind == "within":
            holds = all(map(allowed, met))
        else:
            holds = any(
                (s.start == start if rule.start_aligned else s.start <= start)
                and (s.end == end if rule.end_aligned else s.end >= end)
                and (rule.states is None or allowed(s))
                for s in met
            )
        if holds:
            return None
        found = ", ".join(f"{s.state} over [{s.start}, {s.end})" for s in met) or "undefined"
        return f"{self.show(rule.interval)}, and the state is {found}", (rule.interval,)

    def _calendar(self, rule: Calendar) -> Verdict:
        placement = self.placed[rule.interval]
        if placement is None:
            return None
        start, end, _ = placement
        first = max(bisect_left(rule.periods, start, key=lambda period: period[0]) - 1, 0)
        for u, v in rule.periods[first : bisect_right(rule.periods, end, key=lambda period: period[0])]:
            hits = {"start": u <= start < v, "end": u < end <= v, "extent": u < end and start < v}
            if hits[rule.kind]:
                return f"{self.show(rule.interval)}, against the period [{u}, {v})", (rule.interval,)
        return None

    def _formula(self, rule: Formula) -> Verdict:
        return None if evaluate(rule.expr, self._leaf) else self._values_read(rule)

    def _global(self, rule: Global) -> Verdict:
        return self._values_read(rule) if global_holds(rule, self.value) is False else None

    def _values_read(self, rule: Constraint) -> Verdict:
        named = scope.intervals(self.problem, rule)
        shown = [self.show(i) for i in named]
        shown += [f"{self.problem.variables[v].name} = {self.values[v]}" for v in scope.variables(rule)]
        return ", ".join(shown[:12] + ["…"][: len(shown) > 12]) or "it can never hold", named


_RULES: dict[type, Any] = {
    Difference: Judge._difference,
    Alternative: Judge._alternative,
    Span: Judge._span,
    NoOverlap: Judge._no_overlap,
    CumulBound: Judge._cumul_bound,
    StateRule: Judge._state_rule,
    Calendar: Judge._calendar,
    Formula: Judge._formula,
    Global: Judge._global,
}
