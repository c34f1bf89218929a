# kernel
"""The debug mode: each reason is checked against the definition of the constraint that gave it.

A reason is wrong if some values satisfy the constraint and the reason, but not what was inferred. We look for such
values by a short descent on the constraint's violation. It can miss a fault, but what it reports is one.
"""

from __future__ import annotations

from ...filters.arrays import Ints, ints
from ...filters.randomness import Randomness
from ...filters.vector import Vector
from .propagators.base import AT_ONCE, Propagator
from .trail import Trail

STEPS_PER_VARIABLE: int = 10
MOST_STEPS: int = 200


class Checker:
    trail: Trail
    random: Randomness
    scope: Vector  # views
    open_views: Vector  # those of the scope that have a choice of values
    low: Ints  # by view: the bounds within which values would refute the reason
    values: Vector  # by view

    def __init__(self, trail: Trail) -> None:
        self.trail = trail
        self.random = Randomness(0)
        self.scope = Vector()
        self.open_views = Vector()
        self.low = ints(trail.views)
        self.values = Vector(trail.views)

    def check_reason(self, author: Propagator, data: int, view: int, bound: int, moment: int) -> None:
        """The trail holds the reason for view ≥ bound."""
        trail = self.trail
        for k in range(trail.reason_size):
            if trail.low_before(trail.reason_view[k], moment) < trail.reason_bound[k]:
                self._report(author, "is not true", view, bound)
        author.subject = data
        if self._assume_wrong(author, view, bound) and self._finds_solution(author):
            self._report(author, "does not imply it", view, bound)

    def check_solution(self, propagator: Propagator) -> None:
        for view in range(self.trail.views):
            self.values.items[view] = self.trail.low[view]
        if propagator.priority != AT_ONCE and propagator.violation(self.values):
            raise AssertionError(f"{type(propagator).__name__} accepts values that break its definition")

    def _assume_wrong(self, author: Propagator, view: int, bound: int) -> bool:
        """Sets the bounds of the reason and of the opposite of the inference. False if they leave no values."""
        trail, scope = self.trail, self.scope
        scope.clear()
        scope.push(view)
        for other in author.watches():
            scope.push(other)
        for k in range(trail.reason_size):
            scope.push(trail.reason_view[k])
        for k in range(scope.size):
            self.low[scope.items[k]] = trail.root[scope.items[k]]
            self.low[scope.items[k] ^ 1] = trail.root[scope.items[k] ^ 1]
        for k in range(trail.reason_size):
            self.low[trail.reason_view[k]] = max(self.low[trail.reason_view[k]], trail.reason_bound[k])
        self.low[view ^ 1] = max(self.low[view ^ 1], 1 - bound)
        self.open_views.clear()
        for k in range(scope.size):
            other = scope.items[k]
            if self.low[other] > -self.low[other ^ 1]:
                return False
            self._assign(other, trail.low[other])
            if self.low[other] < -self.low[other ^ 1]:
                self.open_views.push(other)
        return True

    def _finds_solution(self, author: Propagator) -> bool:
        violation = author.violation(self.values)
        for _ in range(min(STEPS_PER_VARIABLE * self.open_views.size, MOST_STEPS)):
            if violation == 0:
                break
            view = self.open_views.items[self.random.below(self.open_views.size)] ^ self.random.below(2)
            before = self.values.items[view]
            self._assign(view, self._other_value(view))
            changed = author.violation(self.values)
            if changed <= violation:
                violation = changed
            else:
                self._assign(view, before)
        return violation == 0

    def _other_value(self, view: int) -> int:
        """Mostly a bound, since that is where a reason that is out by one fails."""
        draw = self.random.below(4)
        if draw == 0:
            return self.low[view] + self.random.below(1 - self.low[view ^ 1] - self.low[view])
        return self.values.items[view] + 1 if draw == 1 else self.low[view]

    def _assign(self, view: int, value: int) -> None:
        value = min(max(value, self.low[view]), -self.low[view ^ 1])
        self.values.items[view], self.values.items[view ^ 1] = value, -value

    def _report(self, author: Propagator, fault: str, view: int, bound: int) -> None:
        reason: list[tuple[int, int]] = []
        for k in range(self.trail.reason_size):
            reason.append((self.trail.reason_view[k], self.trail.reason_bound[k]))
        raise AssertionError(f"{type(author).__name__} infers {(view, bound)}, but its reason {reason} {fault}")
