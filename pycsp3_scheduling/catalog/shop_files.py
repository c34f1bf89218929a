"""Readers of the shop problems."""

from __future__ import annotations

import re
from collections.abc import Callable
from functools import partial

from ..problem.files import FilePath, InputError, read_text
from .collection import pick, read_one
from .data import Due, Operation, Shop
from .layouts import Numbering, ends_in_marks, from_zero, job_rows, option, table, two_tables
from .text import Numbers, Row

# Taillard's header goes on after the two sizes: one seed for each table, an upper bound and a lower bound.
_HEADER_OF_ONE_TABLE, _HEADER_OF_TWO_TABLES = 5, 6
_OPL_FIELDS = ("n", "m", "rd", "dd", "w", "pt")


def _reader(read: Callable[[Numbers], Shop]) -> Callable[[FilePath, int | None], Shop]:
    return lambda path, instance: read_one(path, instance, read)


def _sizes(numbers: Numbers) -> tuple[int, int]:
    jobs, machines = numbers.count("jobs"), numbers.count("machines")
    numbers.end_of_line("the numbers of jobs and machines")
    return jobs, machines


def _header(numbers: Numbers, taillards_length: int) -> tuple[int, int, bool]:
    """The numbers of jobs and machines, and whether the header is Taillard's, which settles the layout."""
    if not numbers.captioned and _next_width(numbers) != taillards_length:
        return *_sizes(numbers), False
    jobs, machines = numbers.count("jobs"), numbers.count("machines")
    numbers.skip_line()
    return jobs, machines, True


def _next_width(numbers: Numbers) -> int:
    rows = numbers.rows_left
    return len(rows[0].words) if rows else 0


def _pairs(numbers: Numbers, jobs: int, machines: int) -> Shop:
    return job_rows(numbers, jobs, machines, 2, lambda *place: Operation((option(*place),)))


def _in_machine_order(machines: int, durations: list[list[int]]) -> Shop:
    return Shop(machines, [[Operation((pair,)) for pair in enumerate(row)] for row in durations])


def _transposed(rows: list[list[int]]) -> list[list[int]]:
    return [list(column) for column in zip(*rows, strict=True)]


def _are_tables(rows: list[Row], jobs: int, machines: int) -> bool:
    """Whether these rows are tables, whole or damaged, and not the pairs of each job."""
    if not rows or any(map(ends_in_marks, rows)):
        return False
    fitting = sum(len(row.words) == machines for row in rows)
    return fitting == len(rows) or (len(rows) > jobs and 2 * fitting > len(rows))


@_reader
def jobshop(numbers: Numbers) -> Shop:
    jobs, machines, taillards = _header(numbers, _HEADER_OF_TWO_TABLES)
    rows = numbers.rows_left
    if not taillards and not _are_tables(rows, jobs, machines):
        return _pairs(numbers, jobs, machines)
    if not taillards and len(rows) == jobs:
        numbers.fail(
            "this looks like a table of durations that is cut short of its table of machines; "
            "if the rows are pairs of a machine and a duration, end each with -1 -1",
            rows[-1].line,
        )
    return two_tables(numbers, jobs, machines)


def flowshop(path: FilePath, instance: int | None, rows: str | None = None) -> Shop:
    if rows not in (None, "jobs", "machines"):
        raise ValueError(f"rows must be 'jobs' or 'machines', not {rows!r}")
    return read_one(path, instance, partial(_flowshop, asked=rows))


def _flowshop(numbers: Numbers, asked: str | None) -> Shop:
    jobs, machines, taillards = _header(numbers, _HEADER_OF_ONE_TABLE)
    line, rows = numbers.line, numbers.rows_left
    if asked != "machines" and not taillards and _are_flow_pairs(rows, jobs, machines):
        return _flow_of_pairs(numbers, jobs, machines)
    one_for_each_job = jobs != machines and _next_width(numbers) == machines
    if asked == "jobs" or (asked is None and one_for_each_job):
        return _in_machine_order(machines, table(numbers, "duration", jobs, machines))
    by_machine = table(numbers, "duration", machines, jobs)
    by_job = _transposed(by_machine)
    if asked is None and not taillards and jobs == machines and by_job != by_machine:
        numbers.doubt(
            "the table is square, so it fits both layouts. Each row was taken as a machine, as in Taillard's files. "
            "If each row is a job, pass --rows jobs (in Python, rows='jobs'); --rows machines ends this warning",
            line,
        )
    return _in_machine_order(machines, by_job)


