"""The windows of a problem in the kernels' arrays, and back as a `Reduction`."""

from __future__ import annotations

from bisect import bisect_left, bisect_right
from dataclasses import replace

from ..filters.arrays import grouped, ints
from ..filters.temporal import Network
from ..filters.windows import Windows
from ..problem import ranges
from ..problem.deadline import check, watched
from ..problem.expression import Tree
from ..problem.model import Alternative, Calendar, Difference, Formula, NoOverlap, Problem, Span
from ..problem.ranges import Ranges
from ..problem.reduction import Reduction
from ..problem.structure import alternative_members
from .resources import Resource, resources

ABSENT, PRESENT = -1, 1
_LEAST_ROUNDS, _MOST_ROUNDS = 10, 1000  # of `propagate`; between the two, the budget decides
_PER_ITEM = 100  # the work of one step in Python


def view_of(point: Tree) -> int:
    return int(4 * point[1] + 2 * (point[0] == "end"))


def _clipped(starts: Ranges, lo: int, hi: int) -> Ranges:
    """Those within lo..hi, without a visit to each range: a calendar can leave thousands."""
    kept = starts[
        bisect_left(starts, lo, key=lambda part: part[1]) : bisect_right(starts, hi, key=lambda part: part[0])
    ]
    if kept and kept[0][0] < lo:
        kept = ((lo, kept[0][1]), *kept[1:])
    if kept and kept[-1][1] > hi:
        kept = (*kept[:-1], (kept[-1][0], hi))
    return kept


