"""Two filters against the plain algorithms that their papers compare with, all compiled."""

import random
import timeit

from bench.runner import main
from bench.tables import geomean, group, markdown


def cases(_):
    return [{"kernel": "input-or-output", "n": n} for n in (30, 100)] + [{"kernel": "COMPLETION", "n": 50}]


def _input_or_output(n, rng):
    """Windows around a schedule that exists."""
    from pycsp3_scheduling.filters.input_or_output import InputOrOutput
    from pycsp3_scheduling.filters.tasks import Tasks

    tasks, now = Tasks(n), 0
    for _ in range(n):
        now += (size := rng.randint(1, 100))
        tasks.add(now - size - rng.randint(0, 15 * n), now + rng.randint(0, 15 * n), size, 1)
    tasks.sure = n
    tasks.sort()
    test = InputOrOutput(tasks, n)
    return test.find_naively, test.find


def _completion(n, rng):
    """All the starts of one job, on the paper's generator with R = 1."""
    from pycsp3_scheduling.filters.arrays import ints
    from pycsp3_scheduling.filters.completion import Completion

    jobs = [(rng.randint(0, 50 * n), rng.randint(1, 100), rng.randint(1, 10)) for _ in range(n)]
    releases, sizes, weights = zip(*sorted(jobs, key=lambda job: -job[2] / job[1]), strict=True)
    kernel = Completion(
        n, ints(releases), ints(sizes), ints([w * 2**20 // p for w, p in zip(weights, sizes, strict=True)])
    )
    job, last, limit = n // 2, max(releases) + sum(sizes), kernel.bound(-1, 0) * 21 // 20
    return (
        lambda: [kernel.bound(job, start) for start in range(releases[job], last + 1)],
        lambda: kernel.filter(job, releases[job], last, 2**21 * weights[job], limit),
    )


def measure(kernel, n, repetition):
    plain, ours = (_completion if kernel == "COMPLETION" else _input_or_output)(n, random.Random(repetition))
    return {
        name: min(timeit.repeat(call, number=3, repeat=10)) / 3 for name, call in (("plain", plain), ("ours", ours))
    }


def report(rows):
    table = []
    for (kernel, n), runs in group(rows, "kernel", "n").items():
        plain, ours = (1000 * geomean(run[name] for run in runs) for name in ("plain", "ours"))
        table.append([kernel, n, f"{plain:.3f}", f"{ours:.3f}", plain / ours])
    return markdown(["filter", "tasks", "plain, ms", "ours, ms", "times faster"], table)


if __name__ == "__main__":
    main(cases, measure, report, repetitions=5)
