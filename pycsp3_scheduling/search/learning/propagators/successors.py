# kernel
"""The neighbours and the ranks on a machine, and the setups between neighbours, with no literal for each pair.

The present tasks are ordered by start, then by end, by tie-break and by position in the list. The rule is a weak one,
for a search in order of time: it speaks of the tasks that are fixed and start before all that are not.
"""

from __future__ import annotations

from collections.abc import Sequence

from ....filters.arrays import Ints, ints
from ....filters.vector import Vector
from ..trail import FAR, Trail
from .base import COSTLY, Propagator
from .column import Column
from .disjunctive import Setups
from .profile import Ordering


class Successors(Propagator):
    """Each of `nexts`, `previous` and `ranks` may be empty. They mean what the leaves of expressions mean.

    The data of an inference is a note of two neighbours, in which `count` stands for none.
    """

    count: int
    presences: Column
    starts: Column
    ends: Column
    ties: Column
    kind: Ints
    setups: Setups
    batches: bool  # whether tasks that start together need no setup
    nexts: Column
    previous: Column
    ranks: Column
    order: Ordering

    def __init__(
        self,
        trail: Trail,
        presences: Sequence[tuple[int, int]],
        starts: Sequence[tuple[int, int]],
        ends: Sequence[tuple[int, int]],
        ties: Sequence[tuple[int, int]],
        kinds: Sequence[int],
        setups: Setups,
        batches: bool,
        nexts: Sequence[tuple[int, int]],
        previous: Sequence[tuple[int, int]],
        ranks: Sequence[tuple[int, int]],
    ) -> None:
        Propagator.__init__(self, trail, COSTLY)
        self.count = len(starts)
        self.presences = Column(trail, presences)
        self.starts = Column(trail, starts)
        self.ends = Column(trail, ends)
        self.ties = Column(trail, ties)
        self.kind = ints(kinds)
        self.setups = setups
        self.batches = batches
        self.nexts = Column(trail, nexts)
        self.previous = Column(trail, previous)
        self.ranks = Column(trail, ranks)
        self.order = Ordering(trail, self.count)

    def violation(self, values: Vector) -> int:
        for task in range(self.count):
            self.starts.low[task] = self.starts.value_in(values, task)
            self.ends.low[task] = self.ends.value_in(values, task)
            self.ties.low[task] = self.ties.value_in(values, task)
        total = 0
        for task in range(self.count):
            before, after, rank = task, task, -1
            if self.presences.value_in(values, task) >= 0:
                before, after, rank = self.count, self.count, 0
                for other in range(self.count):
                    if other == task or self.presences.value_in(values, other) < 0:
                        continue
                    if self._precedes(other, task):
                        rank += 1
                        if before == self.count or self._precedes(before, other):
                            before = other
                    elif after == self.count or self._precedes(other, after):
                        after = other
                total += self._overrun(before, task)
            total += self._distance(values, self.previous, task, before)
            total += self._distance(values, self.nexts, task, after) + self._distance(values, self.ranks, task, rank)
        return total

    def _distance(self, values: Vector, column: Column, task: int, value: int) -> int:
        return abs(column.value_in(values, task) - value) if column.count else 0

    def _precedes(self, a: int, b: int) -> bool:
        if self.starts.low[a] != self.starts.low[b]:
            return self.starts.low[a] < self.starts.low[b]
        if self.ends.low[a] != self.ends.low[b]:
            return self.ends.low[a] < self.ends.low[b]
        return self.ties.low[a] < self.ties.low[b] or (self.ties.low[a] == self.ties.low[b] and a < b)

    def _overrun(self, a: int, b: int) -> int:
        if a == self.count or (self.batches and self.starts.low[a] == self.starts.low[b]):
            return 0
        return max(self.ends.low[a] + self.setups.between(self.kind[a], self.kind[b]) - self.starts.low[b], 0)

    def watches(self) -> list[int]:
        tasks: list[int] = self.presences.both() + self.starts.both() + self.ends.both() + self.ties.both()
        return tasks + self.nexts.both() + self.previous.both() + self.ranks.both()

    def propagate(self) -> bool:
        frontier = self._sort_fixed_tasks()
        for task in range(self.count):
            if self.presences.high[task] < 0 and not self._leave_out(task):
                return False
        before = self.count
        for rank in range(self.order.count_below(frontier)):
            task = self.order.item[rank]
            if self._overrun(before, task):
                return self.fail(self._note(before, task))
            if not (
                self._fix(self.previous, task, before, before, task) and self._fix(self.ranks, task, rank, before, task)
            ):
                return False
            if before < self.count and not self._fix(self.nexts, before, task, before, task):
                return False
            before = task
        return frontier < FAR or before == self.count or self._fix(self.nexts, before, self.count, before, self.count)

    def _sort_fixed_tasks(self) -> int:
        """Returns the earliest start of the others that may be present."""
        presences, starts, ends, ties, order = self.presences, self.starts, self.ends, self.ties, self.order
        presences.read()
        starts.read()
        ends.read()
        ties.read()
        frontier = FAR
        for task in range(self.count):
            fixed: bool = starts.low[task] == starts.high[task] and ends.low[task] == ends.high[task]
            fixed = fixed and presences.low[task] >= 0 and ties.low[task] == ties.high[task]
            order.key[task] = starts.low[task] if fixed else FAR
            if not fixed and presences.high[task] >= 0:
                frontier = min(frontier, starts.low[task])
        order.sort()
        for position in range(1, order.count_below(FAR)):
            task, to = order.item[position], position
            while to > 0 and self._precedes(task, order.item[to - 1]):
                order.item[to] = order.item[to - 1]
                to -= 1
            order.item[to] = task
        self.trail.work += 8 * self.count
        return frontier

    def _leave_out(self, task: int) -> bool:
        return (
            self._fix(self.nexts, task, task, task, task)
            and self._fix(self.previous, task, task, task, task)
            and self._fix(self.ranks, task, -1, task, task)
        )

    def _fix(self, column: Column, task: int, value: int, before: int, after: int) -> bool:
        if column.count == 0 or column.least(task) == value == column.most(task):
            return True
        note = self._note(before, after)
        return self.raise_to(column, task, value, note) and self.lower_to(column, task, value, note)

    def _note(self, before: int, after: int) -> int:
        """An absent task is noted as its own neighbour."""
        self.trail.notes.push(before)
        self.trail.notes.push(after)
        return self.trail.notes.size - 2

    def explain(self, data: int, view: int, bound: int, moment: int) -> None:
        presences, starts = self.presences, self.starts
        before, after = self.trail.notes.items[data], self.trail.notes.items[data + 1]
        if before == after:
            presences.because_at_most(before, -1)
            return
        opens = starts.least_before(before, moment) if before < self.count else -FAR
        closes = starts.least_before(after, moment) if after < self.count else FAR
        for task in range(self.count):
            start = starts.least_before(task, moment)
            if presences.most_before(task, moment) < 0:
                presences.because_at_most(task, -1)
            elif start > closes:
                starts.because_at_least(task, closes + 1)
            elif start < opens:
                presences.because_at_least(task, 0)
                starts.because_at_most(task, opens - 1)
            else:
                presences.because_at_least(task, 0)
                starts.because_equal(task, start)
                self.ends.because_equal(task, self.ends.least_before(task, moment))
                self.ties.because_equal(task, self.ties.least_before(task, moment))
        self.trail.work += 4 * self.count
