"""Readers of the shop problems."""

from __future__ import annotations

import re
from collections.abc import Callable

from ..problem.files import FilePath, InputError, read_text
from .data import Due, Operation, Shop
from .text import LARGEST, Numbers, Row, pick, rows_of


def _sizes(numbers: Numbers) -> tuple[int, int]:
    jobs, machines = numbers.count("jobs"), numbers.count("machines")
    numbers.end_of_line("the numbers of jobs and machines")
    return jobs, machines


def _operation(numbers: Numbers, job: int, machines: int, first: int = 0) -> tuple[int, int]:
    machine = numbers.whole(f"a machine of job {job + 1}", first, machines - 1 + first)
    return machine - first, numbers.whole(f"a duration of job {job + 1}")


def _table(
    numbers: Numbers, what: str, rows: int, columns: int, least: int = 0, most: int = LARGEST
) -> list[list[int]]:
    table = []
    for k in range(rows):
        numbers.row(f"row {k + 1} of the {what}s", columns)
        table.append([numbers.whole(f"a {what}", least, most) for _ in range(columns)])
    return table


def _standard(numbers: Numbers, jobs: int, machines: int) -> Shop:
    shop = Shop(machines, [])
    for job in range(jobs):
        numbers.row(f"job {job + 1}", 2 * machines)
        shop.jobs.append([Operation((_operation(numbers, job, machines),)) for _ in range(machines)])
    return shop


def _is_standard(numbers: Numbers, machines: int, jobs: int, other_rows: int, other_width: int) -> bool:
    rows = numbers.rows_left
    if other_width == 2 * machines and len(rows) in {jobs: 0, other_rows: 0}:
        return len(rows) == jobs
    return not rows or abs(len(rows[0].words) - 2 * machines) <= abs(len(rows[0].words) - other_width)


def _instance(path: FilePath, instance: int | None) -> tuple[Numbers, bool]:
    """The numbers of one instance, and whether it has Taillard's captions, which come with seeds and bounds."""
    rows = rows_of(path)
    heads = [k for k, row in enumerate(rows) if re.search(r"(nb|number) of jobs.*seed", " ".join(row.words), re.I)]
    if not heads:
        pick(path, 1, instance)
        return Numbers(path, rows), False
    k = pick(path, len(heads), instance)
    own = rows[heads[k] + 1 : [*heads, len(rows)][k + 1]]
    kept = [row for row in own if not re.fullmatch(r"(processing )?times ?:?|machines ?:?", " ".join(row.words), re.I)]
    return Numbers(path, kept, titled=False), True


def _header(numbers: Numbers, captioned: bool) -> tuple[int, int]:
    if not captioned:
        return _sizes(numbers)
    sizes = numbers.count("jobs"), numbers.count("machines")
    numbers.skip_line()
    return sizes


def jobshop(path: FilePath, instance: int | None) -> Shop:
    numbers, captioned = _instance(path, instance)
    jobs, machines = _header(numbers, captioned)
    if not captioned and _is_standard(numbers, machines, jobs, 2 * jobs, machines):
        shop = _standard(numbers, jobs, machines)
    else:
        durations = _table(numbers, "duration", jobs, machines)
        routes = _table(numbers, "machine", jobs, machines, 1, machines)
        rows = (zip(route, row, strict=True) for route, row in zip(routes, durations, strict=True))
        shop = Shop(machines, [[Operation(((machine - 1, duration),)) for machine, duration in row] for row in rows])
    numbers.end()
    return shop


def _by_machine(machines: int, durations: list[list[int]]) -> Shop:
    return Shop(machines, [[Operation((option,)) for option in enumerate(row)] for row in durations])


def flowshop(path: FilePath, instance: int | None) -> Shop:
    numbers, captioned = _instance(path, instance)
    jobs, machines = _header(numbers, captioned)
    if not captioned and _is_standard(numbers, machines, jobs, machines, jobs):
        lines, shop = [row.line for row in numbers.rows_left], _standard(numbers, jobs, machines)
        routes = [[operation.options[0][0] for operation in job] for job in shop.jobs]
        for job, route in enumerate(routes):
            if route != routes[0] or len(dict.fromkeys(route)) < machines:
                numbers.fail("in a flow shop all jobs visit each machine once, in one order; try jobshop", lines[job])
    else:
        shop = _by_machine(
            machines, [list(job) for job in zip(*_table(numbers, "duration", machines, jobs), strict=True)]
        )
    numbers.end()
    return shop


def _single(read: Callable[[Numbers], Shop]) -> Callable[[FilePath, int | None], Shop]:
    def reader(path: FilePath, instance: int | None) -> Shop:
        pick(path, 1, instance)
        numbers = Numbers(path, rows_of(path))
        shop = read(numbers)
        numbers.end()
        return shop

    return reader


@_single
def openshop(numbers: Numbers) -> Shop:
    jobs, machines = _sizes(numbers)
    return _by_machine(machines, _table(numbers, "duration", jobs, machines))


