"""What all our searches share: they advance by amounts of work, so that a run can be repeated."""

from __future__ import annotations

import time

from ..filters.kernels import COMPILED
from .tracker import Tracker

#: A unit of work is about 4 ns compiled. Between two chunks a search looks at the clock.
WORK_PER_SECOND = 250_000_000 if COMPILED else 2_000_000
CHUNK = 3_000_000 if COMPILED else 100_000


class Searcher:
    """Improves the tracker's schedule or bound. Once `spent`, it has nothing more to give."""

    def __init__(self, tracker: Tracker) -> None:
        self.tracker, self.spent = tracker, False

    def step(self, work: int) -> int:
        """Does about this much work, and returns how much it was."""
        raise NotImplementedError

    def work_for(self, work: float) -> None:
        while work > 0 and not self.spent and not self.tracker.stopped():
            work -= max(self.step(int(min(work, 3_000_000)) + 1), 1000)

    def run_for(self, seconds: float) -> None:
        until = time.monotonic() + seconds
        while not self.spent and not self.tracker.stopped() and time.monotonic() < until:
            self.step(CHUNK)
