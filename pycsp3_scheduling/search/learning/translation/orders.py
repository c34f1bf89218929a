"""The order of the members of a sequence: who precedes whom, the neighbours and the ranks."""

from __future__ import annotations

from collections.abc import Sequence
from functools import cached_property
from itertools import combinations

from ....filters.arrays import Ints
from ....problem.deadline import watched
from ....problem.model import Matrix
from ....problem.structure import NO_INTERVAL
from ..builder import FALSE, TRUE, Linear, Literal, Shifted, as_value, combine, constant, holds, negated, shifted_value
from ..propagators.disjunctive import NO_SHARING, Setups
from ..propagators.successors import Successors
from .pairs import Pairs, Slot, open_pairs


class Order:
    """Members are named by their position in `slots`, and `count` stands for no neighbour.

    Where time does not settle the order of two members, their tie-breaks do. That keeps the order free of circles.
    """

    def __init__(self, pairs: Pairs, slots: Sequence[Slot], tied: Sequence[int]) -> None:
        self.pairs, self.logic, self.builder = pairs, pairs.logic, pairs.builder
        self.slots, self.count = slots, len(slots)
        self.ties: dict[int, Shifted] = {}
        if len(tied) > 1:
            self.ties = {k: self.builder.view(self.builder.variable(0, len(tied) - 1, passive=True)) for k in tied}
        self._precedes: dict[tuple[int, int], Literal] = {}
        self._values: dict[tuple[str, int], Linear] = {}

    def _record(self, a: int, b: int, first: Literal, second: Literal) -> None:
        if a in self.ties and b in self.ties:
            self.builder.difference(self.ties[a], self.ties[b], 1, first)
            self.builder.difference(self.ties[b], self.ties[a], 1, second)
        self._precedes[a, b], self._precedes[b, a] = first, second

    def precedes(self, a: int, b: int) -> Literal:
        return self._precedes[a, b] if a != b else FALSE

    def _possible_links(self) -> list[tuple[int, int]] | None:
        """The pairs that may be neighbours, or None if they are too many for a literal each."""
        return [(a, b) for a in range(self.count) for b in range(self.count) if a != b]

    @cached_property
    def links(self) -> tuple[list[dict[int, Literal]], list[dict[int, Literal]]] | None:
        """For each member, the literal of each successor; and that of each predecessor."""
        if (possible := self._possible_links()) is None:
            return None
        builder, none = self.builder, self.count
        nexts: list[dict[int, Literal]] = [{} for _ in range(none + 1)]
        previous: list[dict[int, Literal]] = [{} for _ in range(none + 1)]
        for a, b in watched(possible):
            if (ordered := builder.settled(self.precedes(a, b))) != FALSE:
                nexts[a][b] = previous[b][a] = builder.boolean()
                builder.implies(nexts[a][b], ordered)
        presences = [slot.present for slot in self.slots]
        for k, present in enumerate(presences):
            if present != FALSE:
                nexts[k][none] = previous[none][k] = builder.boolean()
                nexts[none][k] = previous[k][none] = builder.boolean()
        for k, present in enumerate([*presences, self.logic.any_of(presences)]):
            self.logic.exactly(1, list(nexts[k].values()), present)
            self.logic.exactly(1, list(previous[k].values()), present)
        return nexts, previous

    def predecessor_links(self) -> list[dict[int, Literal]]:
        """Those of each member, if anything has asked for links."""
        made = vars(self).get("links")
        return made[1][: self.count] if made else []

    def options(self, kind: str, k: int) -> dict[int, Literal] | None:
        """The literal of each value of "next" or "prev"."""
        if self.links is None:
            return None
        nexts, previous = self.links
        return {**(nexts if kind == "next" else previous)[k], k: negated(self.slots[k].present)}

    def value(self, kind: str, k: int) -> Linear:
        """Of the leaf "next", "prev" or "rank"."""
        if (kind, k) not in self._values:
            self._values[kind, k] = self._new_value(kind, k)
        return self._values[kind, k]

    def _new_value(self, kind: str, k: int) -> Linear:
        logic = self.logic
        if kind == "rank":
            earlier = combine((logic.number(self.precedes(other, k)), 1) for other in range(self.count))
            return earlier.plus(logic.number(negated(self.slots[k].present)), -1)
        return logic.cases([(test, constant(other)) for other, test in (self.options(kind, k) or {}).items()])

    def finish(self) -> None:
        """Called when all formulas have been read."""

    def in_solution(self, values: Ints) -> list[int]:
        present = [k for k, slot in enumerate(self.slots) if holds(slot.present, values)]
        return sorted(present, key=lambda k: self._sort_key(k, values))

    def _sort_key(self, k: int, values: Ints) -> tuple[int, ...]:
        return (shifted_value(self.ties.get(k, (0, 0)), values),)


