"""A problem as activities with modes, precedences and resources: what the heuristics understand."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from ...problem import ranges
from ...problem.costs import Costs
from ...problem.deadline import watched
from ...problem.expression import Tree, linear, times, total
from ...problem.global_checks import can_judge
from ...problem.model import (
    Alternative,
    Calendar,
    CumulBound,
    Difference,
    Formula,
    Global,
    Matrix,
    NoOverlap,
    Problem,
    Span,
    Term,
)
from ...problem.ranges import Ranges
from ...problem.reduction import Reduction
from ...problem.solution import Placement, Solution
from ...problem.structure import Dip, alternative_members, dipping_pools
from ..relaxation import completed


@dataclass
class Mode:
    """One way to do an activity, at its shortest. `intervals` are present in it."""

    intervals: tuple[int, ...]
    length: int
    starts: Ranges
    machines: list[tuple[int, int]] = field(default_factory=list)  # each with the type on it
    demands: list[tuple[int, int]] = field(default_factory=list)


class Arc(NamedTuple):
    source: int
    target: int
    lag: int
    from_end: bool
    to_end: bool


class Shop:
    """The shop is `whole` when it says all that the problem says. Optional activities are left absent."""

    def __init__(self, problem: Problem, reduction: Reduction, costs: Costs) -> None:
        self.problem, self.reduction, self.costs = problem, reduction, costs
        self.checkable = all(can_judge(rule) for rule in problem.constraints if isinstance(rule, Global))
        self.whole = not problem.state_functions and all(x.intensity is None for x in problem.intervals)
        self.modes: list[list[Mode]] = []
        self.activity: dict[int, int] = {}
        self.arcs: list[Arc] = []
        self.transitions: list[Matrix | None] = []
        self.capacities: list[int] = []
        self.dips: list[Sequence[Dip]] = []  # of each capacity
        self.budgets: list[tuple[dict[int, int], int]] = []
        self.spans = {rule.main: rule.members for rule in problem.constraints if isinstance(rule, Span)}
        self._alternatives = alternative_members(problem)
        self._modes_with: dict[int, list[Mode]] = {}
        members = {i: None for each in self._alternatives.values() for i in each}
        required = dict.fromkeys(reduction.required)
        for i, interval in enumerate(watched(problem.intervals)):
            if i not in members and i not in self.spans:
                self.whole &= not interval.optional
                if not interval.optional or i in required:
                    self._add_activity(i)
        pools = dipping_pools(problem)
        for position, rule in enumerate(watched(problem.constraints)):
            if position not in pools:
                self.whole &= self._read(rule) or position in costs.ties
            elif position == (pool := pools[position]).rules[0]:
                self._add_resource(pool.terms, pool.capacity, pool.dips)
                self.whole &= not pool.dips

    def _paths(self, i: int) -> list[tuple[int, ...]]:
        if not self.reduction.starts[i]:
            return []
        return (
            [(i, *path) for mode in self._alternatives[i] for path in self._paths(mode)]
            if i in self._alternatives
            else [(i,)]
        )

    def _add_activity(self, i: int) -> None:
        modes, reduction = [], self.reduction
        for path in self._paths(i):
            length = max(reduction.lengths[j][0] for j in path)
            starts = reduction.starts[i]
            for j in path:
                window = ((reduction.ends[j][0] - length, reduction.ends[j][1] - length),)
                starts = ranges.intersect(ranges.intersect(starts, reduction.starts[j]), window)
            modes.append(Mode(path, length, starts))
            for j in path:
                self.activity[j] = len(self.modes)
                self._modes_with.setdefault(j, []).append(modes[-1])
        self.modes.append(modes)

    def _add_resource(self, pulses: Sequence[Term], capacity: int, dips: Sequence[Dip]) -> None:
        for term in pulses:
            for mode in self._modes_with.get(term.at, ()):
                if isinstance(term.height, int) and term.height > 0 and mode.length > 0:
                    mode.demands.append((len(self.capacities), term.height))
        self.capacities.append(capacity)
        self.dips.append(dips)

    def _ends(self, point: Tree) -> list[int]:
        """The activities that a point stands for: of a span, those of its parts."""
        if point[1] in self.spans:
            return [
                a for i in self.spans[point[1]] if i != point[1] and i not in self.spans for a in self._ends((0, i))
            ]
        return [self.activity[point[1]]] if point[1] in self.activity else []

    def _read(self, rule: object) -> bool:
        match rule:
            case Difference(source, target, lag) if source and target:
                for a in watched(self._ends(source)):
                    self.arcs += [Arc(a, b, lag, source[0] == "end", target[0] == "end") for b in self._ends(target)]
            case Difference(source, target, lag):
                kind, i = source or target or ("", -1)
                for mode in self._modes_with.get(i, ()):
                    shift = mode.length * (kind == "end")
                    window = (0, -lag - shift) if source else (lag - shift, ranges.INTERVAL_MAX)
                    mode.starts = ranges.intersect(mode.starts, ranges.union([window]))
            case Calendar(i, kind, periods):
                for mode in self._modes_with.get(i, ()):
                    early, late = (0 if kind == "start" else 1 - mode.length), (-mode.length if kind == "end" else -1)
                    mode.starts = ranges.subtract(mode.starts, ranges.union((u + early, v + late) for u, v in periods))
                return False
            case NoOverlap():
                sequence = self.problem.sequences[rule.sequence]
                for i, kind in zip(sequence.members, sequence.types, strict=True):
                    for mode in self._modes_with.get(i, ()):
                        mode.machines += [(len(self.transitions), kind)] * bool(mode.length or not rule.zero_ignored)
                self.transitions.append(rule.transitions)
                return not any(i in self.spans for i in sequence.members)
            case CumulBound(terms, _, int(capacity), None) if all(term.kind == "pulse" for term in terms):
                self._add_resource(terms, capacity, ())
                return all(isinstance(term.height, int) and term.height >= 0 for term in terms) and not rule.lower
            case CumulBound(terms, None | 0, int(limit), None) if all(
                t.kind == "start" or t.kind == "end" for t in terms
            ):
                used = total(times(("presence", term.at), term.height) for term in terms)
                self.budgets += [budget] if (budget := self._budget(("sub", used, limit))) else []
                return budget is not None
            case Formula(("le", left, right)) if budget := self._budget(("sub", left, right)):
                self.budgets.append(budget)
            case _:
                return isinstance(rule, Span) or (
                    isinstance(rule, Alternative) and self._alternatives.get(rule.main) is rule.members
                )
        return True

    def _budget(self, excess: Tree) -> tuple[dict[int, int], int] | None:
        """A limit on what the chosen modes use up."""
        terms, constant = linear(excess)
        on_modes = all(term[0] == "presence" and weight > 0 for term, weight in terms.items())
        return ({term[1]: weight for term, weight in terms.items()}, -constant) if on_modes else None

    def deliveries(self) -> list[int]:
        """For a makespan: what each activity adds to its end, the least of those that count being 0."""
        found: list[int | None] = [None] * len(self.modes)
        for peak in self.costs.peaks:
            for point, offset in peak.points:
                for a in self._ends(point):
                    found[a] = offset - (self.modes[a][0].length if point[0] == "start" else 0)
        least = min((offset for offset in found if offset is not None), default=0)
        return [0 if offset is None else offset - least for offset in found]

    def solution(self, chosen: Sequence[Mode], starts: Sequence[int]) -> Solution:
        placed: list[Placement | None] = [None] * len(self.problem.intervals)
        for mode, start in zip(chosen, starts, strict=True):
            for i in mode.intervals:
                placed[i] = Placement(start, start + mode.length, mode.length)
        for main, members in [*self.spans.items(), *reversed(self.spans.items())]:
            if parts := [p for i in members if (p := placed[i])]:
                start, end = min(p.start for p in parts), max(p.end for p in parts)
                placed[main] = Placement(start, end, end - start)
        return completed(self.problem, self.costs, placed)

    def choice(self, solution: Solution) -> list[tuple[int, int]]:
        """The position of the mode, and the start, of each activity in a solution."""
        placed = solution.placements
        return [
            next((k, p.start) for k, mode in enumerate(modes) if (p := placed[mode.intervals[-1]]))
            for modes in self.modes
        ]
