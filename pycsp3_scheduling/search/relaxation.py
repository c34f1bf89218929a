"""A problem without its resources, as a `Pert`: the present intervals, their precedences and convex costs."""

from __future__ import annotations

from collections.abc import Sequence
from itertools import combinations, pairwise

from ..filters.arrays import grouped
from ..filters.pert import Pert
from ..problem import ranges
from ..problem.deadline import watched
from ..problem.expression import Tree
from ..problem.model import Problem
from ..problem.reduction import Reduction
from ..problem.solution import Placement, Solution
from ..problem.structure import Costs, Curve, Machine, Structure, Window, fixed_lags, is_triangular, read
from .evaluation.solutions import solution_of

NO_LIMIT = 2**59
_MOST_WORK = 500_000_000  # two seconds; a search that mends such a relaxation at each move would hardly move


#: The fields of a `Structure` that a relaxation and an order on each machine can stand for.
_RELAXED = ("activities", "windows", "lags", "machines", "definitions")


def obstacle(problem: Problem, costs: Costs) -> str | None:
    """Why the problem is more than fixed tasks with precedences and machines under convex costs."""
    structure = read(problem)
    if problem.objective is None or costs.rest or not costs.convex:
        return "its objective is not a sum of convex costs of starts and ends"
    for i, x in enumerate(problem.intervals):
        if x.optional or x.length[0] < x.length[1] or x.intensity is not None:
            return f"{problem.label(i)} is optional, or its length is not fixed"
    others = [position for field, each in structure.sources.items() if field not in _RELAXED for position in each]
    if others:
        origin = problem.constraints[min(others)].origin
        return f"it has the constraint {origin.text or 'on line ' + str(origin.line)}"
    if structure.clauses:
        return "its tasks cannot all be present"
    if not all(isinstance(lag.delay, int) for lag in structure.lags):
        return "a variable decides the delay of a precedence"
    for machine in structure.machines:
        shortest = min((problem.intervals[i].length[0] for i in machine.members), default=1)
        is_tied = machine.first is not None or machine.last is not None
        if machine.first_setups or (machine.setups and (shortest == 0 or not _binds_all_pairs(machine, shortest))):
            return f"the transitions on the machine of {problem.label(machine.members[0])} depend on the whole order"
        if is_tied and shortest == 0:
            return f"the order on the machine of {problem.label(machine.members[0])} is more than time tells"
    return "it has a state function" if problem.state_functions else None


def _binds_all_pairs(machine: Machine, shortest: int) -> bool:
    return not machine.direct or is_triangular(machine.setups or (), machine.types, shortest)


def _point(interval: int, is_end: bool) -> Tree:
    return ("end" if is_end else "start", interval)


