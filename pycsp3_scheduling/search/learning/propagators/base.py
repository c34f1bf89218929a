# kernel
"""What the engine knows of a constraint."""

from __future__ import annotations

from ....filters.vector import Vector
from ..trail import Trail
from .column import Column

# When a propagator runs. The costly ones wait until the cheap ones have nothing left to do.
AT_ONCE: int = 0
CHEAP: int = 1
COSTLY: int = 2

STATED: int = -1  # as the data of an inference: its reason has just been given


class Inequality:
    """When the guard holds, Σ weight · view ≤ limit. The weights are positive."""

    guard_view: int
    guard_bound: int
    views: Vector
    weights: Vector
    limit: int

    def __init__(self) -> None:
        self.views = Vector()
        self.weights = Vector()
        self.guard_view = self.guard_bound = self.limit = 0

    def begin(self, guard_view: int, guard_bound: int, limit: int) -> None:
        self.guard_view, self.guard_bound, self.limit = guard_view, guard_bound, limit
        self.views.clear()
        self.weights.clear()

    def add(self, view: int, weight: int) -> None:
        self.views.push(view)
        self.weights.push(weight)


class Propagator:
    """One constraint. A subclass has `watches`, `propagate` and `violation`.

    Each inference needs a reason: true literals that, with the constraint, imply it. The plain way is to give them
    with `Column.because_at_least` and the like, just before `raise_to`, `lower_to` or `fail`. Most inferences are
    never asked for their reason, so where that is costly, pass some `data` instead and write `explain`.
    """

    trail: Trail
    priority: int
    number: int  # its place in the engine's list
    subject: int  # the data of the inference being checked, for a propagator that stores many constraints

    def __init__(self, trail: Trail, priority: int) -> None:
        self.trail = trail
        self.priority = priority
        self.number = self.subject = 0

    def watches(self) -> list[int]:
        """The views whose rise calls for `propagate`. Each variable of the constraint has at least one."""
        return []

    def propagate(self) -> bool:
        """Narrows the bounds. False on a conflict, which it must find at the latest when its variables are fixed."""
        return True

    def wake(self, view: int) -> bool:
        """In place of `propagate` for the priority AT_ONCE: it hears of every view that rises."""
        return True

    def violation(self, values: Vector) -> int:
        """The definition: 0 where these values of the views satisfy the constraint, else how far they are from it."""
        return 0

    def explain(self, data: int, view: int, bound: int, moment: int) -> None:
        """Gives literals that were true at that moment, and imply view ≥ bound. It may be less than was inferred."""
        trail = self.trail
        for k in range(trail.notes.items[data]):
            at = data + 1 + 2 * k
            trail.because(trail.notes.items[at], trail.notes.items[at + 1])

    def linear_rule(self, data: int, rule: Inequality) -> bool:
        """Fills in the inequality behind an inference, if there is one, so that cycles through it fail at once."""
        return False

    def raise_to(self, column: Column, k: int, value: int, data: int = STATED) -> bool:
        return self._infer(column.view[k], value - column.offset[k], data)

    def lower_to(self, column: Column, k: int, value: int, data: int = STATED) -> bool:
        return self._infer(column.view[k] ^ 1, column.offset[k] - value, data)

    def fail(self, data: int = STATED) -> bool:
        return self._infer(0, 1, data)

    def _infer(self, view: int, bound: int, data: int) -> bool:
        trail = self.trail
        if data == STATED and bound > trail.low[view]:
            data = trail.notes.size
            trail.notes.push(trail.reason_size)
            for k in range(trail.reason_size):
                trail.notes.push(trail.reason_view[k])
                trail.notes.push(trail.reason_bound[k])
        trail.work += 4 + 2 * trail.reason_size
        trail.reason_size = 0
        return trail.set(view, bound, self.number, data)
