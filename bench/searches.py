"""Each special search alone against the general ones together, on instances of its own kind: 3 s on one core.

A special search is worth its code only while it wins here. `--only "search=tabu search"` runs one of them.
"""

import runpy
import sys

from bench import instances
from bench.data import ROOT, instance
from bench.runner import main
from bench.tables import geomean, group, markdown

GENERAL = ("lists", "orders", "lns", "clause learning")
SPECIAL = {
    "tabu search": [
        "jobshop/standard/abz7.txt", "jobshop/standard/ta51.txt",
        "flexible-jobshop/Mk10.fjs", "flexible-jobshop/01a.fjs",
    ],
    "annealing": [
        "jit-jobshop/loose-equal/test1_20x10.txt", "jit-jobshop/tight-tard/test1_15x5.txt",
        "jit-jobshop/tight-equal/test1_20x2.txt", "flowshop-et seed=2 jobs=30 machines=3",
    ],
    "covering": [f"pycsp3-json/busscheduling/{name}.json" for name in ("r1", "r2", "c1")],
}  # fmt: skip


def cases(quick):
    return [
        {"search": search, "file": file, "side": side, "limit": 1 if quick else 3}
        for search, files in SPECIAL.items()
        for file in files[: 1 if quick else None]
        for side in ("special", "general")
    ]


def _declare(file):
    if file.startswith("pycsp3-json/"):
        script = ROOT / "models" / file.split("/")[1] / "scheduling.py"
        sys.argv = [str(script), f"-data={instance(file)}"]  # PyCSP3 reads this as it is first imported
        runpy.run_path(str(script))
    else:
        instances.declare(file)


def measure(search, file, side, limit, repetition):
    _declare(file)
    from pycsp3_scheduling import last_result, solve
    from pycsp3_scheduling.search import registry
    from pycsp3_scheduling.search.searcher import Context
    from pycsp3_scheduling.search.tracker import Tracker

    by_name = {kind.name: kind for kind in registry.SEARCHES}
    registry.SEARCHES = tuple(by_name[name] for name in ([search] if side == "special" else GENERAL))
    status = solve(time_limit=limit, seed=repetition)
    if side == "special" and not by_name[search].serves(Context(Tracker(last_result().report.problem))):
        raise ValueError(f"{search} does not serve {file}")
    return {"cost": last_result().objective, "proved": status.name == "OPTIMUM"}


def _shown(run):
    return None if run["cost"] is None else f"{run['cost']}{', proved' if run['proved'] else ''}"


def report(rows):
    table = []
    for search, own in group(rows, "search").items():
        ratios = []
        for (file, _), runs in group(own, "file", "repetition").items():
            sides = {run["side"]: run for run in runs}
            if len(sides) == 2:
                special, general = sides["special"], sides["general"]
                ratio = special["cost"] / general["cost"] if special["cost"] and general["cost"] else None
                ratios.append(ratio)
                table.append([search, file, _shown(special), _shown(general), ratio and f"{ratio:.3f}"])
        mean = geomean(filter(None, ratios))
        table.append([f"**{search}**", "geometric mean", "", "", mean and f"**{mean:.3f}**"])
    return markdown(["search", "instance", "alone", "the general searches", "ratio"], table)


if __name__ == "__main__":
    main(cases, measure, report)
