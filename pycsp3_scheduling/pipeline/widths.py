"""What wide domains mean for the choice of a solver. ACE and CoSoCo list every value, and Choco keeps bounds."""

from __future__ import annotations

from .. import solvers
from ..lowering import Lowered
from ..lowering.finishing import MOST_LISTED
from ..search.tracker import UnsuitableSearchError

_MOST_LISTED_IN_ALL = 30_000_000  # about 2 GB
#: From so many values of one variable, a solver may spend seconds on bettering its cost by 1 at a time.
_CRAWLING_WIDTH = 20_000
_REMEDY = "Use a coarser unit of time or a shorter horizon"


def is_wide(lowered: Lowered) -> bool:
    """Whether listing the values would take seconds, or too much memory."""
    sizes = lowered.listed_values
    return not lowered.infeasible and (max(sizes, default=0) > MOST_LISTED or sum(sizes) > _MOST_LISTED_IN_ALL)


def may_crawl(lowered: Lowered) -> bool:
    """Whether large steps could be needed, and their variables, which are as wide as the cost, could be listed."""
    if max(lowered.listed_values, default=0) < _CRAWLING_WIDTH:
        return False
    least, most = lowered.cost_bounds
    return lowered.target == "choco" or most - least <= _MOST_LISTED_IN_ALL


def require_room(lowered: Lowered, why_no_other: str) -> None:
    """Refuses a file whose values its solver has no memory to list."""
    if lowered.target != "choco" and not lowered.infeasible and sum(lowered.listed_values) > _MOST_LISTED_IN_ALL:
        limit = f"which is above the limit of {_MOST_LISTED_IN_ALL:,}"
        raise UnsuitableSearchError(f"{_listing(lowered)}, {limit}; {why_no_other}. {_REMEDY}.")


def handing_over(lowered: Lowered) -> str:
    return f"{_listing(lowered)}, so Choco solves it instead. {_REMEDY} to keep your solver."


def _listing(lowered: Lowered) -> str:
    name = solvers.SOLVERS[lowered.target].name
    return f"{name} lists every value of a time or a variable, and this model has {sum(lowered.listed_values):,}"
