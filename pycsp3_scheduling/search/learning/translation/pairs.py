"""Keeps tasks apart: by a literal for the order of each pair where those are few, and else by one propagator.

Order literals make the proofs, since what is learned about them holds at any time. But their number grows with the
square of the tasks, so only the pairs whose windows meet get them, and only while the model's allowance lasts.
"""

from __future__ import annotations

from bisect import bisect_right
from collections import Counter
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from ....problem.deadline import check
from ....problem.model import Matrix
from ....problem.structure import NO_INTERVAL
from ..builder import FALSE, TRUE, Literal, Shifted, as_value, negated, opposite
from ..propagators.disjunctive import Disjunctive, Setups
from .intervals import Intervals

MOST_PAIRS = 60_000  # in a model: about 80 MB, and half a second to build
MOST_PAIRS_PER_TASK = 60  # so a machine of 120 tasks with wide windows is the largest that gets literals
MANY_GUESTS = 4  # of a task, from which on its pairs share their literals


class Slot(NamedTuple):
    """A stretch of time that something takes when it is present. The four bounds hold only then."""

    present: Literal
    start: Shifted
    end: Shifted
    earliest_start: int
    latest_start: int
    earliest_end: int
    latest_end: int
    lasts: bool  # whether its length is positive
    owner: int  # the interval that it belongs to
    interval: int = NO_INTERVAL  # when it is just that interval, so that its order literals serve all its resources


def allowance(memberships: int) -> float:
    """The pairs that a resource may have for each of its tasks, when all the resources have so many tasks together."""
    return min(MOST_PAIRS_PER_TASK, MOST_PAIRS / max(memberships, 1))


