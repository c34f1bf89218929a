# kernel
"""Two jobs exchange their places on all the machines that they share."""

from __future__ import annotations

from ....filters.vector import Vector
from ..network import NOBODY
from ..rebuilding import MOST_TAKEN
from ..shop import Line, Seat, Task
from .move import Move, Tools


class JobSwap(Move):
    """The way in which the jobs mesh with the others is kept, which single tasks could only rebuild over a high hill.

    On a machine where one job has more tasks than the other, the second job fills the first of their places.
    """

    order: Vector  # the seats of a machine
    ours: Vector  # those of the first job
    theirs: Vector

    def __init__(self, tools: Tools) -> None:
        Move.__init__(self, tools)
        self.order, self.ours, self.theirs = Vector(), Vector(), Vector()

    def attempt(self) -> bool:
        rebuilding = self.rebuilding
        task: Task = self.workshop.any_task()
        rebuilding.begin()  # it only lends its way of collecting a job
        rebuilding.take_job(task, MOST_TAKEN // 2)
        other: Seat = self.ahead(self.any_seat(task), self.workshop.few(2 * rebuilding.taken.size))
        if other.is_gate or other.task.taken_in == rebuilding.round:
            return False
        rebuilding.take_job(other.task, MOST_TAKEN // 2)
        for k in range(len(self.plan.lines)):
            if self.plan.lines[k].shared == NOBODY and self._read(self.plan.lines[k], task.key):
                self._swap(self.plan.lines[k], task.key)
        self.workshop.extent = rebuilding.taken.size
        return self.plan.journal.size > 0 and self.plan.settle(self.workshop.limit)

    def _takes_part(self, seat: Seat) -> bool:
        return seat.task.taken_in == self.rebuilding.round and not seat.is_first and not seat.is_last

    def _read(self, line: Line, key: float) -> bool:
        """Whether both jobs are on the machine."""
        self.order.size = self.ours.size = self.theirs.size = 0
        seat = line.gate.after
        while not seat.is_gate:
            self.order.push(seat.index)
            if self._takes_part(seat) and seat.task.key == key:
                self.ours.push(seat.index)
            elif self._takes_part(seat):
                self.theirs.push(seat.index)
            seat = seat.after
        self.plan.meter.work += 4 + 3 * self.order.size
        return self.ours.size > 0 and self.theirs.size > 0

    def _swap(self, line: Line, key: float) -> None:
        previous, ours_used, theirs_used = line.gate, 0, 0
        for k in range(self.order.size):
            seat = self.plan.seats[self.order.items[k]]
            if self._takes_part(seat):
                goes_to_them: bool = theirs_used < self.theirs.size
                if self.ours.size == self.theirs.size:
                    goes_to_them = seat.task.key == key
                if goes_to_them:
                    seat = self.plan.seats[self.theirs.items[theirs_used]]
                    theirs_used += 1
                else:
                    seat = self.plan.seats[self.ours.items[ours_used]]
                    ours_used += 1
            self._join(previous, seat)
            previous = seat
        self._join(previous, line.gate)
        for k in range(self.order.size if line.reach > 0 else 0):
            self.plan.keep_distances(self.plan.seats[self.order.items[k]])

    def _join(self, first: Seat, second: Seat) -> None:
        if first.after is not second or second.before is not first:
            self.plan.link(first, second)
