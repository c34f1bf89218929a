"""How hot the annealing is. Temperatures are shares of what a typical small change to the plan costs."""

from __future__ import annotations

from statistics import fmean
from typing import NamedTuple

from .network import NOBODY
from .shop import Task, travel
from .workshop import Workshop

# The temperature at which a full cooling begins, for each kind of cost.
SUMMIT_HEAT = 0.15  # of the cost of delaying the summit by the length of a task
SUM_HEAT = 1.0  # of the cost of delaying one task by that length
TRAVEL_HEAT = 1.0  # of the travel between two neighbours
MODE_HEAT = 0.2  # of the difference between the modes of a task, its absence included
REST_HEAT = 0.3  # of the change in what only the audit sees

#: A cooling ends at this share of that temperature.
COLD = 0.03
#: A cooling with less work than this for each pair of tasks could not undo the damage of the full heat.
WORK_FOR_FULL_HEAT = 2_000
#: With more than this, several coolings find more than one.
WORK_FOR_ONE_COOLING = 200_000


class Cooling(NamedTuple):
    """The temperature falls geometrically from `hot` to `cold` between two readings of the meter."""

    begin: int
    end: int
    hot: float
    cold: float

    def temperature(self, now: int) -> float:
        progress = min(1.0, (now - self.begin) / max(1, self.end - self.begin))
        return float(self.hot * (self.cold / self.hot) ** progress)


def plan_cooling(workshop: Workshop, work: float, spread: float) -> Cooling:
    """The next cooling, when there is this much work left for all."""
    pairs = max(len(workshop.movable), 3) ** 2
    work /= max(1, round(work / (WORK_FOR_ONE_COOLING * pairs)))
    full = max(_full_heat(workshop) + REST_HEAT * spread, 0.5)
    hot = full * max(COLD, min(1.0, work / (WORK_FOR_FULL_HEAT * pairs)) ** 0.5)
    return Cooling(workshop.meter.work, workshop.meter.work + int(work), hot, min(COLD * full, hot / 4))


def appraise(workshop: Workshop) -> None:
    """Tells the workshop what time is worth."""
    plan = workshop.plan
    curves = [setting.late for task in plan.costed for mode in task.modes for setting in (mode.start, mode.end)]
    rates = [max(curve.slopes) for curve in curves if curve.count]
    workshop.timed = bool(rates)
    if rates:
        workshop.least_rate, workshop.worth = min(rates), fmean(rates)
    profitable = [task.pending for task in plan.tasks if task.optional and task.pending.cost < 0]
    if profitable:
        workshop.worth += -sum(mode.cost for mode in profitable) / max(1, sum(mode.shortest for mode in profitable))


def _full_heat(workshop: Workshop) -> float:
    plan, tasks = workshop.plan, workshop.movable
    seats = [seat for task in tasks for seat in task.mode.seats]
    heat = MODE_HEAT * fmean(map(_mode_spread, tasks))
    if seats:
        heat += TRAVEL_HEAT * fmean(abs(travel(seat, seat.after)) for seat in seats)
        length = fmean(seat.mode.shortest + max(0, seat.leaving.delay) for seat in seats)
        if plan.summit != NOBODY:
            heat += SUMMIT_HEAT * workshop.least_rate * length
        elif workshop.timed:
            heat += SUM_HEAT * workshop.worth * length
    return heat


def _mode_spread(task: Task) -> int:
    costs = [mode.cost for mode in task.modes]
    if task.optional:
        costs.append(0)
    return max(costs) - min(costs)
