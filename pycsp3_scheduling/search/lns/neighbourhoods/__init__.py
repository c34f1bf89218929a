"""The ways to choose the units that a move, or a cut-out, sets free. `template.py` shows how to add one."""

from .base import Neighbourhood, completed
from .by_cost import TowardsWish
from .by_ties import Linked, Related, Scattered
from .in_time import OnResources, TimeWindow, TwoWindows

#: For the moves of the engine.
NEIGHBOURHOODS: tuple[Neighbourhood, ...] = (
    TimeWindow(),
    TwoWindows(),
    OnResources(),
    Scattered(),
    Linked(),
    Related(),
    TowardsWish(),
)

__all__ = ["NEIGHBOURHOODS", "Linked", "Neighbourhood", "Related", "TimeWindow", "completed"]
