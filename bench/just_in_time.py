"""The 36 just-in-time job shops against their published values, and proofs of the four smallest.

A schedule that beats a published value is kept in bench/records; `python -m bench.records` verifies those.
"""

import csv
import statistics

from bench import instances, records
from bench.data import instance
from bench.runner import main
from bench.tables import markdown


def published():
    with instance("jit-jobshop/published-bounds.csv").open(newline="") as stream:
        return {row["file"]: float(row["best_upper"]) for row in csv.DictReader(stream)}


def cases(quick):
    files = list(published())
    proofs = [{"file": file, "limit": 60} for file in files if "10x2" in file and not quick]
    return [{"file": file, "limit": 3 if quick else 30} for file in files[:: 4 if quick else 1]] + proofs


def measure(file, limit, repetition):
    from pycsp3_scheduling import last_result, solve

    model = instances.declare(f"jit-jobshop/{file}")
    status = solve(time_limit=limit, seed=repetition)
    result = last_result()
    cost = model.in_file_units(result.objective)
    if cost < published()[file]:
        records.keep(file, result.schedule, cost)
    return {"cost": cost, "status": status.name, "seconds": result.seconds}


def report(rows):
    best, timed = published(), [row for row in rows if row["limit"] != 60]
    gaps = [100 * (row["cost"] / best[row["file"]] - 1) for row in timed]
    table = [[row["file"], best[row["file"]], float(row["cost"]), gap] for row, gap in zip(timed, gaps, strict=True)]
    proofs = [[row["file"], row["status"], row["cost"], row["seconds"]] for row in rows if row["limit"] == 60]
    return "\n\n".join([
        markdown(["instance", "published", "ours", "difference, %"], table),
        f"Mean difference: {statistics.mean(gaps):+.2f} %. Equal or better on {sum(gap <= 0 for gap in gaps)} of "
        f"{len(gaps)}, and better on {sum(gap < 0 for gap in gaps)}. The longest run took "
        f"{max(row['seconds'] for row in timed):.2f} s.",
        markdown(["instance", "status within 60 s", "cost", "seconds"], proofs),
    ])  # fmt: skip


if __name__ == "__main__":
    main(cases, measure, report)