class Pairs:
    def __init__(self, intervals: Intervals, memberships: int) -> None:
        self.intervals, self.logic, self.builder = intervals, intervals.logic, intervals.builder
        self.allowance = allowance(memberships)
        self.wishes: list[Literal] = []  # for the dive
        self._orders: dict[tuple[int, int], Literal] = {}
        self._host_orders: dict[tuple[int, int], tuple[Literal, Literal]] = {}
        self._guest_counts = Counter(map(intervals.root, intervals.host))
        self._host_slots: dict[int, Slot] = {}

    def slot(self, i: int) -> Slot:
        builder, intervals, task = self.builder, self.intervals, self.intervals.tasks[i]
        starts, ends, (shortest, longest) = intervals.starts[i] or ((0, 0),), intervals.ends[i], intervals.lengths[i]
        earliest, latest_end = starts[0][0], min(ends[1], starts[-1][1] + longest)
        return Slot(
            builder.settled(task.present),
            builder.view(task.start),
            builder.view(task.end),
            earliest_start=earliest,
            latest_start=min(starts[-1][1], latest_end - shortest),
            earliest_end=max(ends[0], earliest + shortest),
            latest_end=latest_end,
            lasts=shortest > 0,
            owner=intervals.real(i),
            interval=i,
        )

    def order(
        self, a: Slot, b: Slot, there: int = 0, back: int = 0, unless: Literal = FALSE
    ) -> tuple[Literal, Literal]:
        """Requires that, when both are present, one ends at least the gap before the other starts.

        Returns the literal of each order. It holds just when both are present in that order.
        """
        shared = a.interval >= 0 and b.interval >= 0 and a.interval != b.interval and (a.lasts or b.lasts)
        if shared and (a.interval, b.interval) in self._orders:
            first, second = self._orders[a.interval, b.interval], self._orders[b.interval, a.interval]
            if there == back == 0:
                return first, second
        else:
            first, second = self._new_order(a, b, _may_precede(a, b, there), _may_precede(b, a, back), unless)
            if shared:
                self._orders[a.interval, b.interval], self._orders[b.interval, a.interval] = first, second
        if a.latest_end + there > b.earliest_start:
            self.builder.difference(a.end, b.start, there, first)
        if b.latest_end + back > a.earliest_start:
            self.builder.difference(b.end, a.start, back, second)
        return first, second

    def _new_order(self, a: Slot, b: Slot, forwards: bool, backwards: bool, unless: Literal) -> tuple[Literal, Literal]:
        builder = self.builder
        if unless == FALSE and forwards != backwards:
            both = self.logic.all_of([a.present, b.present])
            return (both, FALSE) if forwards else (FALSE, both)
        if unless == FALSE and forwards and a.present == TRUE and b.present == TRUE:
            first = self.choice(a, b)
            return first, negated(first)
        first, second = (self.choice(a, b) if possible else FALSE for possible in (forwards, backwards))
        builder.clause([negated(a.present), negated(b.present), first, second, unless])
        if forwards:
            builder.implies(first, negated(second))
        return first, second

    def busy_host(self, slot: Slot) -> int:
        """The root of the slot's interval, if that has so many guests that they should share their literals."""
        root = self.intervals.root(slot.interval)
        return root if slot.lasts and self._guest_counts[root] >= MANY_GUESTS else NO_INTERVAL

    def order_by_hosts(self, a: Slot, b: Slot, a_host: int, b_host: int) -> None:
        """Like `order` with no gaps. Two tasks that may meet on many machines have two literals for them all."""
        if (a_host, b_host) not in self._host_orders:
            first = second = FALSE
            if (a_host, b_host) in self._orders:  # the hosts themselves never overlap
                first = TRUE
            elif a_host != b_host:
                first, second = self._host_precedes(a_host, b_host), self._host_precedes(b_host, a_host)
            self._host_orders[a_host, b_host] = self._host_orders[b_host, a_host] = first, second
        self.builder.clause([negated(a.present), negated(b.present), *self._host_orders[a_host, b_host]])

    def _host_precedes(self, earlier: int, later: int) -> Literal:
        for host in (earlier, later):
            if host not in self._host_slots:
                self._host_slots[host] = self.slot(host)
        a, b = self._host_slots[earlier], self._host_slots[later]
        if not _may_precede(a, b, 0):
            return FALSE
        literal = self.builder.boolean()
        self.builder.difference(a.end, b.start, 0, literal)
        return literal

    def choice(self, a: Slot, b: Slot) -> Literal:
        """A new decision on two slots, which is false unless both are present."""
        literal = self.builder.boolean()
        self.builder.implies(literal, a.present)
        self.builder.implies(literal, b.present)
        if a.owner >= 0 and b.owner >= 0:
            self.intervals.decisions.append((literal[0] >> 1, a.owner, b.owner))
        return literal

    def affords(self, slots: Sequence[Slot], reach: int) -> bool:
        """Whether the open pairs of these slots are within the allowance."""
        _, ends = _meetings(slots, reach)
        return sum(end - position - 1 for position, end in enumerate(ends)) <= self.allowance * len(slots)

    def disjunctive(
        self, slots: Sequence[Slot], kinds: Sequence[Shifted], gaps: Matrix, sharing: int, when: Literal = TRUE
    ) -> None:
        """The propagator, in both directions of time."""
        presences = [as_value(slot.present) for slot in slots]
        starts, ends = [slot.start for slot in slots], [slot.end for slot in slots]
        mirrored = list(map(opposite, ends)), list(map(opposite, starts))
        for (opening, closing), rows in (((starts, ends), gaps), (mirrored, tuple(zip(*gaps, strict=True)))):
            self.builder.post(Disjunctive, presences, opening, closing, kinds, Setups(rows), sharing, as_value(when))
        if when == TRUE:  # with no order literals, the search must decide the starts
            for start in starts:
                self.builder.activate(start)

    def wish_for(self, slots: Sequence[Slot], kinds: Sequence[Shifted], gaps: Matrix, sharing: int) -> None:
        """Gaps between neighbours show late in a dive. They hold for sure if the dive keeps them between all pairs."""
        self.wishes.append(self.builder.boolean(passive=True))
        self.disjunctive(slots, kinds, gaps, sharing, self.wishes[-1])


def _may_precede(a: Slot, b: Slot, gap: int) -> bool:
    if a.end[0] == b.start[0] and a.end[1] + gap > b.start[1]:
        return False
    return a.earliest_end + gap <= b.latest_start


def _meetings(slots: Sequence[Slot], reach: int) -> tuple[list[int], list[int]]:
    """The slots that may be present, by earliest start, and for each the position of the first far behind it."""
    order = sorted((k for k, slot in enumerate(slots) if slot.present != FALSE), key=lambda k: slots[k].earliest_start)
    starts = [slots[k].earliest_start for k in order]
    return order, [bisect_right(starts, slots[k].latest_end + reach, position + 1) for position, k in enumerate(order)]


def open_pairs(slots: Sequence[Slot], reach: int) -> Iterator[tuple[int, int]]:
    """The pairs that may be present within `reach` of each other. The windows keep all the others apart."""
    order, ends = _meetings(slots, reach)
    for position, end in enumerate(ends):
        check()
        a = order[position]
        for b in order[position + 1 : end]:
            yield (a, b) if a < b else (b, a)
