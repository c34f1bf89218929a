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
from .network import NEVER, NOBODY, UNLIMITED, Point

UNKNOWN: int = -(2**45)  # the time of a point that has lost its support
LAPS: int = 8  # a calendar can push a task on along a cycle that then closes, so such a cycle gets this many laps
MOST_VISITS: int = 64  # a point that is visited more often is taken for creeping along a cycle
# The work of one point, in each phase.
RESET_WORK: int = 12
VISIT_WORK: int = 7
CALENDAR_WORK: int = 4


class Bookmark:
    """A state to which a wave can return."""

    saved: int
    cost: int
    loosened: int
    tightened: int
    loosened_seen: int
    tightened_seen: int


class Wave:
    """The least times of some points. Tell it what changed with `loosen` and `tighten`, and then call `settle`."""

    points: list[Point]
    meter: Meter
    has_calendars: bool
    cost: int  # the sum of the points' curves
    overshoot: int  # `settle` fails when a point passes its latest time by more; UNLIMITED if that is unknown
    loosened: Vector
    tightened: Vector
    loosened_seen: int
    tightened_seen: int
    round: int
    failed: bool
    # The journal of the points that changed, and what they had before.
    saved: Vector
    saved_times: Vector
    saved_supports: Vector
    saved_floors: Vector
    # The points to visit. Those that moved as far as the one being visited skip the heap.
    shift: int
    stack: Vector
    heap: Vector
    heap_shifts: Vector
    pulled: Vector
    children: Ints

    def __init__(self, points: list[Point], meter: Meter, has_calendars: bool) -> None:
        self.points, self.meter, self.has_calendars = points, meter, has_calendars
        self.cost, self.overshoot, self.round, self.failed, self.shift = 0, UNLIMITED, 0, False, 0
        self.loosened, self.tightened = Vector(), Vector()
        self.loosened_seen = self.tightened_seen = 0
        self.saved, self.saved_times, self.saved_supports, self.saved_floors = Vector(), Vector(), Vector(), Vector()
        self.stack, self.heap, self.heap_shifts = Vector(), Vector(), Vector()
        self.pulled, self.children = Vector(len(points)), ints(len(points))

    def loosen(self, point: Point) -> None:
        """The point may have lost its support."""
        self.loosened.push(point.index)

    def tighten(self, point: Point) -> None:
        """An arc into the point is new, or longer."""
        self.tightened.push(point.index)

    def backlog(self) -> int:
        return self.loosened.size - self.loosened_seen + self.tightened.size - self.tightened_seen

    def set_floor(self, point: Point, floor: int) -> None:
        if floor == point.floor:
            return
        self._make_room(1)
        self._write_down(point)
        if floor > point.floor:
            self.tighten(point)
        elif point.support == NOBODY:
            self.loosen(point)
        point.floor = floor

    def guess(self, point: Point, time: int) -> None:
        """Gives the point a time from which to `restart`."""
        self._make_room(1)
        self._write_down(point)
        point.time = time

    def mark(self, bookmark: Bookmark) -> None:
        bookmark.saved, bookmark.cost = self.saved.size, self.cost
        bookmark.loosened, bookmark.loosened_seen = self.loosened.size, self.loosened_seen
        bookmark.tightened, bookmark.tightened_seen = self.tightened.size, self.tightened_seen

    def return_to(self, bookmark: Bookmark) -> None:
        for k in range(self.saved.size - 1, bookmark.saved - 1, -1):
            point = self.points[self.saved.items[k]]
            point.time = self.saved_times.items[k]
            point.support = self.saved_supports.items[k]
            point.floor = self.saved_floors.items[k]
        self.meter.work += 2 + (self.saved.size - bookmark.saved) // 2
        self.saved.size, self.cost = bookmark.saved, bookmark.cost
        self.loosened.size, self.loosened_seen = bookmark.loosened, bookmark.loosened_seen
        self.tightened.size, self.tightened_seen = bookmark.tightened, bookmark.tightened_seen

    def commit(self) -> None:
        """Forgets the journal, and with it all bookmarks."""
        self.saved.size = 0
        if self.backlog() == 0:
            self.drop_backlog()

    def drop_backlog(self) -> None:
        self.loosened.size = self.tightened.size = self.loosened_seen = self.tightened_seen = 0

    def settle(self, limit: int) -> bool:
        """Finds the least times. False if there are none, or if they cost more than `limit`; then go to a bookmark."""
        self._begin_round()
        for k in range(self.loosened_seen, self.loosened.size):
            point = self.points[self.loosened.items[k]]
            point.touched_in = self.round
            self._unhang(point)
        return self._spread(limit, MOST_VISITS)

    def restart(self) -> bool:
        """Finds all times anew. That is quickest when the times that the points hold obey the arcs."""
        self.drop_backlog()
        self._begin_round()
        self.cost = 0
        for k in range(len(self.points)):
            point = self.points[k]
            self._save(point)
            point.time = UNKNOWN
            self.pulled.push(k)
        return self._spread(UNLIMITED, MOST_VISITS + len(self.points))

    def weigh(self) -> None:
        """Gives each point its rate: the slopes of its own curve and of all the points that hang from it."""
        for k in range(len(self.points)):
            self.children[k] = 0
        for k in range(len(self.points)):
            point = self.points[k]
            point.rate = point.curve.at(point.time) - point.curve.at(point.time - 1) if point.costed else 0
            if point.support != NOBODY:
                self.children[point.support] += 1
        for k in range(len(self.points)):
            point = self.points[k]
            while self.children[point.index] == 0 and point.support != NOBODY:
                self.children[point.index] = NOBODY
                self.children[point.support] -= 1
                self.points[point.support].rate += point.rate
                point = self.points[point.support]
        self.meter.work += 4 * len(self.points)

    def _begin_round(self) -> None:
        self.round += 1
        self.failed = False
        self.pulled.size = self.stack.size = self.heap.size = 0
        self._make_room(len(self.points))

    def _make_room(self, count: int) -> None:
        if self.saved.size + count > len(self.saved.items):
            self.saved_times.size = self.saved_supports.size = self.saved_floors.size = self.saved.size
            self.saved.reserve(self.saved.size + count)
            self.saved_times.reserve(len(self.saved.items))
            self.saved_supports.reserve(len(self.saved.items))
            self.saved_floors.reserve(len(self.saved.items))

    def _write_down(self, point: Point) -> None:
        k = self.saved.size
        self.saved.size += 1
        self.saved.items[k] = point.index
        self.saved_times.items[k] = point.time
        self.saved_supports.items[k] = point.support
        self.saved_floors.items[k] = point.floor

    def _save(self, point: Point) -> None:
        self._write_down(point)
        point.saved_in, point.earlier_time, point.visits = self.round, point.time, 0

    def _forget_time(self, point: Point) -> None:
        self._save(point)
        if point.costed:
            self.cost -= point.curve.at(point.time)
        point.time = UNKNOWN
        self.pulled.items[self.pulled.size] = point.index
        self.pulled.size += 1

    def _unhang(self, root: Point) -> None:
        """Takes the times from a point and from all that hang from it."""
        if root.saved_in == self.round:
            return
        k = self.pulled.size
        self._forget_time(root)
        while k < self.pulled.size:
            point = self.points[self.pulled.items[k]]
            k += 1
            for a in range(len(point.arcs)):
                if point.arcs[a].target.support == point.index and point.arcs[a].target.saved_in != self.round:
                    self._forget_time(point.arcs[a].target)

    def _partner_bound(self, point: Point) -> int:
        """The least time that the calendar leaves to the other point of the task."""
        self.meter.work += CALENDAR_WORK
        if point.opens:
            return point.calendar.end_after(point.time, point.size)
        return point.calendar.start_before(point.time, point.size)

    def _move(self, point: Point, time: int, support: int) -> None:
        if point.on_calendar:
            self.meter.work += CALENDAR_WORK
            time = point.calendar.next_start(time, point.length) if point.opens else point.calendar.next_end(time)
            if support == point.partner.index and point.partner.support == point.index and point.time != UNKNOWN:
                support = point.support  # the calendar pushed it, and what held it before is still the cause
        if point.costed:
            self.cost += point.curve.at(time) - point.curve.at(point.time)
        point.time, point.support = time, support
        if time > point.ceiling or time + point.mirror.time > self.overshoot:
            self.failed = True

    def _pull(self, point: Point) -> bool:
        """Lets the point obey its floor and the arcs into it. True if it moved."""
        time, support = point.floor, NOBODY
        for a in range(len(point.mirror.arcs)):
            twin = point.mirror.arcs[a]
            if twin.target.mirror.time + twin.delay > time:
                time, support = twin.target.mirror.time + twin.delay, twin.target.index
        if point.on_calendar and point.partner.time != UNKNOWN:
            bound = self._partner_bound(point.partner)
            if bound > time:
                time, support = bound, point.partner.index
        if time <= point.time:
            return False
        if point.saved_in != self.round:
            self._save(point)
        self._move(point, time, support)
        return True

    def _push(self, point: Point) -> None:
        """Lets the targets of the point's arcs obey them."""
        for a in range(len(point.arcs)):
            if point.time + point.arcs[a].delay > point.arcs[a].target.time:
                self._raise(point.arcs[a].target, point.time + point.arcs[a].delay, point.index)
        if point.on_calendar:
            bound = self._partner_bound(point)
            if bound > point.partner.time:
                self._raise(point.partner, bound, point.index)

    def _raise(self, point: Point, time: int, support: int) -> None:
        if point.saved_in != self.round:
            self._save(point)
        self._move(point, time, support)
        self._enqueue(point)

    def _enqueue(self, point: Point) -> None:
        point.due_in = self.round
        shift = point.time - point.earlier_time
        if shift >= self.shift:
            self.stack.push(point.index)
            return
        k = self.heap.size
        self.heap_shifts.size = k
        self.heap.push(0)
        self.heap_shifts.push(0)
        while k > 0 and self.heap_shifts.items[(k - 1) >> 1] < shift:
            parent = (k - 1) >> 1
            self.heap.items[k], self.heap_shifts.items[k] = self.heap.items[parent], self.heap_shifts.items[parent]
            k = parent
        self.heap.items[k], self.heap_shifts.items[k] = point.index, shift
        self.meter.work += VISIT_WORK

    def _dequeue(self) -> int:
        if self.stack.size > 0:
            self.stack.size -= 1
            return self.stack.items[self.stack.size]
        top, self.shift = self.heap.items[0], self.heap_shifts.items[0]
        self.heap.size -= 1
        last = self.heap.size
        k, child = 0, 1
        while child < last:
            if child + 1 < last and self.heap_shifts.items[child + 1] > self.heap_shifts.items[child]:
                child += 1
            if self.heap_shifts.items[child] <= self.heap_shifts.items[last]:
                break
            self.heap.items[k], self.heap_shifts.items[k] = self.heap.items[child], self.heap_shifts.items[child]
            k, child = child, 2 * child + 1
        self.heap.items[k], self.heap_shifts.items[k] = self.heap.items[last], self.heap_shifts.items[last]
        return top

    def _hangs_from_itself(self, point: Point) -> bool:
        above = point.support
        for _ in range(self.saved.size):
            if above == point.index:
                return True
            if above == NOBODY or self.points[above].saved_in != self.round:
                break
            above = self.points[above].support
            self.meter.work += 1
        return False

    def _spread(self, limit: int, most_visits: int) -> bool:
        self.shift = NEVER
        for k in range(self.pulled.size):
            self._pull(self.points[self.pulled.items[k]])
        for k in range(self.tightened_seen, self.tightened.size):
            point = self.points[self.tightened.items[k]]
            point.touched_in = self.round
            if self._pull(point):
                self._enqueue(point)
            elif point.on_calendar or point.time > point.ceiling:  # its rules may be new
                self._raise(point, point.time, point.support)
        self.meter.work += 4 + RESET_WORK * self.pulled.size + 2 * self.backlog()
        self.loosened_seen, self.tightened_seen = self.loosened.size, self.tightened.size
        if self.failed or self.cost > limit:
            return False
        for k in range(self.pulled.size):
            self._push(self.points[self.pulled.items[k]])
        laps = LAPS if self.has_calendars else 1
        while (self.stack.size > 0 or self.heap.size > 0) and not self.failed and self.cost <= limit:
            point = self.points[self._dequeue()]
            if point.due_in != self.round:
                continue
            point.due_in = 0
            point.visits += 1
            self.meter.work += VISIT_WORK
            if point.visits > laps and (point.touched_in == self.round or point.visits > LAPS):
                self.meter.heed()
                if point.visits > most_visits or self._hangs_from_itself(point):
                    return False
            self._push(point)
        return not self.failed and self.cost <= limit
