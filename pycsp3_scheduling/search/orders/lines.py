"""Turns the machines of a structure into lines, and gives modes their seats on them."""

from __future__ import annotations

from itertools import pairwise

from ...filters.arrays import Ints, ints
from ...problem.deadline import watched
from ...problem.model import Matrix
from ...problem.structure import Closure, Machine, Structure
from .network import OFF
from .shop import Line, Mode, Seat, Task


class Lines:
    def __init__(self, structure: Structure) -> None:
        self.structure = structure
        self.lines: list[Line] = []
        self.seats: list[Seat] = []
        self.interval_of: list[int] = []  # by seat
        self.places: dict[int, list[tuple[int, int]]] = {}  # by interval: its machines, and its position in each
        self.stops: list[Closure] = []
        self._tables: dict[tuple[object, ...], Ints] = {}
        shared = {m: s for s, order in enumerate(structure.shared_orders) for m in order.machines}
        for m, machine in enumerate(watched(structure.machines)):
            line = Line(m, self._setups(machine), self._travel(machine))
            line.has_setups, line.has_travel = machine.setups is not None, machine.travel is not None
            if machine.setups and not machine.direct:
                line.reach = max(map(max, machine.setups))
            if m in shared:
                line.shared = shared[m]
            self.lines.append(line)
            stops = {} if m in shared else self._find_stops(machine)
            for position, interval in enumerate(machine.members):
                if interval not in stops and not (machine.zero_ignored and structure.windows[interval].length[1] == 0):
                    self.places.setdefault(interval, []).append((m, position))

    def add_gates(self, origin: Task) -> None:
        for line, machine in zip(self.lines, self.structure.machines, strict=True):
            gate = line.gate = self._seat(line, origin, origin.pending, line.index, -1)
            gate.is_gate = True
            types = _type_count(machine)
            gate.setup_row, gate.setup_column = types * (types + 1), types
            if machine.travel:
                members = len(machine.members)
                gate.travel_row, gate.travel_column = members * (members + 1), members

    def seat_count(self, intervals: tuple[int, ...]) -> int:
        return sum(len(self.places.get(i, ())) for i in intervals)

    def clashes(self, intervals: tuple[int, ...]) -> bool:
        """Whether two of the intervals, which run together, are on one machine."""
        machines = [m for i in intervals for m, _ in self.places.get(i, ())]
        return len(machines) > 1 and len(set(machines)) < len(machines)

    def add_seats(self, task: Task, mode: Mode) -> None:
        for interval in mode.intervals:
            for m, position in self.places.get(interval, ()):
                line, machine = self.lines[m], self.structure.machines[m]
                seat = self._seat(line, task, mode, len(mode.seats), interval)
                if machine.setups or machine.first_setups:
                    seat.setup_column = machine.types[position]
                    seat.setup_row = seat.setup_column * (_type_count(machine) + 1)
                if machine.travel:
                    seat.travel_row, seat.travel_column = position * (len(machine.members) + 1), position
                seat.is_first, seat.is_last = interval == machine.first, interval == machine.last
                mode.seats.append(seat)
                line.seats.append(seat)
                line.has_optional |= task.optional

    def _seat(self, line: Line, task: Task, mode: Mode, lane: int, interval: int) -> Seat:
        self.seats.append(Seat(len(self.seats), line, task, mode, lane))
        self.interval_of.append(interval)
        return self.seats[-1]

    def _find_stops(self, machine: Machine) -> dict[int, None]:
        """A fixed task on a plain machine is a closed period for the others, which can then jump over it."""
        if machine.setups or machine.first_setups or machine.travel or (machine.first, machine.last) != (None, None):
            return {}
        periods, intervals, windows = {}, self.structure.problem.intervals, self.structure.windows
        for i in machine.members:
            (first_start, last_start), (first_end, last_end) = windows[i].start, windows[i].end
            if not intervals[i].optional and first_start == last_start < first_end == last_end:
                periods[i] = (first_start, first_end)
        in_order = sorted(periods.values())
        if any(earlier[1] > later[0] for earlier, later in pairwise(in_order)):
            return {}
        others = [i for i in machine.members if i not in periods]
        if periods:
            bound = tuple(i for i in others if not machine.zero_ignored or windows[i].length[1] > 0)
            self.stops.append(Closure("extent", tuple(in_order), bound))
        return dict.fromkeys(periods)

    def _setups(self, machine: Machine) -> Ints:
        types = _type_count(machine)
        opening = machine.first_setups or (OFF,) * types
        return self._table(machine.setups or ((0,) * types,) * types, opening, (OFF,) * types, OFF)

    def _travel(self, machine: Machine) -> Ints:
        if machine.travel is None:
            return self._table((), (), (), 0)
        return self._table(machine.travel.between, machine.travel.opening, machine.travel.closing, 0)

    def _table(self, between: Matrix, opening: tuple[int, ...], closing: tuple[int, ...], empty: int) -> Ints:
        """The matrix, row after row, with one more row and column for the gate. Equal tables are one array."""
        key = (between, opening, closing, empty)
        table = self._tables.get(key)
        if table is None:
            size, cells = len(closing), []
            for k in watched(range(size)):
                row = between[k][:size] if k < len(between) else ()
                cells += [*row, *[0] * (size - len(row)), closing[k]]
            table = self._tables[key] = ints([*cells, *opening[:size], *[OFF] * (size - len(opening)), empty])
        return table


def _type_count(machine: Machine) -> int:
    if machine.setups:
        return max(len(machine.setups), len(machine.setups[0]))
    return len(machine.first_setups) if machine.first_setups else 1
