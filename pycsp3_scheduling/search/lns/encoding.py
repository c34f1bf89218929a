"""A problem in the engine, with the tables that its moves need."""

from __future__ import annotations

from collections.abc import Sequence

from ...filters.arrays import ints
from ...problem.arithmetic import evaluate
from ...problem.deadline import watched
from ...problem.expression import Expr, Tree
from ...problem.model import Matrix
from ...problem.solution import Solution
from ...problem.structure import NO_INTERVAL, States
from ..learning.builder import TRUE, Linear, Literal, negated
from ..learning.translation import Translation, value_of
from .holding import NO_UNIT, Chains, Decisions, Holder, Line, Points, Schedule
from .landscapes import Landscape
from .layout import Layout
from .supplies import Event, supplies

_FAR = 2**60  # beyond any bound of the engine
_LOADING_WORK, _LOADING_CONFLICTS = 100_000_000, 1000  # for the engine's values of a given schedule
_LANDSCAPE_WORK = 3000  # to find the times that are no worse than one
_REFRESH_WORK = 40  # for each interval


class Encoding:
    """`current` holds the engine's values of the schedule that the moves start from."""

    def __init__(self, translation: Translation, layout: Layout, seed: int, landscapes: bool) -> None:
        self.translation, self.layout = translation, layout
        tasks, structure = translation.tasks, layout.structure
        self._view = translation.builder.view
        self._cost_view, self._cost_offset = self._view(translation.cost)
        self._starts = Points([(self._view(task.start), task.present) for task in watched(tasks)])
        self._ends = Points([(self._view(task.end), task.present) for task in watched(tasks)])
        tops = [tasks[i] for own in layout.tops.values() for i in own]
        self.task_ends = Points([(self._view(task.end), task.present) for task in tops])
        self._varying_heights: list[tuple[Chains, int, Expr]] = []
        self.chains = [
            self._chains(events, level.pool) for level in watched(structure.levels) for events in supplies(level)
        ]
        self.lines = [self._line(m.members, m.types, m.setups) for m in watched(structure.machines)]
        self.lines += [self._line_of_states(states) for states in watched(structure.states)]
        self._find_decisions()
        self.engine = translation.builder.engine()
        self.variable_count = self.engine.trail.views // 2
        self.current = Schedule(self.variable_count)
        self.holder = Holder(self.engine, self.current, layout.unit_count, seed)
        self._times = ints(len(tasks))
        self._prefer_times(landscapes)

    def _line(self, members: Sequence[int], types: Sequence[int], setups: Matrix | None) -> Line:
        tasks = [self.translation.tasks[i] for i in members]
        starts = Points([(self._view(task.start), task.present) for task in tasks])
        ends = Points([(self._view(task.end), task.present) for task in tasks])
        units = [self.layout.unit_of[i] for i in members]
        if setups is None:
            return Line(starts, ends, units, [0] * len(members), [[0]])
        kind_of = {kind: k for k, kind in enumerate(dict.fromkeys(types))}
        used = [[setups[a][b] for b in kind_of] for a in watched(kind_of)]
        return Line(starts, ends, units, [kind_of[kind] for kind in types], used)

    def _line_of_states(self, states: States) -> Line:
        members = list(dict.fromkeys(rule.interval for rule in states.rules))
        return self._line(members, (), None)

    def _chains(self, events: list[Event], is_pool: bool) -> Chains:
        rows: list[tuple[tuple[int, int], Literal]] = []
        units = []
        for i, at_end, time, _ in events:
            if i == NO_INTERVAL:
                rows.append(((0, time), TRUE))
                units.append(NO_UNIT)
            else:
                task = self.translation.tasks[i]
                rows.append((self._view(task.end if at_end else task.start), task.present))
                units.append(self.layout.unit_of[i])
        chains = Chains(Points(rows), units, is_pool)
        for k, event in enumerate(events):
            if isinstance(event.amount, int):
                chains.height[k] = event.amount
            else:
                self._varying_heights.append((chains, k, event.amount))
        return chains

    def _find_decisions(self) -> None:
        """`choices` are the presences, the orders and the free variables. `starts` are those of the tasks."""
        layout, translation = self.layout, self.translation
        unit_of = layout.unit_of
        choices = [(variable, unit_of[a], unit_of[b]) for variable, a, b in watched(translation.choices)]
        for unit in layout.variables:
            choices += [(variable, unit, unit) for variable in translation.values[unit - layout.first_variable].terms]
        mains = dict.fromkeys(group.main for group in layout.structure.groups)
        starts = [
            (variable, task, task)
            for task, tops in layout.tops.items()
            for i in tops
            if i not in mains
            for variable in translation.tasks[i].start.terms
        ]
        self.choices, self.starts = Decisions(choices), Decisions(starts)

    def _prefer_times(self, landscapes: bool) -> None:
        """A start tries its earliest value first, and a time of the objective the bottom of its landscape."""
        costs, preferred = self.layout.structure.costs, self.holder.preferred
        for variable in self.starts.variable[: self.starts.count]:
            preferred[variable] = -_FAR
        self.landscapes: list[tuple[int, int, Landscape]] = []  # a variable, and what the time adds to it
        for (side, i), curve in watched(costs.curves.items()) if landscapes else ():
            view, offset = self._view(getattr(self.translation.tasks[i], side))
            if view:
                landscape = Landscape.of_curve(curve)
                preferred[view // 2] = landscape.best - offset
                self.landscapes.append((view // 2, offset, landscape))
        self._confined = ints(variable for variable, _, _ in self.landscapes)
        self._lows, self._highs = ints(len(self.landscapes)), ints(len(self.landscapes))
        self._confined_at: list[int | None] = [None] * len(self.landscapes)
        self._is_confinement_stale = True

    def load(self, solution: Solution, cost: int) -> bool:
        """Makes a schedule the current one, by fixing it and solving for the engine's other variables."""
        engine = self.engine
        if not engine.enter():
            return False
        for task, placed in zip(watched(self.translation.tasks), solution.placements, strict=True):
            engine.require(*(task.present if placed else negated(task.present)))
            if placed:
                self._fix(task.start, placed.start)
                self._fix(task.end, placed.end)
        for unit in self.layout.variables:
            v = unit - self.layout.first_variable
            self._fix(self.translation.values[v], solution.values[v])
        self.bound_cost(cost)
        is_found = engine.commit() and engine.search(_LOADING_WORK, _LOADING_CONFLICTS) > 0
        if is_found:
            self.current.take(engine.best)
            self.refresh()
        engine.release()
        return is_found

    def _fix(self, value: Linear, number: int) -> None:
        if list(value.terms.values()) == [1]:
            view, offset = self._view(value)
            self.engine.require(view, number - offset)
            self.engine.require(view ^ 1, offset - number)

    def refresh(self) -> None:
        """After `current` has changed."""
        for chains, k, amount in self._varying_heights:
            chains.height[k] = evaluate(amount, self._value_of_variable)
        for line in self.lines:
            line.show(self.current)
        for chains in self.chains:
            chains.show(self.current)
        self.current.middles(self._starts, self._ends, self._times)
        self.layout.show(self._times)
        self.engine.trail.work += _REFRESH_WORK * len(self._times)
        self._is_confinement_stale = True

    def _value_of_variable(self, leaf: Tree) -> int:
        return value_of(self.translation.values[leaf[1]], self.current.values)

    def cost_of(self, schedule: Schedule) -> int:
        return schedule.of_view(self._cost_view) + self._cost_offset

    def least_cost(self) -> int:
        """As far as propagation tells."""
        return self.engine.trail.low[self._cost_view] + self._cost_offset

    def bound_cost(self, limit: int) -> None:
        self.engine.require(self._cost_view ^ 1, min(max(self._cost_offset - limit, -_FAR), _FAR))

    def ask_for_less_than(self, cost: int) -> None:
        self.engine.improve(self._cost_view ^ 1, self._cost_offset - cost + 1)

    def hold(self, free_units: list[int], pins: bool, oldest_first: bool) -> None:
        """The other units keep their choices, and their times if `pins`, or else their partial order."""
        holder = self.holder
        holder.set_free(free_units)
        holder.hold(self.choices)
        if pins:
            holder.hold(self.starts)
            return
        for line in self.lines:
            line.hold(self.engine, self.current, holder.free)
        for chains in self.chains:
            chains.hold(self.engine, self.current, holder.free, oldest_first)

    def confine(self, share: float) -> None:
        """For this share of the landscapes, the time stays where its cost is no higher than now (Laborie, 2018)."""
        if self._is_confinement_stale:
            self._is_confinement_stale, values = False, self.current.values
            for k, (variable, offset, landscape) in enumerate(self.landscapes):
                if values[variable] != self._confined_at[k]:
                    self._confined_at[k] = values[variable]
                    first, last = landscape.no_worse(values[variable] + offset)
                    self._lows[k], self._highs[k] = first - offset, last - offset
                    self.engine.trail.work += _LANDSCAPE_WORK
        self.holder.confine(self._confined, self._lows, self._highs, share)
