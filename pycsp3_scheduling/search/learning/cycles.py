# kernel
"""Refutes a cycle of differences and sums, round which the bounds would creep for as long as the horizon lets them.

Each such rule says Σ weight · view ≤ limit. Going back along the trail, we add up the rules that moved one
another's bounds, so that each view that was moved cancels. Where the cycle closes, the view that we began
with cancels too, and what is left no longer depends on how far the bounds have crept.
"""

from __future__ import annotations

from ...filters.arrays import Ints, ints
from .edges import Edges
from .sums import Sums
from .trail import Trail

PUSH: int = 2
CYCLE: int = 4
TERM: int = 5
EXCEEDED: int = 6
REACH: int = 300  # entries for each view, beyond which a conflict is not followed back
ROOM: int = 2**60  # for each product, so that no sum overflows


class Cycles:
    """The total of the rules so far is kept as its weights and its slack: limit − Σ weight · lower bound."""

    trail: Trail
    edges: Edges
    sums: Sums
    weight: Ints  # by view; of the two views of a variable, one at most has any
    terms: Ints  # the views that have a weight
    place: Ints  # of each view in `terms`
    count: int
    slack: int
    overflowed: bool
    guards: Ints  # the conditions of the rules, two entries each
    guards_used: int
    held: Ints  # by view: the last attempt in which its bound came from another kind of rule
    attempts: int
    latest: int  # the entries that `refutes` last got
    oldest: int

    def __init__(self, edges: Edges, sums: Sums) -> None:
        self.trail = edges.trail
        self.edges = edges
        self.sums = sums
        views = self.trail.views
        self.weight = ints(views)
        self.terms = ints(views)
        self.place = ints(views)
        self.held = ints(views)
        self.guards = ints(64)
        self.count = self.slack = self.guards_used = self.attempts = self.latest = self.oldest = 0
        self.overflowed = False

    def refutes(self, latest: int, oldest: int) -> bool:
        """Whether the rule of the latest entry, with those behind it back to the oldest, contradicts the bounds."""
        if not self._is_linear(latest):
            return False
        self.latest, self.oldest = latest, oldest
        self._begin(self.trail.kind[latest], self.trail.data[latest])
        return self._go_back(latest, oldest, True)

    def restates_conflict(self) -> bool:
        """Whether the rule that failed, with all the rules behind it, still contradicts the bounds.

        Then more may cancel than in the conflict's own reason, which is left as it was if not.
        """
        trail = self.trail
        oldest = max(trail.size - REACH * trail.views, 0)
        if trail.failed_kind == CYCLE:
            self._begin(trail.kind[self.latest], trail.data[self.latest])
            return self._go_back(self.latest, oldest, False) or self.refutes(self.latest, self.oldest)
        if trail.failed_kind == PUSH or trail.failed_kind == EXCEEDED:
            self._begin(trail.failed_kind, trail.failed_data)
            return self._go_back(trail.size, oldest, False)
        return False

    def _go_back(self, entry: int, oldest: int, until_refuted: bool) -> bool:
        trail = self.trail
        while entry > oldest and not self.overflowed and not (until_refuted and self.slack < 0):
            entry -= 1
            view = trail.view[entry]
            trail.work += 1
            if self.weight[view] == 0 or self.held[view] == self.attempts:
                continue
            if self._is_linear(entry):
                self._cancel(entry)
                trail.heed()
            else:
                self.held[view] = self.attempts
        return self.slack < 0 and not self.overflowed

    def explain(self) -> None:
        """The conditions of the rules, and the bounds of the terms that are left, weakened as far as they can be."""
        trail = self.trail
        for k in range(0, self.guards_used, 2):
            trail.because(self.guards[k], self.guards[k + 1])
        excess = -self.slack - 1
        for k in range(self.count):
            view = self.terms[k]
            relief = min(trail.low[view] - trail.root[view], excess // self.weight[view])
            excess -= relief * self.weight[view]
            trail.because(view, trail.low[view] - relief)

    def _is_linear(self, entry: int) -> bool:
        return self.trail.kind[entry] == PUSH or self.trail.kind[entry] == TERM

    def _begin(self, kind: int, data: int) -> None:
        for k in range(self.count):
            self.weight[self.terms[k]] = 0
        self.count = self.slack = self.guards_used = 0
        self.overflowed = False
        self.attempts += 1
        self._add_rule(kind, data, 1)

    def _cancel(self, entry: int) -> None:
        """Adds the entry's rule as many times as it takes to cancel the entry's view."""
        trail = self.trail
        ours = self.weight[trail.view[entry]]
        theirs = self.sums.weight[trail.data[entry]] if trail.kind[entry] == TERM else 1
        common = self._divisor(ours, theirs)
        if theirs > common:
            self.slack = self._product(self.slack, theirs // common)
            for k in range(self.count):
                self.weight[self.terms[k]] = self._product(self.weight[self.terms[k]], theirs // common)
            trail.work += self.count
        if not self.overflowed:
            self._add_rule(trail.kind[entry], trail.data[entry], ours // common)
        if not self.overflowed:
            self._round_down()

    def _add_rule(self, kind: int, data: int, factor: int) -> None:
        trail, edges, sums = self.trail, self.edges, self.sums
        if kind == PUSH:
            edge = data
            source, target = edges.source(edge), edges.target(edge)
            self._add_guard(edges.guard(edge), edges.guard_bound(edge))
            self._add_slack(-edges.lag(edge) - trail.low[source] - trail.low[target ^ 1], factor)
            self._add_term(source, factor)
            self._add_term(target ^ 1, factor)
        else:
            row = sums.owner[data] if kind == TERM else data
            self._add_guard(sums.guard[2 * row], sums.guard[2 * row + 1])
            self._add_slack(sums.slack(row), factor)
            for term in range(sums.first[row], sums.first[row + 1]):
                self._add_term(sums.view[term], self._product(sums.weight[term], factor))

    def _add_guard(self, view: int, bound: int) -> None:
        if self.guards_used + 2 >= len(self.guards):
            self.guards = self.trail.wider(self.guards, self.guards_used, 2 * self.guards_used)
        self.guards[self.guards_used], self.guards[self.guards_used + 1] = view, bound
        self.guards_used += 2

    def _add_slack(self, amount: int, factor: int) -> None:
        self.slack = self._product(self.slack + self._product(amount, factor), 1)

    def _add_term(self, view: int, weight: int) -> None:
        """As far as x and −x cancel, the width of x no longer counts as slack."""
        trail = self.trail
        trail.work += 6
        cancelled = min(weight, self.weight[view ^ 1])
        if cancelled:
            self._add_slack(trail.low[view] + trail.low[view ^ 1], cancelled)
            self.weight[view ^ 1] -= cancelled
            if self.weight[view ^ 1] == 0:
                self.count -= 1
                moved = self.terms[self.count]
                self.terms[self.place[view ^ 1]], self.place[moved] = moved, self.place[view ^ 1]
        if weight > cancelled:
            if self.weight[view] == 0:
                self.terms[self.count], self.place[view] = view, self.count
                self.count += 1
            self.weight[view] = self._product(self.weight[view] + weight - cancelled, 1)

    def _round_down(self) -> None:
        """Divides by the common divisor of the weights. The variables are whole, so the remainder is lost."""
        common = k = 0
        while k < self.count and common != 1:
            common = self._divisor(self.weight[self.terms[k]], common)
            k += 1
        self.trail.work += k
        if common > 1:
            self.slack //= common
            for k in range(self.count):
                self.weight[self.terms[k]] = self.weight[self.terms[k]] // common

    def _product(self, amount: int, factor: int) -> int:
        """The factor is positive. A product that is too large spoils the attempt, and is given as 1."""
        if abs(amount) > (ROOM if factor == 1 else ROOM // factor):
            self.overflowed = True
            return 1
        return amount * factor

    def _divisor(self, a: int, b: int) -> int:
        while b:
            a, b = b, a % b
        return a
