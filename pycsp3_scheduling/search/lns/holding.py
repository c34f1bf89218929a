# kernel
"""What a move holds of the current schedule, as requirements on the engine.

The schedule is the engine's value for each variable. A unit is an activity or a free variable, as in `layout`.
"""

from __future__ import annotations

from typing import Any

from ...filters.arrays import Ints, ints
from ...filters.randomness import Randomness
from ..learning.engine import Engine
from ..learning.trail import NONE
from .pegging import Pegging, Timeline

FURTHEST_CHANGE: int = 8  # a forced change pushes a value off by 1 to this much; the search may take it further
ABSENT: int = -1  # the time of an absent interval
NO_UNIT: int = -1  # of an event at a fixed time
FOLLOW: int = -(2**62) + 1  # in `preferred`: the variable tries its value in the current schedule


class Points:
    """Times of the engine, each a view plus an offset, and the literal which says that its interval is present."""

    count: int
    view: Ints
    offset: Ints
    present_view: Ints
    present_bound: Ints

    def __init__(self, rows: Any) -> None:
        """A row is a view with its offset, and a literal."""
        self.count = len(rows)
        self.view = ints(view for (view, _), _ in rows)
        self.offset = ints(offset for (_, offset), _ in rows)
        self.present_view = ints(view for _, (view, _) in rows)
        self.present_bound = ints(bound for _, (_, bound) in rows)


class Schedule:
    values: Ints

    def __init__(self, count: int) -> None:
        self.values = ints(count)

    def take(self, values: Ints) -> None:
        for variable in range(len(self.values) - 1):
            self.values[variable] = values[variable]

    def of_view(self, view: int) -> int:
        return -self.values[view >> 1] if view & 1 else self.values[view >> 1]

    def is_present(self, points: Points, k: int) -> bool:
        return self.of_view(points.present_view[k]) >= points.present_bound[k]

    def time(self, points: Points, k: int) -> int:
        return self.of_view(points.view[k]) + points.offset[k]

    def total(self, points: Points) -> int:
        found = 0
        for k in range(points.count):
            if self.is_present(points, k):
                found += self.time(points, k)
        return found

    def middles(self, starts: Points, ends: Points, times: Ints) -> None:
        for k in range(starts.count):
            times[k] = (self.time(starts, k) + self.time(ends, k)) >> 1 if self.is_present(starts, k) else ABSENT


def _order(engine: Engine, sources: Points, first: int, targets: Points, second: int, gap: int) -> None:
    source, target = sources.view[first], targets.view[second]
    lag = sources.offset[first] + gap - targets.offset[second]
    if engine.trail.low[target] < lag - engine.trail.low[source ^ 1]:  # else the windows already see to it
        engine.order(source, target, lag)


class Line:
    """Keeps the held intervals of a machine, or of a state function, in their order. A batch stays together."""

    starts: Points
    ends: Points
    unit: Ints
    kind: Ints  # the row and the column of each interval in `setups`
    kinds: int
    setups: Ints
    timeline: Timeline

    def __init__(self, starts: Points, ends: Points, units: Any, kinds: Any, setups: Any) -> None:
        self.starts = starts
        self.ends = ends
        self.unit = ints(units)
        self.kind = ints(kinds)
        self.kinds = len(setups)
        self.setups = ints(setup for row in setups for setup in row)
        self.timeline = Timeline(starts.count)

    def show(self, schedule: Schedule) -> None:
        for k in range(self.starts.count):
            if schedule.is_present(self.starts, k):
                self.timeline.key[k] = schedule.time(self.starts, k) + schedule.time(self.ends, k)
        self.timeline.sort()

    def hold(self, engine: Engine, schedule: Schedule, free: Ints) -> None:
        starts, ends = self.starts, self.ends
        last = -1
        for position in range(starts.count):
            k = self.timeline.order[position]
            if free[self.unit[k]] or not schedule.is_present(starts, k):
                continue
            if last >= 0:
                gap = schedule.time(starts, k) - schedule.time(ends, last)
                if gap >= 0:
                    setup = self.setups[self.kind[last] * self.kinds + self.kind[k]]
                    _order(engine, ends, last, starts, k, min(setup, gap))
                elif schedule.time(starts, k) == schedule.time(starts, last):
                    _order(engine, starts, last, starts, k, 0)
                    _order(engine, starts, k, starts, last, 0)
            last = k
        engine.trail.work += 8 * starts.count


