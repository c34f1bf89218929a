"""The stretch of a sequence that a cut-out can reorder, and what its neighbour leaves become."""

from __future__ import annotations

from dataclasses import replace
from itertools import pairwise

from ....problem.expression import Expr, choice, plus
from ....problem.model import Formula, Sequence
from .frame import Frame


class Stretch:
    """The free members, the background among them, and one guard on each side, which no free member can pass.

    The `head` and the `tail` of the order stay outside. The background keeps its order.
    """

    def __init__(self, frame: Frame, original: int, number: int) -> None:
        self.frame, self.number = frame, number
        self._rules = frame.index.no_overlaps.get(original, [])
        self._positions = frame.index.positions[original]
        whole, order = frame.problem.sequences[original], frame.solution.orders[original]
        first, last = (0, len(order)) if original in frame.index.whole_sequences else self._limits(whole, order)
        self.head, self.tail, self._order = order[:first], order[last:], order[first:last]
        inside = dict.fromkeys(self._order)
        self.members = [*self._order, *(i for i in whole.members if i in frame.free and i not in inside)]
        self.position_of = {i: k for k, i in enumerate(self.members)}
        self._in_head = dict.fromkeys(self.head)
        types = tuple(whole.types[self._positions[i]] for i in self.members)
        self.sequence = Sequence(whole.name, tuple(map(frame.copy, self.members)), types, whole.hidden)
        frame.constraints += [replace(rule, sequence=number) for rule in self._rules]
        self._keep_background_in_order()

    def _limits(self, whole: Sequence, order: tuple[int, ...]) -> tuple[int, int]:
        """The positions in the order of the first guard, and of what follows the second."""
        frame = self.frame
        lo, hi = frame.zone(whole.members) or (0, 0)
        hi += frame.reach
        # A setup that binds all later members reaches beyond the guard.
        margin = max((max(map(max, r.transitions)) for r in self._rules if r.transitions and not r.direct), default=0)
        first = 0
        while first < len(order) and not frame.moves(order[first]):
            start, end, _ = frame.placement(order[first])
            if end + margin > lo or start >= lo:
                break
            first += 1
        last = len(order)
        while last > first and order[last - 1] not in frame.free:
            start, end, _ = frame.placement(order[last - 1])
            if start - margin < hi or end <= hi:
                break
            last -= 1
        first, last = max(first - 1, 0), min(last + 1, len(order))
        if any(rule.zero_ignored for rule in self._rules):  # then a guard of length 0 would stand for nothing
            while first > 0 and not self._lasts(order[first]):
                first -= 1
            while last < len(order) and not self._lasts(order[last - 1]):
                last += 1
        return first, last

    def _lasts(self, i: int) -> bool:
        placed = self.frame.placement(i)
        return placed.end > placed.start

    def _keep_background_in_order(self) -> None:
        frame = self.frame
        for a, b in pairwise(i for i in self._order if i not in frame.free):
            first, second = frame.placement(a), frame.placement(b)
            is_told_by_time = first.end <= second.start and first.start < second.end
            if is_told_by_time and (a in frame.trailing) == (b in frame.trailing):
                continue
            if self._rules and self._lasts(a) and self._lasts(b):
                frame.require_lag(("end", frame.copy(a)), ("start", frame.copy(b)), 0)
            else:
                frame.constraints.append(Formula(("precedes", self.number, self.position_of[a], self.position_of[b])))

    def order(self) -> tuple[int, ...]:
        """That of the solution, in the cut-out."""
        return tuple(map(self.frame.copy, self._order))

    def spliced(self, order: tuple[int, ...]) -> tuple[int, ...]:
        original = dict(zip(self.sequence.members, self.members, strict=True))
        return *self.head, *(original[k] for k in order), *self.tail

    def decides(self, side: str, i: int) -> bool:
        """Whether the cut-out decides the member's neighbour on the side "next" or "prev"."""
        if i not in self.position_of:
            return False
        if side == "next":
            return not (self.tail and i == self._order[-1])
        return not (self.head and i == self._order[0])

    def original_positions(self) -> list[int]:
        """For each value of a neighbour leaf in the cut-out, its value in the whole problem."""
        return [*(self._positions[i] for i in self.members), len(self._positions)]

    def rank(self, i: int) -> Expr:
        if i not in self.position_of:
            return -1
        return choice(self._presence(i), plus(("rank", self.number, self.position_of[i]), len(self.head)), -1)

    def precedes(self, a: int, b: int) -> Expr:
        """Of two members, of which one at least is free."""
        if not self.frame.exists(a) or not self.frame.exists(b):
            return 0
        if a not in self.position_of:
            return self._presence(b) if a in self._in_head else 0
        if b not in self.position_of:
            return 0 if b in self._in_head else self._presence(a)
        return "precedes", self.number, self.position_of[a], self.position_of[b]

    def _presence(self, i: int) -> Expr:
        k = self.frame.copy(i)
        return ("presence", k) if self.frame.intervals[k].optional else 1
