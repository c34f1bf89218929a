"""Makes the tasks of a plan, and their modes, from the activities of a structure."""

from __future__ import annotations

from collections.abc import Mapping

from ...problem.deadline import watched
from ...problem.model import Interval
from ...problem.ranges import Range
from ...problem.structure import Structure
from ..tracker import UnsuitableSearchError
from .calendars import Timeline
from .lines import Lines
from .network import NEVER, Hinges
from .shop import ABSENT, Mode, Setting, Task
from .tariffs import Shape, Tariffs
from .timelines import Intensity, timelines
from .ways import Way, split


class Tasks:
    """`lengths` are those that free variables decide, by interval."""

    def __init__(self, structure: Structure, lines: Lines, lengths: Mapping[int, int]) -> None:
        self.structure, self.lines, self.lengths = structure, lines, lengths
        self.tariffs = Tariffs(structure)
        self.tasks: list[Task] = []
        self.of_activity: list[list[Task]] = []
        self.owners: dict[int, list[Task]] = {}  # by interval: the tasks that can make it present
        self.modes_with: dict[int, list[Mode]] = {}  # by interval
        self._closures = [*structure.closures, *lines.stops]
        self._closures_of: dict[int, list[int]] = {}
        self._timelines: dict[tuple[object, ...], tuple[Timeline, Timeline]] = {}
        self._settings: dict[tuple[int, int, Shape | None], Setting] = {}
        for c, closure in enumerate(self._closures):
            for interval in closure.intervals:
                self._closures_of.setdefault(interval, []).append(c)
        for activity in watched(structure.activities):
            self.of_activity.append([self._add(ways, activity.optional) for ways in split(activity)])

    def add_instant(self, floor: int, weight: int, lanes: int = 0) -> Task:
        """A task of length 0 that stands for no interval, and costs `weight` for each unit of time after `floor`."""
        task = Task(len(self.tasks), lanes)
        start, end = Setting(floor, NEVER), Setting(floor, NEVER)
        if weight:
            start.wish, start.late = floor, Hinges([floor], [weight])
        task.modes, task.pending, task.pinned = [Mode(start, end, 0, NEVER)], Mode(start, end, 0, NEVER), True
        task.modes[0].index = 0
        self.tasks.append(task)
        return task

    def _add(self, ways: list[Way], optional: bool) -> Task:
        task = Task(len(self.tasks), max(map(self.lines.seat_count, ways), default=0))
        task.optional = optional
        for way in ways:
            mode = self._mode(way)
            if mode is not None:
                mode.index = len(task.modes)
                task.modes.append(mode)
                self.lines.add_seats(task, mode)
                for interval in way:
                    self.modes_with.setdefault(interval, []).append(mode)
        if not task.modes and not optional:
            raise UnsuitableSearchError("an activity has no mode that fits its window and its machines")
        for interval in dict.fromkeys(i for mode in task.modes for i in mode.intervals):
            self.owners.setdefault(interval, []).append(task)
        task.absent = Mode(self._setting(0, NEVER, None), self._setting(0, NEVER, None), 0, NEVER)
        task.absent.index = ABSENT
        task.pending = self._relaxed(task)
        self.tasks.append(task)
        return task

    def _mode(self, way: Way) -> Mode | None:
        intervals, windows = self.structure.problem.intervals, self.structure.windows
        start = end = length = size = (0, NEVER)
        paced = None  # the interval whose intensity the mode follows
        for i in way:
            window = windows[i]
            start, end, length = _both(start, window.start), _both(end, window.end), _both(length, window.length)
            if i in self.lengths:
                length = _both(length, (self.lengths[i], self.lengths[i]))
            if intervals[i].intensity is None:
                length = _both(length, window.size)
            elif paced is None or _pace(intervals[i]) == _pace(paced):
                paced, size = intervals[i], _both(size, window.size)
        start = max(start[0], end[0] - length[1]), start[1]
        if any(low > high for low, high in (start, end, length, size)) or self.lines.clashes(way):
            return None
        start_shape, end_shape = self.tariffs.shape("start", way), self.tariffs.shape("end", way)
        mode = Mode(self._setting(*start, start_shape), self._setting(*end, end_shape), *length)
        mode.intervals = list(way)
        mode.cost = sum(self.tariffs.fixed.get(i, 0) for i in way)
        mode.cost += sum(shape.least for shape in (start_shape, end_shape) if shape)
        closures = tuple(sorted({c for i in way for c in self._closures_of.get(i, ())}))
        if closures or paced:
            pace = _pace(paced) if paced else (None, 0)
            pair = self._timelines.get((closures, pace))
            if pair is None:
                pair = self._timelines[closures, pace] = timelines([self._closures[c] for c in closures], *pace)
            mode.follow(*pair, *(size if paced else (0, 0)))
        return mode

    def _setting(self, floor: int, ceiling: int, shape: Shape | None) -> Setting:
        setting = self._settings.get((floor, ceiling, shape))
        if setting is None:
            setting = self._settings[floor, ceiling, shape] = Setting(floor, ceiling)
            if shape:
                setting.wish, setting.late, setting.early = shape.wish, shape.late, shape.early
        return setting

    def _relaxed(self, task: Task) -> Mode:
        """The pending mode."""
        modes = task.modes or [task.absent]
        start, end = _loosest([m.start for m in modes], task), _loosest([m.end for m in modes], task)
        pending = Mode(start, end, min(m.shortest for m in modes), max(m.longest for m in modes))
        pending.cost = min(m.cost for m in modes)
        if task.optional:
            pending.cost, pending.longest = min(pending.cost, 0), NEVER
        elif modes[0].on_calendar and all(m.calendar is modes[0].calendar for m in modes):
            sizes = min(m.least_size for m in modes), max(m.end_pace.size for m in modes)
            pending.follow(modes[0].calendar, modes[0].mirrored_end_pace.calendar, *sizes)
        return pending


def _pace(interval: Interval) -> tuple[Intensity | None, int]:
    return interval.intensity, interval.granularity


def _both(first: Range, second: Range) -> Range:
    return max(first[0], second[0]), min(first[1], second[1])


def _loosest(settings: list[Setting], task: Task) -> Setting:
    first = settings[0]
    if task.optional:
        return Setting(min(s.floor for s in settings), NEVER)
    if all(setting is first for setting in settings):
        return first
    loosest = Setting(min(s.floor for s in settings), max(s.ceiling for s in settings))
    if all(s.late is first.late and s.early is first.early for s in settings):
        loosest.wish, loosest.late, loosest.early = first.wish, first.late, first.early
    return loosest
