"""Weighted completion time with releases, from the generator of Kovács and Beck: the share proved within 30 s."""

from bench import instances
from bench.runner import main
from bench.tables import group, markdown

RANGES = (0.2, 0.6, 1.0, 1.5, 2.0)


def cases(quick):
    sizes, seeds = ((30,), (1,)) if quick else ((20, 30, 40, 50, 70), (1, 2, 3, 4))
    return [{"jobs": n, "spread": spread, "seed": seed} for n in sizes for spread in RANGES for seed in seeds]


def measure(jobs, spread, seed, repetition):
    from pycsp3_scheduling import last_result, solve

    instances.declare(f"weighted-completion seed={seed} jobs={jobs} release_range={spread}")
    return {"proved": solve(time_limit=30, seed=repetition).name == "OPTIMUM", "seconds": last_result().seconds}


def report(rows):
    table = []
    for jobs, own in group(rows, "jobs").items():
        shares = [f"{sum(row['proved'] for row in runs)}/{len(runs)}" for runs in (*group(own, "spread").values(), own)]
        table.append([jobs, *shares, max(row["seconds"] for row in own)])
    return markdown(["jobs", *(f"R = {spread}" for spread in RANGES), "proved", "longest, s"], table)


if __name__ == "__main__":
    main(cases, measure, report)
