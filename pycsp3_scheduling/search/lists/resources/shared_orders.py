# kernel
"""Machines that take their jobs in one order. That order is the list's, in which a job's activities stay together."""

from __future__ import annotations

from ....filters.arrays import Ints, ints
from ..timeline import Slot, Timeline
from ..wiring import Wiring


class SharedOrderTimeline(Timeline):
    """Each machine takes a job after all that it has. Claim `job * machines + machine` is the job on that machine."""

    job_of: Ints
    machine_of: Ints
    last_end: Ints  # by machine
    last_rank: Ints
    earlier_end: Ints  # by claim: what it replaced in those two
    earlier_rank: Ints
    rank: Ints  # by job: when its first claim was taken
    taken: Ints  # by job: how many of its claims
    clock: int

    def __init__(self, jobs: int, machines: int) -> None:
        super().__init__()
        self.movable = False
        self.job_of = ints([job for job in range(jobs) for _ in range(machines)])
        self.machine_of = ints(list(range(machines)) * jobs)
        self.last_end, self.last_rank = ints(machines), ints(machines)
        self.earlier_end, self.earlier_rank = ints(jobs * machines), ints(jobs * machines)
        self.rank, self.taken = ints(jobs), ints(jobs)
        self.clock = 0

    @staticmethod
    def wire(wiring: Wiring) -> None:
        for order in wiring.structure.shared_orders:
            timeline = SharedOrderTimeline(len(order.jobs), len(order.machines))
            wiring.add(timeline, [interval for job in order.jobs for interval in job])

    def fit(self, claim: int, slot: Slot) -> bool:
        free = self.last_end[self.machine_of[claim]]
        if slot.start < free:
            slot.delay(free)
        return True

    def take(self, claim: int, start: int, end: int) -> int:
        job, machine = self.job_of[claim], self.machine_of[claim]
        if self.taken[job] == 0:
            self.clock += 1
            self.rank[job] = self.clock
        self.taken[job] += 1
        fault = max(self.last_end[machine] - start, 0)
        if self.rank[job] < self.last_rank[machine]:
            fault += 1
        self.earlier_end[claim] = self.last_end[machine]
        self.earlier_rank[claim] = self.last_rank[machine]
        self.last_end[machine] = end
        self.last_rank[machine] = self.rank[job]
        return fault

    def give_back(self, claim: int) -> None:
        machine = self.machine_of[claim]
        self.taken[self.job_of[claim]] -= 1
        self.last_end[machine] = self.earlier_end[claim]
        self.last_rank[machine] = self.earlier_rank[claim]
