"""Readers of the problems on one machine."""

from __future__ import annotations

from fractions import Fraction

from ..problem.files import FilePath
from .data import Due, Job, Plane
from .text import Numbers, pick, rows_of


def _count(numbers: Numbers, what: str) -> int:
    numbers.row(f"the number of {what}", 1)
    return numbers.count(what)


def common_due_date(path: FilePath, instance: int | None) -> list[Job]:
    numbers, instances = Numbers(path, rows_of(path)), []
    for _ in range(_count(numbers, "instances")):
        jobs = []
        for job in range(_count(numbers, "jobs")):
            numbers.row(f"job {job + 1}", 3)
            size = numbers.whole("a duration")
            jobs.append(Job(0, size, numbers.decimal("a cost of earliness"), numbers.decimal("a cost of tardiness")))
        instances.append(jobs)
    numbers.end()
    return instances[pick(path, len(instances), instance)]


def weighted_completion(path: FilePath, instance: int | None) -> list[Job]:
    pick(path, 1, instance)
    numbers, jobs = Numbers(path, rows_of(path)), []
    for job in range(_count(numbers, "jobs")):
        numbers.row(f"job {job + 1}", 3)
        jobs.append(
            Job(numbers.whole("a release date"), numbers.whole("a size"), Fraction(0), numbers.decimal("a weight"))
        )
    numbers.end()
    return jobs


def aircraft_landing(path: FilePath, instance: int | None) -> list[Plane]:
    pick(path, 1, instance)
    numbers, planes = Numbers(path, rows_of(path)), []
    numbers.row("the header (planes, freeze time)", 2)
    count = numbers.count("planes")
    numbers.whole("the freeze time")
    for plane in range(count):
        numbers.whole(f"the appearance of plane {plane + 1}")
        earliest, target = numbers.whole("an earliest time"), numbers.whole("a target time")
        latest = numbers.whole("a latest time", earliest)
        due = Due(target, numbers.decimal("a cost of earliness"), numbers.decimal("a cost of tardiness"))
        planes.append(Plane(earliest, latest, due, tuple(numbers.whole("a separation") for _ in range(count))))
        numbers.end_of_line(f"the separations of plane {plane + 1}")
    numbers.end()
    return planes
