"""The variables of the intervals, and the constraints that bind a few of them."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Sequence
from typing import NamedTuple

from ....problem import ranges, scope
from ....problem.deadline import check, watched
from ....problem.model import Alternative, Calendar, CumulBound, Difference, Formula, Global, Problem, Span
from ....problem.reduction import Reduction
from ....problem.structure import alternative_members, followers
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

    `choices` lists the discrete decisions that a neighbourhood may fix: a variable, and two activities that it
    concerns. An activity is an interval that is no mode of another.
    """

    def __init__(self, problem: Problem, reduction: Reduction, logic: Logic) -> None:
        self.problem, self.reduction, self.logic, self.builder = problem, reduction, logic, logic.builder
        self.modes = alternative_members(problem)
        self.parent = {i: main for main, members in self.modes.items() for i in members}
        self.host = self._hosts()
        self.guests: dict[int, list[int]] = defaultdict(list)
        for guest, host in self.host.items():
            self.guests[host].append(guest)
        self.choices: list[tuple[int, int, int]] = []
        self.tasks = [_ABSENT] * len(problem.intervals)
        self._required = dict.fromkeys(reduction.required)
        self._clocks: dict[tuple[tuple[int, int], ...], WorkingTime] = {}
        # Order literals settle the other starts, so the search leaves those until last.
        rules = [rule for rule in problem.constraints if isinstance(rule, CumulBound | Formula | Global)]
        branched = {self.root(i): None for rule in watched(rules) for i in scope.intervals(problem, rule)}
        for i, starts in enumerate(reduction.starts):
            if i not in self.host:
                start = self.builder.variable(*ranges.hull(starts or ((0, 0),)), passive=i not in branched)
                self._declare(i, self._presence(i), start, None)

    def _hosts(self) -> dict[int, int]:
        self.host = dict(self.parent)
        pairs = [
            (i, rule.main) for rule in self.problem.constraints if isinstance(rule, Alternative) for i in rule.members
        ]
        for guest, host in [*followers(self.problem).items(), *pairs]:
            if guest not in self.host and self.root(host) != guest:
                self.host[guest] = host
        return self.host

    def root(self, i: int) -> int:
        while i in self.host:
            i = self.host[i]
        return i

    def activity(self, i: int) -> int:
        while i in self.parent:
            i = self.parent[i]
        return i

    def all_guests(self, i: int) -> list[int]:
        """Each comes after its host."""
        found = list(self.guests.get(i, ()))
        for guest in found:
            found += self.guests.get(guest, ())
        return found

    def lasts(self, i: int) -> bool:
        return self.reduction.lengths[i][0] > 0

    def _presence(self, i: int) -> Literal:
        sure = not self.problem.intervals[i].optional or i in self._required
        if not self.reduction.starts[i]:
            self.builder.infeasible |= sure
            return FALSE
        if sure:
            return TRUE
        present, activity = self.builder.boolean(), self.activity(i)
        self.choices.append((present[0] >> 1, activity, activity))
        return present

    def _declare(self, i: int, present: Literal, start: Linear, host: Task | None) -> None:
        check()
        logic, (shortest, longest) = self.logic, self.reduction.lengths[i]
        presences = {guest: self._presence(guest) for guest in self.guests.get(i, ())}
        if host is not None:
            length, end = host.length, host.end
        elif shortest >= longest:
            length, end = constant(shortest), start.plus(shortest)
        else:
            length = self._free_length(i, present, presences)
            end = self.builder.single(start.plus(length))
        logic.restrict(start, self.reduction.starts[i], present)
        for value, (lo, hi) in ((end, self.reduction.ends[i]), (length, (shortest, longest))):
            logic.restrict(value, ((lo, hi),) if lo <= hi else (), present)
        shared = task = Task(present, start, length, end, length)
        if shortest == longest and host is not None:
            task = Task(present, start, constant(shortest), start.plus(shortest), constant(shortest))
        self.tasks[i] = task if self.problem.intervals[i].intensity is None else self._with_intensity(i, task)
        if i in self.modes:
            logic.exactly(1, [presences[mode] for mode in self.modes[i]], present)
        for guest, chosen in presences.items():
            self._declare(guest, chosen, start, shared)

    def _free_length(self, i: int, present: Literal, presences: dict[int, Literal]) -> Linear:
        lengths, modes = self.reduction.lengths, self.modes.get(i, ())
        if modes and all(lengths[mode][0] == lengths[mode][1] for mode in modes):
            cases = [(presences[mode], constant(lengths[mode][0])) for mode in modes]
            return self.builder.single(self.logic.cases([*cases, (negated(present), constant(lengths[i][0]))]))
        follows_start = any(self.problem.intervals[k].intensity is not None for k in (i, *modes))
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
        if rule.cardinality == 1 and self.modes.get(rule.main) == rule.members:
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
