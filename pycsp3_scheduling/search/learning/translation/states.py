"""State functions. Each rule that needs a state brings a segment, and any two segments are the same or lie apart.

As in the lowering, no segment is made that no rule needs, so a transition is never shortened by a detour.
"""

from __future__ import annotations

from collections.abc import Sequence
from itertools import permutations
from typing import NamedTuple

from ....filters.arrays import Ints
from ....problem import ranges
from ....problem.deadline import watched
from ....problem.model import FORBIDDEN, Matrix, StateFunction, StateRule
from ....problem.ranges import Range, Ranges
from ....problem.solution import Segment
from ....problem.structure import NO_INTERVAL
from ..builder import FALSE, TRUE, Linear, Literal, Shifted, constant, holds, negated, shifted_value, value_of
from ..propagators.disjunctive import BATCHES, FREE_SHARING, Setups
from ..propagators.successors import Successors
from .orders import slot_columns
from .pairs import Pairs, Slot, open_pairs
from .setups import NEVER, shortest_gaps

_TIME_ZERO = Slot(TRUE, (0, 0), (0, 1), 0, 0, 1, 1, lasts=True, owner=NO_INTERVAL)


class Demand(NamedTuple):
    """One segment with one of the states contains the slot."""

    slot: Slot
    states: Ranges
    start_aligned: bool
    end_aligned: bool


