# kernel
"""Runs the temporal network and the rules of the resources to a fixpoint, and shaves."""

from __future__ import annotations

from typing import Any

from .arrays import Ints, grouped, ints
from .energetic import Energetic
from .tasks import Tasks
from .temporal import ABSENT, NEGATED_END, PRESENT, START, UNDECIDED, Network, interval_of, negated, view_at
from .theta import ThetaRules
from .timetable import Timetable

# A set of rules is a sum of these bits.
EDGE_FINDING: int = 1
NOT_FIRST_NOT_LAST: int = 2
DETECTABLE: int = 4
TIMETABLE: int = 8
ENERGETIC: int = 16
NO_RULES: int = 0
CHEAP_RULES: int = EDGE_FINDING | NOT_FIRST_NOT_LAST | DETECTABLE | TIMETABLE
ALL_RULES: int = CHEAP_RULES | ENERGETIC

SHAVING_GROWTH: int = 4  # each cut that is refuted is followed by one so many times as deep


class Snapshot:
    """The bounds and the statuses of a network at a fixpoint."""

    low: Ints
    status: Ints

    def __init__(self, network: Network) -> None:
        self.low = ints(network.views)
        self.status = ints(network.count)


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
    first_use: Ints  # by resource, into the three next arrays
    use_interval: Ints
    use_length: Ints
    use_height: Ints
    first_resource: Ints  # by interval, into `resources_of`
    resources_of: Ints
    dirty: Ints  # whether a window on the resource has changed since its rules ran
    loaded: Ints  # the interval of each task in `tasks`
    before_trial: Snapshot  # of `shave`, whose owner restores it if the deadline stops a trial
    budget: int

    def __init__(self, network: Network, capacities: Any, uses: Any) -> None:
        self.network = network
        self.resources = len(capacities)
        room = max(map(len, uses), default=0)
        self.tasks = Tasks(room)
        self.theta = ThetaRules(self.tasks)
        self.timetable = Timetable(self.tasks)
        self.energetic = Energetic(self.tasks)
        self.capacity = ints(capacities)
        self.first_use, self.use_interval = grouped([[interval for interval, _, _ in own] for own in uses])
        self.use_length = ints([length for own in uses for _, length, _ in own])
        self.use_height = ints([height for own in uses for _, _, height in own])
        resources_of: list[list[int]] = [[] for _ in range(network.count)]
        for resource, own in enumerate(uses):
            for interval, _, _ in own:
                resources_of[interval].append(resource)
        self.first_resource, self.resources_of = grouped(resources_of)
        self.dirty = ints(self.resources, True)
        self.loaded = ints(room)
        self.before_trial = Snapshot(network)
        self.budget = 0

    def spent(self) -> int:
        return self.network.work + self.tasks.work

    def wake_resources(self) -> None:
        for resource in range(self.resources):
            self.dirty[resource] = True

    def load(self, resource: int) -> None:
        """Fills `tasks`, sorted, and `loaded`."""
        tasks = self.tasks
        tasks.count, tasks.capacity = 0, self.capacity[resource]
        self._add_tasks(resource, PRESENT)
        tasks.sure = tasks.count
        self._add_tasks(resource, UNDECIDED)
        tasks.work += 4 * tasks.count
        tasks.sort()

    def _add_tasks(self, resource: int, status: int) -> None:
        tasks, network = self.tasks, self.network
        for use in range(self.first_use[resource], self.first_use[resource + 1]):
            interval = self.use_interval[use]
            if network.status[interval] == status:
                self.loaded[tasks.count] = interval
                release, deadline = network.earliest_start(interval), network.latest_end(interval)
                tasks.add(release, deadline, self.use_length[use], self.use_height[use])

    def _filter(self, resource: int, rules: int) -> bool:
        tasks, network = self.tasks, self.network
        self.load(resource)
        for _ in range(2):  # in each direction of time
            if not self._apply(rules):
                return False
            tasks.mirror()
        for k in range(tasks.count):
            if not network.tighten(view_at(self.loaded[k], START), tasks.earliest[k]):
                return False
            if not network.tighten(view_at(self.loaded[k], NEGATED_END), -tasks.latest[k]):
                return False
        return True

    def _apply(self, rules: int) -> bool:
        tasks = self.tasks
        is_machine: bool = tasks.capacity == 1 and tasks.sure > 1
        timetable_is_implied: bool = is_machine and tasks.sure == tasks.count and rules & DETECTABLE != 0
        if rules & TIMETABLE and not timetable_is_implied and not self.timetable.filter():
            return False
        if is_machine and rules & EDGE_FINDING and not self.theta.edge_finding():
            return False
        if is_machine and rules & DETECTABLE:
            self.theta.detectable_precedences()
        if is_machine and rules & NOT_FIRST_NOT_LAST:
            self.theta.not_last()
        energetic_work = 4 * tasks.sure * tasks.sure * tasks.count
        if rules & ENERGETIC and energetic_work < self.budget - self.spent():
            return self.energetic.filter()
        return True

    def _note_changes(self) -> None:
        """Marks the resources of the intervals that the network has changed."""
        network = self.network
        for k in range(network.changes):
            interval = network.changed[k]
            network.noted[interval] = False
            for at in range(self.first_resource[interval], self.first_resource[interval + 1]):
                self.dirty[self.resources_of[at]] = True
        network.changes = 0

    def propagate(self, rules: int) -> bool:
        """False when there is no schedule. The resources take turns."""
        resource = 0
        while True:
            consistent: bool = self.network.propagate(self.budget - self.spent())
            self._note_changes()
            clean = 0
            while clean < self.resources and not self.dirty[resource]:
                resource = (resource + 1) % self.resources
                clean += 1
            if not consistent or rules == NO_RULES or clean == self.resources or self.spent() > self.budget:
                return consistent
            self.dirty[resource] = False
            if not self._filter(resource, rules):
                return False
            resource = (resource + 1) % self.resources

    def save(self, snapshot: Snapshot) -> None:
        network = self.network
        for view in range(network.views):
            snapshot.low[view] = network.low[view]
        for interval in range(network.count):
            snapshot.status[interval] = network.status[interval]
        network.work += network.count

    def restore(self, snapshot: Snapshot) -> None:
        network = self.network
        network.rest()
        self._note_changes()
        for view in range(network.views):
            network.low[view] = snapshot.low[view]
        for interval in range(network.count):
            network.status[interval] = snapshot.status[interval]
        for resource in range(self.resources):
            self.dirty[resource] = False
        network.work += network.count

    def _fails(self, view: int, bound: int, rules: int) -> bool:
        """Whether the interval cannot be present with the view at most this."""
        network = self.network
        holds: bool = network.decide(interval_of(view), PRESENT) and network.tighten(negated(view), -bound)
        holds = holds and self.propagate(rules)
        self.restore(self.before_trial)
        return not holds

    def _shaved_bound(self, view: int, rules: int) -> int:
        """The least value of the view that no trial refutes."""
        network = self.network
        refuted, last = network.low[view], -network.low[negated(view)]
        status = network.status[interval_of(view)]
        if status == ABSENT or (status == PRESENT and refuted == last) or not self._fails(view, refuted, rules):
            return network.low[view]
        step = 1
        while refuted < last and self.spent() < self.budget:
            trial = min(refuted + step, (refuted + last + 1) // 2)
            if self._fails(view, trial, rules):
                refuted = trial
                step *= SHAVING_GROWTH
            else:
                last = trial - 1
        return refuted + 1

    def shave(self, rules: int) -> bool:
        """Cuts off the ends of the windows that the rules refute, until none is left or the work is spent."""
        network = self.network
        interval, side, fruitless = 0, START, 0
        self.save(self.before_trial)
        while fruitless < 2 * network.count and self.spent() < self.budget:
            network.heed()
            view = view_at(interval, side)
            bound = self._shaved_bound(view, rules)
            fruitless += 1
            if bound > network.low[view]:
                if not network.tighten(view, bound) or not self.propagate(rules):
                    return False
                self.save(self.before_trial)
                fruitless = 0
            if side == START:
                side = NEGATED_END
            else:
                interval, side = (interval + 1) % network.count, START
        return True