class Chains:
    """Keeps the held events of one supply in a partial order."""

    points: Points
    unit: Ints
    height: Ints  # the amount of each event, if it is present
    is_pool: bool
    pegging: Pegging

    def __init__(self, points: Points, units: Any, is_pool: bool) -> None:
        self.points = points
        self.unit = ints(units)
        self.height = ints(points.count)
        self.is_pool = is_pool
        self.pegging = Pegging(points.count)

    def show(self, schedule: Schedule) -> None:
        for event in range(self.points.count):
            self.pegging.time[event] = schedule.time(self.points, event)
            self.pegging.amount[event] = self.height[event]
        self.pegging.sort_events()

    def hold(self, engine: Engine, schedule: Schedule, free: Ints, oldest_first: bool) -> None:
        """A pool is pegged without its free tasks. A stock needs what they give, and only their pegs are left out."""
        pegging, points = self.pegging, self.points
        for event in range(points.count):
            is_free = self.unit[event] != NO_UNIT and free[self.unit[event]] != 0
            counts = schedule.is_present(points, event) and not (self.is_pool and is_free)
            pegging.amount[event] = self.height[event] if counts else 0
        pegging.peg(oldest_first)
        for k in range(pegging.givers.size):
            giver, taker = pegging.givers.items[k], pegging.takers.items[k]
            first, second = self.unit[giver], self.unit[taker]
            if first == second or (first != NO_UNIT and free[first]) or (second != NO_UNIT and free[second]):
                continue
            _order(engine, points, giver, points, taker, 0)
        engine.trail.work += 4 * points.count + 6 * pegging.givers.size


class Decisions:
    """Variables of the engine, each with two units. A move holds a variable if it frees neither."""

    count: int
    variable: Ints
    first: Ints
    second: Ints

    def __init__(self, rows: Any) -> None:
        self.count = len(rows)
        self.variable = ints(variable for variable, _, _ in rows)
        self.first = ints(first for _, first, _ in rows)
        self.second = ints(second for _, _, second in rows)


class Holder:
    engine: Engine
    schedule: Schedule
    random: Randomness
    free: Ints  # by unit
    preferred: Ints  # by variable: the value that it tries first, or FOLLOW, or NONE for its last one

    def __init__(self, engine: Engine, schedule: Schedule, units: int, seed: int) -> None:
        self.engine = engine
        self.schedule = schedule
        self.random = Randomness(seed)
        self.free = ints(units)
        self.preferred = ints(len(schedule.values) - 1, FOLLOW)

    def set_free(self, units: Any) -> None:
        for unit in range(len(self.free)):
            self.free[unit] = 0
        for unit in units:
            self.free[unit] = 1

    def hold(self, decisions: Decisions) -> None:
        engine = self.engine
        for k in range(decisions.count):
            if not self.free[decisions.first[k]] and not self.free[decisions.second[k]]:
                variable = decisions.variable[k]
                engine.require(2 * variable, self.schedule.values[variable])
                engine.require(2 * variable + 1, -self.schedule.values[variable])
        engine.trail.work += 4 * decisions.count

    def confine(self, variables: Ints, lows: Ints, highs: Ints, share: float) -> None:
        """This share of the variables stay within their bounds."""
        for k in range(len(variables) - 1):
            if self.random.fraction() < share:
                self.engine.require(2 * variables[k], lows[k])
                self.engine.require(2 * variables[k] + 1, -highs[k])
        self.engine.trail.work += 4 * len(variables)

    def guide(self) -> None:
        engine = self.engine
        for variable in range(len(self.preferred) - 1):
            if self.preferred[variable] != FOLLOW:
                engine.guide[variable] = self.preferred[variable]
            else:
                engine.guide[variable] = self.schedule.values[variable] if engine.active[variable] else NONE
        engine.trail.work += len(self.preferred)

    def scatter(self, decisions: Decisions, share: float) -> None:
        """This share of the open decisions try a random value first."""
        trail = self.engine.trail
        for k in range(decisions.count):
            variable = decisions.variable[k]
            low, high = trail.low[2 * variable], -trail.low[2 * variable + 1]
            if low < high and self.random.fraction() < share:
                self.engine.guide[variable] = low + self.random.below(high - low + 1)

    def force_change(self, decisions: Decisions) -> bool:
        """Forbids the current value of one open decision of the free units. False if there is none."""
        trail = self.engine.trail
        chosen = -1
        seen = 0
        for k in range(decisions.count):
            variable = decisions.variable[k]
            is_open = trail.low[2 * variable] < -trail.low[2 * variable + 1]
            if is_open and (self.free[decisions.first[k]] or self.free[decisions.second[k]]):
                seen += 1
                if self.random.below(seen) == 0:
                    chosen = variable
        if chosen < 0:
            return False
        low, high, now = trail.low[2 * chosen], -trail.low[2 * chosen + 1], self.schedule.values[chosen]
        value = low + self.random.below(high - low)
        if value >= now:
            self.engine.require(2 * chosen, now + 1 + (value - now) % FURTHEST_CHANGE)
        else:
            self.engine.require(2 * chosen + 1, -(now - 1 - (now - 1 - value) % FURTHEST_CHANGE))
        return True
