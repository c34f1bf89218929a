# kernel
"""Finds the cheapest places for a pending task, from the earliest and the latest times of its would-be neighbours."""

from __future__ import annotations

from ...filters.arrays import Ints, ints
from .network import NEVER, NOBODY, UNLIMITED, is_end
from .plan import Plan
from .shop import Mode, Seat, Task, is_allowed, seat_on
from .workshop import Workshop

WIDEST: int = 8  # the most offers on a shortlist
PRICELESS: float = 1e30
SLACK_SHARE: float = 0.3  # the worth of slack that is used up before the summit moves, as a share of that of a delay
MODE_WORK: int = 18
SEAT_WORK: int = 5


class Offer:
    price: float
    mode: Mode
    spots: Ints  # for each seat of the mode, the seat that it would follow

    def __init__(self, mode: Mode, lanes: int) -> None:
        self.price, self.mode, self.spots = 0.0, mode, ints(lanes)


class Shortlist:
    """The cheapest offers, in order."""

    offers: list[Offer]
    order: Ints
    size: int
    width: int
    bar: float  # an offer must be cheaper than this

    def __init__(self, mode: Mode, lanes: int) -> None:
        self.offers = [Offer(mode, lanes) for _ in range(WIDEST)]
        self.order, self.size, self.width, self.bar = ints(range(WIDEST)), 0, WIDEST, PRICELESS

    def offer(self, rank: int) -> Offer:
        return self.offers[self.order[rank]]

    def add(self, price: float, mode: Mode) -> None:
        self.size = min(self.size + 1, self.width)
        offer: Offer = self.offer(self.size - 1)
        offer.price, offer.mode = price, mode
        for k in range(len(mode.seats)):
            offer.spots[k] = mode.seats[k].spot.index
        self.sink(self.size - 1)
        if self.size == self.width:
            self.bar = self.offers[self.order[self.size - 1]].price

    def sink(self, rank: int) -> None:
        """Moves an offer towards the front until none before it is dearer."""
        while rank > 0 and self.offers[self.order[rank - 1]].price > self.offers[self.order[rank]].price:
            self.order[rank - 1], self.order[rank] = self.order[rank], self.order[rank - 1]
            rank -= 1


