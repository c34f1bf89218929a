# kernel
"""Moves for machines that share one order of the jobs."""

from __future__ import annotations

from ....filters.arrays import Ints, ints
from ..network import NEVER
from ..shop import Line, Seat, seat_on
from .move import Move, Tools

STEPS: int = 128  # reinsertions between two exact timings, which cost as much as several of them
CELL_WORK: int = 1


class JobShift(Move):
    """A run of jobs goes to a place nearby, on all the machines at once."""

    lines: list[Line]
    order: Ints
    count: int
    carried: Ints

    def __init__(self, tools: Tools, lines: list[Line]) -> None:
        Move.__init__(self, tools)
        self.lines, self.count = lines, 0
        self.order, self.carried = ints(len(lines[0].jobs)), ints(len(lines[0].jobs))

    def attempt(self) -> bool:
        workshop = self.workshop
        if not self.read_order():
            return False
        length = min(workshop.few(1.5), self.count - 1)
        source = workshop.random.below(self.count - length + 1)
        distance = workshop.few(5.0)
        target = source + distance if workshop.random.below(2) == 0 else source - distance
        if target < 0 or target > self.count - length:
            return False
        self.take_out(source, length)
        self.put_back(target, length)
        return self.write_order()

    def read_order(self) -> bool:
        self.count = 0
        seat = self.lines[0].gate.after
        while not seat.is_gate:
            self.order[self.count] = seat.job
            self.count += 1
            seat = seat.after
        self.plan.meter.work += self.count
        return self.count > 1

    def take_out(self, position: int, length: int) -> None:
        for k in range(length):
            self.carried[k] = self.order[position + k]
        self.count -= length
        for k in range(position, self.count):
            self.order[k] = self.order[k + length]

    def put_back(self, position: int, length: int) -> None:
        for k in range(self.count - 1, position - 1, -1):
            self.order[k + length] = self.order[k]
        for k in range(length):
            self.order[position + k] = self.carried[k]
        self.count += length

    def write_order(self) -> bool:
        for m in range(len(self.lines)):
            line = self.lines[m]
            previous = line.gate
            for k in range(self.count + 1):
                seat: Seat = line.gate if k == self.count else seat_on(line.jobs[self.order[k]].mode, line)
                if (seat.is_first and k > 0) or (previous.is_last and k < self.count):
                    return False
                if previous.after is not seat or seat.before is not previous:
                    self.plan.link(previous, seat)
                previous = seat
            seat = line.gate.after
            while line.reach > 0 and not seat.is_gate:
                self.plan.keep_distances(seat)
                seat = seat.after
        self.plan.meter.work += 5 * self.count * len(self.lines)
        return self.plan.settle(self.workshop.limit)


