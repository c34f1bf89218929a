"""Applies the filters that reason on the cost. Each returns a lower bound, and filters under an upper one."""

from __future__ import annotations

from collections import defaultdict
from fractions import Fraction

from ..filters.arrays import ints
from ..filters.completion import Completion
from ..filters.just_in_time import Deltas
from ..filters.pert import EARLIER, LATER
from ..filters.temporal import ABSENT, PRESENT, negated
from ..problem import ranges
from ..problem.deadline import watched
from ..problem.structure import Costs, fixed_lags
from ..search.exact.searchers import density_scale
from ..search.relaxation import Relaxation, pair_count
from .state import State, view_of

_MAX_PAIRS = 60_000
_MAX_FILTERED_JOBS = 300


def _least(state: State, costs: Costs) -> tuple[int, dict[object, int]]:
    """The cost when each term is at its least, and those least values."""
    low, parts = state.low, {}
    for point, curve in watched(costs.curves.items()):
        parts[point] = min(curve.within(low[view_of(point)], -low[negated(view_of(point))]).ys)
    for k, peak in enumerate(costs.peaks):
        times = (low[view_of(point)] + offset for point, offset in peak.points if state.status[point[1]] == PRESENT)
        parts["peak", k] = peak.weight * max([peak.floor, *times])
    return costs.least_rest(state.problem) + sum(parts.values()), parts  # type: ignore[return-value]


