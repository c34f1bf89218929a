"""Drives the kernels of the local searches."""

from __future__ import annotations

from dataclasses import replace
from typing import Any

from ...filters.arrays import Ints, ints
from ...problem.deadline import watched
from ...problem.reduction import Reduction
from ...problem.solution import Solution
from ...problem.structure import is_triangular
from ..relaxation import Relaxation, obstacle
from ..searcher import Context, Searcher
from ..side_constraints import beyond_shops
from .annealing import CELLS, Annealing
from .shop import Arc, Shop
from .tabu import Option, Tabu


def shop_of(context: Context) -> Shop:
    """With the declared windows: a local search needs to pass through schedules worse than the best."""
    declared, reduction = Reduction.declared(context.problem), context.reduction
    starts = tuple(own if narrowed else () for own, narrowed in zip(declared.starts, reduction.starts, strict=True))
    return Shop(context.structure, replace(declared, starts=starts, required=reduction.required))


def _setup_table(shop: Shop) -> tuple[Ints, list[int]]:
    """All the matrices in a row after a 0, and where each begins."""
    table, offsets, known = [0], [], {}
    for matrix in watched(shop.transitions):
        if matrix and matrix not in known:
            known[matrix] = len(table)
            table += [time for row in matrix for time in row]
        offsets.append(known[matrix] if matrix else 0)
    return ints(table), offsets


def _cell(shop: Shop, offsets: list[int], machine: int, kind: int) -> tuple[int, int]:
    matrix = shop.transitions[machine] if machine < len(offsets) else None
    return (offsets[machine] + kind * len(matrix[0]), kind) if matrix else (0, 0)


def _one_machine_each(shop: Shop) -> bool:
    modes = [mode for each in shop.modes for mode in each]
    return shop.whole and all(shop.modes) and all(len(mode.machines) <= 1 for mode in modes)


def _ends_before_starts(shop: Shop) -> bool:
    fixed = [len({mode.length: None for mode in modes}) == 1 for modes in shop.modes]
    plain = all((arc.from_end or fixed[arc.source]) and (not arc.to_end or fixed[arc.target]) for arc in shop.arcs)
    return plain and all(_points_forward(shop, arc) for arc in watched(shop.arcs))


def _points_forward(shop: Shop, arc: Arc) -> bool:
    """A maximum delay points back in time."""
    source, target = (max((mode.length for mode in shop.modes[a]), default=0) for a in (arc.source, arc.target))
    distance = arc.lag + arc.from_end * source - arc.to_end * target
    return arc.source != arc.target and (distance > 0 or (distance == 0 and (arc.from_end or arc.source < arc.target)))


def _releases(shop: Shop) -> list[int]:
    return [min((mode.starts[0][0] for mode in modes if mode.starts), default=0) for modes in shop.modes]


def _end_to_start_arcs(shop: Shop) -> list[tuple[int, int, int]]:
    arcs = []
    for a, b, lag, from_end, to_end in watched(shop.arcs):
        arcs.append((a, b, lag - shop.modes[a][0].length * (not from_end) - shop.modes[b][0].length * to_end))
    return arcs


