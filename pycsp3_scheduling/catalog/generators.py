"""Seeded generators. Each returns the text of a file, and all draw from Taillard's generator (1993)."""

from __future__ import annotations

from collections.abc import Iterable, Sequence

Table = list[Sequence[object]]


class Stream:
    """The same numbers on every machine and every Python."""

    def __init__(self, seed: int, *, scramble: bool = True) -> None:
        self.state = (seed - 1) % 2147483646 + 1
        for _ in range(8 * scramble):  # a small seed gives small first draws
            self.state = (self.state * self.state + 12345) % 2147483646 + 1

    def draw(self, low: int, high: int) -> int:
        self.state = self.state * 16807 % 2147483647
        return low + self.state * (high - low + 1) // 2147483647

    def shuffled(self, count: int) -> list[int]:
        order = list(range(count))
        for k in range(count):
            other = self.draw(k, count - 1)
            order[k], order[other] = order[other], order[k]
        return order

    def hundredths(self, low: int, high: int) -> str:
        return "{}.{:02}".format(*divmod(self.draw(low, high), 100))


def _text(rows: Iterable[Sequence[object]]) -> str:
    return "".join(" ".join(map(str, row)) + "\n" for row in rows)


def _flat(groups: Iterable[Iterable[object]]) -> list[object]:
    return [item for group in groups for item in group]


def jobshop(seed: int, jobs: int = 10, machines: int = 5, machine_seed: int = 0) -> str:
    """Taillard's: `seed` draws the times, and `machine_seed` the routes; by default it follows from `seed`."""
    times = Stream(seed, scramble=False)
    routes = Stream(machine_seed, scramble=False) if machine_seed else Stream(seed)
    rows = [_flat((machine, times.draw(1, 99)) for machine in routes.shuffled(machines)) for _ in range(jobs)]
    return _text([(jobs, machines), *rows])


def flowshop(seed: int, jobs: int = 10, machines: int = 5) -> str:
    """Taillard's."""
    times = Stream(seed, scramble=False)
    return _text([(jobs, machines), *([times.draw(1, 99) for _ in range(jobs)] for _ in range(machines))])


def openshop(seed: int, jobs: int = 5, machines: int = 5) -> str:
    times = Stream(seed)
    return _text([(jobs, machines), *([times.draw(1, 99) for _ in range(machines)] for _ in range(jobs))])


def flexible(seed: int, jobs: int = 10, machines: int = 5, choices: int = 3) -> str:
    stream, rows = Stream(seed), []
    for _ in range(jobs):
        row: list[object] = [machines]
        for _ in range(machines):
            options, base = sorted(stream.shuffled(machines)[: stream.draw(1, choices)]), stream.draw(2, 15)
            row += [len(options), *_flat((machine + 1, base + stream.draw(0, 5)) for machine in options)]
        rows.append(row)
    return _text([(jobs, machines), *rows])


def with_setups(seed: int, jobs: int = 10, machines: int = 5, families: int = 4) -> str:
    stream = Stream(seed)
    rows = [
        [machines, *_flat((stream.draw(1, 99), m + 1, job % families + 1) for m in stream.shuffled(machines))]
        for job in range(jobs)
    ]
    setups = [[stream.draw(10, 20) * (a != b) for b in range(families)] for a in range(-1, families)]
    return _text([(machines, jobs, families), *rows, *setups])


def just_in_time(seed: int, jobs: int = 10, machines: int = 5, slack: int = 0) -> str:
    """After Baptiste, Flamini and Sourd: due dates along a job are its durations apart, plus up to `slack`."""
    stream, rows = Stream(seed), []
    for _ in range(jobs):
        due = stream.draw(50, 50 + 10 * jobs)
        row: list[object] = []
        for machine in stream.shuffled(machines):
            due += (size := stream.draw(10, 50)) + stream.draw(0, slack)
            row += [machine, size, due, stream.hundredths(10, 100), stream.hundredths(10, 100)]
        rows.append(row)
    return _text([(jobs, machines), *rows])


def earliness_tardiness(seed: int, jobs: int = 15, machines: int = 4) -> str:
    stream, rows = Stream(seed), []
    for _ in range(jobs):
        sizes, release = [stream.draw(1, 30) for _ in range(machines)], stream.draw(0, 14 * jobs)
        due = release + sum(sizes) * stream.draw(100, 250) // 100
        rows.append([*_flat(enumerate(sizes)), due, release, stream.hundredths(100, 500)])
    return _text([(jobs, machines), *rows])


def common_due_date(seed: int, jobs: int = 20) -> str:
    """The ranges are those of Biskup and Feldmann."""
    stream = Stream(seed)
    return _text([(1,), (jobs,), *((stream.draw(1, 20), stream.draw(1, 10), stream.draw(1, 15)) for _ in range(jobs))])


