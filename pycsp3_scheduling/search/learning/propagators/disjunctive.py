# kernel
"""Of two present tasks, one ends before the other starts, with the setup between their kinds in between.

It needs no literal for each pair. Where the bounds show that one task cannot come before another, it is pushed
behind it: these are Vilím's detectable precedences, taken one at a time. It only raises starts, so it is
posted a second time with time reversed. Batches need that, since it is what makes their ends agree.
"""

from __future__ import annotations

from collections.abc import Sequence

from ....filters.arrays import Ints, ints
from ....filters.vector import Vector
from ..trail import FAR, Trail
from .base import COSTLY, Propagator
from .column import Column
from .profile import Ordering

# What else two tasks of one kind may do.
NO_SHARING: int = 0
BATCHES: int = 1  # start and end together
FREE_SHARING: int = 2  # anything


class Setups:
    """The least gap from each kind to each other. With no kinds, all gaps are 0."""

    kinds: int
    cells: Ints
    longest: int

    def __init__(self, rows: Sequence[Sequence[int]]) -> None:
        self.kinds = len(rows)
        self.cells = ints([gap for row in rows for gap in row])
        self.longest = max(self.cells)

    def between(self, earlier: int, later: int) -> int:
        return self.cells[earlier * self.kinds + later] if self.kinds else 0


class Disjunctive(Propagator):
    """It binds only while its guard holds.

    The data of an inference numbers the pair of the anchor and the task. It is count² more if the task is ruled out.
    """

    count: int
    presences: Column
    starts: Column
    ends: Column
    kinds: Column
    guard: Column
    setups: Setups
    sharing: int
    anchors: Ordering  # the tasks that are present and of a known kind, by latest start; the others follow
    reach: Ints  # by position: the greatest earliest end so far

    def __init__(
        self,
        trail: Trail,
        presences: Sequence[tuple[int, int]],
        starts: Sequence[tuple[int, int]],
        ends: Sequence[tuple[int, int]],
        kinds: Sequence[tuple[int, int]],
        setups: Setups,
        sharing: int,
        guard: tuple[int, int],
    ) -> None:
        Propagator.__init__(self, trail, COSTLY)
        self.count = len(starts)
        self.presences = Column(trail, presences)
        self.starts = Column(trail, starts)
        self.ends = Column(trail, ends)
        self.kinds = Column(trail, kinds)
        self.guard = Column(trail, [guard])
        self.setups = setups
        self.sharing = sharing
        self.anchors = Ordering(trail, self.count)
        self.reach = ints(self.count)

    def violation(self, values: Vector) -> int:
        if self.guard.value_in(values, 0) < 0:
            return 0
        total = 0
        for a in range(self.count):
            if self.presences.value_in(values, a) >= 0:
                total += max(self.starts.value_in(values, a) - self.ends.value_in(values, a), 0)
                for b in range(a):
                    if self.presences.value_in(values, b) >= 0 and not self._share(values, a, b):
                        total += max(min(self._overrun(values, a, b), self._overrun(values, b, a)), 0)
        return total

    def _share(self, values: Vector, a: int, b: int) -> bool:
        if self.sharing == NO_SHARING or self.kinds.value_in(values, a) != self.kinds.value_in(values, b):
            return False
        return self.sharing == FREE_SHARING or (
            self.starts.value_in(values, a) == self.starts.value_in(values, b)
            and self.ends.value_in(values, a) == self.ends.value_in(values, b)
        )

    def _overrun(self, values: Vector, a: int, b: int) -> int:
        setup = self.setups.between(self.kinds.value_in(values, a), self.kinds.value_in(values, b))
        return self.ends.value_in(values, a) + setup - self.starts.value_in(values, b)

    def watches(self) -> list[int]:
        return self.presences.lows() + self.starts.both() + self.ends.lows() + self.kinds.both() + self.guard.lows()

    def propagate(self) -> bool:
        if self.guard.least(0) < 0:
            return True
        presences, kinds, anchors = self.presences, self.kinds, self.anchors
        presences.read()
        kinds.read()
        self.starts.read()
        self.ends.read()
        for task in range(self.count):
            known: bool = presences.low[task] >= 0 and kinds.low[task] == kinds.high[task]
            anchors.key[task] = self.starts.high[task] if known else FAR
        anchors.sort()
        reach = -FAR
        for position in range(anchors.count_below(FAR)):
            reach = max(reach, self.ends.low[anchors.item[position]])
            self.reach[position] = reach
        self.trail.work += 3 * self.count
        for task in range(self.count):
            start = self.starts.low[task] if presences.low[task] >= 0 else self.starts.high[task]
            may_move: bool = presences.high[task] >= 0 and start < reach + self.setups.longest
            if may_move and kinds.low[task] == kinds.high[task] and not self._postpone(task):
                return False
        return True

    def _postpone(self, task: int) -> bool:
        starts, anchors, longest = self.starts, self.anchors, self.setups.longest
        while True:
            start, end = starts.least(task), self.ends.least(task)
            if self.presences.low[task] < 0:  # it cannot be pushed, but it can be ruled out
                start = starts.high[task]
            earlier = -1
            position = anchors.count_below(end + longest) - 1
            while position >= 0 and self.reach[position] + longest > start:
                anchor = anchors.item[position]
                ready = self._ready_after(anchor, task, end)
                if ready > start:
                    start, earlier = ready, anchor
                position -= 1
                self.trail.work += 2
            self.trail.work += 6
            if earlier < 0:
                return True
            self.trail.heed()
            if self.presences.low[task] < 0:
                return self.lower_to(self.presences, task, -1, (self.count + earlier) * self.count + task)
            if not self.raise_to(starts, task, start, earlier * self.count + task):
                return False

    def _ready_after(self, anchor: int, task: int, end: int) -> int:
        """The earliest start that the anchor leaves to a task with this earliest end."""
        theirs, ours = self.kinds.low[anchor], self.kinds.low[task]
        if anchor == task or end + self.setups.between(ours, theirs) <= self.starts.high[anchor]:
            return -FAR
        if ours == theirs and self.sharing == FREE_SHARING:
            return -FAR
        if ours == theirs and self.sharing == BATCHES and self.starts.least(task) <= self.starts.high[anchor]:
            return self.starts.low[anchor]
        return self.ends.low[anchor] + self.setups.between(theirs, ours)

    def explain(self, data: int, view: int, bound: int, moment: int) -> None:
        starts, ends = self.starts, self.ends
        anchor, task = data // self.count % self.count, data % self.count
        theirs, ours = self.kinds.least_before(anchor, moment), self.kinds.least_before(task, moment)
        self.guard.because_at_least(0, 0)
        self.presences.because_at_least(anchor, 0)
        self.kinds.because_equal(anchor, theirs)
        self.kinds.because_equal(task, ours)
        if data < self.count * self.count:
            self.presences.because_at_least(task, 0)
            start = bound + starts.offset[task]
        else:
            start = starts.most_before(task, moment) + 1
            starts.because_at_most(task, start - 1)
        latest = starts.most_before(anchor, moment)
        starts.because_at_most(anchor, latest)
        ends.because_at_least(task, latest + 1 - self.setups.between(ours, theirs))
        if ours == theirs and self.sharing == BATCHES:
            if start <= starts.least_before(anchor, moment):
                starts.because_at_least(anchor, start)
                return
            starts.because_at_least(task, latest + 1)
        ends.because_at_least(anchor, start - self.setups.between(theirs, ours))
