"""The variables of the intervals. The modes of an activity share its start and one mode variable."""

from __future__ import annotations

from dataclasses import dataclass

from ..problem import ranges
from ..problem.expression import Expr, Tree, all_of, implies, minus, negation, plus
from ..problem.model import Span
from ..problem.ranges import Ranges
from ..problem.reduction import Reduction
from ..problem.solution import Placement
from ..problem.structure import Structure, leaders, twins
from .balancing import balanced_modes
from .conditionals import AtMost, post_if
from .writer import Writer


@dataclass(frozen=True, slots=True)
class Task:
    """An interval as expressions of the file. Only `presence` has a meaning when it is absent."""

    presence: Expr
    start: Expr
    end: Expr
    length: Expr
    size: Expr


_ABSENT = Task(0, 0, 0, 0, 0)


class Tasks:
    def __init__(self, writer: Writer, structure: Structure, reduction: Reduction, aliases: dict[Tree, Tree]) -> None:
        """`aliases` are the user's variables that stand for attributes."""
        problem = structure.problem
        self.writer, self.problem, self.reduction = writer, problem, reduction
        self.modes = structure.modes
        self.parent = {i: main for main, members in self.modes.items() for i in members}
        self.chooser: dict[int, Expr] = {}  # the position of the present mode; their number if there is none
        self.decisions: list[Tree] = []
        self._aliases = aliases
        self._required = dict.fromkeys(reduction.required)
        self._spanning = {group.main: None for group in structure.groups}
        self._spanning |= {rule.main: None for rule in structure.leftovers if isinstance(rule, Span)}
        self._tasks = [_ABSENT] * len(problem.intervals)
        self._leaders = leaders(structure)
        self._twins = twins(structure)
        self._first_tries = {} if reduction.incumbent else balanced_modes(structure, reduction)
        self._ends_in_time = self._bounded_by_successors(structure)
        self._choosers: dict[tuple[int, ...], Expr] = {}
        for i in sorted(range(len(problem.intervals)), key=lambda i: i in self._leaders):
            if i not in self.parent:
                writer.instance.source = problem.intervals[i].origin
                self._declare(i)

    def __getitem__(self, i: int) -> Task:
        return self._tasks[i]

    def _placed(self, i: int) -> Placement | None:
        return self.reduction.incumbent.placements[i] if self.reduction.incumbent else None

    def _decision(self, kind: str, i: int, domain: Ranges, hint: int | None) -> Tree:
        instance = self.writer.instance
        variable = self._aliases.pop((kind, i), None)
        if variable is None:
            label = self.problem.label(i)
            first = domain[0][0] if domain else 0
            variable = instance.variable(kind, domain, first if hint is None else hint, f"{kind} of {label}", of=label)
            self.decisions.append(variable)
        else:
            instance.narrow(variable, domain)
        return variable

    def _is_sure(self, i: int) -> bool:
        return not self.problem.intervals[i].optional or i in self._required

    def starts(self, i: int) -> Ranges:
        (first, last), (shortest, longest) = self.reduction.ends[i], self.reduction.lengths[i]
        possible = first <= last and shortest <= longest
        return ranges.intersect(self.reduction.starts[i], ((first - longest, last - shortest),)) if possible else ()

    def _bounded_by_successors(self, structure: Structure) -> set[int]:
        """The mandatory intervals whose latest end follows from the latest start of a mandatory successor."""
        intervals, reduction, found = self.problem.intervals, self.reduction, set()
        for source, from_end, target, to_end, delay in structure.lags:
            are_mandatory = not intervals[source].optional and not intervals[target].optional
            if not (from_end and not to_end and isinstance(delay, int) and are_mandatory and reduction.starts[target]):
                continue
            if reduction.starts[target][-1][1] - delay <= reduction.ends[source][1]:
                found.add(source)
        return found

    def _exclude(self, i: int) -> None:
        self.writer.instance.infeasible |= self._is_sure(i)
        for member in self.modes.get(i, ()):
            self._exclude(member)

    def _declare(self, i: int) -> None:
        starts, placed, writer = self.starts(i), self._placed(i), self.writer
        if not starts:
            return self._exclude(i)
        presence: Expr = 1
        if i in self.modes:
            self._choose(i, sure=self._is_sure(i))
            presence = writer.fold(("ne", self.chooser[i], len(self.modes[i])))
        elif not self._is_sure(i):
            presence = ("eq", self._decision("presence", i, ((0, 1),), int(placed is not None)), 1)
        if i in self._leaders:
            leader = self._tasks[self._leaders[i]]
            return self._complete(i, presence, leader.start, leader.end, leader.length)
        declared = self.problem.intervals[i]
        fixed = declared.optional and declared.start[0] == declared.start[1]
        start = declared.start[0] if fixed else self._decision("start", i, starts, placed and placed.start)
        own: list[Expr] = [start]
        shortest, longest = self.reduction.lengths[i]
        if presence == 1 and shortest == longest and i not in self.modes and declared.intensity is None:
            self._tasks[i] = Task(1, start, plus(start, shortest), shortest, shortest)  # its domain says it all
            return None
        length = shortest if shortest == longest else self._length_by_mode(i)
        if length is not None:
            end = plus(start, length)
        elif i in self._spanning or self.problem.intervals[i].intensity is not None:
            end = self._decision("end", i, (self.reduction.ends[i],), placed and placed.end)
            length = minus(end, start)
            own.append(end)
        else:
            length = self._decision("length", i, ((shortest, longest),), placed and placed.end - placed.start)
            end = plus(start, length)
            own.append(length)
        if presence != 1:  # one value each when absent, so that the solver has nothing to try
            parked = all_of(("eq", x, writer.instance.bounds(x)[0]) for x in own)
            writer.post(implies([negation(presence)], parked))
        return self._complete(i, presence, start, end, length)

    def _choose(self, i: int, sure: bool) -> None:
        members = self.modes[i]
        options = [k for k, member in enumerate(members) if self.starts(member)] + [len(members)] * (not sure)
        hint = next((k for k, member in enumerate(members) if self._placed(member)), len(members))
        key = tuple(self._twins.get(member, member) for member in members)
        if key in self._choosers:  # activities that are bound to take the same mode
            self.writer.restrict(self._choosers[key], ranges.of_values(options))
        else:
            self._choosers[key] = self._mode_variable(i, options, hint)
        self.chooser[i] = self._choosers[key]

    def _mode_variable(self, i: int, options: list[int], hint: int) -> Tree:
        """A flag comes before it, whose first value selects the mode that is best tried first."""
        instance, first_try = self.writer.instance, self._first_tries.get(i)
        if first_try not in options[1:]:
            return self._decision("mode", i, ranges.of_values(options), hint)
        flag = instance.variable("other_mode", ((0, 1),), int(hint != first_try), of=self.problem.label(i))
        mode = self._decision("mode", i, ranges.of_values(options), hint)
        self.writer.post(("eq", flag, ("ne", mode, first_try)))
        return mode

    def _length_by_mode(self, i: int) -> Expr | None:
        spans = [self.reduction.lengths[member] for member in self.modes.get(i, ())]
        possible = [lo for member, (lo, _) in zip(self.modes.get(i, ()), spans, strict=True) if self.starts(member)]
        if not possible or any(lo < hi and self.starts(m) for m, (lo, hi) in zip(self.modes[i], spans, strict=True)):
            return None
        return self.writer.fold(("element", self.chooser[i], *(lo for lo, _ in spans), min(possible)))

    def _complete(self, i: int, presence: Expr, start: Expr, end: Expr, length: Expr) -> None:
        """States the bounds that the variables' domains leave out, then does the same for the modes."""
        writer, interval, placed = self.writer, self.problem.intervals[i], self._placed(i)
        writer.instance.names.entitle(length, f"length_{self.problem.label(i)}")  # which the bounds below may need
        shortest, longest = self.reduction.lengths[i]
        first, last = self.reduction.ends[i]
        starts = self.starts(i)
        if presence != 1:  # `timings` sees to the holes
            starts = (ranges.hull(starts),)
        possible = writer.domain(start)
        if i in self.parent and shortest == longest:  # the end of its activity is bounded already
            soonest, latest = self.reduction.ends[self.parent[i]]
            possible = ranges.intersect(possible, ((soonest - shortest, latest - shortest),))
        rules = [] if ranges.intersect(possible, starts) == possible else [writer.among(start, starts)]
        limits = []
        if length != shortest or shortest < longest:
            limits += [AtMost(shortest, length), AtMost(length, longest)]
        if shortest == longest:
            length, end = shortest, plus(start, shortest)
        else:
            limits.append(AtMost(first, end))
            if i not in self._ends_in_time:
                limits.append(AtMost(end, last))
        for rule in rules:
            writer.post(implies([presence], rule))
        for limit in limits:
            post_if(writer, [presence], limit)
        size = length
        if interval.intensity is not None:
            size = interval.size[0]
            if interval.size[0] < interval.size[1]:
                size = self._decision("size", i, (interval.size,), placed and placed.size)
                writer.post(implies([negation(presence)], ("eq", size, interval.size[0])))
        self._tasks[i] = Task(presence, start, end, length, size)
        for k, member in enumerate(self.modes.get(i, ())):
            chosen = writer.fold(("eq", self.chooser[i], k))
            if chosen == 0:
                self._exclude(member)
                continue
            if self._is_sure(member):
                writer.post(chosen)
            if member in self.modes:
                self._choose(member, sure=False)
                writer.post(("eq", chosen, ("ne", self.chooser[member], len(self.modes[member]))))
            by_mode = self._length_by_mode(i) == length and self.reduction.lengths[member][0]
            self._complete(member, writer.fold(chosen), start, end, by_mode or length)
