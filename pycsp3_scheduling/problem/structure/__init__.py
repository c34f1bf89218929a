"""The one reading of a model. `read(problem)` gives its `Structure`, whose parts are defined in `parts`."""

from .parts import (
    NO_INTERVAL,
    Activity,
    Budget,
    Choice,
    Clause,
    Closure,
    Group,
    Lag,
    Level,
    Limit,
    Machine,
    SharedOrder,
    States,
    Structure,
    Travel,
    Window,
)
from .questions import (
    Dip,
    Pool,
    alternative_members,
    dipping_pools,
    followers,
    is_timeless,
    is_triangular,
    makespan_members,
)
from .reading import read

__all__ = [
    "NO_INTERVAL", "Activity", "Budget", "Choice", "Clause", "Closure", "Dip", "Group", "Lag", "Level", "Limit",
    "Machine", "Pool", "SharedOrder", "States", "Structure", "Travel", "Window", "alternative_members",
    "dipping_pools", "followers", "is_timeless", "is_triangular", "makespan_members", "read",
]  # fmt: skip
