"""The pairs of a machine's members, with the setups between them."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace
from functools import cached_property
from itertools import combinations, permutations

from ..problem.expression import Expr, all_of, any_of, implies, negation, plus
from ..problem.model import NoOverlap
from ..problem.structure import is_triangular
from . import detours
from .conditionals import AtMost, post_either, post_if
from .encoding import Encoding
from .forerunners import Forerunners
from .intervals import Task
from .orders import FORWARD, Timing


class Pairs:
    def __init__(self, encoding: Encoding) -> None:
        self.encoding, self.writer = encoding, encoding.writer

    def suffice(self, rule: NoOverlap) -> bool:
        """Whether the machine does best without a global. Setups need pairs or links anyway, which say it all."""
        if self.encoding.no_overlap != "auto" or rule.transitions is None:
            return False
        if not self._follows_neighbours(rule) or self._few_detours(rule):
            return not self._may_tie(rule)
        # Only the `noOverlap` of mandatory tasks pays beside the links: a `cumulative` slows both solvers down.
        is_plain = all(self.encoding.presence(i) == 1 and not self.may_be_empty(i) for i in self.members(rule))
        return self._is_chained(rule) and not is_plain

    def _is_chained(self, rule: NoOverlap) -> bool:
        """Whether the links between neighbours say all that the machine does."""
        return not self._passes_over_some(rule) and self.encoding.order(rule.sequence).keeps_apart

    def post(self, rule: NoOverlap, *, everything: bool) -> None:
        """With `everything`, all of the rule; else only what a global on the members leaves open."""
        if rule.transitions is not None and self._follows_neighbours(rule):
            if found := self._few_detours(rule):
                self._post_with_detours(rule, found)
                return
            for counts, gap in self._by_neighbours(rule):
                post_if(self.writer, [counts], gap)
            if self._is_chained(rule):
                return
            rule = replace(rule, transitions=None)
        elif rule.transitions is not None and self._may_tie(rule):
            for part in self._by_ranks(rule):
                self.writer.post(part)
            rule = replace(rule, transitions=None)
        self._post_pairs(rule, self.members(rule), everything)

    def formula(self, rule: NoOverlap) -> Expr:
        members = self.members(rule)
        self.encoding.instance.reserve(len(members) ** 2, f"a no-overlap of {len(members)} tasks inside an expression")
        pairs = [self._apart(replace(rule, transitions=None), i, j) for i, j in combinations(members, 2)]
        if not rule.transitions:
            return all_of(pairs)
        if not rule.direct:
            return all_of([*pairs, *self._by_ranks(rule)])
        if self._passes_over_some(rule):
            raise ValueError(
                f"{rule.origin.text} cannot stand inside an expression with both is_direct and zero_ignored"
            )
        return all_of([*pairs, *(implies([counts], gap.test) for counts, gap in self._by_neighbours(rule))])

    def members(self, rule: NoOverlap) -> list[int]:
        encoding = self.encoding
        members = [i for i in encoding.problem.sequences[rule.sequence].members if encoding.presence(i) != 0]
        return [i for i in members if encoding.reduction.lengths[i][1] > 0] if rule.zero_ignored else members

    def may_be_empty(self, i: int) -> bool:
        return self.encoding.reduction.lengths[i][0] == 0

    def _may_tie(self, rule: NoOverlap) -> bool:
        """Whether time may leave the order of two members open."""
        return not rule.zero_ignored and sum(map(self.may_be_empty, self.members(rule))) > 1

    def _follows_neighbours(self, rule: NoOverlap) -> bool:
        """Whether the setups are stated between neighbours, because they must be or those are there anyway."""
        encoding, members = self.encoding, self.members(rule)
        if self._may_tie(rule):
            return rule.direct
        order = encoding.orders.get(rule.sequence)
        has_neighbours = order is not None and bool(order.chains) and not self._passes_over_some(rule)
        if not rule.direct and not has_neighbours:
            return False
        shortest = min((max(encoding.reduction.lengths[i][0], rule.zero_ignored) for i in members), default=0)
        if is_triangular(rule.transitions or (), encoding.problem.sequences[rule.sequence].types, shortest):
            return has_neighbours
        return rule.direct

    def _few_detours(self, rule: NoOverlap) -> detours.Detours | None:
        """For mandatory tasks whose neighbours nothing else reads, the ways that are quicker than a direct setup."""
        encoding, members = self.encoding, self.members(rule)
        order, types = encoding.orders.get(rule.sequence), self._types(rule.sequence)
        if rule.transitions is None or (order is not None and order.chains):
            return None
        if any(encoding.presence(i) != 1 or self.may_be_empty(i) for i in members):
            return None
        lengths = encoding.reduction.lengths
        return detours.find(rule.transitions, {i: detours.Member(types[i], lengths[i][0]) for i in members})

    def _post_with_detours(self, rule: NoOverlap, found: detours.Detours) -> None:
        self._post_pairs(replace(rule, transitions=found.quickest), self.members(rule), everything=True)
        for (i, j), thirds in found.through.items():
            between = [all_of([self._precedes(i, k), self._precedes(k, j)]) for k in thirds]
            post_if(self.writer, [self._precedes(i, j), *map(negation, between)], self._before(rule, i, j))

    def _precedes(self, i: int, j: int) -> Expr:
        tasks = self.encoding.tasks
        return self.encoding.pair_tests.get((i, j), ("le", tasks[i].end, tasks[j].start))

    def _post_pairs(self, rule: NoOverlap, members: list[int], everything: bool) -> None:
        """The pairs that the machine's global leaves open: transitions, and members of length 0."""
        everything |= rule.transitions is not None
        empty = [i for i in members if self.may_be_empty(i) and not rule.zero_ignored]
        count = len(members) * (len(members) // 2 if everything else len(empty))
        self.encoding.instance.reserve(count, f"the pairs of a no-overlap of {len(members)} tasks")
        pairs = (
            combinations(members, 2)
            if everything
            else ((min(i, j), max(i, j)) for i in empty for j in members if i != j)
        )
        for i, j in pairs:
            self._post_apart(rule, i, j)

    def _post_apart(self, rule: NoOverlap, i: int, j: int) -> None:
        tasks, lengths = self.encoding.tasks, self.encoding.reduction.lengths
        if lengths[i][0] + lengths[j][0] == 0:  # both orders may hold at once
            self.writer.post(self._apart(rule, i, j))
            return
        both = [self._counts(rule, tasks[i]), self._counts(rule, tasks[j])]
        if self._forerunners.precedes(i, j):
            self._post_setup(rule, both, i, j)
        elif self._forerunners.precedes(j, i):
            self._post_setup(rule, both, j, i)
        else:
            swapped = post_either(self.writer, both, self._before(rule, i, j), self._before(rule, j, i))
            if swapped is not None and both == [1, 1]:
                self.encoding.pair_tests |= {(i, j): negation(swapped), (j, i): swapped}

    def _counts(self, rule: NoOverlap, task: Task) -> Expr:
        return all_of([task.presence, self.writer.fold(("gt", task.length, 0)) if rule.zero_ignored else 1])

    def _post_setup(self, rule: NoOverlap, both: list[Expr], i: int, j: int) -> None:
        """For a pair that is known to come in this order."""
        if self._setup(rule, i, j) > 0:
            post_if(self.writer, both, self._before(rule, i, j))

    @cached_property
    def _forerunners(self) -> Forerunners:
        return Forerunners(self.encoding.structure, self.encoding.reduction)

    def _setup(self, rule: NoOverlap, i: int, j: int) -> int:
        if rule.transitions is None:
            return 0
        types = self._types(rule.sequence)
        return rule.transitions[types[i]][types[j]]

    def _before(self, rule: NoOverlap, i: int, j: int) -> AtMost:
        return AtMost(plus(self.encoding.tasks[i].end, self._setup(rule, i, j)), self.encoding.tasks[j].start)

    def _apart(self, rule: NoOverlap, i: int, j: int) -> Expr:
        tasks = self.encoding.tasks
        either = any_of([self._before(rule, i, j).test, self._before(rule, j, i).test])
        return implies([self._counts(rule, tasks[i]), self._counts(rule, tasks[j])], either)

    @cached_property
    def _all_types(self) -> list[dict[int, int]]:
        return [dict(zip(q.members, q.types, strict=True)) for q in self.encoding.problem.sequences]

    def _types(self, q: int) -> dict[int, int]:
        return self._all_types[q]

    def _by_ranks(self, rule: NoOverlap) -> Iterator[Expr]:
        """Setups between all members, of which some may tie."""
        order, members = self.encoding.order(rule.sequence), self.encoding.problem.sequences[rule.sequence].members
        for k, other in permutations(range(order.n), 2):
            counted = [self._counts(rule, order.tasks[k]), self._counts(rule, order.tasks[other])]
            yield implies([*counted, order.precedes(k, other)], self._before(rule, members[k], members[other]).test)

    def _by_neighbours(self, rule: NoOverlap) -> Iterator[tuple[Expr, AtMost]]:
        """Setups between neighbours: for each member, whether it counts, and what then holds."""
        encoding = self.encoding
        order, members = encoding.order(rule.sequence), encoding.problem.sequences[rule.sequence].members
        if self._passes_over_some(rule):
            tasks = [replace(task, presence=self._counts(rule, task)) for task in order.tasks]
            known = [k for k in order.known if encoding.instance.hint(tasks[k].presence)]
            order = encoding.order_of(tasks, Timing.STRICT, known)
        way = next(iter(order.chains), FORWARD)
        for k, i in enumerate(members):
            neighbour = order.neighbour(k, way)
            pairs = ((i, j) if way is FORWARD else (j, i) for j in members)
            setups = [0 if a == b else self._setup(rule, a, b) for a, b in pairs]
            yield order.tasks[k].presence, order.gap_of(k, neighbour, ("element", neighbour, *setups, 0), way)

    def _passes_over_some(self, rule: NoOverlap) -> bool:
        return rule.zero_ignored and any(map(self.may_be_empty, self.encoding.problem.sequences[rule.sequence].members))
