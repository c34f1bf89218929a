"""Builds a plan from a structure, and translates between its snapshots and solutions."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from graphlib import CycleError, TopologicalSorter

from ...problem import checker
from ...problem.arithmetic import evaluate
from ...problem.deadline import watched
from ...problem.expression import Expr
from ...problem.solution import Placement, Solution
from ...problem.structure import Structure
from ...problem.structure.costs import Peak
from .audit import Span
from .lines import Lines
from .modes import Tasks
from .network import NOBODY, OFF, Tie, is_end
from .plan import Plan
from .shop import ABSENT, Expense, Implication, Link, Mode, Presence, Purse, Snapshot, Task

#: A task without a machine that has more neighbours than this is a milestone of many jobs, and a part of none.
MOST_NEIGHBOURS = 4
#: Times that obey the lags make the first timing quick. Tasks this far apart in the order of their ranks mostly do.
RANK_SPACING = 2**16


class Translation:
    """The free variables that lags and lengths read are held at their `values`."""

    def __init__(self, structure: Structure, values: Mapping[int, int]) -> None:
        self.structure, self.values = structure, values
        self.lines = Lines(structure)
        self.made = Tasks(structure, self.lines, {i: self._value(expr) for i, expr in structure.lengths.items()})
        self.tasks = self.made.tasks
        self.always = Presence()
        self.always.on = True
        self.spans: list[Span] = []
        self.gaps: dict[tuple[int, int], int] = {}  # the delays from the end of a task to the start of another
        self._presences: dict[int | Task, Presence] = {}
        self._predecessors: dict[int, list[int]] = {}  # by interval
        self._ties: list[Tie] = []
        self._edges: list[tuple[int, int]] = []
        self.lines.add_gates(self.made.add_instant(0, 0, len(self.lines.lines)))
        self._add_lags()
        self._join_parts()
        self._add_groups()
        self._add_shared_orders()
        self._add_presence_logic()
        for peak in structure.costs.peaks:
            self._add_peak(peak)
        self.job_sizes = _job_sizes(len(self.tasks), self._edges)
        for rank, index in enumerate(_order(len(self.tasks), self.gaps) or ()):
            self.tasks[index].rank = rank
        for task in self.tasks:
            task.neighbours = list(dict.fromkeys(task.neighbours))
            task.pinned = task.pinned or _is_pinned(task)
        self.plan = Plan(self.tasks, self.lines.lines, self.lines.seats, self._ties)
        self.plan.summit = _summit(self.plan)

    def empty_snapshot(self) -> Snapshot:
        """All tasks are pending."""
        snapshot = Snapshot(len(self.tasks), len(self.lines.seats))
        for task in self.tasks:
            snapshot.starts[task.index] = snapshot.ends[task.index] = RANK_SPACING * task.rank
        return snapshot

    def snapshot_of(self, solution: Solution) -> Snapshot | None:
        """None if the solution does an activity in a way that the plan lacks."""
        snapshot = Snapshot(len(self.tasks), len(self.lines.seats))
        left = {i: placement for i, placement in enumerate(solution.placements) if placement}
        ranks = [{i: rank for rank, i in enumerate(order)} for order in solution.orders]
        seats = []
        for task in watched(self.tasks):
            mode = next((m for m in task.modes if all(i in left for i in m.intervals)), task.absent)
            if mode.index == ABSENT and not task.optional:
                return None
            start = end = RANK_SPACING**2 if mode.index != ABSENT and mode.start.late.count else 0
            for interval in mode.intervals:
                start, end, _ = left.pop(interval)
            snapshot.modes[task.index], snapshot.starts[task.index], snapshot.ends[task.index] = mode.index, start, end
            for seat in mode.seats:
                sequence = self.structure.machines[seat.line.index].sequence
                rank = 0 if sequence is None else ranks[sequence][self.lines.interval_of[seat.index]]
                seats.append((start, end, rank, seat.index))
        for k, (*_, index) in enumerate(sorted(seats)):
            snapshot.order[k] = index
        snapshot.seated = len(seats)
        return None if left else snapshot

    def placements_of(self, snapshot: Snapshot) -> list[Placement | None]:
        intervals = self.structure.problem.intervals
        placements: list[Placement | None] = [None] * len(intervals)
        for task, mode, start, end in zip(self.tasks, snapshot.modes, snapshot.starts, snapshot.ends, strict=False):
            for i in task.modes[mode].intervals if mode != ABSENT else ():
                size = end - start
                if intervals[i].intensity is not None:
                    done = checker.work_done(intervals[i], start, end)
                    size = min(done // intervals[i].granularity, task.modes[mode].end_pace.size)
                placements[i] = Placement(start, end, size)
        return placements

    def orders_of(self, snapshot: Snapshot, placements: list[Placement | None]) -> dict[int, list[int]]:
        """The orders of the machines' sequences. Time decides, and among equal times the plan does."""
        ranks: list[dict[int, int]] = [{} for _ in self.lines.lines]
        for k in range(snapshot.seated):
            seat = self.lines.seats[snapshot.order[k]]
            ranks[seat.line.index][self.lines.interval_of[seat.index]] = k
        orders = {}
        for machine, rank in zip(self.structure.machines, ranks, strict=True):
            if machine.sequence is not None:
                members = self.structure.problem.sequences[machine.sequence].members
                keys = [(p.start, p.end, rank.get(i, NOBODY), i) for i in members if (p := placements[i])]
                orders[machine.sequence] = [i for *_, i in sorted(keys)]
        return orders

    def task_of(self, interval: int) -> Task:
        return self.made.of_activity[self.structure.activity_of[interval]][0]

    def _value(self, expr: Expr) -> int:
        return evaluate(expr, lambda leaf: self.values[leaf[1]])

    def _point(self, interval: int, at_end: bool) -> int:
        task = self.task_of(interval)
        return task.end if at_end else task.start

    def _presence(self, of: int | Task) -> Presence:
        """That of an interval, or of a task in whatever mode."""
        if of not in self._presences:
            presence = self._presences[of] = Presence()
            for mode in self.made.modes_with.get(of, ()) if isinstance(of, int) else of.modes:
                mode.presences.append(presence)
            for task in self.made.owners.get(of, ()) if isinstance(of, int) else [of]:
                task.presences.append(presence)
        return self._presences[of]

    def _is_certain(self, intervals: Iterable[int]) -> bool:
        """Whether one of these intervals of a task is always present."""
        among = dict.fromkeys(intervals)
        first = next(iter(among))
        if not self.structure.problem.intervals[first].optional:
            return True
        task = self.task_of(first)
        return not task.optional and all(any(i in among for i in mode.intervals) for mode in task.modes)

    def _guard(self, interval: int) -> Presence:
        return self.always if self._is_certain([interval]) else self._presence(interval)

    def _tie(self, source: int, target: int, delay: int, first: Presence, second: Presence) -> None:
        if first is self.always and second is self.always:
            self._ties.append(Tie(source, target, delay))
            return
        self._ties.append(Tie(source, target, OFF))
        link = Link(self._ties[-1], delay, first, second)
        for presence in dict.fromkeys((first, second)):
            if presence is not self.always:
                presence.links.append(link)

    def _add_lags(self) -> None:
        """Equal lags between all the modes of two tasks are one, which also binds while the tasks are pending."""
        alike: dict[tuple[int, int, int], dict[tuple[int, int], None]] = {}
        for lag in watched(self.structure.lags):
            key = self._point(lag.source, lag.from_end), self._point(lag.target, lag.to_end), self._value(lag.delay)
            alike.setdefault(key, {})[lag.source, lag.target] = None
        for (source, target, delay), pairs in watched(alike.items()):
            sources, targets = dict.fromkeys(a for a, _ in pairs), dict.fromkeys(b for _, b in pairs)
            complete = len(pairs) == len(sources) * len(targets)
            if complete and self._is_certain(sources) and self._is_certain(targets):
                self._tie(source, target, delay, self.always, self.always)
            else:
                for a, b in pairs:
                    self._tie(source, target, delay, self._guard(a), self._guard(b))
            first, second = (self.task_of(interval) for interval in next(iter(pairs)))
            if first is not second:
                _introduce(first, second)
                self._edges.append((first.index, second.index))
                if is_end(source) and not is_end(target) and delay >= 0:
                    self.gaps[first.index, second.index] = delay
                    for a, b in pairs:
                        self._predecessors.setdefault(b, []).append(a)

    def _join_parts(self) -> None:
        """The tasks of one activity have the same times and the same presence."""
        for first, *others in self.made.of_activity:
            for other in others:
                guards = [self._presence(task) if task.optional else self.always for task in (first, other)]
                for own, others_point in ((first.start, other.start), (first.end, other.end)):
                    self._tie(own, others_point, 0, guards[0], guards[1])
                    self._tie(others_point, own, 0, guards[1], guards[0])
                if first.optional:
                    _equate(guards[0], guards[1])
                _introduce(first, other, tied=True)
        for interval, owners in self.made.owners.items():
            if len(owners) > 1:
                self._presence(interval)  # so that no two of them take it

    def _add_groups(self) -> None:
        for group in watched(self.structure.groups):
            task, whole = self.task_of(group.main), self._guard(group.main)
            guards = [self._guard(member) for member in group.members]
            members = [self.task_of(member) for member in group.members]
            for interval, member, guard in zip(group.members, members, guards, strict=True):
                self._tie(task.start, member.start, 0, whole, guard)
                self._tie(member.end, task.end, 0, guard, whole)
                if task.optional:
                    _add_clause(self._presence(interval), False, whole, True)
                    _introduce(task, member, tied=True)
            self.spans.append(Span(task, members, guards))

    def _add_shared_orders(self) -> None:
        for order in watched(self.structure.shared_orders):
            job_of = {interval: j for j, job in enumerate(order.jobs) for interval in job}
            for m in order.machines:
                line = self.lines.lines[m]
                members = dict.fromkeys(self.structure.machines[m].members)
                line.jobs = [self.task_of(next(i for i in job if i in members)) for job in order.jobs]
                for seat in line.seats:
                    seat.job = job_of[self.lines.interval_of[seat.index]]
            for job in order.jobs:
                tasks = [task for interval in job for task in self.made.owners.get(interval, ())]
                for task in tasks:
                    task.siblings = list(dict.fromkeys(t for t in (*task.siblings, *tasks) if t is not task))
                if not all(self._is_certain([interval]) for interval in job):
                    for interval in job[1:]:
                        _equate(self._presence(job[0]), self._presence(interval))

    def _add_presence_logic(self) -> None:
        for clause in watched(self.structure.clauses):
            first, second = self._presence(clause.first), self._presence(clause.second)
            _add_clause(first, clause.first_present, second, clause.second_present)
            _introduce(self.task_of(clause.first), self.task_of(clause.second), tied=True)
        for budget in watched(self.structure.budgets):
            purse = Purse(budget.limit)
            amounts: dict[Mode, int] = {}
            for interval, amount in zip(budget.intervals, budget.amounts, strict=True):
                for mode in self.made.modes_with.get(interval, ()):
                    amounts[mode] = amounts.get(mode, 0) + amount
            for mode, amount in amounts.items():
                mode.expenses.append(Expense(purse, amount))

    def _add_peak(self, peak: Peak) -> None:
        """An end needs no arc to the peak if a later task has one."""
        top = self.made.add_instant(peak.floor, peak.weight)
        ends = {i: offset for (side, i), offset in peak.points if side == "end"}
        covered: set[int] = set()
        for interval, offset in ends.items():
            if offset >= 0 and self._is_certain([interval]) and self.structure.windows[interval].length[0] > 0:
                covered.update(self._predecessors.get(interval, ()))
        for (side, interval), offset in watched(peak.points):
            if interval not in covered or offset > 0:
                self._tie(self._point(interval, side == "end"), top.start, offset, self._guard(interval), self.always)