class JobInsertion(JobShift):
    """Anneals the order for a while in a table of its own, and then has it timed exactly.

    Each step takes out a run of jobs and prices all its places by heads and tails (Taillard, 1990). The table knows
    lengths, releases, setups, and the lags from each machine to the next. It serves a cost that is a summit.
    """

    width: int
    # By job and machine, or by position and machine: entry `width * row + machine`.
    lengths: Ints
    lags: Ints  # from the end on the machine before
    releases: Ints
    setup_rows: Ints
    setup_columns: Ints
    heads: Ints  # the ends of the job before this position
    tails: Ints  # from the starts of the job at this position
    fresh_heads: int  # the heads hold up to this position
    fresh_tails: int  # the tails hold for this many positions before the end
    ends: Ints
    gate: int  # the job that stands for the two ends of the order

    def __init__(self, tools: Tools, lines: list[Line], lags: list[int]) -> None:
        JobShift.__init__(self, tools, lines)
        self.width, self.gate = len(lines), len(lines[0].jobs)
        cells = self.width * (self.gate + 1)
        self.lags, self.lengths, self.releases = ints(lags), ints(cells), ints(cells)
        self.setup_rows, self.setup_columns = ints(cells), ints(cells)
        self.heads, self.tails, self.ends = ints(cells), ints(cells), ints(self.gate)

    def attempt(self) -> bool:
        workshop = self.workshop
        if not self.read_order():
            return False
        self._fill_table()
        rate = workshop.least_rate
        self.take_out(0, 1)
        first = span = self._span_at(0, 1, NEVER, True)
        self.put_back(0, 1)
        goal = first - (self.plan.cost() - workshop.record) // rate
        moved: bool = False
        for _ in range(STEPS):
            tolerated = int(workshop.temperature * workshop.random.exponential() / rate)
            bound = span + tolerated
            reached = self._reinsert(bound)
            if reached <= bound:
                span, moved = reached, True
                if span < goal:
                    break
        workshop.limit = max(workshop.limit, self.plan.cost() + rate * (span - first))
        workshop.extent = self.count
        return moved and self.write_order()

    def _fill_table(self) -> None:
        for m in range(self.width):
            seat = self.lines[m].gate
            for _ in range(self.count + 1):
                cell = self.width * (self.gate if seat.is_gate else seat.job) + m
                self.lengths[cell], self.releases[cell] = seat.mode.shortest, seat.mode.start.floor
                self.setup_rows[cell], self.setup_columns[cell] = seat.setup_row, seat.setup_column
                seat = seat.after
        self.fresh_heads = self.fresh_tails = 0
        self.plan.meter.work += 4 * self.width * self.count

    def _reinsert(self, bound: int) -> int:
        """Moves a run of jobs to its best other place if the span is then within the bound, and returns that span."""
        length = min(self.workshop.few(2.5), self.count - 1)
        source = self.workshop.random.below(self.count - length + 1)
        self.take_out(source, length)
        self._spoil(source)
        best, target = bound + 1, source
        for position in range(self.count + 1):
            if position != source:
                span = self._span_at(position, length, best, position == 0 or (position == 1 and source == 0))
                if span < best:
                    best, target = span, position
        self._spoil(target)
        self.put_back(target, length)
        self.plan.meter.heed()
        return best

    def _spoil(self, position: int) -> None:
        self.fresh_heads = min(self.fresh_heads, position)
        self.fresh_tails = min(self.fresh_tails, self.count - position)

    def _job_at(self, position: int) -> int:
        return self.width * (self.order[position] if 0 <= position < self.count else self.gate)

    def _refresh(self) -> None:
        width = self.width
        self.plan.meter.work += CELL_WORK * width * (2 * self.count - self.fresh_heads - self.fresh_tails)
        for position in range(self.fresh_heads, self.count):
            previous, job, row, end = self._job_at(position - 1), self._job_at(position), width * position, 0
            for m in range(width):
                gap = self.lines[m].setups[self.setup_rows[previous + m] + self.setup_columns[job + m]]
                end = max(end + self.lags[job + m], self.heads[row + m] + gap, self.releases[job + m])
                end += self.lengths[job + m]
                self.heads[row + width + m] = end
        for distance in range(self.fresh_tails, self.count):
            position = self.count - 1 - distance
            job, following, row, tail = self._job_at(position), self._job_at(position + 1), width * distance, 0
            for m in range(width - 1, -1, -1):
                gap = self.lines[m].setups[self.setup_rows[job + m] + self.setup_columns[following + m]]
                tail = max(tail, self.tails[row + m] + gap) + self.lengths[job + m]
                self.tails[row + width + m] = tail
                tail = max(0, tail + self.lags[job + m])
        self.fresh_heads = self.fresh_tails = self.count

    def _span_at(self, position: int, length: int, bound: int, refresh: bool) -> int:
        """The span with the carried jobs at this position; or something of at least `bound`, if it is no less."""
        if refresh:
            self._refresh()
        width, span = self.width, 0
        before, following = self._job_at(position - 1), self._job_at(position)
        head_row, tail_row = width * position, width * (self.count - position)
        for k in range(length):
            self.ends[k] = 0
        for m in range(width):
            line = self.lines[m]
            previous, end = before, self.heads[head_row + m]
            for k in range(length):
                job = width * self.carried[k]
                end += line.setups[self.setup_rows[previous + m] + self.setup_columns[job + m]]
                end = max(end, self.ends[k] + self.lags[job + m], self.releases[job + m]) + self.lengths[job + m]
                self.ends[k], previous = end, job
            gap = line.setups[self.setup_rows[previous + m] + self.setup_columns[following + m]]
            span = max(span, end, end + gap + self.tails[tail_row + m])
            self.plan.meter.work += 2 + length
            if span >= bound:
                break
        return span
