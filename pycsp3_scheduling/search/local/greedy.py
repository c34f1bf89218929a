"""A first schedule: the activities in order of priority, each in the first gap that fits it."""

from __future__ import annotations

import heapq
from bisect import bisect_left, bisect_right
from collections.abc import Sequence

from ...problem.deadline import check, watched
from ...problem.model import Matrix
from ...problem.solution import Solution
from ...problem.structure import Dip
from .shop import Arc, Mode, Shop

#: Looking for gaps takes so many steps in all, about a second: in a large shop, only the latest gaps are tried.
_GAP_STEPS, _LEAST_GAPS = 4_000_000, 20


class _Machine:
    def __init__(self, transitions: Matrix | None) -> None:
        self.transitions = transitions
        self.spans: list[tuple[int, int, int]] = []  # the end, the start and the type of each busy period

    def recent(self, gaps: int) -> int:
        """The time after which there are at most so many gaps."""
        return self.spans[-gaps][0] if len(self.spans) > gaps else 0

    def fit(self, start: int, length: int, kind: int) -> int:
        matrix, spans = self.transitions, self.spans
        k = bisect_right(spans, (start, start, 2**62))
        while True:
            if k:
                start = max(start, spans[k - 1][0] + (matrix[spans[k - 1][2]][kind] if matrix else 0))
            if k == len(spans) or start + length + (matrix[kind][spans[k][2]] if matrix else 0) <= spans[k][1]:
                return start
            k += 1

    def take(self, start: int, length: int, kind: int) -> None:
        self.spans.insert(bisect_right(self.spans, (start + length, start, 2**62)), (start + length, start, kind))


class _Profile:
    def __init__(self, capacity: int, dips: Sequence[Dip]) -> None:
        self.times, self.free, self.latest_end = [0], [capacity], 0
        for dip in dips:
            self.take(dip.start, dip.end - dip.start, dip.depth)
        self.latest_end = 0  # of the tasks alone

    def recent(self, gaps: int) -> int:
        k = bisect_left(self.times, self.latest_end) - gaps
        return self.times[k] if k > 0 else 0

    def fit(self, start: int, length: int, height: int) -> int:
        times, free = self.times, self.free
        k = bisect_right(times, start) - 1
        while k < len(times) - 1 and times[k] < start + length:
            if free[k] < height:
                start = times[k + 1]
            k += 1
        return start

    def take(self, start: int, length: int, height: int) -> None:
        for time in (start, start + length):
            k = bisect_left(self.times, time)
            if self.times[k : k + 1] != [time]:
                self.times.insert(k, time)
                self.free.insert(k, self.free[k - 1])
        for k in range(bisect_left(self.times, start), bisect_left(self.times, start + length)):
            self.free[k] -= height
        self.latest_end = max(self.latest_end, start + length)


def forward_arcs(shop: Shop) -> list[Arc]:
    """Without the maximum delays, which point back in time."""
    longest = [max((mode.length for mode in modes), default=0) for modes in shop.modes]
    kept = []
    for arc in watched(shop.arcs):
        distance = arc.lag + arc.from_end * longest[arc.source] - arc.to_end * longest[arc.target]
        if arc.source != arc.target and (distance > 0 or (distance == 0 and (arc.from_end or arc.source < arc.target))):
            kept.append(arc)
    return kept


def _order(count: int, arcs: list[Arc], key: list[float]) -> list[int]:
    waiting, following = [0] * count, [[] for _ in range(count)]  # type: ignore[var-annotated]
    for arc in arcs:
        waiting[arc.target] += 1
        following[arc.source].append(arc.target)
    ready = sorted((key[a], a) for a in range(count) if not waiting[a])
    order = []
    while ready:
        check()
        order.append(heapq.heappop(ready)[1])
        for b in following[order[-1]]:
            waiting[b] -= 1
            if not waiting[b]:
                heapq.heappush(ready, (key[b], b))
    return order


def _priorities(shop: Shop, arcs: list[Arc], by_deadline: bool) -> tuple[list[float], list[int]]:
    """The least comes first: the time at which each would best start, and a time before which it should not."""
    count = len(shop.modes)
    shortest = [min(mode.length for mode in modes) for modes in shop.modes]
    wished, held = [float(_latest_start(modes) if by_deadline else 2**31) for modes in shop.modes], [0] * count
    for (_, i), curve in watched(shop.costs.curves.items()) if not by_deadline else ():
        if i in shop.activity:
            least = min(curve.ys)
            a, best = shop.activity[i], max(x for x, y in zip(curve.xs, curve.ys, strict=True) if y == least)
            held[a] = curve.xs[curve.ys.index(least)]
            wished[a] = best + shortest[a] / max([*curve.slopes, 1])
    leaving: list[list[Arc]] = [[] for _ in range(count)]
    for arc in arcs:
        leaving[arc.source].append(arc)
    for a in watched(reversed(_order(count, arcs, wished))):
        wished[a] = min(
            [
                wished[a] - shortest[a] * (wished[a] == 2**31),
                *(wished[x.target] - x.lag - shortest[a] for x in leaving[a]),
            ]
        )
    return wished, held


def _latest_start(modes: list[Mode]) -> int:
    return max((mode.starts[-1][1] for mode in modes if mode.starts), default=0)


def schedule(shop: Shop, *, by_deadline: bool = False) -> Solution | None:
    """Unchecked: it heeds no maximum delay, and nothing that the shop leaves out."""
    if not all(shop.modes):
        return None
    arcs = forward_arcs(shop)
    wished, held = _priorities(shop, arcs, by_deadline)
    order = _order(len(shop.modes), arcs, wished)
    machines = [_Machine(matrix) for matrix in shop.transitions]
    profiles = [_Profile(capacity, dips) for capacity, dips in zip(shop.capacities, shop.dips, strict=True)]
    gaps = max(_GAP_STEPS // (sum(map(len, shop.modes)) + 1), _LEAST_GAPS)
    arriving: list[list[Arc]] = [[] for _ in shop.modes]
    for arc in arcs:
        arriving[arc.target].append(arc)
    chosen, starts = [modes[0] for modes in shop.modes], [0] * len(shop.modes)

    def uses(mode: Mode) -> list[tuple[_Machine | _Profile, int]]:
        return [*((machines[m], kind) for m, kind in mode.machines), *((profiles[r], h) for r, h in mode.demands)]

    def earliest(a: int, mode: Mode) -> int | None:
        ready = (
            starts[x.source] + x.from_end * chosen[x.source].length + x.lag - x.to_end * mode.length
            for x in arriving[a]
        )
        start, before, needs = max(held[a], *ready, 0), -1, uses(mode)
        start = max([start, *(resource.recent(gaps) for resource, _ in needs)])
        while start != before:
            check()
            k = bisect_left(mode.starts, start, key=lambda window: window[1])
            if k == len(mode.starts):
                return None
            before = start = max(start, mode.starts[k][0])
            for resource, amount in needs:
                start = resource.fit(start, mode.length, amount)
                if len(needs) == 1 and start <= mode.starts[k][1]:
                    return start
        return start

    for a in order:
        fitting = [mode for mode in shop.modes[a] if all(h <= shop.capacities[r] for r, h in mode.demands)]
        options = [
            (start + 2 * mode.length, start, k)
            for k, mode in enumerate(fitting)
            if (start := earliest(a, mode)) is not None
        ]
        if not options:
            return None
        _, starts[a], k = min(options)
        chosen[a] = fitting[k]
        for resource, amount in uses(chosen[a]):
            resource.take(starts[a], chosen[a].length, amount)
    return shop.solution(chosen, starts) if len(order) == len(shop.modes) else None
