"""A pattern for a new neighbourhood. Copy this file, change the class, and list it in `NEIGHBOURHOODS`.

A neighbourhood only chooses. The search holds the rest of the schedule, adds tied variables and absent tasks, learns
the size and drops a neighbourhood that does not pay, so no choice can make a result wrong. `layout.py` has all that
may be asked. Draw only from `random`, so that a run can be repeated, and visit about `size` units, not all of them.
"""

from __future__ import annotations

from random import Random

from ..layout import ALL_TASKS, Layout
from .base import Neighbourhood


class LastTasks(Neighbourhood):
    """The tasks that end the schedule, and one from anywhere."""

    def serves(self, layout: Layout) -> bool:
        return bool(layout.tasks)

    def choose(self, layout: Layout, size: int, random: Random) -> list[int]:
        last = layout.timeline(ALL_TASKS)[-size:]
        return [random.choice(layout.tasks), *(layout.unit_of[i] for i in last)]
