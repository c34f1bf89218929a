"""`search="solver"` against a hand-written PyCSP3 model: the same solver, ACE, and the same 10 s for everything.

The best known value of a generated instance is the optimum that our branch and bound proves afterwards.
"""

import statistics
import time

from bench import flat, instances, peer_models
from bench.data import best_known, just_in_time_costs
from bench.runner import main
from bench.tables import group, markdown

FILES = [
    *(f"jobshop/standard/{name}.txt" for name in ("ft10", "ft20", "la21", "abz7", "ta01", "ta51")),
    *(f"flexible-jobshop/{name}.fjs" for name in ("Mk01", "Mk04", "Mk10", "la16_rdata", "mt10c1")),
    *(f"rcpsp/{name}.sm" for name in ("j3013_1", "j3029_1", "j609_1", "j1201_2", "j12011_1")),
    *(f"rcpsp-multimode/{name}.mm" for name in ("j2010_1", "j2045_1", "j3010_1", "j3037_1")),
    *(f"jit-jobshop/tight-equal/test1_{size}.txt" for size in ("10x2", "10x5", "20x10")),
    *(f"jit-jobshop/loose-tard/test1_{size}.txt" for size in ("10x10", "15x5", "20x2")),
    *(f"weighted-completion seed=1 jobs={n} release_range={spread}" for n in (20, 40) for spread in (0.2, 1.0)),
]


def cases(quick):
    sides = ("hand-written", "ours")
    return [
        {"file": file, "by": by, "limit": 3 if quick else 10, "workers": 2}
        for file in FILES[:: 6 if quick else 1]
        for by in sides
    ]


def measure(file, by, limit, workers, repetition):
    """`workers` only reserves cores: Java compiles on the second."""
    import pycsp3

    from pycsp3_scheduling import last_result, solve, solvers

    began = time.monotonic()
    if by == "hand-written":
        data, costs = flat.read(file), []
        peer_models.pycsp3_model(data)
        pycsp3.compile("model.xml")
        left = limit - (time.monotonic() - began)
        answer = solvers.run("ace", "model.xml", seconds=left, seed=repetition, improved=costs.append)
        return {"cost": costs[-1] / data.scale if costs else None, "status": answer.status}
    model = instances.declare(file)
    status = solve(search="solver", time_limit=limit - (time.monotonic() - began), seed=repetition)
    found = {"cost": model.in_file_units(last_result().objective), "status": status.name}
    if "/" not in file:
        solve(search="bb")
    return found | {"best": best_known(file).upper if "/" in file else last_result().objective}


def _best(file, stored):
    """best-known.csv, from which a run stores its value, lacks the just-in-time costs of 2026."""
    recent = just_in_time_costs()["2026"]
    return min(stored, recent.get(file.removeprefix("jit-jobshop/"), stored))


def report(rows):
    table = []
    for (file, _), runs in group(rows, "file", "repetition").items():
        if len(runs) == 2:
            theirs, ours = runs
            best = _best(file, ours["best"])
            gaps = [run["cost"] and 100 * (run["cost"] / best - 1) for run in runs]
            shown = [
                run["cost"] and f"{run['cost']:g}{' proved' * (run['status'] == 'OPTIMUM')}" for run in (theirs, ours)
            ]
            table.append([file, best, *shown, *gaps])
    both = [row for row in table if row[4] is not None]
    means = [statistics.mean(row[k] for row in both) for k in (4, 5)]
    medians = [statistics.median(row[k] for row in both) for k in (4, 5)]
    return "\n\n".join([
        markdown(["instance", "best known", "hand-written", "ours", "its gap, %", "our gap, %"], table),
        f"Mean gap where both have a schedule: {means[0]:.2f} % against our {means[1]:.2f} %. "
        f"Median: {medians[0]:.2f} % against {medians[1]:.2f} %. "
        f"Ours is better on {sum(row[4] is None or row[5] < row[4] - 1e-9 for row in table)} of {len(table)}, "
        f"and worse on {sum(row[5] > row[4] + 1e-9 for row in both)}.",
    ])  # fmt: skip


if __name__ == "__main__":
    main(cases, measure, report)
