# kernel
"""Removes some tasks and inserts them again, each at its cheapest place (Ropke and Pisinger, 2006).

A place that turns out to be infeasible or too dear gives way to the next on the task's shortlist, and a task without a
place sends the search back to the one before it, for a limited number of tries. That is what lets a whole job of a
blocking or no-wait shop find its way back in.
"""

from __future__ import annotations

from ...filters.vector import Vector
from .network import UNLIMITED
from .plan import Level, Plan
from .pricing import PRICELESS, WIDEST, Offer, Pricing, Shortlist
from .shop import Task
from .workshop import Workshop

MOST_TAKEN: int = 80

# The orders in which tasks go back in.
AT_RANDOM: int = 0
EARLIEST_FIRST: int = 1
LATEST_FIRST: int = 2
TIGHTEST_FIRST: int = 3
LARGEST_FIRST: int = 4
DEAREST_FIRST: int = 5
ORDERS: int = 6


class Rebuilding:
    """Call `begin`, then `take` some tasks, and then `finish`."""

    workshop: Workshop
    plan: Plan
    pricing: Pricing
    taken: Vector
    round: int
    # The tactic, which a move may set after `begin`:
    order: int
    width: int  # how many places a task may try
    trials: int  # how many of those are timed exactly before the best is chosen
    setbacks: int  # how many tries may fail in all
    forgiven: int  # the tasks that may stay pending, counted by their refusals
    looks_ahead: bool  # of the tasks of a job, the one with the fewest places goes first
    shortlists: list[Shortlist]
    levels: list[Level]

    def __init__(self, workshop: Workshop) -> None:
        self.workshop, self.plan, self.pricing = workshop, workshop.plan, Pricing(workshop)
        self.taken, self.round = Vector(), 0
        tasks = workshop.plan.tasks
        depth = MOST_TAKEN + 1 + max([len(task.siblings) for task in tasks])
        lanes = max([len(task.lanes) for task in tasks])
        self.shortlists = [Shortlist(tasks[0].pending, lanes) for _ in range(depth)]
        self.levels = [Level() for _ in range(depth)]

    def begin(self) -> None:
        self.plan.refresh()
        self.pricing.reset()
        self.taken.clear()
        self.round += 1
        self.order, self.width, self.trials, self.setbacks, self.forgiven = AT_RANDOM, 2, 1, 2, 0
        self.looks_ahead = False

    def take(self, task: Task) -> None:
        """Takes the task, with the rest of its job if that is in a shared order."""
        if self._may_take(task):
            self._take_with_key(task, self._key(task))

    def take_job(self, task: Task, most: int) -> None:
        """Takes up to so many of the tasks that lags and clauses connect with this one. They go back in together."""
        if not self._may_take(task):
            return
        key: float = self._key(task)
        first = k = self.taken.size
        self._take_with_key(task, key)
        while k < self.taken.size:
            member = self.plan.tasks[self.taken.items[k]]
            k += 1
            self.plan.meter.work += len(member.neighbours)
            for n in range(len(member.neighbours)):
                if self.taken.size - first < most and self._may_take(member.neighbours[n]):
                    self._take_with_key(member.neighbours[n], key)

    def finish(self) -> bool:
        """True if all are back in, at no more than the limit. Otherwise the caller rolls the plan back."""
        plan = self.plan
        self._sort()
        for k in range(self.taken.size):
            task = plan.tasks[self.taken.items[k]]
            task.home = task.mode
            for s in range(len(task.mode.seats)):
                task.mode.seats[s].home = task.mode.seats[s].before
        for k in range(self.taken.size):
            task = plan.tasks[self.taken.items[k]]
            if task.mode is not task.pending:
                plan.lift(task)
        if not (plan.earliest.settle(UNLIMITED) and self._insert_from(0)):
            return False
        self.workshop.extent = self._count_moved()
        return self.workshop.extent > 0 and plan.look_back()

    def _may_take(self, task: Task) -> bool:
        if task.pinned and task.mode is not task.pending:
            return False
        return task.taken_in != self.round and self.taken.size < MOST_TAKEN

    def _take_with_key(self, task: Task, key: float) -> None:
        task.taken_in, task.key = self.round, key
        self.taken.push(task.index)
        for k in range(len(task.siblings)):
            sibling = task.siblings[k]
            if sibling.taken_in != self.round:
                sibling.taken_in, sibling.key = self.round, key
                self.taken.push(sibling.index)

    def _key(self, task: Task) -> float:
        chance: float = self.workshop.random.fraction()
        mode = task.pending
        if self.order == EARLIEST_FIRST:
            return self.plan.earliest.time[task.start] + chance
        if self.order == LATEST_FIRST:
            return -self.plan.earliest.time[task.start] + chance
        if self.order == TIGHTEST_FIRST:
            return mode.start.ceiling - mode.start.floor + chance
        if self.order == LARGEST_FIRST:
            if len(task.mode.expenses) > 0:
                return -task.mode.expenses[0].amount + chance
            return -mode.shortest + chance
        if self.order == DEAREST_FIRST:
            return mode.cost / (mode.shortest + 1.0) * (1 + chance / 2) - chance / 1000
        return chance

    def _sort(self) -> None:
        """By key, and the tasks of a job by time."""
        taken = self.taken
        for k in range(1, taken.size):
            task = self.plan.tasks[taken.items[k]]
            while k > 0 and self._goes_before(task, self.plan.tasks[taken.items[k - 1]]):
                taken.items[k] = taken.items[k - 1]
                k -= 1
            taken.items[k] = task.index
        self.plan.meter.work += taken.size * (8 + taken.size // 4)

    def _insert_from(self, depth: int) -> bool:
        plan = self.plan
        if depth == self.taken.size:
            return plan.cost() <= self.workshop.limit if not plan.waits else plan.settle(self.workshop.limit)
        shortlist, level = self.shortlists[depth], self.levels[depth]
        if not plan.look_back():
            return False
        shortlist.width = min(max(self.width, self.trials), WIDEST)
        limit = self.workshop.limit
        if self.looks_ahead and not self._choose_next(depth, limit):
            return False
        task = plan.tasks[self.taken.items[depth]]
        self.pricing.gather(task, shortlist, limit)
        plan.mark(level)
        if self.trials > 1 and shortlist.size > 1:
            self._time_exactly(task, shortlist, level)
        for rank in range(shortlist.size):
            offer: Offer = shortlist.offer(rank)
            if offer.price >= PRICELESS:
                break
            if self._accept(task, offer, limit) and self._insert_from(depth + 1):
                return True
            plan.return_to(level)
            self.setbacks -= 1
            if self.setbacks < 0:
                break
        if task.refusals < self.forgiven:
            self.forgiven -= task.refusals + 1
            return self._insert_from(depth + 1)
        return False

    def _choose_next(self, depth: int, limit: int) -> bool:
        """Brings the hardest task of the present job to the front. False if one has no place left."""
        taken, shortlist = self.taken, self.shortlists[depth]
        key: float = self.plan.tasks[taken.items[depth]].key
        chosen, fewest = depth, WIDEST + 1
        dearest: float = 0.0
        for k in range(depth, taken.size):
            task = self.plan.tasks[taken.items[k]]
            if task.key != key or fewest == 1:
                break
            self.pricing.gather(task, shortlist, limit)
            if shortlist.size == 0:
                return False
            price: float = shortlist.offer(0).price
            if shortlist.size < fewest or (shortlist.size == fewest and price > dearest):
                chosen, fewest, dearest = k, shortlist.size, price
        taken.items[depth], taken.items[chosen] = taken.items[chosen], taken.items[depth]
        return True

    def _accept(self, task: Task, offer: Offer, limit: int) -> bool:
        for k in range(len(offer.mode.seats)):
            offer.mode.seats[k].spot = self.plan.seats[offer.spots[k]]
        return self.plan.put(task, offer.mode, limit, self.workshop.overshoot(limit))

    def _time_exactly(self, task: Task, shortlist: Shortlist, level: Level) -> None:
        """Replaces the prices by what the offers really cost. Each need only be followed until it has lost."""
        plan = self.plan
        limit = self.workshop.limit
        for rank in range(shortlist.size):
            offer: Offer = shortlist.offer(rank)
            if rank < self.trials and self._accept(task, offer, limit) and (not plan.waits or plan.settle(limit)):
                offer.price, limit = plan.cost(), plan.cost() - 1
            else:
                offer.price = PRICELESS
            plan.return_to(level)
            shortlist.sink(rank)

    def _goes_before(self, first: Task, second: Task) -> bool:
        if first.key != second.key:
            return first.key < second.key
        lead = self.plan.earliest.time[second.start] - self.plan.earliest.time[first.start]
        return lead > 0 or (lead == 0 and first.rank < second.rank)

    def _count_moved(self) -> int:
        moved = 0
        for k in range(self.taken.size):
            task = self.plan.tasks[self.taken.items[k]]
            is_new: bool = task.mode is not task.home
            for s in range(len(task.mode.seats)):
                is_new = is_new or task.mode.seats[s].before is not task.mode.seats[s].home
            moved += is_new
        return moved
