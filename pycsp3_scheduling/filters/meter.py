# kernel
"""How a kernel counts its work, and looks at the deadline."""

from __future__ import annotations

from ..problem.deadline import check

BETWEEN_LOOKS: int = 200_000  # a millisecond when compiled, and a tenth of a second when not


class Meter:
    """A loop that can run long calls `heed`, which also lets Python handle Ctrl-C.

    `StoppedError` leaves the kernel halfway through a step, so its owner must restore it or drop it.
    """

    work: int
    next_look: int

    def __init__(self) -> None:
        self.work, self.next_look = 0, BETWEEN_LOOKS

    def heed(self) -> None:
        if self.work > self.next_look:
            self.next_look = self.work + BETWEEN_LOOKS
            check()
