"""Readers for the public formats of the rich models. Whatever a file does, they number everything from 0."""

import json
import re
import sys
from itertools import pairwise
from math import isqrt
from pathlib import Path
from types import SimpleNamespace as Record

MADE_UP = Path(__file__).parents[2] / "instances" / "rich"


def chosen_file(default):
    """The file named on the command line, or else a made-up one."""
    named = [word for word in sys.argv[1:] if not word.startswith("-")]
    return Path(named[0]) if named else MADE_UP / default


def _text(path):
    text = Path(path).read_text(encoding="utf-8-sig")
    if not text.strip():
        raise ValueError(f"{path} is empty")
    return text


class _Numbers:
    """The whole numbers of a file, in turn. Lines that begin with # are comments."""

    def __init__(self, path):
        self.path = path
        lines = [line for line in _text(path).splitlines() if not line.lstrip().startswith("#")]
        self.words = iter(" ".join(lines).split())

    def one(self):
        word = next(self.words, None)
        if word is None:
            raise ValueError(f"{self.path} ends too soon")
        return int(word)

    def row(self, length):
        return [self.one() for _ in range(length)]

    def matrix(self, rows, columns):
        return [self.row(columns) for _ in range(rows)]

    def end(self):
        if next(self.words, None) is not None:
            raise ValueError(f"{self.path} goes on after the instance")


def _dzn(path):
    """The assignments of a MiniZinc data file. Sets become lists, and matrices lists of rows."""
    statements = re.sub(r"%.*", "", _text(path)).split(";")
    pairs = [statement.split("=", 1) for statement in statements if statement.strip()]
    return Record(**{name.strip(): _dzn_value("".join(value.split())) for name, value in pairs})


def _dzn_value(text):
    if text.startswith("[|"):
        return [_dzn_value(f"[{row}]") for row in text[2:-2].split("|")]
    if shaped := re.fullmatch(r"array2d\(1\.\.\d+,1\.\.(\d+),(.*)\)", text):
        width, cells = int(shaped[1]), _dzn_value(shaped[2])
        return [cells[k : k + width] for k in range(0, len(cells), width)]
    return json.loads(text.replace("{", "[").replace("}", "]").replace(",]", "]"))


def oven(path):
    file = _dzn(path)
    ovens = []
    for capacity, state, opens, closes in zip(file.max_cap, file.initState, file.m_a_s, file.m_a_e, strict=True):
        shifts = sorted((u, v) for u, v in zip(opens, closes, strict=True) if u < v)
        breaks = [(u, v) for (_, u), (v, _) in pairwise([(0, 0), *shifts, (file.l + 1, None)]) if u < v]
        ovens.append(Record(capacity=capacity, first_attribute=state - 1, shifts=shifts, breaks=breaks))
    jobs = [
        Record(
            ovens=sorted(m - 1 for m in file.eligible_machine[j]),
            release=file.earliest_start[j],
            due=file.latest_end[j],
            lengths=(file.min_time[j], file.max_time[j]),
            size=file.size[j],
            attribute=file.attribute[j] - 1,
        )
        for j in range(file.n)
    ]
    return Record(
        ovens=ovens,
        jobs=jobs,
        horizon=file.l,
        setup_times=file.setup_times[: file.a],
        setup_costs=file.setup_costs[: file.a],
        runtime_weight=file.mult_factor_total_runtime,
        late_weight=file.mult_factor_finished_toolate,
        setup_weight=file.mult_factor_total_setupcosts,
    )


def aircraft_disassembly(path):
    """Each of an operation's `needs` has a `quantity`, and the technicians who are `able` to meet it."""
    file = json.loads(_text(path), object_hook=lambda fields: Record(**fields))
    for operation in file.operations:
        operation.needs = [
            Record(quantity=need.quantity, able=[one.id for one in file.resources if one.category in need.category])
            for need in operation.resources
        ]
    return Record(
        operations=file.operations,
        locations=file.locations,
        absences=[[(away.start, away.end) for away in one.unavailable] for one in file.resources],
        balances=[("FWD", "AFT", file.balanceAF), ("RH", "LH", file.balanceLR)],
        horizon=file.maxTime,
    )


def multi_skill(path):
    file = _dzn(path)
    return Record(
        durations=file.dur,
        needs=file.sreq,
        workers=file.nResources,
        masters=[[w for w, skills in enumerate(file.mastery) if skills[s]] for s in range(file.nSkills)],
        precedences=[(a - 1, b - 1) for a, b in zip(file.pred, file.succ, strict=True)],
    )