class LooseOrder(Order):
    """Members may overlap. The order only has to agree with time."""

    def __init__(self, pairs: Pairs, slots: Sequence[Slot]) -> None:
        super().__init__(pairs, slots, range(len(slots)))
        self.builder.reserve(4 * self.count**2)
        for a, b in watched(combinations(range(self.count), 2)):
            first, second = pairs.choice(slots[a], slots[b]), pairs.choice(slots[a], slots[b])
            self.builder.clause([negated(slots[a].present), negated(slots[b].present), first, second])
            self.builder.implies(first, negated(second))
            self._record(a, b, first, second)
            forwards, backwards = self._ends_before(a, b), self._ends_before(b, a)
            self.builder.clause([negated(first), negated(backwards), forwards])
            self.builder.clause([negated(second), negated(forwards), backwards])

    def _ends_before(self, a: int, b: int) -> Literal:
        tasks = self.pairs.intervals.tasks
        return self.logic.at_most(tasks[self.slots[a].interval].end, tasks[self.slots[b].interval].start)


class MachineOrder(Order):
    """Members do not overlap, so time settles the order, but for those of length 0 at one instant."""

    def __init__(self, pairs: Pairs, slots: Sequence[Slot]) -> None:
        super().__init__(pairs, slots, [k for k, slot in enumerate(slots) if not slot.lasts and slot.present != FALSE])
        self._by_propagator: dict[str, list[Linear]] = {}  # the values of each kind of leaf
        self._setups: list[tuple[Sequence[int], Matrix]] = []  # between neighbours, for the propagator

    def separate(self, kinds: Sequence[int], gaps: Matrix) -> None:
        """All pairs keep the gap between their kinds; with no gaps, they do not overlap."""
        slots, parent = self.slots, self.pairs.intervals.parent
        reach = max(map(max, gaps), default=0)
        members: Sequence[int] = range(self.count)
        if not self.pairs.affords(slots, reach):
            self.pairs.disjunctive(slots, [(0, kind) for kind in kinds], gaps, NO_SHARING)
            members = list(self.ties) if gaps else []  # the propagator does not see the tie-breaks
            self._exclude_fellow_guests()
        mains = [parent.get(slot.interval) for slot in slots]
        hosts = [NO_INTERVAL if gaps else self.pairs.busy_host(slot) for slot in slots]
        for first, second in open_pairs([slots[k] for k in members], reach):
            a, b = members[first], members[second]
            if mains[a] is not None and mains[a] == mains[b]:  # two modes of one task are never both present
                continue
            if gaps:
                self._order(a, b, gaps[kinds[a]][kinds[b]], gaps[kinds[b]][kinds[a]])
            elif hosts[a] != NO_INTERVAL and hosts[b] != NO_INTERVAL:
                self.pairs.order_by_hosts(slots[a], slots[b], hosts[a], hosts[b])
            else:
                self._order(a, b, 0, 0)

    def _exclude_fellow_guests(self) -> None:
        """Guests of one host run at the same time, which the propagator would only notice once that is known."""
        intervals = self.pairs.intervals
        by_root: dict[int, list[Slot]] = {}
        for slot in self.slots:
            if slot.lasts and slot.interval != NO_INTERVAL:
                by_root.setdefault(intervals.root(slot.interval), []).append(slot)
        for fellows in by_root.values():
            if len(fellows) > 1:
                self.builder.at_most_zero(combine((self.logic.number(slot.present), 1) for slot in fellows).plus(-1))

    def _order(self, a: int, b: int, there: int, back: int) -> None:
        if (a, b) in self._precedes:
            self.builder.difference(self.slots[a].end, self.slots[b].start, there, self._precedes[a, b])
            self.builder.difference(self.slots[b].end, self.slots[a].start, back, self._precedes[b, a])
        else:
            self._record(a, b, *self.pairs.order(self.slots[a], self.slots[b], there, back))

    def separate_neighbours(self, kinds: Sequence[int], gaps: Matrix, implied: Matrix) -> None:
        """Neighbours keep the gap between their kinds. All pairs keep the `implied` one already."""
        self.pairs.wish_for(self.slots, [(0, kind) for kind in kinds], gaps, NO_SHARING)
        if self.links is None:
            self._setups.append((kinds, gaps))
            return
        for a, slot in enumerate(self.slots):
            for b, link in self.links[0][a].items():
                if b < self.count and gaps[kinds[a]][kinds[b]] > implied[kinds[a]][kinds[b]]:
                    self.builder.difference(slot.end, self.slots[b].start, gaps[kinds[a]][kinds[b]], link)

    def precedes(self, a: int, b: int) -> Literal:
        if a != b and (a, b) not in self._precedes:
            self.builder.reserve(1)
            self._order(a, b, 0, 0)
        return super().precedes(a, b)

    def _possible_links(self) -> list[tuple[int, int]] | None:
        slots = self.slots
        members = [k for k, slot in enumerate(slots) if slot.present != FALSE]
        sure = [slot for slot in slots if slot.present == TRUE]
        links: list[tuple[int, int]] = []
        for a in watched(members):
            slot = slots[a]
            # The successor starts no later than any task that surely follows.
            limit = min(
                (x.latest_start for x in sure if x.earliest_end > slot.latest_start and x is not slot), default=None
            )
            for b in members:
                in_time = limit is None or slots[b].earliest_start <= limit
                if a != b and in_time and slot.earliest_end <= slots[b].latest_start:
                    links.append((a, b))
            if len(links) > self.pairs.allowance * self.count:
                return None
        return links

    def _new_value(self, kind: str, k: int) -> Linear:
        if self.count <= self.pairs.allowance if kind == "rank" else self.links is not None:
            return super()._new_value(kind, k)
        if kind not in self._by_propagator:
            lo, hi = (-1, self.count - 1) if kind == "rank" else (0, self.count)
            self._by_propagator[kind] = [self.builder.variable(lo, hi, passive=True) for _ in self.slots]
        return self._by_propagator[kind][k]

    def finish(self) -> None:
        if self._by_propagator and not self._setups:
            self._setups.append(([0] * self.count, ()))
        ties = [self.ties.get(k, (0, 0)) for k in range(self.count)]
        outputs = [list(map(self.builder.view, self._by_propagator.get(kind, ()))) for kind in ("next", "prev", "rank")]
        for kinds, gaps in self._setups:
            self.builder.post(Successors, *slot_columns(self.slots), ties, kinds, Setups(gaps), False, *outputs)

    def _sort_key(self, k: int, values: Ints) -> tuple[int, ...]:
        slot = self.slots[k]
        return shifted_value(slot.start, values), shifted_value(slot.end, values), *super()._sort_key(k, values)


def slot_columns(slots: Sequence[Slot]) -> tuple[list[Shifted], list[Shifted], list[Shifted]]:
    """The presences, the starts and the ends, as a propagator takes them."""
    return [as_value(slot.present) for slot in slots], [slot.start for slot in slots], [slot.end for slot in slots]
