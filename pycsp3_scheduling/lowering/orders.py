"""The order of a sequence. Nothing is encoded until it is read."""

from __future__ import annotations

from enum import Enum
from itertools import pairwise, permutations
from typing import NamedTuple

from ..problem import ranges
from ..problem.deadline import watched
from ..problem.expression import Expr, Tree, all_of, choice, implies, negation, plus, total
from .circuits import post_all_different
from .conditionals import AtMost, post_if
from .instance import SHORT_PERMUTATION
from .intervals import Task
from .writer import Writer


class Direction(NamedTuple):
    """A way along an order, with the names of its variables."""

    name: str
    opener: str
    noun: str


FORWARD, BACKWARD = Direction("next", "first", "successors"), Direction("prev", "last", "predecessors")


class Timing(Enum):
    """How much the times of the members say about their order."""

    STRICT = "they cannot overlap, and only depots can tie, so time tells all"
    TIED = "they cannot overlap, and have setups, but some of length 0 may tie"
    FREE = "any other"


class Depots(NamedTuple):
    """The positions of members of length 0 that the model puts first and last. That settles their ties with others."""

    first: int | None
    last: int | None


NO_DEPOTS = Depots(None, None)


class Order:
    """Members are named by position."""

    def __init__(
        self, writer: Writer, tasks: list[Task], timing: Timing, known: list[int], depots: Depots,
        *, latest: int, portable: bool,
    ) -> None:  # fmt: skip
        """`known` lists the positions in the incumbent's order. No member ends after `latest`."""
        self.writer, self.tasks, self.timing, self.known = writer, tasks, timing, known
        self.timed, self.depots = timing is Timing.STRICT, depots
        self._ranks: list[Tree] | None = None
        self.latest, self.portable = latest, portable
        self.n = len(tasks)
        self.chains: dict[Direction, list[Tree]] = {}  # the neighbours that have variables by now

    def precedes(self, k: int, other: int) -> Expr:
        if self.timed and (other == self.depots.first or k == self.depots.last):
            return 0
        a, b = self.tasks[k], self.tasks[other]
        earlier = ("le", a.end, b.start) if self.timed else ("lt", self.ranks[k], self.ranks[other])
        return all_of([a.presence, b.presence, earlier])

    def rank(self, k: int) -> Expr:
        if not self.timed:
            return self.ranks[k]
        return choice(self.tasks[k].presence, total(self.precedes(j, k) for j in range(self.n) if j != k), -1)

    def next(self, k: int) -> Expr:
        return self.neighbour(k, FORWARD)

    def prev(self, k: int) -> Expr:
        return self.neighbour(k, BACKWARD)

    @property
    def decisions(self) -> list[Tree]:
        """The variables that a solver would still have to search for once all times are known."""
        return [*next(iter(self.chains.values()), ()), *(self._ranks or ())]

    @property
    def has_ranks(self) -> bool:
        return self._ranks is not None

    @property
    def ranks(self) -> list[Tree]:
        if self._ranks is None:
            hints = {k: rank for rank, k in enumerate(self.known)}
            self._ranks = [self._variable("rank", k, ((-1, self.n - 1),), hints.get(k, -1)) for k in range(self.n)]
            count = total(task.presence for task in self.tasks)
            for task, rank in zip(self.tasks, self._ranks, strict=True):
                self.writer.post(("eq", task.presence, ("ge", rank, 0)))
                self.writer.post(("lt", rank, count))
            if self.timing is Timing.FREE:
                self._rank_by_pairs(self._ranks)
            elif not self.chains:  # its links lead on in time and in rank
                self._chain(FORWARD)
        return self._ranks

    def _rank_by_pairs(self, ranks: list[Tree]) -> None:
        post = self.writer.post
        self.writer.instance.reserve(3 * self.n**2, f"the order of {self.n} intervals that may overlap or tie")
        for (a, first), (b, second) in watched(permutations(zip(self.tasks, ranks, strict=True), 2)):
            in_time = [("le", a.end, b.start), ("lt", a.start, b.end)]  # the second excludes a tie
            post(implies([a.presence, b.presence, *in_time], ("lt", first, second)))
            if first < second:
                post(implies([a.presence], ("ne", first, second)))

    @property
    def keeps_apart(self) -> bool:
        """Whether, once a neighbour has been read, its links alone keep the members from overlapping."""
        return self.timing is not Timing.FREE and not self._is_pair and self._slots() is None

    @property
    def _is_pair(self) -> bool:
        """Whether one comparison tells the whole order."""
        return self.timed and self.n <= 2

    def _variable(self, name: str, k: int, domain: ranges.Ranges, hint: int) -> Tree:
        whose = ("add", self.tasks[k].presence, self.tasks[k].end)
        return self.writer.instance.variable(name, domain, hint, of=whose)

    def neighbour(self, k: int, way: Direction) -> Expr:
        """The position of the nearest member this way: n if there is none, and k itself if k is absent."""
        if self._is_pair:
            other = self.n - 1 - k
            earlier, later = (k, other) if way is FORWARD else (other, k)
            found = self.n if other == k else choice(self.precedes(earlier, later), other, self.n)
            return self.writer.fold(choice(self.tasks[k].presence, found, k))
        return self._chain(way)[k]

    def _chain(self, way: Direction) -> list[Tree]:
        """A neighbour for each member, and last the member at which this way begins, or n if all are absent."""
        if way in self.chains:
            return self.chains[way]
        self.writer.instance.reserve(self.n**2 // 4, f"the {way.noun} of {self.n} intervals")
        opposite, slots = BACKWARD if way is FORWARD else FORWARD, self._slots()
        if slots is not None and way is BACKWARD:
            self._chain(FORWARD)
        chain = self.chains[way] = self._declare(way)
        if opposite in self.chains:
            for k, neighbour in enumerate(self.chains[opposite]):  # ACE's own `channel` crashes on domains with holes
                self.writer.post(("eq", ("element", neighbour, *chain), k))
        elif slots is not None:
            self._link_by_slots(chain, slots)
        else:
            self._link(chain, way)
        return chain

    def _declare(self, way: Direction) -> list[Tree]:
        n = self.n
        known = self.known if way is FORWARD else self.known[::-1]
        hints = dict(pairwise([n, *known, n]))
        chain = [self._variable(way.name, k, self._candidates(k, way), hints.get(k, k)) for k in watched(range(n))]
        return [*chain, self.writer.instance.variable(way.opener, ((0, n),), hints[n])]

    def _candidates(self, k: int, way: Direction) -> ranges.Ranges:
        def is_possible(j: int) -> bool:
            if j == k:
                return self.writer.fold(negation(self.tasks[k].presence)) != 0
            earlier, later = (k, j) if way is FORWARD else (j, k)
            return not self.timed or self.writer.fold(self.precedes(earlier, later)) != 0

        return ranges.of_values([*filter(is_possible, range(self.n)), self.n])

    def _link(self, chain: list[Tree], way: Direction) -> None:
        """The neighbours are a permutation in which the absent loop, and each link leads on in time or in rank."""
        writer, n = self.writer, self.n
        for k, task in watched(enumerate(self.tasks)):
            writer.post(("eq", task.presence, ("ne", chain[k], k)))
            if self.timing is not Timing.FREE:
                post_if(writer, [task.presence], self.gap_of(k, chain[k], 0, way))
            if self.timed:
                continue
            if way is FORWARD:
                following = ("element", chain[k], *self.ranks, total(other.presence for other in self.tasks))
                writer.post(implies([task.presence], ("eq", plus(self.ranks[k], 1), following)))
            else:
                preceding = ("element", chain[k], *self.ranks, -1)
                writer.post(implies([task.presence], ("eq", self.ranks[k], plus(preceding, 1))))
        if all(task.presence == 1 for task in self.tasks) and n > 0:
            writer.instance.element("circuit", list=chain)
        elif self.portable or n == 0:  # not every reader allows loops in a circuit; no second cycle can close
            post_all_different(writer, chain)
        else:  # a second depot keeps the circuit from being all loops, which Choco would accept and the others refuse
            writer.instance.element("circuit", list=writer.distinct([*chain[:n], n + 1, chain[n]]))

    def gap_of(self, k: int, neighbour: Expr, gap: Expr, way: Direction) -> AtMost:
        """That at least this gap lies between a present member and its neighbour. Where there is none, it must be 0."""
        task = self.tasks[k]
        if way is FORWARD:
            starts = [self.latest if j == k else other.start for j, other in enumerate(self.tasks)]
            return AtMost(plus(task.end, gap), ("element", neighbour, *starts, self.latest))
        ends = [0 if j == k else other.end for j, other in enumerate(self.tasks)]
        return AtMost(plus(("element", neighbour, *ends, 0), gap), task.start)

    def _slots(self) -> list[Expr] | None:
        """The position of each member, if the members have length 1 and fill their window."""
        if not self.timed or self.n <= SHORT_PERMUTATION or any(x.presence != 1 or x.length != 1 for x in self.tasks):
            return None
        times = [time for task in self.tasks for time in self.writer.instance.bounds(task.start)]
        opens = min(times)
        return [plus(task.start, -opens) for task in self.tasks] if max(times) - opens < self.n else None

    def _link_by_slots(self, successors: list[Tree], slots: list[Expr]) -> None:
        """The successor is the occupant of the next slot. That filters more than a circuit does."""
        writer, instance, n = self.writer, self.writer.instance, self.n
        hints = dict(enumerate(self.known))
        occupants = [instance.variable("occupant", ((0, n - 1),), hints.get(t, t)) for t in range(n)]
        # Solvers crash on a `channel` unless its domains are whole, so it has variables of its own.
        positions = [self._variable("position", k, ((0, n - 1),), instance.hint(x)) for k, x in enumerate(slots)]
        instance.add(f"<channel>{instance.children(list=positions)}{instance.children(list=occupants)}</channel>")
        writer.post(("eq", successors[n], occupants[0]))
        for position, slot, successor in zip(positions, slots, successors, strict=False):
            instance.intension(("eq", position, slot))
            writer.post(("eq", successor, ("element", slot, *occupants[1:], n)))