@_single
def flexible(numbers: Numbers) -> Shop:
    jobs, machines = numbers.count("jobs"), numbers.count("machines")
    if numbers.rows_left and numbers.rows_left[0].line == numbers.line:
        numbers.decimal("the mean number of choices")
    numbers.end_of_line("the header")
    shop = Shop(machines, [])
    for job in range(jobs):
        shop.jobs.append([])
        for _ in range(numbers.count(f"operations of job {job + 1}")):
            choices = numbers.whole(f"the number of machines for an operation of job {job + 1}", 1, machines)
            shop.jobs[-1].append(Operation(tuple(_operation(numbers, job, machines, 1) for _ in range(choices))))
        numbers.end_of_line(f"job {job + 1}")
    return shop


@_single
def with_setups(numbers: Numbers) -> Shop:
    numbers.row("the header (machines, jobs, families)", 3)
    machines, jobs, families = numbers.count("machines"), numbers.count("jobs"), numbers.count("families")
    shop = Shop(machines, [])
    for job in range(jobs):
        shop.jobs.append([])
        for _ in range(numbers.count(f"operations of job {job + 1}")):
            duration, machine = numbers.whole("a duration"), numbers.whole("a machine", 1, machines)
            shop.jobs[-1].append(
                Operation(((machine - 1, duration),), None, numbers.whole("a family", 1, families) - 1)
            )
        numbers.end_of_line(f"job {job + 1}")
    shop.first_setups, *shop.setups = _table(numbers, "setup time", families + 1, families)
    serial = 0
    for operations in shop.jobs if numbers.left else ():  # these lines only repeat the order within each job
        for k in range(len(operations)):
            serial, followed = serial + 1, int(k + 1 < len(operations))
            for _ in range(numbers.whole("the number of successors", followed, followed)):
                numbers.whole("the successor, which is the job's next operation,", serial + 1, serial + 1)
    return shop


@_single
def just_in_time(numbers: Numbers) -> Shop:
    jobs, machines = _sizes(numbers)
    shop = Shop(machines, [])
    for job in range(jobs):
        numbers.row(f"job {job + 1}", 5 * machines)
        shop.jobs.append([])
        for _ in range(machines):
            option, date = _operation(numbers, job, machines), numbers.whole("a due date")
            due = Due(date, numbers.decimal("a cost of earliness"), numbers.decimal("a cost of tardiness"))
            shop.jobs[-1].append(Operation((option,), due))
    return shop


@_single
def _routed(numbers: Numbers) -> Shop:
    jobs, machines = _sizes(numbers)
    shop, releases = Shop(machines, []), []
    for job in range(jobs):
        numbers.row(f"job {job + 1}", 2 * machines + 3)
        pairs = [
            (numbers.whole("a machine", -1, machines - 1), numbers.whole("a duration", -1)) for _ in range(machines)
        ]
        route = [Operation((pair,)) for pair in pairs if pair != (-1, -1)]
        if not route or any(min(operation.options[0]) < 0 for operation in route):
            numbers.fail(f"job {job + 1} needs one operation or more, and only the pair -1 -1 may be negative")
        date, release, weight = (
            numbers.whole("a due date"),
            numbers.whole("a release date"),
            numbers.decimal("a weight"),
        )
        shop.jobs.append([*route[:-1], route[-1]._replace(due=Due(date, weight, weight))])
        releases.append(release)
    shop.releases = releases
    return shop


def _opl_fields(path: FilePath, text: str) -> dict[str, Numbers]:
    text = re.sub(r"/\*.*?\*/|(//|#)[^\n]*", lambda comment: "\n" * comment[0].count("\n"), text, flags=re.S)
    fields, line, position = {}, 1, 0
    for match in re.finditer(r"\b(\w+)\s*=([^;=]*);", text):
        line, position = line + text.count("\n", position, match.start(2)), match.start(2)
        spaced = match[1] == "w" and re.search(r",\s", match[2])  # then a comma between digits is a decimal one
        words = [
            re.findall(r"[^\s,\[\]]+(?:,\d+)?" if spaced else r"[^\s,\[\]]+", part) for part in match[2].split("\n")
        ]
        fields[match[1]] = Numbers(path, [Row(line + k, row) for k, row in enumerate(words) if row], titled=False)
        fields[match[1]].line = line
    for name in ("n", "m", "rd", "dd", "w", "pt"):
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
    shop = _by_machine(machines, [[fields["pt"].whole("a duration") for _ in range(machines)] for _ in range(jobs)])
    shop.releases = [fields["rd"].whole("a release date") for _ in range(jobs)]
    for job in shop.jobs:
        weight = fields["w"].decimal("a weight")
        job[-1] = job[-1]._replace(due=Due(fields["dd"].whole("a due date"), weight, weight))
    for name in ("n", "m", "rd", "dd", "w", "pt"):
        fields[name].end()
    return shop