def _are_flow_pairs(rows: list[Row], jobs: int, machines: int) -> bool:
    """Whether these rows, whole or damaged, are nearer to the pairs of each job than to a table."""
    if not rows or ends_in_marks(rows[0]):
        return True
    if jobs == 2 * machines and len(rows) == machines:  # a machine's row is as long as a job's pairs
        return False
    width = len(rows[0].words)
    return abs(width - 2 * machines) <= min(abs(width - jobs), abs(width - machines))


def _flow_of_pairs(numbers: Numbers, jobs: int, machines: int) -> Shop:
    rows, shop = numbers.rows_left, _pairs(numbers, jobs, machines)
    routes = [[operation.options[0][0] for operation in job] for job in shop.jobs]
    for row, route in zip(rows, routes, strict=False):
        if route != routes[0] or sorted(route) != list(range(machines)):
            numbers.fail("in a flow shop all jobs visit each machine once, in one order; try jobshop", row.line)
    return shop


@_reader
def openshop(numbers: Numbers) -> Shop:
    jobs, machines, taillards = _header(numbers, _HEADER_OF_TWO_TABLES)
    rows = numbers.rows_left
    if taillards:
        return two_tables(numbers, jobs, machines)
    if jobs != machines and len(rows) == machines and _next_width(numbers) == jobs:
        return _in_machine_order(machines, _transposed(table(numbers, "duration", machines, jobs)))
    return _in_machine_order(machines, table(numbers, "duration", jobs, machines))


@_reader
def flexible(numbers: Numbers) -> Shop:
    jobs, count = numbers.count("jobs"), numbers.count("machines")
    if numbers.rows_left and numbers.rows_left[0].line == numbers.line:
        numbers.decimal("the mean number of choices")
    numbers.end_of_line("the header")
    machines = Numbering(numbers, count, usual=1)
    operations: list[list[Operation]] = []
    for job in range(jobs):
        operations.append([])
        for _ in range(numbers.count(f"operations of job {job + 1}")):
            choices = numbers.whole(f"the number of machines for an operation of job {job + 1}", 1, count)
            operations[-1].append(Operation(tuple(option(numbers, machines, job) for _ in range(choices))))
        numbers.end_of_line(f"job {job + 1}")
    return from_zero(operations, machines)


@_reader
def with_setups(numbers: Numbers) -> Shop:
    numbers.row("the header (machines, jobs, families)", 3)
    machines = Numbering(numbers, numbers.count("machines"), usual=1)
    jobs = numbers.count("jobs")
    families = Numbering(numbers, numbers.count("families"), usual=1)
    operations: list[list[Operation]] = []
    for job in range(jobs):
        operations.append([])
        for _ in range(numbers.count(f"operations of job {job + 1}")):
            duration, machine = numbers.whole("a duration"), machines.read("a machine")
            operations[-1].append(Operation(((machine, duration),), None, families.read("a family")))
        numbers.end_of_line(f"job {job + 1}")
    if machines.first() == 0 and not families.certain:
        numbers.fail("machines count from 0, and families may count from 0 or 1: count both from 1")
    first = families.first()
    shop = from_zero([[x._replace(family=x.family - first) for x in job] for job in operations], machines)
    shop.first_setups, *shop.setups = table(numbers, "setup time", families.count + 1, families.count)
    if numbers.left:
        _skip_successors(numbers, shop)
    return shop


