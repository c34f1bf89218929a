"""A problem without its resources, as a `Pert`: the present intervals, their precedences and convex costs."""

from __future__ import annotations

from collections.abc import Sequence
from itertools import combinations

from ..filters.arrays import Ints, grouped, ints
from ..filters.pert import Pert
from ..problem import checker, ranges
from ..problem.arithmetic import evaluate
from ..problem.costs import Costs, Curve
from ..problem.deadline import watched
from ..problem.expression import Tree
from ..problem.model import Difference, NoOverlap, Problem
from ..problem.reduction import Reduction
from ..problem.solution import Placement, Solution
from ..problem.structure import is_triangular

NO_LIMIT = 2**59
_MOST_WORK = 500_000_000  # two seconds; a search that mends such a relaxation at each move would hardly move


def completed(problem: Problem, costs: Costs, placed: Sequence[Placement | None]) -> Solution:
    """The solution in which each cost variable is as small as it can be."""

    def attribute(leaf: Tree) -> int:
        if not (placement := placed[leaf[1]]) or leaf[0] == "presence":
            return int(placement is not None)
        return placement.end - placement.start if leaf[0] == "length" else int(getattr(placement, leaf[0]))

    return checker.complete(problem, placed, {v: evaluate(expr, attribute) for v, expr in costs.definitions.items()})


def obstacle(problem: Problem, costs: Costs) -> str | None:
    """Why the problem is more than fixed tasks with precedences and machines under convex costs."""
    if problem.objective is None or costs.rest or not costs.convex:
        return "its objective is not a sum of convex costs of starts and ends"
    for i, x in enumerate(problem.intervals):
        if x.optional or x.length[0] < x.length[1] or x.intensity is not None:
            return f"{problem.label(i)} is optional, or its length is not fixed"
    for position, rule in enumerate(problem.constraints):
        if isinstance(rule, NoOverlap) and rule.transitions:
            sequence = problem.sequences[rule.sequence]
            shortest = min((problem.intervals[i].length[0] for i in sequence.members), default=1)
            if shortest == 0 or (rule.direct and not is_triangular(rule.transitions, sequence.types, shortest)):
                return f"the transitions of {rule.origin.text} depend on the whole order"
        elif not isinstance(rule, (Difference, NoOverlap)) and position not in costs.ties:
            return f"it has the constraint {rule.origin.text or 'on line ' + str(rule.origin.line)}"
    return "it has a state function" if problem.state_functions else None


class Relaxation:
    """`base + pert.cost()` bounds the cost.

    `pert` is None when there is no schedule, or when the bound needs more than 64 bits or too much work.
    """

    def __init__(
        self, problem: Problem, reduction: Reduction, costs: Costs, spare_arcs: int = 0, extra: int = 0
    ) -> None:
        self.problem, self.reduction, self.costs = problem, reduction, costs
        self.base = costs.least_rest(problem)
        self.points: dict[Tree | None, tuple[int, int]] = {None: (0, 0)}  # the node of each, and its distance from it
        self.curves = [Curve((0,), (0,))]
        self.arcs: list[tuple[int, int, int]] = []
        required = dict.fromkeys(reduction.required)
        for i, interval in enumerate(watched(problem.intervals)):
            if not interval.optional or i in required:
                self._add_interval(i)
        implied = (Difference(("end", a), ("start", b), 0) for a, b in reduction.precedences)
        for rule in watched((*problem.constraints, *implied)):
            if isinstance(rule, Difference):
                self._add_arc(rule.source, rule.target, rule.lag)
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
        found = []
        for rule in self.problem.constraints:
            if isinstance(rule, NoOverlap):
                sequence, lengths = self.problem.sequences[rule.sequence], self.reduction.lengths
                members = [
                    (i, kind) for i, kind in zip(sequence.members, sequence.types, strict=True)
                    if ("start", i) in self.points and (lengths[i][0] or not rule.zero_ignored)
                ]  # fmt: skip
                matrix = rule.transitions
                if matrix and rule.direct:
                    shortest = min((lengths[i][0] for i in sequence.members), default=0)
                    matrix = matrix if is_triangular(matrix, sequence.types, shortest) else None
                for (i, a), (j, b) in watched(combinations(members, 2)):
                    found.append((i, j, matrix[a][b], matrix[b][a]) if matrix else (i, j, 0, 0))
        return found

    def solution(self, times: Sequence[int]) -> Solution:
        starts = [times[self.points["start", i][0]] for i in range(len(self.problem.intervals))]
        placed = [
            Placement(s, s + x.length[0], x.length[0]) for s, x in zip(starts, self.problem.intervals, strict=True)
        ]
        return completed(self.problem, self.costs, placed)


def pair_count(problem: Problem) -> int:
    sizes = (len(problem.sequences[r.sequence].members) for r in problem.constraints if isinstance(r, NoOverlap))
    return sum(n * (n - 1) // 2 for n in sizes)


def pair_rows(relaxation: Relaxation) -> Ints:
    """The pairs as `Ordering` takes them."""
    rows: list[int] = []
    for i, j, there, back in watched(relaxation.pairs()):
        first, second, forward = relaxation.arc(("end", i), ("start", j), there)
        rows += [first, second, forward, relaxation.arc(("end", j), ("start", i), back)[2]]
    return ints(rows)
