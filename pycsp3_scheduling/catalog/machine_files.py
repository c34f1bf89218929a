"""Readers of the problems on one machine."""

from __future__ import annotations

from fractions import Fraction

from ..problem.files import FilePath
from .collection import pick, read_one
from .data import Due, Job, Plane
from .text import Numbers, rows_of


def _count(numbers: Numbers, what: str) -> int:
    numbers.row(f"the number of {what}", 1)
    return numbers.count(what)


def common_due_date(path: FilePath, instance: int | None) -> list[Job]:
    numbers, instances = Numbers(path, rows_of(path)), []
    for _ in range(_count(numbers, "instances")):
        jobs = []
        numbers.skip_prose()
        for job in range(_count(numbers, "jobs")):
            numbers.row(f"job {job + 1}", 3)
            size = numbers.whole("a duration")
            jobs.append(Job(0, size, numbers.cost("a cost of earliness"), numbers.cost("a cost of tardiness")))
        instances.append(jobs)
    numbers.skip_prose()
    numbers.end()
    numbers.warn_of_doubts()
    return instances[pick(path, len(instances), instance)]


def weighted_completion(path: FilePath, instance: int | None) -> list[Job]:
    return read_one(path, instance, _weighted_jobs)


def _weighted_jobs(numbers: Numbers) -> list[Job]:
    jobs = []
    for job in range(_count(numbers, "jobs")):
        numbers.row(f"job {job + 1}", 3)
        jobs.append(
            Job(numbers.whole("a release date"), numbers.whole("a size"), Fraction(0), numbers.cost("a weight"))
        )
    return jobs


def aircraft_landing(path: FilePath, instance: int | None) -> list[Plane]:
    return read_one(path, instance, _planes)


def _planes(numbers: Numbers) -> list[Plane]:
    planes = []
    numbers.row("the header (planes, freeze time)", 2)
    count = numbers.count("planes")
    numbers.whole("the freeze time")
    for plane in range(count):
        numbers.whole(f"the appearance of plane {plane + 1}")
        earliest, target = numbers.whole("an earliest time"), numbers.whole("a target time")
        latest = numbers.whole("a latest time", earliest)
        due = Due(target, numbers.cost("a cost of earliness"), numbers.cost("a cost of tardiness"))
        planes.append(Plane(earliest, latest, due, tuple(numbers.whole("a separation") for _ in range(count))))
        numbers.end_of_line(f"the separations of plane {plane + 1}")
    return planes
