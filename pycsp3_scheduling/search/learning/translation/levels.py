"""Bounds on cumul functions: pools, whose tasks take and give back, and stocks, which are all the others."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from itertools import combinations

from ....problem.deadline import watched
from ....problem.levels import by_time_points
from ....problem.model import CumulBound, Term
from ....problem.ranges import Range
from ....problem.structure import Structure, within_makespan
from ..builder import FALSE, LARGEST_VALUE, TRUE, Linear, Literal, Shifted, UnsupportedError, combine, constant, negated
from ..propagators.cumulative import Cumulative
from ..trail import FAR
from .crowds import WIDE_WINDOW, Block, forbid_crowds
from .dips import Pool
from .formulas import Formulas
from .intervals import Task
from .pairs import Pairs

_MOST_CLASHING_TASKS = 200  # of a pool, up to which the pairs that cannot run together get order literals
_MOST_TERMS_BY_EVENTS = 24  # of a stock with wide windows, up to which it is also stated by the orders of its events
_MOST_TERMS_BY_TIMES = 20_000  # of a short period, over all its times, up to which each time is a sum


class Levels:
    def __init__(self, structure: Structure, pairs: Pairs, formulas: Formulas, cost: Linear) -> None:
        self.pairs, self.formulas, self.cost = pairs, formulas, cost
        self.intervals, self.logic, self.builder = pairs.intervals, pairs.logic, pairs.builder
        self.tasks = self.intervals.tasks
        self._within_makespan = dict.fromkeys(within_makespan(structure))
        for host in range(len(structure.problem.intervals), len(self.tasks)):
            if all(i in self._within_makespan for i in self.intervals.modes[host]):
                self._within_makespan[host] = None

    def post(self, rule: CumulBound) -> None:
        builder, formulas = self.builder, self.formulas
        rising = all(builder.bounds(formulas.value(term.height))[0] >= 0 for term in rule.terms)
        floored = rule.lower is not None and builder.bounds(formulas.value(rule.lower))[1] > 0
        pulses = sum(term.kind == "pulse" for term in rule.terms)
        if not rising or floored:
            self._stock(rule)
        elif rule.upper is None:
            return
        elif pulses == len(rule.terms) and rule.during is None:
            self._pool(rule.terms, formulas.value(rule.upper), [])
        elif pulses == len(rule.terms):
            self._timetable(self._pulses(rule.terms), formulas.value(rule.upper), rule.during)
        elif pulses == 0 and rule.during is None:  # steps only add up
            total = combine((height_of(term, self.tasks, formulas), 1) for term in rule.terms)
            builder.at_most_zero(total.plus(formulas.value(rule.upper), -1))
        else:
            self._stock(rule)

    def post_pool(self, pool: Pool) -> None:
        dips = [
            Block(constant(x.start), constant(x.end - x.start), constant(x.end), constant(x.depth)) for x in pool.dips
        ]
        self._pool(pool.terms, constant(pool.capacity), dips)

    def post_crew(self, demands: dict[int, int], size: int) -> None:
        """Where each task takes one machine, a timetable slows the search more than it helps, so it gets none."""
        if max(demands.values()) == 1:
            self.bound_load(list(demands.items()), size)
            return
        self._pool([Term("pulse", i, height) for i, height in demands.items()], constant(size), [])
        for i in demands:
            self.builder.activate(self.builder.view(self.tasks[i].start))

    def _pool(self, terms: Sequence[Term], capacity: Linear, dips: list[Block]) -> None:
        builder, logic = self.builder, self.logic
        builder.at_most_zero(capacity.times(-1))
        blocks = self._pulses(terms)
        for block in blocks:
            if (fits := logic.at_most(block.height, capacity)) != TRUE:
                builder.clause([fits, logic.at_most_zero(block.length)])
        self._timetable(blocks + dips, capacity, None)
        demands = [(term.at, term.height) for term in terms if isinstance(term.height, int) and term.height]
        self._order_clashes(demands, builder.bounds(capacity)[1])
        if not capacity.terms:
            self.bound_load(demands, capacity.constant)
            forbid_crowds(logic, blocks + dips, capacity.constant)

    def _order_clashes(self, demands: list[tuple[int, int]], capacity: int) -> None:
        intervals = self.intervals
        if len(demands) > _MOST_CLASHING_TASKS:
            return
        room = capacity - max((height for _, height in demands), default=0)
        plain = [
            (i, height) for i, height in demands if height > room and intervals.lasts(i) and i not in intervals.parent
        ]
        slots = [(self.pairs.slot(i), height) for i, height in plain]
        for (a, first), (b, second) in combinations(slots, 2):
            meet = a.earliest_start < b.latest_end and b.earliest_start < a.latest_end
            if first + second > capacity and meet and a.interval != b.interval:
                self.pairs.order(a, b)

    def bound_load(self, demands: Sequence[tuple[int, int]], capacity: int) -> None:
        """The work of these intervals, at these heights, fits before the makespan, or within their window."""
        intervals = self.intervals
        demands = [(i, height) for i, height in demands if self.tasks[i].present != FALSE]
        if len(demands) < 2:
            return
        number = self.logic.number
        work = combine((number(self.tasks[i].present), height * intervals.lengths[i][0]) for i, height in demands)
        opens = min(intervals.starts[i][0][0] for i, _ in demands)
        closes = constant(max(opens, *(intervals.ends[i][1] for i, _ in demands)))
        if all(i in self._within_makespan for i, _ in demands):
            opens, closes = min(opens, max(self.builder.bounds(self.cost)[0], 0)), self.cost
        self.builder.at_most_zero(work.plus(closes.plus(-opens), -capacity))

    def _pulses(self, terms: Sequence[Term]) -> list[Block]:
        """The modes of one task make one block, which has a height before the mode is chosen."""
        parent = self.intervals.parent
        groups: list[list[Term]] = []
        by_main: dict[int, list[Term]] = {}
        for term in terms:
            if term.at in parent and isinstance(term.height, int):
                by_main.setdefault(parent[term.at], []).append(term)
            else:
                groups.append([term])
        blocks = [
            term_block(group[0], self.tasks, self.formulas) if len(group) == 1 else self._block_of_modes(group)
            for group in watched([*groups, *by_main.values()])
        ]
        return [block for block in blocks if block.height != constant(0)]

    def _block_of_modes(self, terms: Sequence[Term]) -> Block:
        main = self.intervals.parent[terms[0].at]
        heights = dict.fromkeys(self.intervals.modes[main], constant(0))
        for term in terms:
            heights[term.at] = heights[term.at].plus(self.formulas.value(term.height))
        cases = [(self.tasks[mode].present, height) for mode, height in heights.items()]
        return _block(self.tasks[main], self.logic.cases([*cases, (negated(self.tasks[main].present), constant(0))]))

    def _stock(self, rule: CumulBound) -> None:
        during = rule.during
        short = isinstance(during, tuple) and (during[1] - during[0]) * len(rule.terms) <= _MOST_TERMS_BY_TIMES
        if short and (sums := by_time_points(self.intervals.problem, rule)) is not None:
            self.formulas.require(sums)
            return
        blocks = [term_block(term, self.tasks, self.formulas) for term in watched(rule.terms)]
        for limit, sign in ((rule.upper, 1), (rule.lower, -1)):
            if limit is not None:
                signed = [block._replace(height=block.height.times(sign)) for block in blocks]
                self._timetable(signed, self.formulas.value(limit).times(sign), rule.during)
        windows = [self.builder.bounds(block.start) for block in blocks]
        if len(blocks) <= _MOST_TERMS_BY_EVENTS and any(hi - lo >= WIDE_WINDOW for lo, hi in windows):
            for applies, excess in excesses_at_events(rule, self.tasks, self.formulas):
                self.builder.at_most_zero(excess, applies)

    def _timetable(self, blocks: list[Block], capacity: Linear, during: int | Range | None) -> None:
        builder = self.builder
        spans = [builder.bounds(block.height) for block in blocks]
        surplus = sum(max(hi, 0) for _, hi in spans) - builder.bounds(capacity)[0]
        if surplus <= 0:
            return
        if surplus + sum(max(-lo, hi) for lo, hi in spans) > LARGEST_VALUE:
            raise UnsupportedError("its numbers are too large for our own propagation")
        if during is not None:  # the capacity is raised so that it never binds, and one more task takes that away
            period = period_of(during, self.tasks)
            blocks = [*blocks, _block(period, self.logic.number(period.present).times(surplus))]
            capacity = capacity.plus(surplus)
        heights = [self._in_units(block.height) for block in blocks]
        builder.post(
            Cumulative,
            [builder.view(block.start) for block in blocks],
            [builder.view(block.end) for block in blocks],
            [builder.view(block.length) for block in blocks],
            [amount for amount, _ in heights],
            [unit for _, unit in heights],
            builder.view(capacity),
        )

    def _in_units(self, height: Linear) -> tuple[Shifted, int]:
        """An amount, and the positive unit by which it is multiplied."""
        if len(height.terms) == 1:
            ((variable, weight),) = height.terms.items()
            if height.constant % weight == 0:
                return (2 * variable + (weight < 0), height.constant // abs(weight)), abs(weight)
        return self.builder.view(height), 1


def _block(task: Task, height: Linear) -> Block:
    return Block(task.start, task.length, task.end, height)


def height_of(term: Term, tasks: Sequence[Task], formulas: Formulas) -> Linear:
    """It is 0 when the term's interval is absent."""
    present = TRUE if term.kind == "time" else tasks[term.at].present
    return formulas.logic.only_if(present, formulas.value(term.height))