def _introduce(first: Task, second: Task, tied: bool = False) -> None:
    if first is not second:
        first.neighbours.append(second)
        second.neighbours.append(first)
        if tied:
            first.tied = second.tied = True


def _add_clause(first: Presence, first_on: bool, second: Presence, second_on: bool) -> None:
    first.rules.append(Implication(not first_on, second, second_on))
    second.rules.append(Implication(not second_on, first, first_on))


def _equate(first: Presence, second: Presence) -> None:
    _add_clause(first, False, second, True)
    _add_clause(first, True, second, False)


def _order(count: int, edges: Iterable[tuple[int, int]]) -> list[int] | None:
    """A topological order, if there is one."""
    sorter: TopologicalSorter[int] = TopologicalSorter(dict.fromkeys(range(count), ()))
    for first, second in edges:
        sorter.add(second, first)
    try:
        return list(sorter.static_order())
    except CycleError:
        return None


def _job_sizes(count: int, edges: list[tuple[int, int]]) -> list[int]:
    """For each task, the size of its set, where an edge and its reverse put two tasks in one set."""
    sets = [[task] for task in range(count)]
    known = set(edges)
    for first, second in watched(edges):
        if (second, first) in known and sets[first] is not sets[second]:
            smaller, larger = sorted((sets[first], sets[second]), key=len)
            larger += smaller
            for task in smaller:
                sets[task] = larger
    return [len(members) for members in sets]


def _is_pinned(task: Task) -> bool:
    if task.optional or len(task.modes) > 1:
        return False
    mode = task.modes[0]
    if not mode.seats:
        return not 0 < len(task.neighbours) <= MOST_NEIGHBOURS
    if task.siblings:
        return False
    is_fixed = mode.start.floor == mode.start.ceiling and mode.shortest > 0
    return is_fixed or all(seat.is_first or seat.is_last for seat in mode.seats)


def _summit(plan: Plan) -> int:
    """The point of a peak that is the only cost of time."""
    if len(plan.costed) == 1 and not plan.costed[0].modes[0].intervals:
        return plan.costed[0].start
    return NOBODY
