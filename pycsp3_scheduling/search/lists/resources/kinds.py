"""Lists the kinds of resource. Each entry adds the timelines of its kind that a model needs."""

from __future__ import annotations

from collections.abc import Callable

from ..wiring import Wiring
from .budgets import BudgetTimeline
from .closures import ClosureTimeline
from .intensities import IntensityTimeline
from .levels import wire_levels
from .machines import MachineTimeline
from .shared_orders import SharedOrderTimeline
from .states import StateTimeline

#: An interval asks its timelines in this order. Those that fix a length, or cost least, come first.
KINDS: tuple[Callable[[Wiring], None], ...] = (
    IntensityTimeline.wire,
    ClosureTimeline.wire,
    BudgetTimeline.wire,
    SharedOrderTimeline.wire,
    MachineTimeline.wire,
    StateTimeline.wire,
    wire_levels,
)