def term_block(term: Term, tasks: Sequence[Task], formulas: Formulas) -> Block:
    height = height_of(term, tasks, formulas)
    if term.kind == "pulse":
        return _block(tasks[term.at], height)
    time = constant(max(term.at, 0)) if term.kind == "time" else getattr(tasks[term.at], term.kind)
    return Block(time, constant(1), constant(FAR), height)


def period_of(during: int | Range | None, tasks: Sequence[Task]) -> Task:
    """When a bound applies."""
    if isinstance(during, int):
        return tasks[during]
    opens = max(during[0], 0) if during else 0
    closes = max(during[1], opens) if during else FAR
    return Task(TRUE, constant(opens), constant(closes - opens), constant(closes), constant(closes - opens))


def excesses_at_events(rule: CumulBound, tasks: Sequence[Task], formulas: Formulas) -> Iterator[tuple[Literal, Linear]]:
    """The rule holds just when each of these values is at most 0 where its literal holds."""
    logic, period = formulas.logic, period_of(rule.during, tasks)
    logic.builder.reserve(8 * len(rule.terms) ** 2)
    changes: list[tuple[Linear, Linear]] = []
    for term in rule.terms:
        block = term_block(term, tasks, formulas)
        changes.append((block.start, block.height))
        if term.kind == "pulse":
            changes.append((block.end, block.height.times(-1)))
    for now in watched([period.start, *(time for time, _ in changes)]):
        level = combine((logic.only_if(logic.at_most(time, now), height), 1) for time, height in changes)
        inside = logic.all_of(
            [period.present, logic.at_most(period.start, now), logic.at_most(now.plus(1), period.end)]
        )
        for limit, sign in ((rule.upper, 1), (rule.lower, -1)):
            if limit is not None:
                yield inside, level.plus(formulas.value(limit), -1).times(sign)
