# kernel
"""Sums under a condition: when a literal holds, Σ weight · view ≤ limit, with positive weights."""

from __future__ import annotations

from ...filters.arrays import Ints, ints
from .trail import Trail

TERM: int = 5
EXCEEDED: int = 6


class Sums:
    trail: Trail
    first: Ints  # where the terms of each sum begin
    view: Ints
    weight: Ints
    owner: Ints
    limit: Ints
    guard: Ints  # two entries for each sum

    def __init__(self, trail: Trail, first: Ints, view: Ints, weight: Ints, limit: Ints, guard: Ints) -> None:
        self.trail = trail
        self.first = first
        self.view = view
        self.weight = weight
        self.limit = limit
        self.guard = guard
        self.owner = ints(len(view))
        for row in range(len(limit) - 1):
            for term in range(first[row], first[row + 1]):
                self.owner[term] = row

    def slack(self, row: int) -> int:
        """What the limit leaves when each term is at its least."""
        trail = self.trail
        spare = self.limit[row]
        for term in range(self.first[row], self.first[row + 1]):
            spare -= self.weight[term] * trail.low[self.view[term]]
        trail.work += 2 + self.first[row + 1] - self.first[row]
        return spare

    def propagate(self, row: int) -> bool:
        trail = self.trail
        guard, bound = self.guard[2 * row], self.guard[2 * row + 1]
        if -trail.low[guard ^ 1] < bound:
            return True
        spare = self.slack(row)
        if spare < 0:
            return trail.set(guard ^ 1, 1 - bound, EXCEEDED, row)
        if trail.low[guard] >= bound:
            for term in range(self.first[row], self.first[row + 1]):
                view = self.view[term]
                if (-trail.low[view ^ 1] - trail.low[view]) * self.weight[term] > spare:
                    trail.set(view ^ 1, -trail.low[view] - spare // self.weight[term], TERM, term)
        return True

    def explain(self, kind: int, data: int, bound: int, moment: int) -> None:
        """The bounds of the other terms, each weakened as far as the sum allows."""
        trail = self.trail
        row, pushed = data, -1
        excess = 0
        if kind == TERM:
            row, pushed = self.owner[data], data
            excess = self.weight[pushed] * (1 - bound)
            trail.because(self.guard[2 * row], self.guard[2 * row + 1])
        excess -= self.limit[row] + 1
        for term in range(self.first[row], self.first[row + 1]):
            if term != pushed:
                excess += self.weight[term] * trail.low_before(self.view[term], moment)
        trail.work += 2 * (self.first[row + 1] - self.first[row])
        for term in range(self.first[row], self.first[row + 1]):
            view = self.view[term]
            if term != pushed and trail.low[view] > trail.root[view]:
                needed = trail.low_before(view, moment)
                relief = min(needed - trail.root[view], excess // self.weight[term])
                excess -= relief * self.weight[term]
                trail.because(view, needed - relief)
