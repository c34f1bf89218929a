# kernel
"""Ties each event that takes from a supply to earlier events that give as much (Policella et al., 2007).

While each giver stays no later than its takers, the supply cannot run out, however the events move.
"""

from __future__ import annotations

from ...filters.arrays import Ints, ints
from ...filters.vector import Vector


class Timeline:
    """`sort` puts the events in the `order` of their `key`."""

    count: int
    key: Ints
    order: Ints

    def __init__(self, count: int) -> None:
        self.count = count
        self.key = ints(count)
        self.order = ints(range(count))

    def sort(self) -> None:
        """Shell's sort is quick on the last order, which is nearly right."""
        gap = 1
        while gap < self.count // 9:
            gap = 3 * gap + 1
        while gap > 0:
            for position in range(gap, self.count):
                event = self.order[position]
                hole = position
                while hole >= gap and self.key[self.order[hole - gap]] > self.key[event]:
                    self.order[hole] = self.order[hole - gap]
                    hole -= gap
                self.order[hole] = event
            gap //= 3


class Pegging(Timeline):
    """The caller sets `time` and `amount` of each event. `peg` leaves the pairs in `givers` and `takers`."""

    time: Ints
    amount: Ints
    givers: Vector
    takers: Vector
    waiting: Ints  # the givers so far, in order
    left: Ints  # what a giver still has

    def __init__(self, count: int) -> None:
        Timeline.__init__(self, count)
        self.time = ints(count)
        self.amount = ints(count)
        self.givers = Vector(count)
        self.takers = Vector(count)
        self.waiting = ints(count)
        self.left = ints(count)

    def sort_events(self) -> None:
        """After the times have changed. At one time, the givers come first."""
        for event in range(self.count):
            self.key[event] = 2 * self.time[event] + (1 if self.amount[event] < 0 else 0)
        self.sort()

    def peg(self, oldest_first: bool) -> None:
        """Taking from the oldest giver leaves each taker the most slack; from the latest, it leaves gaps whole."""
        self.givers.clear()
        self.takers.clear()
        oldest = 0
        stop = 0
        for position in range(self.count):
            event = self.order[position]
            needed = -self.amount[event]
            if needed < 0:
                self.waiting[stop] = event
                self.left[event] = -needed
                stop += 1
            while needed > 0 and oldest < stop:
                giver = self.waiting[oldest] if oldest_first else self.waiting[stop - 1]
                taken = min(needed, self.left[giver])
                needed -= taken
                self.left[giver] -= taken
                self.givers.push(giver)
                self.takers.push(event)
                if self.left[giver] == 0 and oldest_first:
                    oldest += 1
                elif self.left[giver] == 0:
                    stop -= 1
