"""The variables of the intervals, and the constraints that bind a few of them."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

from ....problem import ranges, scope
from ....problem.deadline import check, watched
from ....problem.model import Alternative, Calendar, CumulBound, Difference, Formula, Global, Span
from ....problem.reduction import Reduction
from ....problem.structure import NO_INTERVAL, Choice, Structure, leaders
from ..builder import FALSE, LARGEST_VALUE, TRUE, Linear, Literal, UnsupportedError, as_value, constant, negated
from ..propagators.intensity import Intensity, WorkingTime
from .logic import Logic


class Task(NamedTuple):
    """The values mean nothing when it is absent. Each is one variable plus a constant, or a constant."""

    present: Literal
    start: Linear
    length: Linear
    end: Linear
    size: Linear


_ABSENT = Task(FALSE, constant(0), constant(0), constant(0), constant(0))


class Intervals:
    """An interval that can only be present with the times of another, its host, has the variables of that one.

    A choice among bare optional tasks gets a host of its own, which is numbered after the problem's intervals.
    `decisions` lists what a neighbourhood may fix: a variable, and two intervals that it concerns.
    """

    def __init__(self, structure: Structure, reduction: Reduction, logic: Logic) -> None:
        self.problem, self.logic, self.builder = structure.problem, logic, logic.builder
        # These hold when the interval is present.
        self.starts, self.ends, self.lengths = list(reduction.starts), list(reduction.ends), list(reduction.lengths)
        self._sure = [not interval.optional for interval in self.problem.intervals]
        for i in reduction.required:
            self._sure[i] = True
        self.choices: dict[int, list[Choice]] = {}  # by main
        self.host: dict[int, int] = {}
        self.guests: dict[int, list[int]] = {}
        self._read_hosts(structure)
        self.modes: dict[int, tuple[int, ...]] = {}  # of each main, the members of its first choice of one
        for main, choices in self.choices.items():
            self.modes.update((main, choice.members) for choice in reversed(choices) if choice.count == 1)
        self.parent = {i: main for main, members in self.modes.items() for i in members}
        self.decisions: list[tuple[int, int, int]] = []
        self.tasks = [_ABSENT] * len(self.starts)
        self._clocks: dict[tuple[tuple[int, int], ...], WorkingTime] = {}
        # Order literals settle the other starts, so the search leaves those until last.
        rules = [rule for rule in self.problem.constraints if isinstance(rule, CumulBound | Formula | Global)]
        branched = {self.root(i): None for rule in watched(rules) for i in scope.intervals(self.problem, rule)}
        for i, starts in enumerate(self.starts):
            if i not in self.host:
                start = self.builder.variable(*ranges.hull(starts or ((0, 0),)), passive=i not in branched)
                self._declare(i, self._presence(i), start, None)

    def _read_hosts(self, structure: Structure) -> None:
        for activity in watched(structure.activities):
            for choice in activity.choices:
                main = self._new_host(choice.members, activity.optional) if choice.main == NO_INTERVAL else choice.main
                self.choices.setdefault(main, []).append(choice._replace(main=main))
                self.host.update(dict.fromkeys(choice.members, main))
        for guest, host in leaders(structure).items():
            if guest not in self.host and self.root(host) != self.root(guest):
                self.host[guest] = host
        for guest, host in self.host.items():
            self.guests.setdefault(host, []).append(guest)

    def _new_host(self, members: Sequence[int], optional: bool) -> int:
        self.starts.append(ranges.union(part for i in members for part in self.starts[i]))
        for bounds in (self.ends, self.lengths):
            bounds.append((min(bounds[i][0] for i in members), max(bounds[i][1] for i in members)))
        self._sure.append(not optional)
        return len(self.starts) - 1

    def root(self, i: int) -> int:
        while i in self.host:
            i = self.host[i]
        return i

    def real(self, i: int) -> int:
        """An interval of the problem that stands for this one."""
        return i if i < len(self.problem.intervals) else self.guests[i][0]

    def all_guests(self, i: int) -> list[int]:
        """Each comes after its host."""
        found = list(self.guests.get(i, ()))
        for guest in found:
            found += self.guests.get(guest, ())
        return found

    def lasts(self, i: int) -> bool:
        return self.lengths[i][0] > 0

    def _presence(self, i: int) -> Literal:
        if not self.starts[i]:
            self.builder.infeasible |= self._sure[i]
            return FALSE
        if self._sure[i]:
            return TRUE
        present = self.builder.boolean()
        self.decisions.append((present[0] >> 1, self.real(i), self.real(i)))
        return present

    def _declare(self, i: int, present: Literal, start: Linear, host: Task | None) -> None:
        check()
        logic, (shortest, longest) = self.logic, self.lengths[i]
        presences = {guest: self._presence(guest) for guest in self.guests.get(i, ())}
        if host is not None:
            length, end = host.length, host.end
        elif shortest >= longest:
            length, end = constant(shortest), start.plus(shortest)
        else:
            length = self._free_length(i, present, presences)
            end = self.builder.single(start.plus(length))
        logic.restrict(start, self.starts[i], present)
        for value, (lo, hi) in ((end, self.ends[i]), (length, (shortest, longest))):
            logic.restrict(value, ((lo, hi),) if lo <= hi else (), present)
        shared = task = Task(present, start, length, end, length)
        if shortest == longest and length.terms:
            task = Task(present, start, constant(shortest), start.plus(shortest), constant(shortest))
        self.tasks[i] = self._with_intensity(i, task) if self._has_intensity(i) else task
        for choice in self.choices.get(i, ()):
            logic.exactly(choice.count, [presences[member] for member in choice.members], present)
        for guest, chosen in presences.items():
            self._declare(guest, chosen, start, shared)

    def _has_intensity(self, i: int) -> bool:
        return i < len(self.problem.intervals) and self.problem.intervals[i].intensity is not None

    def _free_length(self, i: int, present: Literal, presences: dict[int, Literal]) -> Linear:
        lengths, modes = self.lengths, self.modes.get(i, ())
        if modes and all(lengths[mode][0] == lengths[mode][1] for mode in modes):
            cases = [(presences[mode], constant(lengths[mode][0])) for mode in modes]
            return self.builder.single(self.logic.cases([*cases, (negated(present), constant(lengths[i][0]))]))
        follows_start = any(map(self._has_intensity, (i, *modes)))
        return self.builder.variable(*lengths[i], passive=follows_start)

    def _with_intensity(self, i: int, task: Task) -> Task:
        builder, interval = self.builder, self.problem.intervals[i]
        steps = interval.intensity or ((0, 0),)
        if (clock := self._clocks.get(steps)) is None:
            clock = self._clocks[steps] = WorkingTime(steps)
        size, fastest = builder.variable(*interval.size, passive=True), max(clock.rate)
        extent = max(steps[-1][0], builder.bounds(task.end)[1]) - min(steps[0][0], 0)
        if max(fastest * extent, interval.granularity * interval.size[1]) > LARGEST_VALUE:
            raise UnsupportedError("its numbers are too large for our own propagation")
        terms = [as_value(task.present), builder.view(task.start), builder.view(task.end), builder.view(size)]
        builder.post(Intensity, terms, clock, interval.granularity)
        builder.at_most_zero(size.times(interval.granularity).plus(task.length, -fastest), task.present)
        return task._replace(size=size)

    def difference(self, rule: Difference) -> tuple[list[Literal], Linear]:
        """The presences under which it binds, and a value that is then at most 0."""
        guards, excess = [], constant(rule.lag)
        for point, factor in ((rule.source, 1), (rule.target, -1)):
            if point:
                task = self.tasks[point[1]]
                guards.append(task.present)
                excess = excess.plus(task.start if point[0] == "start" else task.end, factor)
        return guards, excess

    def post_difference(self, rule: Difference) -> None:
        guards, excess = self.difference(rule)
        if self.builder.bounds(excess)[1] > 0:
            self.builder.at_most_zero(excess, self.logic.all_of(guards))

    def post_alternative(self, rule: Alternative) -> None:
        if Choice(rule.main, rule.members, rule.cardinality) in self.choices.get(rule.main, ()):
            return  # it was posted with the variables
        main, members = self.tasks[rule.main], [self.tasks[i] for i in rule.members]
        self.logic.exactly(rule.cardinality, [member.present for member in members], main.present)
        for member in members:
            for ours, theirs in ((member.start, main.start), (member.end, main.end)):
                if ours != theirs:
                    self.builder.equal(ours, theirs, member.present)

    def post_span(self, rule: Span) -> None:
        builder, logic = self.builder, self.logic
        main, members = self.tasks[rule.main], [self.tasks[i] for i in rule.members]
        for member in members:
            builder.clause([negated(member.present), main.present])
        for overhangs in span_overhangs(main, members):
            touching = []
            for member, overhang in zip(members, overhangs, strict=True):
                builder.at_most_zero(overhang, member.present)
                touching.append(logic.all_of([member.present, logic.at_most_zero(overhang.times(-1))]))
            builder.clause([negated(main.present), *touching])

    def calendar_sides(self, rule: Calendar) -> tuple[Linear, Linear]:
        """Two values of which, for each period (u, v), the first is at most u or the second at least v."""
        task = self.tasks[rule.interval]
        if rule.kind == "start":
            return task.start.plus(1), task.start
        return task.end, (task.end.plus(-1) if rule.kind == "end" else task.start)

    def post_calendar(self, rule: Calendar) -> None:
        self.builder.avoid(*self.calendar_sides(rule), rule.periods, self.tasks[rule.interval].present)


def span_overhangs(main: Task, members: Sequence[Task]) -> list[list[Linear]]:
    """By how much each member starts before the main interval, and by how much each ends after it."""
    return [[main.start.plus(x.start, -1) for x in members], [x.end.plus(main.end, -1) for x in members]]
