# kernel
"""A linear inequality under a condition: when the guard holds, Σ weight · view ≤ limit, with positive weights."""

from __future__ import annotations

from ....filters.arrays import Ints
from ....filters.vector import Vector
from ..trail import Trail
from .base import CHEAP, Inequality, Propagator


class Sum(Propagator):
    """The data of an inference is the term that it bounds, or `count` when it rules out the guard."""

    count: int
    view: Ints
    weight: Ints
    limit: int
    guard_view: int
    guard_bound: int

    def __init__(self, trail: Trail, views: Ints, weights: Ints, limit: int, guard: tuple[int, int]) -> None:
        Propagator.__init__(self, trail, CHEAP)
        self.count = len(views) - 1
        self.view = views
        self.weight = weights
        self.limit = limit
        self.guard_view, self.guard_bound = guard

    def violation(self, values: Vector) -> int:
        if values.items[self.guard_view] < self.guard_bound:
            return 0
        total = 0
        for term in range(self.count):
            total += self.weight[term] * values.items[self.view[term]]
        return max(total - self.limit, 0)

    def watches(self) -> list[int]:
        return [self.guard_view] + [self.view[term] for term in range(self.count)]

    def propagate(self) -> bool:
        trail = self.trail
        if -trail.low[self.guard_view ^ 1] < self.guard_bound:
            return True
        slack = self.limit
        for term in range(self.count):
            slack -= self.weight[term] * trail.low[self.view[term]]
        trail.work += 2 + self.count
        if slack < 0:
            return trail.set(self.guard_view ^ 1, 1 - self.guard_bound, self.number, self.count)
        if trail.low[self.guard_view] >= self.guard_bound:
            for term in range(self.count):
                view = self.view[term]
                if (-trail.low[view ^ 1] - trail.low[view]) * self.weight[term] > slack:
                    trail.set(view ^ 1, -trail.low[view] - slack // self.weight[term], self.number, term)
        return True

    def explain(self, data: int, view: int, bound: int, moment: int) -> None:
        """The bounds of the other terms, each weakened as far as the sum allows."""
        trail = self.trail
        excess = -self.limit - 1
        if data < self.count:
            excess += self.weight[data] * (1 - bound)
            trail.because(self.guard_view, self.guard_bound)
        for term in range(self.count):
            if term != data:
                excess += self.weight[term] * trail.low_before(self.view[term], moment)
        trail.work += 2 * self.count
        for term in range(self.count):
            other = self.view[term]
            if term != data and trail.low[other] > trail.root[other]:
                needed = trail.low_before(other, moment)
                relief = min(needed - trail.root[other], excess // self.weight[term])
                excess -= relief * self.weight[term]
                trail.because(other, needed - relief)

    def linear_rule(self, data: int, rule: Inequality) -> bool:
        rule.begin(self.guard_view, self.guard_bound, self.limit)
        for term in range(self.count):
            rule.add(self.view[term], self.weight[term])
        return True
