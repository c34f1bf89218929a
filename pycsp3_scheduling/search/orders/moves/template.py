# kernel
"""A template for a new move on orders. Copy it, and add it to those of `catalogue.moves_for`.

A move has two tools. `rewriting` replaces stretches of orders, as below. `rebuilding` inserts the tasks that the move
takes out: call `begin`, `take` each task, and return what `finish` says. Either keeps the plan valid and its times
exact, and the annealing undoes what it does not keep.
"""

from __future__ import annotations

from ..shop import Seat
from .move import Move


class PutFirst(Move):
    """A task goes to the front of one of its machines."""

    def attempt(self) -> bool:
        seat: Seat = self.any_seat(self.workshop.any_task())
        if seat.is_gate or seat.before.is_gate:
            return False
        gate, rewriting = seat.line.gate, self.rewriting
        rewriting.begin()
        rewriting.open(gate)
        rewriting.add(seat)
        rewriting.add_run(gate.after, seat.before, seat.line)
        rewriting.close(seat.after)
        return rewriting.finish()