class Relaxation:
    """`base + pert.cost()` bounds the cost.

    `pert` is None when there is no schedule, or when the bound needs more than 64 bits or too much work.
    """

    def __init__(
        self, problem: Problem, reduction: Reduction, costs: Costs, spare_arcs: int = 0, extra: int = 0
    ) -> None:
        self.problem, self.reduction, self.costs = problem, reduction, costs
        self.structure = read(problem)
        self.base = costs.least_rest(problem)
        self.points: dict[Tree | None, tuple[int, int]] = {None: (0, 0)}  # the node of each, and its distance from it
        self.curves = [Curve((0,), (0,))]
        self.arcs: list[tuple[int, int, int]] = []
        required = dict.fromkeys(reduction.required)
        for i, interval in enumerate(watched(problem.intervals)):
            if not interval.optional or i in required:
                self._add_interval(i)
        self._add_rules(self.structure)
        for a, b in watched(reduction.precedences):
            self._add_arc(("end", a), ("start", b), 0)
        for peak in watched(costs.peaks):
            points = [(point, offset) for point, offset in peak.points if point in self.points]
            last = max(
                [peak.floor, *(self.curves[self.points[p][0]].xs[-1] + self.points[p][1] + d for p, d in points)]
            )
            self.points["peak", len(self.curves)] = (len(self.curves), 0)
            for point, offset in points:
                self._add_arc(point, ("peak", len(self.curves)), offset)
            self.curves.append(Curve((peak.floor, last + 1), (peak.weight * peak.floor, peak.weight * (last + 1))))
        self.base += sum(min(curve.ys) for curve in self.curves)
        self.infeasible, self.pert = False, self._solved(spare_arcs, extra)

    def _add_interval(self, i: int) -> None:
        shortest, longest = self.reduction.lengths[i]
        windows = {"start": ranges.hull(self.reduction.starts[i]), "end": self.reduction.ends[i]}
        for kind, (lo, hi) in windows.items():
            curve = self.costs.curves.get((kind, i))
            if kind == "end" and shortest == longest and curve is None:
                self.points["end", i] = (len(self.curves) - 1, shortest)
                return
            curve = (curve or Curve((lo,), (0,))).within(lo, hi)
            self.points[kind, i] = (len(self.curves), 0)
            self.curves.append(curve if curve.convex else Curve((lo, hi), (min(curve.ys),) * 2))
        self._add_arc(("start", i), ("end", i), shortest)
        self._add_arc(("end", i), ("start", i), -longest)

    def _add_rules(self, structure: Structure) -> None:
        for lag, delay in watched(fixed_lags(structure)):
            self._add_arc(_point(lag.source, lag.from_end), _point(lag.target, lag.to_end), delay)
        for i, window in enumerate(watched(structure.windows)):
            if ("start", i) in self.points:
                self._add_window(i, window)
        for activity in watched(structure.activities):
            present = [i for i in activity.intervals if ("start", i) in self.points]
            for a, b in pairwise(present):
                for kind in ("start", "end"):
                    self._add_arc((kind, a), (kind, b), 0)
                    self._add_arc((kind, b), (kind, a), 0)

    def _add_window(self, i: int, window: Window) -> None:
        """Adds the bounds that the reduction does not have already."""
        start, end, reduction = ("start", i), ("end", i), self.reduction
        for source, target, (lo, hi), known in (
            (None, start, window.start, ranges.hull(reduction.starts[i])),
            (None, end, window.end, reduction.ends[i]),
            (start, end, window.length, reduction.lengths[i]),
        ):
            if lo > known[0]:
                self._add_arc(source, target, lo)
            if hi < known[1]:
                self._add_arc(target, source, -hi)

    def _add_arc(self, source: Tree | None, target: Tree | None, lag: int) -> None:
        if source in self.points and target in self.points:
            self.arcs.append(self.arc(source, target, lag))

    def arc(self, source: Tree | None, target: Tree | None, lag: int) -> tuple[int, int, int]:
        (tail, before), (head, after) = self.points[source], self.points[target]
        return tail, head, lag + before - after

    def _solved(self, spare_arcs: int, extra: int) -> Pert | None:
        slopes = [[*curve.slopes, 0] for curve in watched(self.curves)]
        span = max(curve.xs[-1] for curve in self.curves) - min(curve.xs[0] for curve in self.curves) + 1
        if sum(max(map(abs, each)) for each in slopes) * span > 2**54:
            return None
        first, corners = grouped(curve.xs for curve in self.curves)
        pert = Pert(first, corners, grouped(slopes)[1], len(self.arcs) + spare_arcs + 4, extra)
        for tail, head, lag in watched(self.arcs):
            if not (lag <= 0 if tail == head else pert.add(tail, head, lag, NO_LIMIT)):
                self.infeasible = True
                return None
            if pert.work > _MOST_WORK:
                return None
            pert.logged = 0
        return pert

    def limit(self, cost: int | None) -> int:
        return NO_LIMIT if cost is None else max(min(cost - self.base, NO_LIMIT), -1)

    def pairs(self) -> list[tuple[int, int, int, int]]:
        """The present tasks that share a machine, with the transition each way."""
        found, lengths = [], self.reduction.lengths
        for machine in self.structure.machines:
            members = [
                (i, kind) for i, kind in zip(machine.members, machine.types, strict=True)
                if ("start", i) in self.points and (lengths[i][0] or not machine.zero_ignored)
            ]  # fmt: skip
            shortest = min((lengths[i][0] for i in machine.members), default=0)
            matrix = machine.setups if machine.setups and _binds_all_pairs(machine, shortest) else None
            for (i, a), (j, b) in watched(combinations(members, 2)):
                found.append((i, j, matrix[a][b], matrix[b][a]) if matrix else (i, j, 0, 0))
        return found

    def solution(self, times: Sequence[int]) -> Solution:
        starts = [times[self.points["start", i][0]] for i in range(len(self.problem.intervals))]
        placed = [
            Placement(s, s + x.length[0], x.length[0]) for s, x in zip(starts, self.problem.intervals, strict=True)
        ]
        return solution_of(self.structure, placed, {})


def pair_count(problem: Problem) -> int:
    sizes = (len(machine.members) for machine in read(problem).machines)
    return sum(n * (n - 1) // 2 for n in sizes)


def pair_orders(relaxation: Relaxation) -> list[tuple[int, int, int]]:
    """For each two tasks on a machine, the arc that puts the one first and then the arc that puts the other first."""
    arcs = []
    for i, j, there, back in watched(relaxation.pairs()):
        arcs += [relaxation.arc(("end", i), ("start", j), there), relaxation.arc(("end", j), ("start", i), back)]
    return arcs