class State:
    """`holes` are the starts that are left of the intervals whose window has gaps."""

    def __init__(self, problem: Problem, *, temporal: bool = True) -> None:
        self.problem, self.temporal = problem, temporal
        self.modes = alternative_members(problem)
        self.lengths = [x.length for x in problem.intervals]
        for main in reversed(self.modes):
            spans = [self.lengths[i] for i in self.modes[main]]
            lo, hi = self.lengths[main]
            self.lengths[main] = max(lo, min(min(a for a, _ in spans), hi)), min(hi, max(max(b for _, b in spans), lo))
        self.resources: list[Resource] = resources(problem, self.modes, self.lengths)
        self.precedences: dict[tuple[int, int], None] = {}
        self.holes: dict[int, Ranges] = {}
        self._counted: dict[int, tuple[Ranges, int]] = {}  # the starts that `count` last saw, and their number
        self.consistent = True
        self.low = ints([x for i in problem.intervals for x in (i.start[0], -i.start[1], i.end[0], -i.end[1])])
        self.status = ints([0 if x.optional else PRESENT for x in problem.intervals])
        self._arcs: list[list[int]] = [[] for _ in range(4 * len(problem.intervals))]
        self._clauses: list[list[tuple[int, int]]] = []
        for i, (shortest, longest) in enumerate(watched(self.lengths)):
            self._link(4 * i, 4 * i + 2, shortest, False, False)
            self._link(4 * i + 2, 4 * i, -longest, False, False)
        for rule in watched(problem.constraints if temporal else ()):
            self._read_links(rule)
        self._instants = self._instants_on_machines()
        self.windows = self._built(0)
        for rule in watched(problem.constraints if temporal else ()):
            self._read_bounds(rule)

    def _instants_on_machines(self) -> list[tuple[int, tuple[int, ...]]]:
        """The tasks that may have length 0, which the kernels leave out, each with its machine."""
        problem = self.problem
        machines = (r.sequence for r in problem.constraints if isinstance(r, NoOverlap) and not r.zero_ignored)
        members = [problem.sequences[q].members for q in machines]
        return [(i, each) for each in members if len(each) <= 200 for i in each if not self.lengths[i][0]]

    def _link(self, source: int, target: int, lag: int, needs_source: bool, needs_target: bool) -> None:
        self._arcs[source] += [target, lag, needs_source]
        self._arcs[target ^ 1] += [source ^ 1, lag, needs_target]

    def _read_links(self, rule: object) -> None:
        match rule:
            case Difference(source, target, lag) if source and target:
                self._link(view_of(source), view_of(target), lag, source[1] != target[1], source[1] != target[1])
            case Alternative(main, members) | Span(main, members):  # a present member has a present main
                for i in members:
                    self._link(4 * main, 4 * i, 0, False, True)
                    self._link(4 * i + 2, 4 * main + 2, 0, True, False)
                    if isinstance(rule, Alternative):
                        self._link(4 * i, 4 * main, 0, True, False)
                        self._link(4 * main + 2, 4 * i + 2, 0, False, True)
                    self._clauses += [[(i, ABSENT), (main, PRESENT)]] * (self.modes.get(main) is not members)
                self._clauses += [[(main, ABSENT), *((i, PRESENT) for i in members)]] * (
                    self.modes.get(main) is not members
                )
            case Formula(expr):
                literals = () if expr == 0 else expr[1:] if isinstance(expr, tuple) and expr[0] == "or" else (expr,)
                atoms = [(x[1], ABSENT) if isinstance(x, tuple) and x[0] == "not" else (x, PRESENT) for x in literals]
                if all(isinstance(atom, tuple) and atom[0] == "presence" for atom, _ in atoms):
                    self._clauses.append([(atom[1], status) for atom, status in atoms])

    def _read_bounds(self, rule: object) -> None:
        match rule:
            case Difference(None, target, lag) if target:
                self.tighten(view_of(target), lag)
            case Difference(source, None, lag) if source:
                self.tighten(view_of(source) ^ 1, lag)
            case Calendar(i, kind, periods) if kind != "end" or self.lengths[i][0] == self.lengths[i][1]:
                length = self.lengths[i][0]
                early, late = (0 if kind == "start" else 1 - length), (-length if kind == "end" else -1)
                self.keep(i, ranges.subtract(self.starts(i), ranges.union((u + early, v + late) for u, v in periods)))
            case Formula(("in", ("start", i), allowed)):
                self.keep(i, allowed.ranges)

    def _built(self, spent: int) -> Windows:
        modes = [self.modes.get(i, ()) if self.temporal else () for i in range(len(self.lengths))]
        network = Network(self.low, self.status, *grouped(self._arcs), *grouped(modes))
        network.work = spent + 100 * len(self._arcs)
        users: list[list[int]] = [[] for _ in self.lengths]
        for r, resource in enumerate(watched(self.resources)):
            for i, _ in resource.uses:
                users[i].append(r)
        uses = grouped([x for i, height in r.uses for x in (i, self.lengths[i][0], height)] for r in self.resources)
        return Windows(network, ints([r.capacity for r in self.resources]), *uses, *grouped(users))

    def rebuild(self) -> None:
        budget = self.windows.budget
        self.windows = self._built(self.windows.spent())
        self.windows.budget = budget

    def add_precedences(self, pairs: list[tuple[int, int]]) -> None:
        for a, b in pairs:
            self.precedences[a, b] = None
            self._link(4 * a + 2, 4 * b, 0, True, True)
        if pairs:
            self.rebuild()

    def tighten(self, view: int, bound: int) -> None:
        self.consistent &= self.windows.network.tighten(view, min(max(bound, -(2**40)), 2**40))

    def starts(self, i: int) -> Ranges:
        window = ((self.low[4 * i], -self.low[4 * i + 1]),) if self.status[i] != ABSENT else ()
        return _clipped(self.holes[i], *window[0]) if window and i in self.holes else window

    def keep(self, i: int, starts: Ranges) -> None:
        self._hold(i, ranges.intersect(self.starts(i), starts))
        self.windows.tasks.work += _PER_ITEM * len(starts)

    def _hold(self, i: int, kept: Ranges) -> None:
        self.holes[i] = kept
        if kept:
            self.tighten(4 * i, kept[0][0])
            self.tighten(4 * i + 1, -kept[-1][1])
        else:
            self.consistent &= self.windows.network.decide(i, ABSENT)

    def propagate(self, rules: int) -> bool:
        """To a fixpoint with the holes and the logic on presences."""
        for rounds in range(1, _MOST_ROUNDS):
            check()
            self.consistent = self.consistent and self.windows.propagate(rules)
            for i, machine in watched(self._instants):  # none starts strictly inside another
                inside = [(1 - self.low[4 * j + 1], self.low[4 * j + 2] - 1) for j in machine if self.status[j] > 0]
                self.keep(i, ranges.subtract(self.starts(i), ranges.union(inside)))
            for i in watched(self.holes):
                self._hold(i, self.starts(i))
            for clause in self._clauses:
                left = [(i, status) for i, status in clause if self.status[i] != -status]
                if len(left) < 2:
                    self.consistent &= bool(left) and self.windows.network.decide(*left[0])
            self.windows.tasks.work += _PER_ITEM * self._items()
            out_of_work = rounds >= _LEAST_ROUNDS and self.windows.spent() > self.windows.budget
            if not self.consistent or not self.windows.network.size or out_of_work:
                break
        return self.consistent

    def _items(self) -> int:
        """How many things one round of `propagate` visits in Python."""
        return len(self.holes) + sum(map(len, self._clauses)) + sum(len(machine) for _, machine in self._instants)

    def count(self) -> int:
        """How many starts are left."""
        low, status = self.low, self.status
        plain = sum(
            1 - low[4 * i] - low[4 * i + 1]
            for i in range(len(self.lengths))
            if status[i] != ABSENT and i not in self.holes
        )
        for i in self.holes:
            starts = self.starts(i)
            if i not in self._counted or self._counted[i][0] != starts:
                self._counted[i] = starts, ranges.count(starts)
        return plain + sum(count for _, count in self._counted.values())

    def surely_before(self, a: int, b: int) -> bool:
        return -self.low[4 * a + 3] <= self.low[4 * b]

    def reduction(self) -> Reduction:
        if not self.consistent:
            return replace(Reduction.declared(self.problem), infeasible=True)
        count, low = len(self.lengths), self.low
        ends = [(low[4 * i + 2], -low[4 * i + 3]) for i in range(count)]
        lengths = [
            (max(lo, low[4 * i + 2] + low[4 * i + 1]), min(hi, -low[4 * i + 3] - low[4 * i]))
            for i, (lo, hi) in enumerate(self.lengths)
        ]
        return Reduction(
            starts=tuple(self.starts(i) if lengths[i][0] <= lengths[i][1] else () for i in range(count)),
            ends=tuple(ends),
            lengths=tuple(own if own[0] <= own[1] else self.lengths[i] for i, own in enumerate(lengths)),
            required=tuple(i for i, x in enumerate(self.problem.intervals) if x.optional and self.status[i] == PRESENT),
            precedences=tuple(pair for pair in self.precedences if not self.surely_before(*pair)),
        )