def weighted_completion(seed: int, jobs: int = 20, release_range: float = 1.0) -> str:
    """That of Kovács and Beck: releases lie in 0..50.5 · jobs · release_range."""
    stream, last = Stream(seed), int(50.5 * jobs * release_range)
    return _text([(jobs,), *((stream.draw(0, last), stream.draw(1, 100), stream.draw(1, 10)) for _ in range(jobs))])


def aircraft_landing(seed: int, planes: int = 10) -> str:
    stream = Stream(seed)
    heavy = [stream.draw(0, 2) == 0 for _ in range(planes)]
    rows: Table = [(planes, 10)]
    for i in range(planes):
        target, cost = stream.draw(90, 90 + 9 * planes), "10.00" if heavy[i] else "30.00"
        rows.append((0, target - stream.draw(10, 40), target, target + 300 + 15 * planes, cost, cost))
        rows.append(
            [99999 if i == j else 15 if heavy[i] != other else 3 if other else 8 for j, other in enumerate(heavy)]
        )
    return _text(rows)


def _network(stream: Stream, activities: int) -> list[list[int]]:
    """The successors of a source, the activities and a sink, counted from 0."""
    successors: list[list[int]] = [[] for _ in range(activities + 2)]
    for a in range(1, activities + 1):
        near = max(0, a - 3 - activities // 4)
        for earlier in sorted({stream.draw(near, a - 1): None for _ in range(stream.draw(1, 2))}):
            successors[earlier].append(a)
    return [after or [activities + 1] for after in successors[:-1]] + [[]]


def _modes(stream: Stream, activities: int, resources: int, modes: int) -> list[list[list[int]]]:
    """A duration and the demands; the shorter modes ask for more."""
    dummy = [[0] * (resources + 1)]
    real = [
        [
            [size, *(stream.draw(0, 3) and stream.draw(1, 10 - 6 * m // modes) for _ in range(resources))]
            for m, size in enumerate(sorted(stream.draw(1, 10) for _ in range(modes)))
        ]
        for _ in range(activities)
    ]
    return [dummy, *real, dummy]


def rcpsp(seed: int, activities: int = 30, resources: int = 4) -> str:
    """In Patterson's layout."""
    stream = Stream(seed)
    pairs = zip(_network(stream, activities), _modes(stream, activities, resources, 1), strict=True)
    rows = [[*mode, len(after), *(b + 1 for b in after)] for after, (mode,) in pairs]
    return _text([(activities + 2, resources), [stream.draw(13, 20) for _ in range(resources)], *rows])


def multimode(seed: int, activities: int = 20, resources: int = 2, modes: int = 3) -> str:
    """In PSPLIB's layout, with as many budgets as renewable resources. The slowest modes fit the budgets."""
    stream = Stream(seed)
    network, options = _network(stream, activities), _modes(stream, activities, 2 * resources, modes)
    budgets = [sum(each[-1][1 + resources + r] for each in options) * 11 // 10 for r in range(resources)]
    rule: Table = [("*" * 40,)]
    names = [f"{kind} {r + 1}" for kind in "RN" for r in range(resources)]
    rows: Table = [("jobs (incl. supersource/sink ):", activities + 2), ("- renewable :", resources, "R")]
    rows += [("- nonrenewable :", resources, "N"), ("- doubly constrained : 0 D",), *rule]
    rows += [("PRECEDENCE RELATIONS:",), ("jobnr. #modes #successors successors",)]
    rows += [(a + 1, len(options[a]), len(after), *(b + 1 for b in after)) for a, after in enumerate(network)]
    rows += [*rule, ("REQUESTS/DURATIONS:",), ("jobnr. mode duration", *names)]
    rows += [("" if m else a + 1, m + 1, *mode) for a, each in enumerate(options) for m, mode in enumerate(each)]
    rows += [*rule, ("RESOURCEAVAILABILITIES:",), names, [*(stream.draw(12, 18) for _ in budgets), *budgets], *rule]
    return _text(rows)


def with_lags(seed: int, activities: int = 20, resources: int = 3) -> str:
    """In ProGen/max's layout. Some successors must start within a maximum delay, so some instances have no schedule."""
    stream = Stream(seed)
    network, modes = _network(stream, activities), _modes(stream, activities, resources, 1)
    lags: list[dict[int, int]] = [dict.fromkeys(after, modes[a][0][0]) for a, after in enumerate(network)]
    for a, after in enumerate(network):
        if a and after and after[0] <= activities:
            lags[after[0]].update({a: -stream.draw(15, 40)} if stream.draw(0, 3) == 0 else {})
    links = [(a, 1, len(own), *own, *(f"[{lag}]" for lag in own.values())) for a, own in enumerate(lags)]
    demands = [(a, 1, *mode) for a, (mode,) in enumerate(modes)]
    return _text([(activities, resources, 0, 0), *links, *demands, [stream.draw(13, 20) for _ in range(resources)]])