class Pricing:
    """A price is an estimate. A place is left out only if a bound shows that it is infeasible or too dear."""

    workshop: Workshop
    plan: Plan
    time: Ints
    mirror_time: Ints
    rate: Ints
    # The tactic, which a move sets:
    blink: float  # the chance that a good place is overlooked (Christiaens and Vanden Berghe, 2020)
    thrift: float  # the share of its worth that is charged for the time of the machines
    noise: float  # the mean of a random discount
    appending: bool  # later places are better, whatever they cost
    eager: bool  # an optional task is present if it can be
    barred: int  # a task that may not go home, or NOBODY
    # Of the task and the mode being priced:
    room: int  # the most that the mode and its place may cost
    overshoot: int
    headroom: int
    first_start: int
    first_end: int
    last_start: int
    last_end: int

    def __init__(self, workshop: Workshop) -> None:
        self.workshop, self.plan = workshop, workshop.plan
        self.time, self.mirror_time, self.rate = self.plan.earliest.time, self.plan.latest.time, self.plan.earliest.rate
        self.reset()

    def reset(self) -> None:
        self.blink, self.thrift, self.noise = 0.0, 0.0, 0.0
        self.appending, self.eager, self.barred = False, False, NOBODY

    def gather(self, task: Task, shortlist: Shortlist, limit: int) -> None:
        """Lists the best places. The earliest times must be settled; stale latest times only make it less choosy."""
        shortlist.size, shortlist.bar = 0, PRICELESS
        paid = (
            task.pending.cost
            + task.pending.start.late.at(self.time[task.start])
            + task.pending.end.late.at(self.time[task.end])
        )
        self.room = limit - self.plan.charges - self.plan.earliest.cost + paid
        self.overshoot, self.headroom = self.workshop.overshoot(limit), self.workshop.headroom()
        if task.optional and self.room >= 0 and is_allowed(task, task.absent):
            price: float = 2 * self.thrift * self.workshop.worth * task.pending.shortest
            shortlist.add(PRICELESS / 2 if self.eager or task.index == self.barred else price, task.absent)
        count = len(task.modes)
        k = self.workshop.random.below(count) if count > 1 else 0  # so that ties fall to any mode
        for _ in range(count):
            k = k + 1 if k + 1 < count else 0
            mode = task.modes[k]
            self.plan.meter.work += MODE_WORK + len(task.presences)
            if is_allowed(task, mode) and self._open_seats(mode):
                self._find_window(task, mode)
                self._sweep(task, mode, shortlist)

    def _find_window(self, task: Task, mode: Mode) -> None:
        self.first_start, self.first_end = (
            max(self.time[task.start], mode.start.floor),
            max(self.time[task.end], mode.end.floor),
        )
        self.last_start, self.last_end = -self.mirror_time[task.start], -self.mirror_time[task.end]
        for p in range(len(mode.presences)):
            presence = mode.presences[p]
            self.plan.meter.work += 2 * len(presence.links)
            for k in range(len(presence.links)):
                link = presence.links[k]
                if link.second is presence and link.first.on:
                    self._not_before(link.tie.target, self.time[link.tie.source] + link.delay)
                elif link.first is presence and link.second.on:
                    self._not_after(link.tie.source, -self.mirror_time[link.tie.target] - link.delay)

    def _not_before(self, point: int, time: int) -> None:
        if not is_end(point):
            self.first_start = max(self.first_start, time)
        else:
            self.first_end = max(self.first_end, time)

    def _not_after(self, point: int, time: int) -> None:
        if not is_end(point):
            self.last_start = min(self.last_start, time)
        else:
            self.last_end = min(self.last_end, time)

    def _open_seats(self, mode: Mode) -> bool:
        """Puts each seat at the first spot that it may take, and pins it if it may take no other."""
        for k in range(len(mode.seats)):
            seat = mode.seats[k]
            gate = seat.line.gate
            seat.spot, seat.stuck = gate, seat.is_first or seat.is_last
            if seat.is_last:
                seat.spot = gate.before
            elif gate.after.is_first:
                seat.spot = gate.after
            if seat.job != NOBODY:
                self._follow_siblings(seat)
            if seat.spot.is_last or (seat.is_first and not seat.spot.is_gate):
                return False
        return True

    def _follow_siblings(self, seat: Seat) -> None:
        """In a shared order, the first task of a job to be placed decides for all."""
        for t in range(len(seat.task.siblings)):
            placed = seat.task.siblings[t].mode
            for k in range(len(placed.seats)):
                guide = placed.seats[k]
                if guide.line.shared == seat.line.shared and guide.job == seat.job:
                    seat.stuck, seat.spot = True, seat.line.gate
                    while seat.spot.is_gate and not guide.before.is_gate:
                        guide = guide.before
                        seat.spot = seat_on(seat.line.jobs[guide.job].mode, seat.line)
                    return

    def _sweep(self, task: Task, mode: Mode, shortlist: Shortlist) -> None:
        """Walks along all the machines of the mode at once, always passing the successor that leaves the least room."""
        ceiling = min(mode.start.ceiling, mode.end.ceiling - mode.shortest)
        if self.overshoot < UNLIMITED:
            ceiling = min(ceiling, min(self.last_start, self.last_end - mode.shortest) + self.overshoot)
        lanes = len(mode.seats)
        while True:
            start, due, least_room, cost, tightest = self.first_start, NEVER, UNLIMITED, mode.cost, NOBODY
            for k in range(lanes):
                seat = mode.seats[k]
                before, after, line = seat.spot, seat.spot.after, seat.line
                if self.time[before.end] > ceiling:
                    return
                start = max(start, self.time[before.end] + line.setups[before.setup_row + seat.setup_column])
                room = -self.mirror_time[after.start] - line.setups[seat.setup_row + after.setup_column]
                due = min(due, room)
                if line.has_travel:
                    cost += line.travel[before.travel_row + seat.travel_column]
                    cost += line.travel[seat.travel_row + after.travel_column]
                    cost -= line.travel[before.travel_row + after.travel_column]
                if room < least_room and not (after.is_gate or after.is_last or seat.stuck):
                    least_room, tightest = room, k
            self.plan.meter.work += SEAT_WORK * lanes
            if start <= ceiling and start + mode.shortest - due <= self.overshoot:
                self._consider(task, mode, start, due, cost, shortlist)
            if tightest == NOBODY:
                return
            mode.seats[tightest].spot = mode.seats[tightest].spot.after

    def _consider(self, task: Task, mode: Mode, start: int, due: int, cost: int, shortlist: Shortlist) -> None:
        workshop = self.workshop
        end = max(start + mode.shortest, self.first_end)
        if mode.on_calendar:
            start = mode.calendar.next_start(start, mode.shortest)
            end = max(end, start + mode.shortest, mode.calendar.end_after(start, mode.least_size))
            self.plan.meter.work += 6
        own_excess = max(start - self.last_start, end - self.last_end)
        excess = max(own_excess, end - due)
        if excess > self.overshoot or start > mode.start.ceiling or end > mode.end.ceiling:
            return
        self.plan.meter.work += SEAT_WORK
        price: float = cost
        if self.plan.summit != NOBODY:
            delay = max(0, excess - self.headroom)
            price += workshop.least_rate * (delay + SLACK_SHARE * (excess - delay))
        elif workshop.timed:
            own = mode.start.late.at(start) + mode.end.late.at(end)
            cost += own
            price += max(own, workshop.worth * own_excess) + workshop.worth * max(0, end - due)
            price += self._delays(mode, end)
        if self.plan.waits:
            last_end = min(due, self.last_end)
            price += mode.end.early.at(-last_end) + mode.start.early.at(mode.shortest - last_end)
        if cost > self.room:
            return
        if self.thrift > 0:
            price += self.thrift * workshop.worth * self._usage(mode)
        if self.noise > 0:
            price -= self.noise * workshop.random.exponential()
        if self.appending:
            price = -min(due, NEVER) + mode.shortest + start / NEVER
        if price < shortlist.bar and workshop.random.fraction() >= self.blink and not self._is_barred(task, mode):
            shortlist.add(price, mode)
            self.plan.meter.work += 6

    def _delays(self, mode: Mode, end: int) -> int:
        """What the delays of the successors cost, to the first order."""
        cost = 0
        for k in range(len(mode.seats)):
            seat = mode.seats[k]
            after = seat.spot.after
            delay = end + seat.line.setups[seat.setup_row + after.setup_column] - self.time[after.start]
            cost += self.rate[after.start] * max(0, delay)
        return cost

    def _usage(self, mode: Mode) -> int:
        """The time that the mode takes from its machines."""
        usage = mode.shortest * len(mode.seats)
        for k in range(len(mode.seats)):
            seat = mode.seats[k]
            before, after, line = seat.spot, seat.spot.after, seat.line
            if line.has_setups:
                usage += max(0, line.setups[before.setup_row + seat.setup_column]) - max(0, self.plan.gap_after(before))
                usage += max(0, line.setups[seat.setup_row + after.setup_column])
        return usage

    def _is_barred(self, task: Task, mode: Mode) -> bool:
        if task.index != self.barred or mode is not task.home:
            return False
        at_home = 0
        for k in range(len(mode.seats)):
            at_home += mode.seats[k].spot is mode.seats[k].home
        return at_home == len(mode.seats)
