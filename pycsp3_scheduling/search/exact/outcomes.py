# kernel
"""What a run of a branch and bound comes to."""

from __future__ import annotations

EXHAUSTED: int = -1  # nothing better is left
PAUSED: int = 0  # the work is spent, and the next run goes on from there
IMPROVED: int = 1
