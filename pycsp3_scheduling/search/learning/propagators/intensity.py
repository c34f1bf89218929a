# kernel
"""A present task does just the work that its size asks for, or finishes it inside its last unit of time.

Let W(t) be the work that can be done before t, and N the size times the granularity. The rule is two inequalities
between functions that never fall, so each bound follows from two others by binary search:

    enough:    W(start) + N ≤ W(end)
    no excess: min(W(end), W(end − 1) + 1) ≤ W(start) + N
"""

from __future__ import annotations

from collections.abc import Sequence

from ....filters.arrays import Ints, ints
from ....filters.vector import Vector
from ..trail import FAR, Trail
from .base import CHEAP, Propagator
from .column import Column

PRESENCE: int = 0
START: int = 1
END: int = 2
SIZE: int = 3
# The data of an inference on a time. They are negative, because the others are the places of stated reasons.
END_LATER: int = -2
START_SOONER: int = -3
END_SOONER: int = -4
START_LATER: int = -5


class WorkingTime:
    """W, from the steps of an intensity. All the tasks with those steps share it."""

    count: int
    time: Ints
    rate: Ints
    done: Ints  # W at each step

    def __init__(self, steps: Sequence[tuple[int, int]]) -> None:
        self.count = len(steps)
        self.time = ints([step[0] for step in steps])
        self.rate = ints([step[1] for step in steps])
        self.done = ints(self.count)
        for k in range(1, self.count):
            self.done[k] = self.done[k - 1] + self.rate[k - 1] * (self.time[k] - self.time[k - 1])

    def before(self, time: int) -> int:
        low, high = 0, self.count
        while low < high:
            middle = (low + high) >> 1
            if self.time[middle] < time:
                low = middle + 1
            else:
                high = middle
        return self.done[low - 1] + self.rate[low - 1] * (time - self.time[low - 1]) if low else 0

    def earliest(self, work: int) -> int:
        """The least time with W(time) ≥ work."""
        low, high = 0, self.count
        while low < high:
            middle = (low + high) >> 1
            if self.done[middle] < work:
                low = middle + 1
            else:
                high = middle
        if work <= 0:
            return -FAR
        if low == 0 or self.rate[low - 1] == 0:
            return FAR
        return min(self.time[low - 1] - (self.done[low - 1] - work) // self.rate[low - 1], FAR)

    def latest(self, work: int) -> int:
        """The greatest time with W(time) ≤ work."""
        return self.earliest(work + 1) - 1

    def begun(self, end: int) -> int:
        """The least work that justifies this end: the left side of "no excess"."""
        return min(self.before(end), self.before(end - 1) + 1)

    def latest_end(self, work: int) -> int:
        """The greatest end with begun(end) ≤ work."""
        return max(self.latest(work), self.earliest(work))


class Intensity(Propagator):
    terms: Column
    clock: WorkingTime
    granularity: int

    def __init__(self, trail: Trail, terms: Sequence[tuple[int, int]], clock: WorkingTime, granularity: int) -> None:
        """The terms are the presence, the start, the end and the size."""
        Propagator.__init__(self, trail, CHEAP)
        self.terms = Column(trail, terms)
        self.clock = clock
        self.granularity = granularity

    def violation(self, values: Vector) -> int:
        terms, clock = self.terms, self.clock
        needed, end = self.granularity * terms.value_in(values, SIZE), terms.value_in(values, END)
        earlier = clock.before(terms.value_in(values, START))
        if (
            terms.value_in(values, PRESENCE) < 0
            or clock.before(end - 1) - earlier < needed < clock.before(end) - earlier
        ):
            return 0
        return abs(clock.before(end) - earlier - needed)

    def watches(self) -> list[int]:
        return self.terms.both()

    def propagate(self) -> bool:
        if self.terms.most(PRESENCE) < 0:
            return True
        self.trail.work += 40
        return self._do_enough() and self._do_no_more()

    def _do_enough(self) -> bool:
        terms, clock = self.terms, self.clock
        opening, closing = clock.before(terms.least(START)), clock.before(terms.most(END))
        needed, largest = self.granularity * terms.least(SIZE), (closing - opening) // self.granularity
        present: bool = terms.least(PRESENCE) >= 0
        if largest < (terms.most(SIZE) if present else terms.least(SIZE)):
            terms.because_at_least(START, clock.earliest(opening))
            terms.because_at_most(END, clock.latest(closing))
            if not present:
                terms.because_at_least(SIZE, largest + 1)
                return self.lower_to(terms, PRESENCE, -1)
            terms.because_at_least(PRESENCE, 0)
            if not self.lower_to(terms, SIZE, largest):
                return False
        return not present or (
            self.raise_to(terms, END, clock.earliest(opening + needed), END_LATER)
            and self.lower_to(terms, START, clock.latest(closing - needed), START_SOONER)
        )

    def _do_no_more(self) -> bool:
        terms, clock = self.terms, self.clock
        opening, closing = clock.before(terms.most(START)), clock.begun(terms.least(END))
        needed, smallest = self.granularity * terms.most(SIZE), -((opening - closing) // self.granularity)
        present: bool = terms.least(PRESENCE) >= 0
        if smallest > (terms.least(SIZE) if present else terms.most(SIZE)):
            terms.because_at_most(START, clock.latest(opening))
            terms.because_at_least(END, terms.least(END))
            if not present:
                terms.because_at_most(SIZE, smallest - 1)
                return self.lower_to(terms, PRESENCE, -1)
            terms.because_at_least(PRESENCE, 0)
            if not self.raise_to(terms, SIZE, smallest):
                return False
        return not present or (
            self.lower_to(terms, END, clock.latest_end(opening + needed), END_SOONER)
            and self.raise_to(terms, START, clock.earliest(closing - needed), START_LATER)
        )

    def explain(self, data: int, view: int, bound: int, moment: int) -> None:
        """The weakest bound on the other time that rules out the value just beyond this one."""
        terms, clock = self.terms, self.clock
        if data >= 0:
            Propagator.explain(self, data, view, bound, moment)
            return
        terms.because_at_least(PRESENCE, 0)
        if data in (END_LATER, START_SOONER):
            size = terms.least_before(SIZE, moment)
            terms.because_at_least(SIZE, size)
        else:
            size = terms.most_before(SIZE, moment)
            terms.because_at_most(SIZE, size)
        needed = self.granularity * size
        if data == END_LATER:
            terms.because_at_least(START, clock.earliest(clock.before(terms.offset[END] + bound - 1) - needed + 1))
        elif data == START_SOONER:
            terms.because_at_most(END, clock.latest(clock.before(terms.offset[START] - bound + 1) + needed - 1))
        elif data == END_SOONER:
            terms.because_at_most(START, clock.latest(clock.begun(terms.offset[END] - bound + 1) - needed - 1))
        else:
            terms.because_at_least(END, clock.latest_end(clock.before(terms.offset[START] + bound - 1) + needed) + 1)
        self.trail.work += 12
