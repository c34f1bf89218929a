# kernel
"""Refutes a cycle of differences and sums, round which the bounds would creep for as long as the horizon lets them.

Each such rule says Σ weight · view ≤ limit. Going back along the trail, we add up the rules that moved one
another's bounds, so that each view that was moved cancels. Where the cycle closes, the view that we began
with cancels too, and what is left no longer depends on how far the bounds have crept.
"""

from __future__ import annotations

from ...filters.arrays import Ints, ints
from ...filters.vector import Vector
from .propagators.base import AT_ONCE, Inequality, Propagator
from .trail import Trail

REACH: int = 300  # entries for each view, beyond which a conflict is not followed back
ROOM: int = 2**60  # for each product, so that no sum overflows


class Cycles(Propagator):
    """The total of the rules so far is kept as its weights and its slack: limit − Σ weight · lower bound.

    Nothing wakes it. It is a propagator so that it can be the author of a conflict, with that total as its constraint.
    """

    authors: list[Propagator]
    rule: Inequality  # the one being added
    weight: Ints  # by view; of the two views of a variable, one at most has any
    terms: Ints  # the views that have a weight
    place: Ints  # of each view in `terms`
    count: int
    slack: int
    overflowed: bool
    guard_views: Vector  # the conditions of the rules
    guard_bounds: Vector
    held: Ints  # by view: the last attempt in which its bound came from another kind of rule
    attempts: int
    latest: int  # the entries that `refutes` last got
    oldest: int

    def __init__(self, trail: Trail, authors: list[Propagator]) -> None:
        Propagator.__init__(self, trail, AT_ONCE)
        self.authors = authors
        self.rule = Inequality()
        self.weight = ints(trail.views)
        self.terms = ints(trail.views)
        self.place = ints(trail.views)
        self.held = ints(trail.views)
        self.guard_views = Vector()
        self.guard_bounds = Vector()
        self.count = self.slack = self.attempts = self.latest = self.oldest = 0
        self.overflowed = False

    def refutes(self, latest: int, oldest: int) -> bool:
        """Whether the rule of the latest entry, with those behind it back to the oldest, contradicts the bounds."""
        if not self._read_rule(self.trail.author[latest], self.trail.data[latest]):
            return False
        self.latest, self.oldest = latest, oldest
        self._begin()
        return self._go_back(latest, oldest, True)

    def restates_conflict(self) -> bool:
        """Whether the rule that failed, with all the rules behind it, still contradicts the bounds.

        Then more may cancel than in the conflict's own reason, which is left as it was if not.
        """
        trail = self.trail
        oldest = max(trail.size - REACH * trail.views, 0)
        if trail.failed_author == self.number:
            self._read_rule(trail.author[self.latest], trail.data[self.latest])
            self._begin()
            return self._go_back(self.latest, oldest, False) or self.refutes(self.latest, self.oldest)
        if self._read_rule(trail.failed_author, trail.failed_data):
            self._begin()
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
            if self._read_rule(trail.author[entry], trail.data[entry]):
                self._cancel(view)
                trail.heed()
            else:
                self.held[view] = self.attempts
        return self.slack < 0 and not self.overflowed

    def violation(self, values: Vector) -> int:
        for k in range(self.guard_views.size):
            if values.items[self.guard_views.items[k]] < self.guard_bounds.items[k]:
                return 0
        excess = -self.slack
        for k in range(self.count):
            view = self.terms[k]
            excess += self.weight[view] * (values.items[view] - self.trail.low[view])
        return max(excess, 0)

    def watches(self) -> list[int]:
        guards: list[int] = [self.guard_views.items[k] for k in range(self.guard_views.size)]
        return guards + [self.terms[k] for k in range(self.count)]

    def explain(self, data: int, view: int, bound: int, moment: int) -> None:
        """The conditions of the rules, and the bounds of the terms that are left, weakened as far as they can be."""
        trail = self.trail
        for k in range(self.guard_views.size):
            trail.because(self.guard_views.items[k], self.guard_bounds.items[k])
        excess = -self.slack - 1
        for k in range(self.count):
            term = self.terms[k]
            relief = min(trail.low[term] - trail.root[term], excess // self.weight[term])
            excess -= relief * self.weight[term]
            trail.because(term, trail.low[term] - relief)

    def _read_rule(self, author: int, data: int) -> bool:
        """Whether an inference came from an inequality that is in force."""
        rule = self.rule
        return self.authors[author].linear_rule(data, rule) and self.trail.low[rule.guard_view] >= rule.guard_bound

    def _begin(self) -> None:
        for k in range(self.count):
            self.weight[self.terms[k]] = 0
        self.count = self.slack = 0
        self.guard_views.clear()
        self.guard_bounds.clear()
        self.overflowed = False
        self.attempts += 1
        self._add_rule(1)

    def _cancel(self, view: int) -> None:
        """Adds the rule that raised this view, as many times as it takes to cancel the view."""
        rule = self.rule
        ours, theirs = self.weight[view], 1
        for k in range(rule.views.size):
            if rule.views.items[k] == view ^ 1:
                theirs = rule.weights.items[k]
        common = self._divisor(ours, theirs)
        if theirs > common:
            self.slack = self._product(self.slack, theirs // common)
            for k in range(self.count):
                self.weight[self.terms[k]] = self._product(self.weight[self.terms[k]], theirs // common)
            self.trail.work += self.count
        if not self.overflowed:
            self._add_rule(ours // common)
        if not self.overflowed:
            self._round_down()

    def _add_rule(self, factor: int) -> None:
        rule = self.rule
        self.guard_views.push(rule.guard_view)
        self.guard_bounds.push(rule.guard_bound)
        slack = rule.limit
        for k in range(rule.views.size):
            slack -= rule.weights.items[k] * self.trail.low[rule.views.items[k]]
        self._add_slack(slack, factor)
        for k in range(rule.views.size):
            self._add_term(rule.views.items[k], self._product(rule.weights.items[k], factor))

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
