# kernel
"""Cheap moves on one machine."""

from __future__ import annotations

from ..shop import Seat
from .move import Move, Tools


class Shift(Move):
    """Two neighbouring runs of tasks change places. One is about `block` long, and the other about `distance`."""

    block: float
    distance: float

    def __init__(self, tools: Tools, block: float, distance: float) -> None:
        Move.__init__(self, tools)
        self.block, self.distance = block, distance

    def attempt(self) -> bool:
        workshop, rewriting = self.workshop, self.rewriting
        seat: Seat = self.any_seat(workshop.critical_task() if workshop.random.below(2) == 0 else workshop.any_task())
        if seat.is_gate or seat.after.is_gate:
            return False
        earlier, later = workshop.few(self.block), workshop.few(self.distance)
        if workshop.random.below(2) == 0:
            earlier, later = later, earlier
        first: Seat = self.ahead(seat, 1 - earlier)
        last: Seat = self.ahead(seat.after, later - 1)
        rewriting.begin()
        rewriting.open(first.before)
        rewriting.add_run(seat.after, last, seat.line)
        rewriting.add_run(first, seat, seat.line)
        rewriting.close(last.after)
        return rewriting.finish()


class Swap(Move):
    """Two tasks about `distance` apart change places."""

    distance: float

    def __init__(self, tools: Tools, distance: float) -> None:
        Move.__init__(self, tools)
        self.distance = distance

    def attempt(self) -> bool:
        rewriting = self.rewriting
        first: Seat = self.any_seat(self.workshop.any_task())
        last: Seat = self.ahead(first, 1 + self.workshop.few(self.distance))
        if first.is_gate or last is first or last is first.after:
            return False
        rewriting.begin()
        rewriting.open(first.before)
        rewriting.add(last)
        rewriting.add_run(first.after, last.before, first.line)
        rewriting.add(first)
        rewriting.close(last.after)
        return rewriting.finish()


class Reversal(Move):
    """A run of about `length` tasks is turned round: the 2-opt move of tours."""

    length: float

    def __init__(self, tools: Tools, length: float) -> None:
        Move.__init__(self, tools)
        self.length = length

    def attempt(self) -> bool:
        rewriting = self.rewriting
        first: Seat = self.any_seat(self.workshop.any_task())
        last: Seat = self.ahead(first, 1 + self.workshop.few(self.length))
        if first.is_gate or last is first:
            return False
        rewriting.begin()
        rewriting.open(first.before)
        seat = last
        while seat is not first.before:
            rewriting.add(seat)
            seat = seat.before
        rewriting.close(last.after)
        return rewriting.finish()
