# kernel
"""Keeps the longest paths of a network up to date, at a cost that follows the number of points that move.

Each point remembers its support, so the supports form a forest. When an arc is weakened, the points that hang from it
lose their times and take new ones from their neighbours (Ramalingam and Reps, 1996). Then delays spread, the greatest
first, which is Dijkstra's order under the old times as potentials (Cotton and Maler, 2006). So a point is visited about
once, maximum lags or not, and a cycle of positive length is the first thing to be found.
"""

from __future__ import annotations

from ...filters.arrays import Ints, ints
from ...filters.meter import Meter
from ...filters.vector import Vector
from .calendars import ALWAYS_OPEN, Timeline
from .network import FREE, NEVER, NOBODY, UNLIMITED, Arcs, Hinges

UNKNOWN: int = -(2**45)  # the time of a point that has lost its support
LAPS: int = 8  # a calendar can push a task on along a cycle that then closes, so such a cycle gets this many laps
MOST_VISITS: int = 64  # a point that is visited more often is taken for creeping along a cycle
# The work of one point, in each phase.
RESET_WORK: int = 8
VISIT_WORK: int = 6
CALENDAR_WORK: int = 5


class Bookmark:
    """A state to which a wave can return."""

    saved: int
    floors: int
    cost: int
    loosened: int
    tightened: int
    loosened_seen: int
    tightened_seen: int


class Pace:
    """How a point of a task moves on a calendar."""

    calendar: Timeline
    opens: bool  # it is the earlier point of its task, in this image
    length: int  # the least length of the task
    size: int  # its least size if the point opens it, else its greatest

    def __init__(self, calendar: Timeline, opens: bool, length: int, size: int) -> None:
        self.calendar, self.opens, self.length, self.size = calendar, opens, length, size


STEADY = Pace(ALWAYS_OPEN, True, 0, 0)