def _skip_successors(numbers: Numbers, shop: Shop) -> None:
    """These lines only repeat the order within each job."""
    serial = 0
    for operations in shop.jobs:
        for k in range(len(operations)):
            serial, followed = serial + 1, int(k + 1 < len(operations))
            for _ in range(numbers.whole("the number of successors", followed, followed)):
                numbers.whole("the successor, which is the job's next operation,", serial + 1, serial + 1)


def _operation_with_a_due_date(numbers: Numbers, machines: Numbering, job: int) -> Operation:
    choice, date = option(numbers, machines, job), numbers.whole("a due date")
    return Operation((choice,), Due(date, numbers.cost("a cost of earliness"), numbers.cost("a cost of tardiness")))


@_reader
def just_in_time(numbers: Numbers) -> Shop:
    jobs, machines = _sizes(numbers)
    return job_rows(numbers, jobs, machines, 5, _operation_with_a_due_date)


@_reader
def _routed(numbers: Numbers) -> Shop:
    jobs, count = _sizes(numbers)
    machines = Numbering(numbers, count, usual=0)
    operations, releases = [], []
    for job in range(jobs):
        numbers.row(f"job {job + 1}", 2 * count + 3)
        pairs = [(numbers.whole("a machine", -1, count), numbers.whole("a duration", -1)) for _ in range(count)]
        pairs = [pair for pair in pairs if pair != (-1, -1)]
        if not pairs or any(min(pair) < 0 for pair in pairs):
            numbers.fail(f"job {job + 1} needs one operation or more, and only the pair -1 -1 may be negative")
        route = [Operation(((machines.note("a machine", machine), duration),)) for machine, duration in pairs]
        date, release, weight = numbers.whole("a due date"), numbers.whole("a release date"), numbers.cost("a weight")
        operations.append([*route[:-1], route[-1]._replace(due=Due(date, weight, weight))])
        releases.append(release)
    shop = from_zero(operations, machines)
    shop.releases = releases
    return shop


def _opl_fields(path: FilePath, text: str) -> dict[str, Numbers]:
    text = re.sub(r"/\*.*?\*/|(//|#)[^\n]*", lambda comment: "\n" * comment[0].count("\n"), text, flags=re.S)
    fields, line, position = {}, 1, 0
    for match in re.finditer(r"\b(\w+)\s*=([^;=]*);", text):
        line, position = line + text.count("\n", position, match.start(2)), match.start(2)
        if match[1] in fields and match[1] in _OPL_FIELDS:
            raise InputError(path, line, f"`{match[1]}` is given twice: keep one instance in the file")
        spaced = match[1] == "w" and re.search(r",\s", match[2])  # then a comma between digits is a decimal one
        words = [
            re.findall(r"[^\s,\[\]]+(?:,\d+)?" if spaced else r"[^\s,\[\]]+", part) for part in match[2].split("\n")
        ]
        fields[match[1]] = Numbers(path, [Row(line + k, row) for k, row in enumerate(words) if row], titled=False)
        fields[match[1]].line = line
    for name in _OPL_FIELDS:
        if name not in fields:
            raise InputError(path, text.rstrip().count("\n") + 1, f"`{name} = ...;` is missing, or is cut short")
    return fields


def earliness_tardiness(path: FilePath, instance: int | None) -> Shop:
    text = read_text(path)
    if not re.search(r"\bn\s*=\s*\S+\s*;", text):
        return _routed(path, instance)
    pick(path, 1, instance)
    fields = _opl_fields(path, text)
    jobs, machines = fields["n"].count("jobs"), fields["m"].count("machines")
    shop = _in_machine_order(
        machines, [[fields["pt"].whole("a duration") for _ in range(machines)] for _ in range(jobs)]
    )
    shop.releases = [fields["rd"].whole("a release date") for _ in range(jobs)]
    for job in shop.jobs:
        weight = fields["w"].cost("a weight")
        job[-1] = job[-1]._replace(due=Due(fields["dd"].whole("a due date"), weight, weight))
    for name in _OPL_FIELDS:
        fields[name].end()
    fields["w"].warn_of_doubts()
    return shop
