"""How much of the time goes to the complete searches, beside the turns of those that improve.

A proof gives no sign before it comes. So the share follows what it would cost: little once the others have stalled, or
when the bound leaves them little to gain.
"""

from __future__ import annotations

from dataclasses import dataclass

from .budget import Budget
from .tracker import Tracker


@dataclass
class Progress:
    """The work of the searches that improve, as evidence of what more of it would bring."""

    total: float = 0
    fruitful: float = 0  # the total, when one of them last lowered the best cost
    futile: float = 0  # since then, and in vain. A cooling counts only once it is over.
    is_confirmed: bool = False  # a second search has reached the best cost on its own, so that is likely the optimum
    at_last_bound: float = 0  # the total, when a complete search last raised the bound


@dataclass(frozen=True)
class ProofShare:
    #: While the others gain.
    least: float = 0.02
    #: When they have long stalled. They keep the rest, since a better schedule also shortens a proof.
    most: float = 0.85
    #: Half of the time goes to proofs until they have had so many seconds, which settles most small models.
    opening: float = 0.2
    #: The opening takes no more than this share of a budget.
    longest_opening: float = 0.25
    #: Within this gap the others have so little left to gain that proofs get half of the time.
    closing_gap: float = 0.015
    #: Within this gap, or while the bound moves, a proof is in sight. Within the gap, proofs get at least this share.
    near_gap: float = 0.12
    near_share: float = 0.2
    #: The share is half the `most` once futile work is so many times the fruitful: with a proof in sight, or not.
    patience_near: float = 2
    patience_far: float = 5
    patience_confirmed: float = 0.3

    def share(self, tracker: Tracker, progress: Progress, had: float, budget: Budget) -> float:
        """`had` is what has been set aside for proofs so far."""
        gap = _gap(tracker)
        bound_moves = progress.at_last_bound > progress.total / 2
        patience = self.patience_near if gap <= self.near_gap or bound_moves else self.patience_far
        if progress.is_confirmed:
            patience = self.patience_confirmed
        share = self.most * progress.futile / (progress.futile + patience * progress.fruitful + 1)
        if gap <= self.closing_gap or had < min(self.opening * budget.second, self.longest_opening * budget.total):
            share = max(share, 0.5)
        return max(share, self.near_share if gap <= self.near_gap else 0, self.least)


def _gap(tracker: Tracker) -> float:
    if tracker.cost is None or tracker.lower is None:
        return 1.0
    return (tracker.cost - tracker.lower) / max(abs(tracker.cost), 1)