class Wave:
    """The least times of one image. Tell it what changed with `loosen` and `tighten`, and then call `settle`."""

    count: int
    meter: Meter
    has_calendars: bool
    cost: int  # the sum of the points' curves
    overshoot: int  # `settle` fails when a point passes its latest time by more; UNLIMITED if that is unknown
    # The arcs, and their twins.
    first_out: Ints
    targets: Ints
    delays: Ints
    first_in: Ints
    sources: Ints
    delays_in: Ints
    # By point:
    time: Ints
    mirror_time: Ints
    support: Ints  # the point that holds it at that time; NOBODY when its floor does
    floor: Ints
    ceiling: Ints
    costed: Ints
    curves: list[Hinges]
    paced: Ints
    paces: list[Pace]
    rate: Ints  # what a delay of one unit would cost in all, as of the last `weigh`
    # What has changed, and how much of that has been dealt with.
    loosened: Vector
    tightened: Vector
    loosened_seen: int
    tightened_seen: int
    # The journals of the points that moved and of the floors that changed, with what they had before.
    saved: int
    saved_points: Ints
    saved_times: Ints
    saved_supports: Ints
    saved_floors: Vector
    # The notes of one round of settling. Those by point hold in the round that they name.
    round: int
    failed: bool
    saved_in: Ints
    touched_in: Ints
    due_in: Ints
    earlier_time: Ints
    visits: Ints
    pulled: Ints
    pulled_count: int
    # The points to visit. Those that moved as far as the one being visited skip the heap.
    shift: int
    stack: Ints
    stacked: int
    heap: Vector
    heap_shifts: Vector

    def __init__(self, arcs: Arcs, twins: Arcs, time: Ints, mirror_time: Ints, meter: Meter) -> None:
        count = self.count = len(time) - 1
        self.meter, self.has_calendars, self.cost, self.overshoot = meter, False, 0, UNLIMITED
        self.first_out, self.targets, self.delays = arcs.first, arcs.targets, arcs.delays
        self.first_in, self.sources, self.delays_in = twins.first, twins.targets, twins.delays
        self.time, self.mirror_time, self.support = time, mirror_time, ints(count, NOBODY)
        self.floor, self.ceiling, self.rate = ints(count), ints(count, NEVER), ints(count)
        self.costed, self.curves, self.paced, self.paces = ints(count), [FREE] * count, ints(count), [STEADY] * count
        self.loosened, self.tightened, self.loosened_seen, self.tightened_seen = Vector(), Vector(), 0, 0
        self.saved_points, self.saved_times, self.saved_supports = ints(count), ints(count), ints(count)
        self.saved, self.saved_floors, self.round, self.failed = 0, Vector(), 0, False
        self.saved_in, self.touched_in, self.due_in = ints(count), ints(count), ints(count)
        self.earlier_time, self.visits, self.pulled, self.pulled_count = ints(count), ints(count), ints(count), 0
        self.shift, self.stack, self.stacked, self.heap, self.heap_shifts = 0, ints(count), 0, Vector(), Vector()

    def loosen(self, point: int) -> None:
        """The point may have lost its support."""
        self.loosened.push(point)

    def tighten(self, point: int) -> None:
        """An arc into the point is new, or longer."""
        self.tightened.push(point)

    def backlog(self) -> int:
        return self.loosened.size - self.loosened_seen + self.tightened.size - self.tightened_seen

    def set_floor(self, point: int, floor: int) -> None:
        if floor == self.floor[point]:
            return
        self.saved_floors.push(self.floor[point])
        self.saved_floors.push(point)
        if floor > self.floor[point]:
            self.tighten(point)
        elif self.support[point] == NOBODY:
            self.loosen(point)
        self.floor[point] = floor

    def set_curve(self, point: int, curve: Hinges) -> None:
        """The caller keeps `cost` right."""
        self.curves[point] = curve
        self.costed[point] = curve.count

    def set_pace(self, point: int, pace: Pace) -> None:
        self.paces[point] = pace
        self.paced[point] = pace.calendar.is_restricting

    def guess(self, point: int, time: int) -> None:
        """Gives the point a time from which to `restart`."""
        self._make_room(1)
        self._save(point)
        self.time[point] = time

    def mark(self, bookmark: Bookmark) -> None:
        bookmark.saved, bookmark.floors, bookmark.cost = self.saved, self.saved_floors.size, self.cost
        bookmark.loosened, bookmark.loosened_seen = self.loosened.size, self.loosened_seen
        bookmark.tightened, bookmark.tightened_seen = self.tightened.size, self.tightened_seen

    def return_to(self, bookmark: Bookmark) -> None:
        for k in range(self.saved - 1, bookmark.saved - 1, -1):
            point = self.saved_points[k]
            self.time[point], self.support[point] = self.saved_times[k], self.saved_supports[k]
        while self.saved_floors.size > bookmark.floors:
            point = self.saved_floors.pop()
            self.floor[point] = self.saved_floors.pop()
        self.meter.work += 2 + ((self.saved - bookmark.saved) >> 1)
        self.saved, self.cost = bookmark.saved, bookmark.cost
        self.loosened.size, self.loosened_seen = bookmark.loosened, bookmark.loosened_seen
        self.tightened.size, self.tightened_seen = bookmark.tightened, bookmark.tightened_seen

    def commit(self) -> None:
        """Forgets the journals, and with them all bookmarks."""
        self.saved = self.saved_floors.size = 0
        if self.backlog() == 0:
            self.drop_backlog()

    def drop_backlog(self) -> None:
        self.loosened.size = self.tightened.size = self.loosened_seen = self.tightened_seen = 0

    def settle(self, limit: int) -> bool:
        """Finds the least times. False if there are none, or if they cost more than `limit`; then go to a bookmark."""
        self._begin_round()
        for k in range(self.loosened_seen, self.loosened.size):
            self.touched_in[self.loosened.items[k]] = self.round
            self._unhang(self.loosened.items[k])
        return self._spread(limit, MOST_VISITS)

    def restart(self) -> bool:
        """Finds all times anew. That is quickest when the times that the points hold obey the arcs."""
        self.drop_backlog()
        self._begin_round()
        for point in range(self.count):
            self._forget_time(point)
        self.cost = 0
        return self._spread(UNLIMITED, MOST_VISITS + self.count)

    def weigh(self) -> None:
        """Gives each point its rate: the slopes of its own curve and of all the points that hang from it."""
        children: Ints = self.visits
        for point in range(self.count):
            children[point] = self.rate[point] = 0
        for point in range(self.count):
            if self.costed[point]:
                self.rate[point] = self.curves[point].at(self.time[point]) - self.curves[point].at(self.time[point] - 1)
            if self.support[point] != NOBODY:
                children[self.support[point]] += 1
        for leaf in range(self.count):
            point = leaf
            while children[point] == 0 and self.support[point] != NOBODY:
                children[point] = NOBODY
                children[self.support[point]] -= 1
                self.rate[self.support[point]] += self.rate[point]
                point = self.support[point]
        self.meter.work += 3 * self.count

    def _begin_round(self) -> None:
        self.round += 1
        self.failed = False
        self.pulled_count = self.stacked = self.heap.size = 0
        self._make_room(self.count)

    def _make_room(self, count: int) -> None:
        if self.saved + count > len(self.saved_points):
            self.saved_points = _doubled(self.saved_points)
            self.saved_times = _doubled(self.saved_times)
            self.saved_supports = _doubled(self.saved_supports)

    def _save(self, point: int) -> None:
        k = self.saved
        self.saved = k + 1
        self.saved_points[k], self.saved_times[k], self.saved_supports[k] = point, self.time[point], self.support[point]
        self.saved_in[point], self.earlier_time[point], self.visits[point] = self.round, self.time[point], 0

    def _forget_time(self, point: int) -> None:
        self._save(point)
        if self.costed[point]:
            self.cost -= self.curves[point].at(self.time[point])
        self.time[point] = UNKNOWN
        self.pulled[self.pulled_count] = point
        self.pulled_count += 1

    def _unhang(self, root: int) -> None:
        """Takes the times from a point and from all that hang from it."""
        if self.time[root] == UNKNOWN:
            return
        k = self.pulled_count
        self._forget_time(root)
        while k < self.pulled_count:
            point = self.pulled[k]
            k += 1
            for arc in range(self.first_out[point], self.first_out[point + 1]):
                target = self.targets[arc]
                if self.support[target] == point and self.time[target] != UNKNOWN:
                    self._forget_time(target)

    def _partner_bound(self, point: int) -> int:
        """The least time that the calendar leaves to the other point of the task."""
        pace = self.paces[point]
        self.meter.work += CALENDAR_WORK
        if pace.opens:
            return pace.calendar.end_after(self.time[point], pace.size)
        return pace.calendar.start_before(self.time[point], pace.size)

    def _move(self, point: int, time: int, support: int) -> None:
        if self.paced[point]:
            pace = self.paces[point]
            self.meter.work += CALENDAR_WORK
            time = pace.calendar.next_start(time, pace.length) if pace.opens else pace.calendar.next_end(time)
            if support == point ^ 1 and self.support[support] == point and self.time[point] != UNKNOWN:
                support = self.support[point]  # the calendar pushed it, and what held it before is still the cause
        if self.costed[point]:
            self.cost += self.curves[point].at(time) - self.curves[point].at(self.time[point])
            self.meter.work += 2
        self.time[point], self.support[point] = time, support
        if time > self.ceiling[point] or time + self.mirror_time[point] > self.overshoot:
            self.failed = True

    def _pull(self, point: int) -> bool:
        """Lets the point obey its floor and the arcs into it. True if it moved. A source without a time falls due."""
        time, support = self.floor[point], NOBODY
        for twin in range(self.first_in[point], self.first_in[point + 1]):
            source = self.sources[twin]
            bound = self.time[source] + self.delays_in[twin]
            support = source if bound > time else support
            time = max(time, bound)
            if self.time[source] == UNKNOWN:
                self.due_in[source] = self.round
        if self.paced[point] and self.time[point ^ 1] != UNKNOWN:
            bound = self._partner_bound(point ^ 1)
            if bound > time:
                time, support = bound, point ^ 1
        if time <= self.time[point]:
            return False
        if self.saved_in[point] != self.round:
            self._save(point)
        self._move(point, time, support)
        return True

    def _push(self, point: int) -> None:
        """Lets the targets of the point's arcs obey them."""
        time = self.time[point]
        self.due_in[point] = 0
        self.meter.work += VISIT_WORK
        for arc in range(self.first_out[point], self.first_out[point + 1]):
            if time + self.delays[arc] > self.time[self.targets[arc]]:
                self._raise(self.targets[arc], time + self.delays[arc], point)
        if self.paced[point]:
            time = self._partner_bound(point)
            if time > self.time[point ^ 1]:
                self._raise(point ^ 1, time, point)

    def _raise(self, point: int, time: int, support: int) -> None:
        if self.saved_in[point] != self.round:
            self._save(point)
        self._move(point, time, support)
        self._enqueue(point)

    def _enqueue(self, point: int) -> None:
        self.due_in[point] = self.round
        shift = self.time[point] - self.earlier_time[point]
        if shift >= self.shift and self.stacked < self.count:
            self.stack[self.stacked] = point
            self.stacked += 1
        else:
            self._add_to_heap(point, shift)

    def _add_to_heap(self, point: int, shift: int) -> None:
        k = self.heap_shifts.size = self.heap.size
        self.heap.push(0)
        self.heap_shifts.push(0)
        while k > 0 and self.heap_shifts.items[(k - 1) >> 1] < shift:
            parent = (k - 1) >> 1
            self.heap.items[k], self.heap_shifts.items[k] = self.heap.items[parent], self.heap_shifts.items[parent]
            k = parent
        self.heap.items[k], self.heap_shifts.items[k] = point, shift
        self.meter.work += 2 * VISIT_WORK

    def _take_from_heap(self) -> int:
        top, self.shift = self.heap.items[0], self.heap_shifts.items[0]
        self.heap.size -= 1
        last = self.heap.size
        k, child = 0, 1
        while child < last:
            child += child + 1 < last and self.heap_shifts.items[child + 1] > self.heap_shifts.items[child]
            if self.heap_shifts.items[child] <= self.heap_shifts.items[last]:
                break
            self.heap.items[k], self.heap_shifts.items[k] = self.heap.items[child], self.heap_shifts.items[child]
            k, child = child, 2 * child + 1
        self.heap.items[k], self.heap_shifts.items[k] = self.heap.items[last], self.heap_shifts.items[last]
        return top

    def _hangs_from_itself(self, point: int) -> bool:
        above = self.support[point]
        for _ in range(self.count):
            if above == point:
                return True
            if above == NOBODY or self.saved_in[above] != self.round:
                break
            above = self.support[above]
            self.meter.work += 1
        return False

    def _gather(self) -> None:
        """Gives the points that lost their times new ones, which may yet rise, and follows the arcs that tightened."""
        for k in range(self.pulled_count):
            self._pull(self.pulled[k])
        for k in range(self.tightened_seen, self.tightened.size):
            point = self.tightened.items[k]
            self.touched_in[point] = self.round
            if self._pull(point):
                self._enqueue(point)
            elif self.paced[point] or self.time[point] > self.ceiling[point]:  # its rules may be new
                self._raise(point, self.time[point], self.support[point])
        self.meter.work += 8 + RESET_WORK * self.pulled_count + 4 * self.backlog()
        self.loosened_seen, self.tightened_seen = self.loosened.size, self.tightened.size

    def _spread(self, limit: int, most_visits: int) -> bool:
        self.shift = NEVER
        self._gather()
        if self.failed or self.cost > limit:
            return False
        for k in range(self.pulled_count):
            point = self.pulled[k]
            if self.due_in[point] == self.round or self.time[point] > self.earlier_time[point]:
                self._push(point)
        laps = LAPS if self.has_calendars else 1
        while (self.stacked > 0 or self.heap.size > 0) and not self.failed and self.cost <= limit:
            if self.stacked > 0:
                self.stacked -= 1
                point = self.stack[self.stacked]
            else:
                point = self._take_from_heap()
            if self.due_in[point] != self.round:
                continue
            self.visits[point] += 1
            if self.visits[point] > laps and (self.touched_in[point] == self.round or self.visits[point] > LAPS):
                self.meter.heed()
                if self.visits[point] > most_visits or self._hangs_from_itself(point):
                    return False
            self._push(point)
        return not self.failed and self.cost <= limit


def _doubled(cells: Ints) -> Ints:
    larger: Ints = ints(2 * len(cells))
    for k in range(len(cells)):
        larger[k] = cells[k]
    return larger