class TabuSearch(Searcher):
    name = "tabu search"
    is_specialised = True

    @classmethod
    def serves(cls, context: Context) -> bool:
        shop = context.shared(shop_of)
        if not shop.costs.is_makespan or not _one_machine_each(shop) or len(shop.modes) < 2:
            return False
        return _ends_before_starts(shop)

    @classmethod
    def leaves_out(cls, context: Context) -> list[int] | None:
        return beyond_shops(context, "budgets") if context.tracker.costs.is_makespan else None

    def __init__(self, context: Context) -> None:
        super().__init__(context)
        shop, seed = context.shared(shop_of), context.seed
        self.shop, count = shop, len(shop.modes)
        self.kernel = Tabu(_releases(shop), list(shop.deliveries()), _end_to_start_arcs(shop), seed)
        setups, offsets = _setup_table(shop)
        machines, options, first_option = len(offsets), [], [0]
        for modes in watched(shop.modes):
            for mode in modes:
                machine, kind = mode.machines[0] if mode.machines else (machines, 0)
                machines += not mode.machines  # one of its own
                options.append(Option(machine, mode.length, *_cell(shop, offsets, machine, kind)))
            first_option.append(len(options))
        self.kernel.equip(machines, ints(first_option), options, setups)
        self.kernel.tenure = 5 + min(count // max(len(offsets) ** 2, 1), 20)
        self._known: Solution | None = None
        self._offered = self._failures = 0

    def step(self, work: int) -> int:
        kernel, tracker, before = self.kernel, self.tracker, self.kernel.work
        if tracker.best is None:
            return work
        if tracker.best is not self._known:
            choice = self.shop.choice(tracker.best)
            lengths = [modes[k].length for modes, (k, _) in zip(self.shop.modes, choice, strict=True)]
            order = sorted(range(len(choice)), key=lambda a: (choice[a][1], lengths[a]))
            self.spent = not kernel.load(
                ints([kernel.first_option[a] + k for a, (k, _) in enumerate(choice)]), ints(order)
            )
        gap = (tracker.cost or 0) - (tracker.lower or 0)
        self.spent = self.spent or not kernel.run(work, kernel.best - gap)
        if kernel.best != self._offered and not (self.spent and not self._offered and kernel.iteration == 0):
            self._offered = kernel.best
            chosen = [modes[kernel.best_option[a] - kernel.first_option[a]] for a, modes in enumerate(self.shop.modes)]
            self._failures += not tracker.propose(self.shop.solution(chosen, kernel.best_head[: len(chosen)]))
            self.spent |= self._failures > 20  # deadlines, which it does not heed
            kernel.work += 1500 * len(chosen)
        self._known = tracker.best
        return kernel.work - before


class Annealer(Searcher):
    """Cools again and again, each time for longer. The last cooling ends with its turn."""

    #: The temperatures at the start, before the final quench and at the end, in a job's cost for one length of delay.
    HOT, COLD, FROZEN = 0.7, 0.025, 0.003
    FIRST_COOLING = 400_000  # work for each task, where the turn is long enough for several coolings

    name = "annealing"
    is_specialised = True
    cools = True

    @classmethod
    def serves(cls, context: Context) -> bool:
        shop = context.shared(shop_of)
        problem = shop.problem
        if obstacle(problem, shop.costs) or shop.costs.is_makespan or not _one_machine_each(shop):
            return False
        shortest = min((x.length[0] for x in problem.intervals), default=0)
        busy = any(modes[0].machines for modes in shop.modes)
        return busy and all(
            is_triangular(m, range(min(len(m), len(m[0]))), shortest) for m in dict.fromkeys(shop.transitions) if m
        )

    @classmethod
    def leaves_out(cls, context: Context) -> list[int] | None:
        costs = context.tracker.costs
        return None if costs.rest or costs.is_makespan else beyond_shops(context)

    def __init__(self, context: Context) -> None:
        super().__init__(context)
        shop, seed = context.shared(shop_of), context.seed
        self.shop, self.seed = shop, seed
        self.kernel: Any = None
        self.length = self.done = 0.0  # of the present cooling
        self._next_length = self.FIRST_COOLING * len(shop.modes)
        self._last_budget = 0.0
        self._offered = -1

    def _build(self, start: Solution) -> None:
        shop, machines = self.shop, len(self.shop.transitions)
        cells = len(shop.modes) + len(shop.costs.peaks) + 1 + machines
        self.relaxation = relaxation = Relaxation(
            shop.problem, shop.reduction, shop.costs, 2 * len(shop.modes), CELLS * cells
        )
        if relaxation.pert is None:
            self.spent = True
            return
        setups, offsets = _setup_table(shop)
        self.kernel = Annealing(relaxation.pert, machines, setups, self.seed)
        order = []
        for (mode,) in watched(shop.modes):
            node = relaxation.points["start", mode.intervals[0]][0]
            for machine, kind in mode.machines:
                self.kernel.add_operation(node, machine, mode.length, *_cell(shop, offsets, machine, kind))
                order.append((start.placements[mode.intervals[0]], node))
        for tail, head, lag in relaxation.arcs:
            self.kernel.add_job_arc(tail, head, lag)
        self._unloaded = [node for _, node in sorted(order, reverse=True)]
        rates = [sum(map(abs, c.slopes)) / len(c.slopes) for c in shop.costs.curves.values() if c.slopes]
        rates += [peak.weight for peak in shop.costs.peaks]
        jobs = sum(self.kernel.opens_job(node) for _, node in order)
        self.unit = sum(rates) / max(min(len(rates), jobs), 1) * self.kernel.typical_length()

    def _reheat(self, left: float) -> None:
        self.length, self.done = self._next_length, 0
        if left < 3 * self.length:  # no longer cooling could follow
            self.length = left
        else:
            self._next_length *= 2

    def _temperature(self) -> float:
        share = self.done / self.length / 0.9
        first, last, part = (self.HOT, self.COLD, share) if share < 1 else (self.COLD, self.FROZEN, 9 * (share - 1))
        return float(self.unit * first * (last / first) ** part)

    def step(self, work: int) -> int:
        tracker = self.tracker
        if tracker.best is None:
            return work
        if self.kernel is None:
            self._build(tracker.best)
            if self.spent:
                return work
        kernel, relaxation, before = self.kernel, self.relaxation, self.kernel.pert.work
        while self._unloaded:
            self.spent = not kernel.append(self._unloaded.pop())
            if self.spent or kernel.pert.work > before + work:
                return work
        goal = -1 if tracker.lower is None else tracker.lower - relaxation.base
        if self.budget > self._last_budget:
            self.done = self.length
        self._last_budget = left = self.budget
        try:
            for _ in range(8):
                if self.done >= self.length:
                    self._reheat(max(left, work / 8 + 1))
                self.done = max(self.done, self.length - max(left, 1))
                spent = kernel.pert.work
                kernel.run(work // 8 + 1, self._temperature(), goal)
                self.done += kernel.pert.work - spent
                left -= kernel.pert.work - spent
        finally:
            if kernel.best != self._offered and kernel.best <= relaxation.limit(tracker.limit()):
                self._offered = kernel.best
                tracker.propose(relaxation.solution(kernel.best_time))
                kernel.pert.work += 2000 * len(self.shop.modes)
        return int(kernel.pert.work - before)
