"""How hot the annealing is. Temperatures are shares of what a typical small change to the plan costs."""

from __future__ import annotations

from collections.abc import Iterator
from statistics import fmean
from typing import NamedTuple

from .audit import Audit
from .network import NOBODY
from .shop import Task, travel
from .workshop import Workshop


class Heat(NamedTuple):
    """The shares at which a cooling begins and ends."""

    hot: float
    cold: float


SUMMIT = Heat(0.1, 0.01)  # of the cost of delaying the summit by the length of a task
INTERLOCKED_SUMMIT = Heat(0.22, 0.055)  # the same where jobs move as a whole, which freezes sooner
SUM = Heat(0.5, 0.02)  # of the cost of delaying a task, and all that hang from it, by that length
SPAN = Heat(0.5, 0.003)  # the same for all the tasks of a span with a cost, which keeps them together
TRAVEL = Heat(0.6, 0.04)  # of the travel between two neighbours
MODE = Heat(0.25, 0.01)  # of the difference between the modes of a task, its absence included
REST = Heat(0.3, 0.01)  # of the change in what only the audit sees
LEAST = Heat(0.22, 0.05)  # of one unit of cost, where all else is less

#: A job that moves as a whole changes the summit as a task would that is longer by this power of its size.
JOB_EXPONENT = 0.6
#: A typical change to a sum of delays is taken for no more than this share of that sum.
GREATEST_SHARE = 0.1
#: A cooling with less work than this for each pair of tasks could not undo the damage of the full heat.
WORK_FOR_FULL_HEAT = 2_000
#: With more than this, several coolings find more than one.
WORK_FOR_ONE_COOLING = 50_000
#: Where there is work for several coolings, each is hotter by a random factor up to this, to leave a deep valley.
GREATEST_BOOST = 6.0


class Cooling(NamedTuple):
    """The temperature falls geometrically from `hot` to `cold` between two readings of the meter."""

    begin: int
    end: int
    hot: float
    cold: float

    def temperature(self, now: int) -> float:
        progress = min(1.0, (now - self.begin) / max(1, self.end - self.begin))
        return float(self.hot * (self.cold / self.hot) ** progress)


def plan_cooling(workshop: Workshop, work: float, audit: Audit) -> Cooling:
    """The next cooling, when there is this much work left for all."""
    pairs = max(len(workshop.movable), 3) ** 2
    coolings = max(1, round(work / (WORK_FOR_ONE_COOLING * pairs)))
    work /= coolings
    changes = [*_typical_changes(workshop, audit), (REST, audit.spread)]
    hot = max(LEAST.hot, sum(heat.hot * change for heat, change in changes))
    cold = max(LEAST.cold, sum(heat.cold * change for heat, change in changes))
    if coolings > 1 and not workshop.interlocked:
        hot *= GREATEST_BOOST ** workshop.random.fraction()
    patience = min(1.0, work / (WORK_FOR_FULL_HEAT * pairs)) ** 0.5
    return Cooling(workshop.meter.work, workshop.meter.work + int(work), hot * patience, cold * patience**0.5)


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


def _typical_changes(workshop: Workshop, audit: Audit) -> Iterator[tuple[Heat, float]]:
    plan, tasks = workshop.plan, workshop.movable
    yield MODE, fmean(map(_mode_spread, tasks))
    seats = [seat for task in tasks for seat in task.mode.seats]
    if not seats:
        return
    yield TRAVEL, fmean(abs(travel(seat, seat.after)) for seat in seats)
    length = fmean(seat.mode.shortest + max(0, plan.gap_after(seat)) for seat in seats)
    if plan.summit != NOBODY:
        heat = INTERLOCKED_SUMMIT if workshop.interlocked else SUMMIT
        yield heat, workshop.least_rate * length * workshop.job_size**JOB_EXPONENT
    elif workshop.timed:
        plan.earliest.weigh()
        rates = plan.earliest.rate
        rate = max(workshop.worth, fmean(rates[seat.start] for seat in seats))
        yield SUM, min(rate * length, GREATEST_SHARE * plan.earliest.cost)
        if plan.waits and audit.spans:
            yield SPAN, rate * length * fmean(len(span.members) for span in audit.spans)


def _mode_spread(task: Task) -> int:
    costs = [mode.cost for mode in task.modes]
    if task.optional:
        costs.append(0)
    return max(costs) - min(costs)