class States:
    """One state function, with all its rules. Each rule comes with the literal under which it binds."""

    def __init__(self, pairs: Pairs, function: StateFunction, rules: Sequence[tuple[StateRule, Literal]]) -> None:
        self.pairs, self.logic, self.builder = pairs, pairs.logic, pairs.builder
        self.gaps: Matrix = tuple(
            tuple([NEVER if gap == FORBIDDEN else gap for gap in row]) for row in function.transitions or ()
        )
        demands, limits = self._read(function, rules)
        # Between segments that are not neighbours lie others, of states that are asked for, and of length 1 at least.
        asked = ranges.union(part for demand in demands for part in demand.states)
        stays = tuple(1 if ranges.contains(asked, state) else NEVER for state in range(len(self.gaps)))
        self.implied = shortest_gaps(self.gaps, stays) if self.gaps else ()
        used = ranges.values(asked) if self.gaps else []
        direct = any(self.implied[a][b] < self.gaps[a][b] for a in used for b in used)
        aligned = any(rule.start_aligned or rule.end_aligned for rule, _ in rules)
        # Then each slot is its own segment, and those of one state are merged where they overlap.
        self.merging = not (direct or aligned or any(self.gaps[state][state] for state in used))
        latest = max((demand.slot.latest_end for demand in demands), default=0)
        self.segments = [demand.slot if self.merging else self._segment(demand, latest) for demand in demands]
        self.states = [self._state(demand.states) for demand in demands]
        self._separate(direct)
        for states, windows in limits.items():
            self._limit(windows, (states,) if states else ())

    def _read(
        self, function: StateFunction, rules: Sequence[tuple[StateRule, Literal]]
    ) -> tuple[list[Demand], dict[Range | None, list[Slot]]]:
        """The demands, and the slots that only tolerate each range of states."""
        if function.states is not None:
            allowed = ranges.of_values(function.states)
        elif self.gaps:
            allowed = ((0, len(self.gaps) - 1),)
        else:  # of the states that several ranges share, the least will do
            lowest = [max(rule.states[0], 0) for rule, _ in rules if rule.states]
            allowed = ranges.of_values([0, function.initial_state or 0, *lowest])
        wanted: list[tuple[Slot, Range | None, bool, bool]] = []
        limits: dict[Range | None, list[Slot]] = {}
        if function.initial_state is not None:
            wanted.append((_TIME_ZERO, (function.initial_state, function.initial_state), True, False))
        for rule, when in watched(rules):
            if rule.kind == "within":
                limits.setdefault(rule.states, []).append(self._slot(rule, when))
            else:
                wanted.append((self._slot(rule, when), rule.states, rule.start_aligned, rule.end_aligned))
        demands = []
        for slot, states, start_aligned, end_aligned in wanted:
            options = ranges.intersect(allowed, (states,)) if states else allowed
            if not options:
                self.builder.clause([negated(slot.present)])
            elif slot.present != FALSE:
                demands.append(Demand(slot, options, start_aligned, end_aligned))
        return demands, limits

    def _slot(self, rule: StateRule, when: Literal) -> Slot:
        """The time that a rule is about, which is present when the rule binds."""
        slot, conditions = self.pairs.slot(rule.interval), [when]
        if rule.kind == "at_start":
            slot = _instant(slot, slot.start, slot.earliest_start, slot.latest_start)
        elif rule.kind == "at_end":
            slot = _instant(slot, slot.end, slot.earliest_end, slot.latest_end)
        elif not slot.lasts:
            conditions.append(self.logic.is_positive(self.pairs.intervals.tasks[rule.interval].length))
        return slot._replace(present=self.logic.all_of([slot.present, *conditions]), lasts=True, interval=NO_INTERVAL)

    def _segment(self, demand: Demand, latest: int) -> Slot:
        builder, segment = self.builder, demand.slot
        if not demand.start_aligned:
            start = builder.view(builder.variable(0, max(segment.latest_start, 0), passive=True))
            builder.difference(start, segment.start, 0, segment.present)
            segment = segment._replace(start=start, earliest_start=0)
        if not demand.end_aligned:
            end = builder.view(builder.variable(min(segment.earliest_end, latest), latest, passive=True))
            builder.difference(segment.end, end, 0, segment.present)
            segment = segment._replace(end=end, latest_end=latest)
        return segment

    def _state(self, options: Ranges) -> Linear:
        state = self.builder.variable(*ranges.hull(options))
        self.logic.restrict(state, options)
        return state

    def _separate(self, direct: bool) -> None:
        pairs, segments = self.pairs, self.segments
        kinds, sharing = list(map(self.builder.view, self.states)), FREE_SHARING if self.merging else BATCHES
        reach = max(map(max, self.gaps), default=0)
        if direct:
            pairs.wish_for(segments, kinds, self.gaps, sharing)
        known = not any(state.terms for state in self.states)
        if not pairs.affords(segments, NEVER if direct else reach) and (known or not direct):
            pairs.disjunctive(segments, kinds, self.implied, sharing)
            if direct:
                ties, states = [(0, 0)] * len(segments), [state.constant for state in self.states]
                self.builder.post(
                    Successors, *slot_columns(segments), ties, states, Setups(self.gaps), True, [], [], []
                )
            return
        before: dict[tuple[int, int], Literal] = {}
        for a, b in open_pairs(segments, NEVER if direct else reach):
            if not (self.merging and self.states[a] == self.states[b]):
                before[a, b], before[b, a] = self._order(a, b)
        if direct:
            self._separate_neighbours(before)

    def _order(self, a: int, b: int) -> tuple[Literal, Literal]:
        self.builder.reserve(4)
        there, back = self._gap(self.implied, a, b), self._gap(self.implied, b, a)
        least = (self.builder.bounds(there)[0], self.builder.bounds(back)[0])
        first, second = self.pairs.order(self.segments[a], self.segments[b], *least, unless=self._same(a, b))
        if there.terms or back.terms:
            self._keep_gap(a, b, there, first)
            self._keep_gap(b, a, back, second)
        return first, second

    def _same(self, a: int, b: int) -> Literal:
        """A literal under which the two are in one segment."""
        builder, x, y = self.builder, self.segments[a], self.segments[b]
        lo, hi = builder.bounds(self.states[a].plus(self.states[b], -1))
        if not lo <= 0 <= hi:
            return FALSE
        same = self.pairs.choice(x, y)
        if lo < hi:
            builder.equal(self.states[a], self.states[b], same)
        if not self.merging:
            for ours, theirs in ((x.start, y.start), (x.end, y.end)):
                builder.difference(ours, theirs, 0, same)
                builder.difference(theirs, ours, 0, same)
        return same

    def _gap(self, gaps: Matrix, a: int, b: int) -> Linear:
        if not gaps:
            return constant(0)
        cell = self.states[b].plus(self.states[a], len(gaps))
        if not cell.terms:
            return constant(gaps[self.states[a].constant][self.states[b].constant])
        return self.logic.entry(cell, [constant(gap) for row in gaps for gap in row], 1)

    def _keep_gap(self, a: int, b: int, gap: Linear, when: Literal) -> None:
        self.builder.at_most_zero(
            _linear(self.segments[a].end).plus(gap).plus(_linear(self.segments[b].start), -1), when
        )

    def _separate_neighbours(self, before: dict[tuple[int, int], Literal]) -> None:
        """After each segment comes none, or one that starts no later than any other, and far enough from it."""
        builder, segments = self.builder, self.segments
        never = max(segment.latest_start for segment in segments) + 1
        next_starts = [builder.view(builder.variable(0, max(never, 0), passive=True)) for _ in segments]
        options = [[builder.boolean()] for _ in segments]
        for next_start, (is_last,) in zip(next_starts, options, strict=True):
            builder.difference((0, never), next_start, 0, is_last)
        for a, b in watched(permutations(range(len(segments)), 2)):
            if before.get((a, b), FALSE) != FALSE:
                follows = builder.boolean()
                options[a].append(follows)
                builder.implies(follows, before[a, b])
                builder.difference(next_starts[a], segments[b].start, 0, before[a, b])
                builder.difference(segments[b].start, next_starts[a], 0, follows)
                self._keep_gap(a, b, self._gap(self.gaps, a, b), follows)
        for segment, literals in zip(segments, options, strict=True):
            builder.clause([negated(segment.present), *literals])

    def _limit(self, windows: Sequence[Slot], tolerated: Ranges) -> None:
        """No segment of another state meets one of the windows."""
        slots = list(windows)
        for segment, state in zip(self.segments, self.states, strict=True):
            offends = self.logic.all_of([segment.present, negated(self.logic.among(state, tolerated))])
            if offends != FALSE:
                slots.append(segment._replace(present=offends))
        if not self.pairs.affords(slots, 0):
            self.pairs.disjunctive(slots, [(0, int(k < len(windows))) for k in range(len(slots))], (), FREE_SHARING)
            return
        for a, b in open_pairs(slots, 0):
            if a < len(windows) <= b:
                self.pairs.order(slots[a], slots[b])

    def in_solution(self, values: Ints) -> tuple[Segment, ...]:
        found = sorted(
            Segment(shifted_value(slot.start, values), shifted_value(slot.end, values), value_of(state, values))
            for slot, state in zip(self.segments, self.states, strict=True)
            if holds(slot.present, values)
        )
        merged: list[Segment] = []
        for segment in found:
            if merged and segment.start < merged[-1].end and segment.state == merged[-1].state:
                merged[-1] = merged[-1]._replace(end=max(segment.end, merged[-1].end))
            else:
                merged.append(segment)
        return tuple(merged)


def _instant(slot: Slot, time: Shifted, earliest: int, latest: int) -> Slot:
    return Slot(
        slot.present, time, (time[0], time[1] + 1), earliest, latest, earliest + 1, latest + 1, True, slot.owner
    )


def _linear(time: Shifted) -> Linear:
    view, offset = time
    return Linear({view >> 1: 1} if view else {}, offset)
