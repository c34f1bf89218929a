# kernel
"""A list of activities, the wishes that go with it, and the schedule that was built from them."""

from __future__ import annotations

from ...filters.arrays import Ints, ints
from .network import Network

NO_BLOCK: int = -1


class Draft:
    network: Network
    order: Ints  # the blocks, each after its predecessors
    inner_order: Ints  # the activities of each block, laid out as in `Network.activities_of`
    supplier: Ints  # by block: the one that was called in for it, or NO_BLOCK

    # The wishes, by activity
    wanted: Ints  # an optional one is placed if it has room
    hold: Ints  # it does not start before this time
    stretch: Ints  # it lasts so long, if it may

    # The schedule, by activity
    start: Ints
    end: Ints
    fault: Ints  # what it broke when it was placed
    chosen: Ints  # how many of its intervals are present
    selection: Ints  # those intervals, the root first, laid out as in `Network.intervals_of`

    # By interval
    present: Ints
    size: Ints

    def __init__(self, network: Network) -> None:
        self.network = network
        count = network.activities
        self.order = ints(range(network.blocks))
        self.inner_order = ints(network.activities_of.items[:count])
        self.supplier = ints(network.blocks, NO_BLOCK)
        self.wanted, self.hold, self.stretch = ints(count, 1), ints(count), ints(count)
        self.start, self.end, self.fault, self.chosen = ints(count), ints(count), ints(count), ints(count)
        self.selection = ints(network.intervals)
        self.present, self.size = ints(network.intervals), ints(network.intervals)

    def select(self, activity: int, interval: int) -> None:
        self.selection[self.network.intervals_of.first[activity] + self.chosen[activity]] = interval
        self.chosen[activity] += 1
        self.present[interval] = 1

    def leave_out(self, activity: int) -> None:
        first = self.network.intervals_of.first[activity]
        for k in range(first, first + self.chosen[activity]):
            self.present[self.selection[k]] = 0
        self.chosen[activity] = 0

    def has_selection_of(self, other: Draft, activity: int) -> bool:
        if self.chosen[activity] != other.chosen[activity]:
            return False
        first = self.network.intervals_of.first[activity]
        for k in range(first, first + self.chosen[activity]):  # noqa: SIM110, as a kernel has no generators
            if not other.present[self.selection[k]]:
                return False
        return True

    def copy_activity(self, other: Draft, activity: int) -> None:
        self.wanted[activity] = other.wanted[activity]
        self.hold[activity] = other.hold[activity]
        self.stretch[activity] = other.stretch[activity]
        self.start[activity] = other.start[activity]
        self.end[activity] = other.end[activity]
        self.fault[activity] = other.fault[activity]
        self.leave_out(activity)
        first = self.network.intervals_of.first[activity]
        for k in range(first, first + other.chosen[activity]):
            interval = other.selection[k]
            self.selection[k] = interval
            self.present[interval] = 1
            self.size[interval] = other.size[interval]
        self.chosen[activity] = other.chosen[activity]

    def copy_places(self, other: Draft, first: int, stop: int) -> None:
        """Takes the other's blocks at these positions of the list, with their inner orders."""
        layout = self.network.activities_of
        for position in range(first, stop):
            block = other.order[position]
            self.order[position] = block
            self.supplier[block] = other.supplier[block]
            for k in range(layout.first[block], layout.first[block + 1]):
                self.inner_order[k] = other.inner_order[k]

    def copy(self, other: Draft) -> None:
        self.copy_places(other, 0, self.network.blocks)
        for activity in range(self.network.activities):
            self.copy_activity(other, activity)

    def leader(self, position: int) -> int:
        """The first activity of the block at this position."""
        return self.inner_order[self.network.activities_of.first[self.order[position]]]