def flexible_jobshop_workers(path):
    """A job is a list of operations, and an operation a dict from (machine, worker) to duration."""
    numbers = _Numbers(path)
    count, machines, workers = numbers.row(3)

    def operation():
        durations = {}
        for _ in range(numbers.one()):
            machine = numbers.one()
            for worker, duration in numbers.matrix(numbers.one(), 2):
                durations[machine - 1, worker - 1] = duration
        return durations

    jobs = [[operation() for _ in range(numbers.one())] for _ in range(count)]
    numbers.end()
    return Record(jobs=jobs, machines=machines, workers=workers)


def jobshop(path):
    """A job is a line of (machine, duration) pairs, which `-1 -1` may close."""
    (count, machines), *lines = ([*map(int, line.split())] for line in _text(path).splitlines() if line.strip())
    jobs = [[(m, duration) for m, duration in zip(line[::2], line[1::2], strict=True) if m >= 0] for line in lines]
    if len(jobs) != count:
        raise ValueError(f"{path} announces {count} jobs, and has {len(jobs)}")
    return Record(jobs=jobs, machines=machines)


def rcpsp_stocks(path):
    """Activities of duration 0 take and give nothing, whatever the file says."""
    numbers = _Numbers(path)
    count, resources, stocks = numbers.row(3)
    project = Record(capacities=numbers.row(resources), stocks=numbers.row(stocks), activities=[])
    for _ in range(count):
        duration, demands, flows = numbers.one(), numbers.row(resources), numbers.matrix(stocks, 2)
        takes, gives = zip(*flows, strict=True) if duration and stocks else ([0] * stocks, [0] * stocks)
        successors = [k - 1 for k in numbers.row(numbers.one())]
        activity = Record(duration=duration, demands=demands, takes=takes, gives=gives, successors=successors)
        project.activities.append(activity)
    numbers.end()
    return project


def rcpsp_et(path):
    file = _dzn(path)
    activities = [
        Record(
            duration=file.d[i],
            demands=[row[i] for row in file.rr],
            successors=[k - 1 for k in file.suc[i]],
            wished_start=wished,
            early=early,
            late=late,
        )
        for i, (wished, early, late) in enumerate(file.deadline)
    ]
    return Record(activities=activities, capacities=file.rc, last_start=file.t_max - 1)


def tardiness_setups(path):
    """`setups` has one more row than there are jobs: the last is for the job that comes first."""
    captions = "Process Times:(.*)Weights:(.*)Duedates:(.*)Setup Times:(.*)End Problem"
    sections = re.search(captions, _text(path), re.DOTALL)
    if not sections:
        raise ValueError(f"{path} lacks one of its captions")
    durations, weights, dues, triples = ([*map(int, section.split())] for section in sections.groups())
    setups = [[0] * len(durations) for _ in range(len(durations) + 1)]
    for before, after, time in zip(triples[::3], triples[1::3], triples[2::3], strict=True):
        setups[before][after] = time
    return Record(durations=durations, weights=weights, dues=dues, setups=setups)


def flowshop_setups(path):
    numbers = _Numbers(path)
    jobs, machines = numbers.row(2)
    durations = numbers.matrix(jobs, machines)
    setups = [numbers.matrix(jobs, jobs) for _ in range(machines)]
    numbers.end()
    return Record(durations=durations, setups=setups)


def tsptw(path):
    numbers = _Numbers(path)
    count = numbers.one()
    tour = Record(travel=numbers.matrix(count, count), windows=[tuple(pair) for pair in numbers.matrix(count, 2)])
    numbers.end()
    return tour


def vrptw(path):
    """Times and distances are in tenths. The first place is the depot."""
    lines = [line.split() for line in _text(path).splitlines()]
    (vehicles, capacity), *rows = ([*map(int, words)] for words in lines if len(words) > 1 and words[0].isdigit())
    places = [
        Record(x=x, y=y, demand=demand, window=(10 * ready, 10 * due), service=10 * service)
        for _, x, y, demand, ready, due, service in rows
    ]
    travel = [[isqrt(100 * ((a.x - b.x) ** 2 + (a.y - b.y) ** 2)) for b in places] for a in places]
    return Record(vehicles=vehicles, capacity=capacity, places=places, travel=travel)
