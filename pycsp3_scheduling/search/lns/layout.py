"""What a neighbourhood may ask: which units there are, what ties them together, and when they run now.

A unit is what a move frees as a whole: an activity, or a free variable. The variables are counted after the activities.
"""

from __future__ import annotations

from bisect import bisect_left
from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from random import Random

from ...problem import scope
from ...problem.deadline import watched
from ...problem.model import Constraint, CumulBound, Formula
from ...problem.ranges import Range
from ...problem.solution import Solution
from ...problem.structure import NO_INTERVAL, Structure
from .holding import ABSENT

ALL_TASKS = -1  # in place of a resource: the timeline of all the activities


class Layout:
    """Only the first `movable` intervals count, if that is given, and of those only the ones that can change."""

    def __init__(self, structure: Structure, movable: int | None = None) -> None:
        self.structure, self.unit_of = structure, structure.activity_of
        activities, problem = structure.activities, structure.problem
        self.first_variable = len(activities)
        self.unit_count = len(activities) + len(problem.variables)
        movable = len(problem.intervals) if movable is None else movable
        self.tasks = [a for a, x in enumerate(activities) if any(i < movable and self._varies(i) for i in x.intervals)]
        self.variables = [self.first_variable + v for v in structure.free_variables]
        self.units = self.tasks + self.variables
        self._is_unit = dict.fromkeys(self.units)
        #: For each task, the intervals of which one is present when it is.
        self.tops = {
            a: activities[a].choices[0].members if activities[a].root == NO_INTERVAL else (activities[a].root,)
            for a in self.tasks
        }
        self._optional = [a for a in self.tasks if activities[a].optional]
        self._all_tops = [i for tops in self.tops.values() for i in tops]
        self._find_resources()
        self._find_links()
        #: For an interval with a cost of its own, the least and the greatest time at which that cost is least.
        self.wishes: dict[int, Range] = {}
        for (_, i), curve in structure.costs.curves.items():
            if self.unit_of[i] in self._is_unit:
                least = min(curve.ys)
                best = [x for x, y in zip(curve.xs, curve.ys, strict=True) if y == least]
                self.wishes[i] = best[0], best[-1]
        self.wishful = list(self.wishes)
        self.times: Sequence[int] = ()
        self._timelines: dict[int, list[int]] = {}
        self._absent: list[int] | None = None

    def _varies(self, i: int) -> bool:
        window = self.structure.windows[i]
        is_fixed = window.start[0] == window.start[1] and window.end[0] == window.end[1]
        return not is_fixed or self.structure.problem.intervals[i].optional

    def _find_resources(self) -> None:
        structure = self.structure
        users: list[Iterable[int]] = [machine.members for machine in structure.machines]
        users += [(t.at for t in level.terms if t.kind != "time" and t.height != 0) for level in structure.levels]
        users += [(rule.interval for rule in states.rules) for states in structure.states]
        resources = ([i for i in dict.fromkeys(own) if self.unit_of[i] in self._is_unit] for own in watched(users))
        self.resources = [members for members in resources if len(members) > 1]
        self.resources_of: dict[int, list[int]] = defaultdict(list)  # by task, in any of its modes
        for resource, members in enumerate(self.resources):
            for i in members:
                self.resources_of[self.unit_of[i]].append(resource)

    def _find_links(self) -> None:
        self.links: dict[int, list[list[int]]] = defaultdict(list)  # by unit: the groups that a constraint ties
        self.variable_links: dict[int, list[list[int]]] = defaultdict(list)  # the variables among those
        self._defined: dict[int, list[int]] = {}
        for v, expr in watched(self.structure.definitions.items()):
            self._defined[v] = self.units_read(Formula(expr))
        for tied in watched(self._ties()):
            group = [unit for unit in dict.fromkeys(tied) if unit in self._is_unit]
            variables = [unit for unit in group if unit >= self.first_variable]
            for unit in group if len(group) > 1 else ():
                self.links[unit].append(group)
                if variables:
                    self.variable_links[unit].append(variables)

    def _ties(self) -> Iterator[list[int]]:
        structure, unit_of = self.structure, self.unit_of
        for lag in structure.lags:
            delays = [] if isinstance(lag.delay, int) else self.units_read(Formula(lag.delay))
            yield [unit_of[lag.source], unit_of[lag.target], *delays]
        for group in structure.groups:
            yield [unit_of[i] for i in (group.main, *group.members)]
        for clause in structure.clauses:
            yield [unit_of[clause.first], unit_of[clause.second]]
        for budget in structure.budgets:
            yield [unit_of[i] for i in budget.intervals]
        for order in structure.shared_orders:
            yield from ([unit_of[i] for i in job] for job in order.jobs)
        for i, length in structure.lengths.items():
            yield [unit_of[i], *self.units_read(Formula(length))]
        for level in structure.levels:
            for term in level.terms:
                if term.kind != "time" and not isinstance(term.height, int):
                    yield [unit_of[term.at], *self.units_read(Formula(term.height))]
            for lower, upper, _ in level.limits:
                if isinstance(lower, tuple) or isinstance(upper, tuple):
                    yield self.units_read(CumulBound(level.terms, lower, upper))
        yield from map(self.units_read, structure.leftovers)

    def units_read(self, rule: Constraint) -> list[int]:
        """A defined variable stands for what its definition reads."""
        found = [self.unit_of[i] for i in scope.intervals(self.structure.problem, rule)]
        for v in scope.variables(rule):
            found += self._defined.get(v, [self.first_variable + v])
        return list(dict.fromkeys(found))

    def is_unit(self, unit: int) -> bool:
        return unit in self._is_unit

    def show(self, times: Sequence[int]) -> None:
        """The current schedule: for each interval its middle, or ABSENT."""
        self.times, self._timelines, self._absent = times, {}, None

    def show_solution(self, solution: Solution) -> None:
        self.show([(placed.start + placed.end) // 2 if placed else ABSENT for placed in solution.placements])

    def timeline(self, resource: int) -> list[int]:
        """The present intervals of a resource, or of ALL_TASKS, in order of time."""
        if resource not in self._timelines:
            time = self.times.__getitem__
            ordered = sorted(self._all_tops if resource == ALL_TASKS else self.resources[resource], key=time)
            self._timelines[resource] = ordered[bisect_left(ordered, 0, key=time) :]
        return self._timelines[resource]

    def around(self, resource: int, time: int, count: int) -> list[int]:
        """About this many tasks that follow each other on a resource, with this time in their midst."""
        timeline = self.timeline(resource)
        middle = bisect_left(timeline, time, key=self.times.__getitem__)
        first = max(min(middle - count // 2, len(timeline) - count), 0)
        return [self.unit_of[i] for i in timeline[first : first + count]]

    def time_of(self, task: int, random: Random) -> int:
        """When a task runs; for an absent one, a time at which it could."""
        time = max(self.times[i] for i in self.tops[task])
        if time != ABSENT:
            return time
        first, last = self.window_of(task)
        timeline = self.timeline(ALL_TASKS)
        return random.randint(first, max(first, min(last, self.times[timeline[-1]]) if timeline else last))

    def window_of(self, task: int) -> Range:
        window = self.structure.windows[self.tops[task][0]]
        return window.start[0], window.end[1]

    def absent(self) -> list[int]:
        if self._absent is None:
            self._absent = [a for a in self._optional if max(self.times[i] for i in self.tops[a]) == ABSENT]
        return self._absent
