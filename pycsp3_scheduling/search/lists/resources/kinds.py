"""Makes the timelines of a model. A new kind of resource adds its function to `KINDS`."""

from __future__ import annotations

from collections.abc import Callable

from ....problem.deadline import watched
from ..wiring import Wiring
from .budgets import BudgetTimeline
from .closures import ClosureTimeline
from .intensities import IntensityTimeline
from .levels import wire_levels
from .machines import MachineTimeline
from .shared_orders import SharedOrderTimeline
from .states import StateTimeline


def wire_intensities(wiring: Wiring) -> None:
    alike: dict[tuple[tuple[tuple[int, int], ...], int], list[int]] = {}
    for index, interval in enumerate(watched(wiring.structure.problem.intervals)):
        if interval.intensity is not None:
            alike.setdefault((interval.intensity, interval.granularity), []).append(index)
    for (steps, granularity), intervals in watched(alike.items()):
        wiring.add(IntensityTimeline(steps, granularity, intervals, wiring), intervals)


def wire_closures(wiring: Wiring) -> None:
    for closure in watched(wiring.structure.closures):
        wiring.add(ClosureTimeline(closure), closure.intervals)


def wire_budgets(wiring: Wiring) -> None:
    for budget in watched(wiring.structure.budgets):
        wiring.add(BudgetTimeline(budget), budget.intervals)


def wire_shared_orders(wiring: Wiring) -> None:
    for order in wiring.structure.shared_orders:
        timeline = SharedOrderTimeline(len(order.jobs), len(order.machines))
        wiring.add(timeline, [interval for job in order.jobs for interval in job])


def wire_machines(wiring: Wiring) -> None:
    for machine in watched(wiring.structure.machines):
        wiring.add(MachineTimeline(machine, wiring), machine.members)


def wire_states(wiring: Wiring) -> None:
    for function, rules in watched(wiring.structure.states):
        timeline = StateTimeline(wiring.structure.problem.state_functions[function], rules, wiring)
        wiring.add(timeline, [rule.interval for rule in rules])


#: An interval asks its timelines in this order. Those that fix a length, or cost least, come first.
KINDS: tuple[Callable[[Wiring], None], ...] = (
    wire_intensities,
    wire_closures,
    wire_budgets,
    wire_shared_orders,
    wire_machines,
    wire_states,
    wire_levels,
)
