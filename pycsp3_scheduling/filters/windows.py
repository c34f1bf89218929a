# kernel
"""Runs the temporal network and the rules of the resources to a fixpoint, and shaves."""

from __future__ import annotations

from .arrays import Ints, ints
from .energetic import Energetic
from .tasks import Tasks
from .temporal import Network
from .theta import ThetaRules
from .timetable import Timetable

ABSENT: int = -1
PRESENT: int = 1
# The bits of `rules`.
EDGE_FINDING: int = 1
NOT_FIRST_NOT_LAST: int = 2
DETECTABLE: int = 4
TIMETABLE: int = 8
ENERGETIC: int = 16


class Windows:
    """A resource is a capacity and its uses: an interval, its least length and its height. A machine has capacity 1.

    Out of work, it stops early and reports no failure, which is sound.
    """

    network: Network
    tasks: Tasks
    theta: ThetaRules
    timetable: Timetable
    energetic: Energetic
    resources: int
    capacity: Ints
    first_use: Ints
    uses: Ints
    first_resource: Ints  # for each interval
    resources_of: Ints
    dirty: Ints
    loaded: Ints  # the interval of each task in `tasks`
    saved: Ints
    budget: int

    def __init__(
        self, network: Network, capacity: Ints, first_use: Ints, uses: Ints, first_resource: Ints, resources_of: Ints
    ) -> None:
        self.network = network
        self.resources = len(capacity) - 1
        room = max([first_use[r + 1] - first_use[r] for r in range(self.resources)], default=0) // 3
        self.tasks = Tasks(room)
        self.theta = ThetaRules(self.tasks)
        self.timetable = Timetable(self.tasks)
        self.energetic = Energetic(self.tasks)
        self.capacity = capacity
        self.first_use = first_use
        self.uses = uses
        self.first_resource = first_resource
        self.resources_of = resources_of
        self.dirty = ints(self.resources, 1)
        self.loaded = ints(room)
        self.saved = ints(10 * network.count)
        self.budget = 0

    def spent(self) -> int:
        return self.network.work + self.tasks.work

    def wake_resources(self) -> None:
        for resource in range(self.resources):
            self.dirty[resource] = 1

    def load(self, resource: int) -> None:
        """Fills `tasks`, sorted, and `loaded`."""
        tasks, network = self.tasks, self.network
        tasks.count, tasks.capacity = 0, self.capacity[resource]
        for status in range(PRESENT, ABSENT, -1):
            at = self.first_use[resource]
            while at < self.first_use[resource + 1]:
                interval = self.uses[at]
                if network.status[interval] == status:
                    self.loaded[tasks.count] = interval
                    tasks.add(
                        network.low[4 * interval], -network.low[4 * interval + 3], self.uses[at + 1], self.uses[at + 2]
                    )
                at += 3
            if status == PRESENT:
                tasks.sure = tasks.count
        tasks.work += 4 * tasks.count
        tasks.sort()

    def _filter(self, resource: int, rules: int) -> bool:
        self.load(resource)
        tasks = self.tasks
        machine = tasks.capacity == 1 and tasks.sure > 1
        implied = machine and tasks.sure == tasks.count and rules & DETECTABLE != 0  # then timetabling adds nothing
        for _ in range(2):
            if rules & TIMETABLE and not implied and not self.timetable.filter():
                return False
            if machine and rules & EDGE_FINDING and not self.theta.edge_finding():
                return False
            if machine and rules & DETECTABLE:
                self.theta.detectable_precedences()
            if machine and rules & NOT_FIRST_NOT_LAST:
                self.theta.not_last()
            affordable = 4 * tasks.sure * tasks.sure * tasks.count < self.budget - self.spent()
            if rules & ENERGETIC and affordable and not self.energetic.filter():
                return False
            tasks.mirror()
        for k in range(tasks.count):
            view = 4 * self.loaded[k]
            if not self.network.tighten(view, tasks.earliest[k]) or not self.network.tighten(
                view + 3, -tasks.latest[k]
            ):
                return False
        return True

    def propagate(self, rules: int) -> bool:
        """False when there is no schedule."""
        network, resource, idle = self.network, 0, 0
        while True:
            consistent = network.propagate(self.budget - self.spent())
            for k in range(network.changes):
                interval = network.changed[k]
                network.noted[interval] = 0
                for at in range(self.first_resource[interval], self.first_resource[interval + 1]):
                    self.dirty[self.resources_of[at]] = 1
            network.changes = 0
            while idle < self.resources and not self.dirty[resource]:
                resource, idle = (resource + 1) % self.resources, idle + 1
            if not consistent or not rules or idle == self.resources or self.spent() > self.budget:
                return consistent
            self.dirty[resource] = 0
            if not self._filter(resource, rules):
                return False
            resource, idle = (resource + 1) % self.resources, 0

    def save(self, slot: int) -> None:
        """At a fixpoint. There are two slots, and `shave` uses slot 0."""
        network, count = self.network, self.network.count
        for view in range(4 * count):
            self.saved[5 * count * slot + view] = network.low[view]
        for interval in range(count):
            self.saved[5 * count * slot + 4 * count + interval] = network.status[interval]
        network.work += count

    def restore(self, slot: int) -> None:
        network, count = self.network, self.network.count
        network.rest()
        self.propagate(0)  # only forgets what has changed
        for view in range(4 * count):
            network.low[view] = self.saved[5 * count * slot + view]
        for interval in range(count):
            network.status[interval] = self.saved[5 * count * slot + 4 * count + interval]
        for resource in range(self.resources):
            self.dirty[resource] = 0
        network.work += count

    def _fails(self, view: int, bound: int, rules: int) -> bool:
        """Whether the interval cannot be present with the view at most this."""
        network = self.network
        holds = network.decide(view >> 2, PRESENT) and network.tighten(view ^ 1, -bound) and self.propagate(rules)
        self.restore(0)
        return not holds

    def shave(self, rules: int) -> bool:
        """Cuts off the ends of the windows that the rules refute, until none is left or the work is spent."""
        network = self.network
        view = quiet = 0
        self.save(0)
        while quiet < 2 * network.count and self.spent() < self.budget:
            side = 4 * (view >> 1) + 3 * (view & 1)  # the start, or the negated end
            network.heed()
            view, quiet = (view + 1) % (2 * network.count), quiet + 1
            near, far = network.low[side], -network.low[side ^ 1]
            settled = network.status[side >> 2] == ABSENT or (near == far and network.status[side >> 2] == PRESENT)
            if settled or not self._fails(side, near, rules):
                continue
            step = 1
            while near < far and self.spent() < self.budget:  # all up to `near` is refuted
                trial = min(near + step, (near + far + 1) // 2)
                if self._fails(side, trial, rules):
                    near, step = trial, 4 * step
                else:
                    far = trial - 1
            if not network.tighten(side, near + 1) or not self.propagate(rules):
                return False
            self.save(0)
            quiet = 0
        return True
