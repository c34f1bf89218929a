# kernel
"""What the builder asks of a resource."""

from __future__ import annotations

NEVER: int = 2**40  # later than any time of a model


class Slot:
    """The period [start, end) that an activity is being tried in, and the bounds that its intervals give it."""

    start: int
    end: int
    first_end: int
    last_start: int
    last_end: int
    shortest: int
    longest: int
    refusals: int  # how many timelines have no room for it at any time
    waits: bool  # one of those may have room once other activities are placed

    def __init__(self) -> None:
        self.start = self.end = self.first_end = self.shortest = self.refusals = 0
        self.last_start = self.last_end = self.longest = NEVER
        self.waits = False

    def copy(self, other: Slot) -> None:
        self.start = other.start
        self.end = other.end
        self.first_end = other.first_end
        self.last_start = other.last_start
        self.last_end = other.last_end
        self.shortest = other.shortest
        self.longest = other.longest
        self.refusals = other.refusals
        self.waits = other.waits

    def delay(self, start: int) -> None:
        """Starts then, or as soon after as its first end allows, and lasts as little as it may."""
        self.start = max(start, self.first_end - self.longest)
        self.end = max(self.start + self.shortest, self.first_end)

    def delay_end(self, end: int) -> None:
        """Ends no sooner than that, by starting later."""
        start = end - (self.end - self.start)
        self.first_end = end
        self.delay(start)

    def stretch(self, end: int) -> None:
        """Ends then, by lasting longer. If it may not last so long, it starts later instead."""
        if end - self.start > self.longest:
            self.delay(end - self.longest)
        else:
            self.end = end

    def bring_forward(self, end: int) -> None:
        """Ends then, and keeps its length."""
        self.start -= self.end - end
        self.end = end

    def lateness(self) -> int:
        return max(self.start - self.last_start, self.end - self.last_end, 0)


class Timeline:
    """One resource over time. A claim is what one interval asks of it, numbered from 0 by the timeline itself.

    Only `take` must be exact: a schedule is valid if no `take` and no `audit` reports a fault. The rest is advice.
    """

    reach: int  # how long after its end a claim can still hinder another
    lasting: bool  # a claim that comes or goes matters at all later times
    settles: bool  # a slot that `fit` has moved has room, so it need not be asked again
    audited: bool  # its faults show only in the whole schedule, through `audit`
    movable: bool  # claims can be given back in any order; else the last taken goes first
    asked: int  # the sum of the `amount`s of one activity, where it has several claims here; else 0
    work: int

    def __init__(self) -> None:
        self.reach = 0
        self.lasting = False
        self.settles = True
        self.audited = False
        self.movable = True
        self.asked = 0
        self.work = 0

    def fit(self, claim: int, slot: Slot) -> bool:
        """Delays or stretches the slot to the first place with room. False, with the slot as it was, if none has."""
        return True

    def fit_backward(self, claim: int, slot: Slot) -> None:
        """Brings the slot forward to the last place with room."""

    def take(self, claim: int, start: int, end: int) -> int:
        """Records the claim, with room or without. Returns 0, or a measure of what it breaks."""
        return 0

    def give_back(self, claim: int) -> None:
        """Forgets a claim that was taken."""

    def amount(self, claim: int) -> int:
        return 0

    def price(self, claim: int, slot: Slot) -> int:
        """What the claim would add to the cost there."""
        return 0

    def audit(self) -> int:
        """With every activity taken: 0, or a measure of what is broken."""
        return 0
