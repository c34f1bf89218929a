"""The ways in which shop files set out their jobs: tables, or a row of operations for each job."""

from __future__ import annotations

from collections.abc import Callable
from typing import NamedTuple

from .data import Operation, Shop
from .text import LARGEST, Numbers, Row

# Among this many jobs that visit each machine once, a single shorter one is taken for damage.
_JOBS_THAT_SET_A_PATTERN = 3
_IF_MEANT = "if that is meant, end each job's row with -1 -1"


class Numbering:
    """Reads the numbers of `count` machines or families, which a file counts from 0 or from 1.

    A 0 or a `count` among them tells which. With neither, they count from the format's `usual` first number.
    """

    def __init__(self, numbers: Numbers, count: int, usual: int) -> None:
        self.numbers, self.count, self.usual = numbers, count, usual
        self._extremes: dict[int, tuple[str, int]] = {}

    def read(self, what: str) -> int:
        return self.note(what, self.numbers.whole(what, 0, self.count))

    def note(self, what: str, value: int) -> int:
        if value == 0 or value == self.count:
            self._extremes.setdefault(value, (what, self.numbers.line))
        return value

    @property
    def certain(self) -> bool:
        return bool(self._extremes)

    def first(self) -> int:
        """The file's first number, once all are read."""
        if len(self._extremes) == 2:
            stray = 0 if self.usual == 1 else self.count
            what, line = self._extremes[stray]
            self.numbers.fail(f"{what} is {stray}, outside {self.usual}..{self.count - 1 + self.usual}", line)
        if not self.certain:
            return self.usual
        return 0 if 0 in self._extremes else 1


def from_zero(jobs: list[list[Operation]], machines: Numbering) -> Shop:
    """The shop of these jobs, whose machines are still numbered as in the file."""
    first = machines.first()
    shop = Shop(machines.count, [])
    for job in jobs:
        shop.jobs.append([x._replace(options=tuple((m - first, size) for m, size in x.options)) for x in job])
    return shop


def option(numbers: Numbers, machines: Numbering, job: int) -> tuple[int, int]:
    return machines.read(f"a machine of job {job + 1}"), numbers.whole(f"a duration of job {job + 1}")


def table(numbers: Numbers, what: str, rows: int, columns: int) -> list[list[int]]:
    found = []
    for k in range(rows):
        numbers.row(f"row {k + 1} of the {what}s", columns)
        found.append([numbers.whole(f"a {what}", 0, LARGEST) for _ in range(columns)])
    return found


def two_tables(numbers: Numbers, jobs: int, count: int) -> Shop:
    """Taillard's layout: a row of durations for each job, and then a row of machines for each."""
    machines = Numbering(numbers, count, usual=1)
    operations = []
    for job, durations in enumerate(table(numbers, "duration", jobs, count)):
        numbers.row(f"row {job + 1} of the machines", count)
        operations.append([Operation(((machines.read("a machine"), duration),)) for duration in durations])
    return from_zero(operations, machines)


class _JobRow(NamedTuple):
    """`marks` counts the -1 that close or pad the row, and `length` the numbers before them."""

    row: Row
    length: int
    marks: int

    @classmethod
    def of(cls, row: Row) -> _JobRow:
        length = len(row.words)
        while length and row.words[length - 1] == "-1":
            length -= 1
        return cls(row, length, len(row.words) - length)


def ends_in_marks(row: Row) -> bool:
    return row.words[-1] == "-1"


def job_rows(
    numbers: Numbers, jobs: int, count: int, width: int, operation: Callable[[Numbers, Numbering, int], Operation]
) -> Shop:
    """A row for each job, with `width` numbers for each operation. Jobs may differ in length and revisit machines."""
    machines = Numbering(numbers, count, usual=0)
    rows = [_JobRow.of(row) for row in numbers.rows_left[:jobs]]
    operations = []
    for job, (row, length, marks) in enumerate(rows):
        if length == 0 or length % width:
            cause = f"job {job + 1} needs {width} numbers for each operation, and the line has {length}"
            numbers.fail(cause, row.line)
        operations.append([operation(numbers, machines, job) for _ in range(length // width)])
        for _ in range(marks):
            numbers.word("-1")
    if len(rows) < jobs:
        numbers.word(f"job {len(rows) + 1}")
    shop = from_zero(operations, machines)
    if any(row.marks for row in rows):
        _refuse_unclosed_rows(numbers, rows)
    else:
        _refuse_lost_operations(numbers, rows, shop)
    return shop


def _refuse_unclosed_rows(numbers: Numbers, rows: list[_JobRow]) -> None:
    """Either -1 closes every row, or it pads the shorter rows to one length."""
    if all(row.length + row.marks == rows[0].length + rows[0].marks for row in rows):
        return
    for job, row in enumerate(rows):
        if not row.marks:
            numbers.fail(f"job {job + 1} does not end in -1 as the others do: it may be cut short", row.row.line)


def _refuse_lost_operations(numbers: Numbers, rows: list[_JobRow], shop: Shop) -> None:
    """Nothing but the line ends tells the lengths of these jobs, so damage could pass for a shorter job."""
    routes = [[operation.options[0][0] for operation in job] for job in shop.jobs]
    if all(len(route) == shop.machines for route in routes):
        return
    used = sorted({machine: None for route in routes for machine in route})
    if all(sorted(route) == used for route in routes):
        cause = f"each job visits {len(used)} machines, and the header counts {shop.machines}: the count is wrong"
        numbers.fail(f"{cause}; {_IF_MEANT}", rows[0].row.line)
    every_machine = list(range(shop.machines))
    odd = [job for job, route in enumerate(routes) if sorted(route) != every_machine]
    if len(odd) == 1 and len(routes[odd[0]]) < shop.machines:
        job = odd[0]
        cause = f"job {job + 1} alone has {len(routes[job])} operations and not {shop.machines}, so it may be cut short"
        if len(routes) > _JOBS_THAT_SET_A_PATTERN or rows[job].row.unfinished:
            numbers.fail(f"{cause}; {_IF_MEANT}", rows[job].row.line)
        numbers.doubt(f"{cause}; {_IF_MEANT}", rows[job].row.line)
    elif rows[-1].row.unfinished:
        numbers.doubt("jobs differ in length and the last line has no line end, so it may be cut short")
