# kernel
"""Moves that remove tasks and insert them again."""

from __future__ import annotations

from ....filters.arrays import Floats, Ints, floats, ints
from ..network import NEVER, NOBODY
from ..rebuilding import MOST_TAKEN, ORDERS
from ..shop import Line, Seat, Task, travel
from .move import Move, Tools

BLINK: float = 0.02
LONGEST_STRING: int = 10  # as Christiaens and Vanden Berghe have it
MOST_REVIVED: int = 12  # absent tasks that get a chance in one move
SETBACKS: int = 4  # failed tries that a move may have, besides one for each task
JOB_NOISE: float = 8.0  # in temperatures. The price of one task says little about a job, and would lead it home.
TRIALS: int = 3  # a price is only an estimate for a sum of costs, so this many places are timed exactly


class Removal(Move):
    def begin(self) -> None:
        """Starts a rebuilding, with a random tactic."""
        rebuilding, random = self.rebuilding, self.workshop.random
        rebuilding.begin()
        rebuilding.order = random.below(ORDERS + 2) % ORDERS
        rebuilding.pricing.blink = BLINK
        rebuilding.pricing.thrift = random.fraction()
        rebuilding.pricing.eager = random.below(8) == 0
        if self.workshop.timed and self.plan.summit == NOBODY:
            rebuilding.trials = TRIALS

    def allow_backtracking(self) -> None:
        self.rebuilding.width, self.rebuilding.trials = 6, 1
        self.rebuilding.setbacks = SETBACKS + self.rebuilding.taken.size

    def revive(self, line: Line, begin: int, end: int, most: int) -> None:
        """Takes some absent tasks that could use the machine in this period."""
        if not line.has_optional:
            return
        count = len(line.seats)
        k = self.workshop.random.below(count)
        for _ in range(count):
            k = k + 1 if k + 1 < count else 0
            seat = line.seats[k]
            self.plan.meter.work += 1
            if seat.task.mode is not seat.task.absent or seat.task.taken_in == self.rebuilding.round:
                continue
            if max(begin, seat.mode.start.floor) + seat.mode.shortest // 2 <= min(end, seat.mode.end.ceiling):
                self.take_with_ties(seat.task)
                most -= 1
                if most <= 0:
                    return

    def take_with_ties(self, task: Task) -> None:
        """Takes the task, and those that clauses may not let it move without."""
        if task.tied:
            self.rebuilding.take_job(task, MOST_TAKEN // 2)
        else:
            self.rebuilding.take(task)


class Reinsertion(Removal):
    """One task goes to the best other place in any mode, as in the search of Mastrolilli and Gambardella (2000)."""

    critical: bool

    def __init__(self, tools: Tools, critical: bool) -> None:
        Move.__init__(self, tools)
        self.critical = critical

    def attempt(self) -> bool:
        task: Task = self.workshop.critical_task() if self.critical else self.workshop.any_task()
        self.begin()
        self.take_with_ties(task)
        self.rebuilding.pricing.noise = self.workshop.temperature
        if self.critical or not self.workshop.timed or self.workshop.random.below(2) == 0:
            self.rebuilding.pricing.barred = task.index
        self.rebuilding.width = 3
        return self.rebuilding.finish()


class StringRemoval(Removal):
    """Removes about `mean` tasks, in runs from the machines that pass closest to one task.

    This is the adjacent string removal of Christiaens and Vanden Berghe (2020), with closeness in travel and in time.
    """

    mean: int
    distances: Floats  # by machine
    nearest: Ints

    def __init__(self, tools: Tools, mean: int) -> None:
        Move.__init__(self, tools)
        self.mean = mean
        self.distances, self.nearest = floats(len(self.plan.lines)), ints(len(self.plan.lines))

    def attempt(self) -> bool:
        self.begin()
        self.take_around(self.workshop.any_task())
        if self.workshop.interlocked:
            self.allow_backtracking()
        return self.rebuilding.finish()

    def take_around(self, task: Task) -> None:
        random, rebuilding = self.workshop.random, self.rebuilding
        lines = self._measure(task)
        longest = min(LONGEST_STRING, 1 + self.mean)
        wanted = 2 + random.below(2 * self.mean - 2)
        revived = 0
        while lines > 0 and rebuilding.taken.size - revived < wanted:
            seat: Seat = self._closest()
            lines -= 1
            length = 1 + random.below(longest) if lines > 0 else wanted + revived - rebuilding.taken.size
            seat = self.ahead(seat, -random.below(length))
            begin = self.plan.earliest.time[seat.before.end]
            spared = self.workshop.few(2.0) if random.below(2) == 0 else 0
            cut = random.below(length)
            for k in range(length + spared):
                if seat.is_gate:
                    break
                if k < cut or k >= cut + spared:
                    self.take_with_ties(seat.task)
                seat = seat.after
            before = rebuilding.taken.size
            self.revive(
                seat.line, begin, NEVER if seat.is_gate else -self.plan.earliest.mirror_time[seat.start], MOST_REVIVED
            )
            revived += rebuilding.taken.size - before
        self.take_with_ties(task)

    def _measure(self, task: Task) -> int:
        """Finds the nearest seat on each machine that the task could use, and returns the number of those in use."""
        random = self.workshop.random
        time = self.plan.earliest.time[task.start]
        if len(task.mode.seats) == 0:
            time += random.below(
                1 + max(0, min(-self.plan.earliest.mirror_time[task.start], self._busy_until()) - time)
            )
        hurry: float = random.fraction() * random.fraction() * random.below(2)
        for k in range(len(self.plan.lines)):
            self.nearest[k] = NOBODY
        found = 0
        for m in range(len(task.modes)):
            for s in range(len(task.modes[m].seats)):
                own = task.modes[m].seats[s]
                line = own.line
                self.plan.meter.work += 6
                if self.nearest[line.index] != NOBODY:
                    continue
                seat = line.gate.after
                while not seat.is_gate:
                    distance: float = abs(self.plan.earliest.time[seat.start] - time)
                    if line.has_travel:
                        distance = hurry * distance + (0 if seat is own else travel(own, seat))
                    if not seat.task.pinned and (
                        self.nearest[line.index] == NOBODY or distance < self.distances[line.index]
                    ):
                        self.nearest[line.index], self.distances[line.index] = seat.index, distance
                    seat = seat.after
                    self.plan.meter.work += 3
                found += self.nearest[line.index] != NOBODY
        return found

    def _busy_until(self) -> int:
        end = 0
        for k in range(len(self.plan.lines)):
            end = max(end, self.plan.earliest.time[self.plan.lines[k].gate.before.end])
        return end

    def _closest(self) -> Seat:
        best = NOBODY
        for k in range(len(self.plan.lines)):
            if self.nearest[k] != NOBODY and (best == NOBODY or self.distances[k] < self.distances[best]):
                best = k
        seat = self.plan.seats[self.nearest[best]]
        self.nearest[best] = NOBODY
        self.plan.meter.work += len(self.plan.lines) // 2
        return seat


class JobRemoval(Removal):
    """Removes about `jobs` jobs that run at about the same time, each of at most `most` tasks."""

    jobs: float
    most: int

    def __init__(self, tools: Tools, jobs: float, most: int) -> None:
        Move.__init__(self, tools)
        self.jobs, self.most = jobs, most

    def attempt(self) -> bool:
        workshop, rebuilding = self.workshop, self.rebuilding
        task: Task = workshop.critical_task()
        self.begin()
        rebuilding.take_job(task, self.most)
        if workshop.random.below(4) > 0:
            rebuilding.pricing.barred = task.index
        jobs = int(self.jobs + workshop.random.fraction())
        for _ in range(jobs - 1):
            if rebuilding.taken.size == 0 or rebuilding.taken.size + self.most // 4 > MOST_TAKEN:
                break
            member = self.plan.tasks[rebuilding.taken.items[workshop.random.below(rebuilding.taken.size)]]
            steps = workshop.few(2.0)
            seat: Seat = self.ahead(self.any_seat(member), steps if workshop.random.below(2) == 0 else -steps)
            rebuilding.take_job(workshop.any_task() if seat.is_gate else seat.task, self.most)
        rebuilding.pricing.noise = JOB_NOISE * workshop.temperature * workshop.random.fraction()
        self.allow_backtracking()
        rebuilding.looks_ahead = workshop.random.below(4) > 0
        return rebuilding.finish()