def plain_sum(state: State, costs: Costs, upper: int | None) -> int:
    """What any solver does with a sum: each term takes no more than the others leave it."""
    lower, parts = _least(state, costs)
    if upper is None or upper < lower:
        return lower
    for k, peak in enumerate(costs.peaks):
        for point, offset in peak.points:
            state.tighten(negated(view_of(point)), offset - (upper - lower + parts["peak", k]) // peak.weight)
    for point, curve in watched(costs.curves.items()):
        most, kept = upper - lower + parts[point], []
        for x0, x1, y0, slope in zip(curve.xs, curve.xs[1:], curve.ys, curve.slopes, strict=False):
            reach = (most - y0) // slope if slope > 0 else -((most - y0) // -slope) if slope else 0
            kept.append(
                (x0, min(x1, x0 + reach)) if slope > 0 else (max(x0, x0 + reach), x1) if slope or y0 <= most else (1, 0)
            )
        allowed = ranges.union(kept) if curve.slopes else ((curve.xs[0],) * 2,)
        if point[0] == "start":
            state.keep(point[1], allowed)
        elif allowed:
            state.tighten(view_of(point), allowed[0][0])
            state.tighten(negated(view_of(point)), -allowed[-1][1])
    return lower


def just_in_time(state: State, costs: Costs, upper: int | None) -> tuple[int | None, list[tuple[int, int]]]:
    """Also returns the precedences that it detects."""
    relaxation = Relaxation(state.problem, state.reduction(), costs)
    state.consistent &= not relaxation.infeasible
    if (pert := relaxation.pert) is None:
        return None, []
    lower, found, windows = relaxation.base + pert.cost(), [], state.windows
    affordable = windows.budget - windows.spent()
    if upper is not None and 0 <= upper - lower < 2**56:
        deltas = Deltas(pert, 0, upper - lower)
        for point, (node, offset) in watched(relaxation.points.items()):
            if point and point[0] != "peak" and pert.work < affordable:
                state.tighten(view_of(point), deltas.reach(node, EARLIER) + offset)
                state.tighten(negated(view_of(point)), -deltas.reach(node, LATER) - offset)
        for i, j, there, back in watched(relaxation.pairs()) if pair_count(state.problem) <= _MAX_PAIRS else ():
            lasting = state.lengths[i][0] and state.lengths[j][0]
            if lasting and pert.work < affordable and not state.surely_before(i, j) and not state.surely_before(j, i):
                pert.work += 1500
                for a, b, gap in ((i, j, there), (j, i, back)):
                    if deltas.increase(*relaxation.arc(("end", a), ("start", b), gap)) > deltas.most:
                        found.append((b, a))
    windows.tasks.work += pert.work + 8000 * pert.nodes
    return lower, found


def completion_weights(state: State, costs: Costs) -> dict[int, int]:
    """The intervals whose cost rises with their start from the first, each with that slope."""
    weights = {}
    for (kind, i), curve in watched(costs.curves.items()):
        own = curve.within(state.network.earliest_start(i), state.network.latest_start(i)) if kind == "start" else curve
        if kind == "start" and own.slopes and min(own.slopes) > 0:
            weights[i] = min(own.slopes)
    return weights


def _assigned(state: State, weights: dict[int, int]) -> list[tuple[int, dict[int, int], int]]:
    """Moves each weight to the job's last task on the busiest resource that it visits (section 6.2).

    For each resource: its index, the weights on it, and Σ weight · (lead of that task − earliest start of the job).
    """
    earlier: dict[int, list[tuple[int, int]]] = defaultdict(list)
    for (a, from_end, b, to_end, _), delay in fixed_lags(state.structure):
        lead = delay + state.lengths[a][0] * from_end - state.lengths[b][1] * to_end
        if state.status[a] == PRESENT and lead > 0:
            earlier[b].append((a, lead))
    load = [Fraction(sum(state.lengths[i][0] * h for i, h in r.uses), r.capacity or 1) for r in state.resources]
    busiest: dict[int, tuple[Fraction, int]] = {}
    for r, resource in enumerate(state.resources):
        for i, _ in resource.uses:
            busiest[i] = max(busiest.get(i, (load[r], r)), (load[r], r))
    groups: dict[int, tuple[dict[int, int], list[int]]] = {}
    for job, weight in watched(weights.items()):
        leads, queue = {job: 0}, [job]
        while queue and len(leads) < 200:
            task = queue.pop(0)
            fresh = [(a, lag) for a, lag in earlier[task] if a not in leads]
            leads.update((a, leads[task] + lag) for a, lag in fresh)
            queue += [a for a, _ in fresh]
        if on_resources := [task for task in leads if task in busiest]:
            task = max(on_resources, key=lambda task: (busiest[task], -leads[task]))
            moved, bias = groups.setdefault(busiest[task][1], ({}, []))
            moved[task] = moved.get(task, 0) + weight
            bias.append(weight * (leads[task] - state.network.earliest_start(job)))
    return [(r, moved, sum(bias)) for r, (moved, bias) in groups.items()]


class _Machine:
    """A resource of capacity R as a machine that is R times as fast, which is the sound form of section 6.1."""

    def __init__(self, state: State, r: int, weights: dict[int, int]) -> None:
        resource, self.state, self.weights = state.resources[r], state, weights
        self.speed, heights = resource.capacity, dict(resource.uses)
        sizes = {i: state.lengths[i][0] * heights[i] for i in weights}
        self.jobs = sorted(weights, key=lambda i: -Fraction(weights[i], sizes[i]))
        horizon = self.speed * max(state.network.latest_end(i) for i in weights) + sum(sizes.values())
        self.scale = density_scale(sum(weights.values()), horizon) * (horizon < 2**30)
        self.densities = [weights[i] * self.scale // sizes[i] for i in self.jobs]
        releases = ints([self.speed * state.network.earliest_start(i) for i in self.jobs])
        self.kernel = Completion(len(self.jobs), releases, ints([sizes[i] for i in self.jobs]), ints(self.densities))
        self.earliest = sum(weight * state.network.earliest_start(i) for i, weight in weights.items())
        # What turns the kernel's Σ w · (mean busy time + size / 2) into Σ w · start.
        self.shift = sum(w * (sizes[i] + self.speed * state.lengths[i][0]) for i, w in weights.items()) * self.scale

    def bound(self) -> int:
        """A lower bound on Σ weight · start."""
        if not self.scale:
            return self.earliest
        return max(self.earliest, -((self.shift - self.kernel.bound(-1, 0)) // (2 * self.scale * self.speed)))

    def filter(self, most: int) -> None:
        state, windows = self.state, self.state.windows
        limit = 2 * self.scale * most + self.shift
        for job, i in enumerate(watched(self.jobs) if self.speed == 1 and self.scale and limit < 2**61 else ()):
            if state.status[i] == ABSENT or windows.spent() + self.kernel.work > windows.budget:
                break
            first, last = state.network.earliest_start(i), state.network.latest_start(i)
            state.keep(i, tuple(self.kernel.filter(job, first, last, 2 * self.scale * self.weights[i], limit)))
        windows.tasks.work += self.kernel.work + 8000 * len(self.jobs)


def completion(state: State, costs: Costs, upper: int | None) -> int:
    groups = [
        group for group in _assigned(state, completion_weights(state, costs)) if state.resources[group[0]].capacity
    ]
    machines = [_Machine(state, r, weights) for r, weights, _ in watched(groups)]
    bounds = [machine.bound() for machine in machines]
    rises = [max(bound + bias, 0) for bound, (_, _, bias) in zip(bounds, groups, strict=True)]
    lower = _least(state, costs)[0] + sum(rises)
    for machine, rise, (_, _, bias) in zip(machines, rises, groups, strict=True):
        if upper is not None and lower <= upper and len(machine.jobs) <= _MAX_FILTERED_JOBS:
            machine.filter(upper - lower + rise - bias)
        else:
            state.windows.tasks.work += machine.kernel.work
    return lower
