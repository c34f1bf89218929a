"""What the package costs before a solver starts: its import, lowering, and default preprocessing."""

import importlib
import json
import runpy
import statistics
import sys
import time
from pathlib import Path

from bench import instances
from bench.data import ROOT, instance
from bench.runner import main
from bench.tables import group, markdown

PREPROCESSED = [
    "jobshop/standard/ft10.txt", "jobshop/standard/la21.txt", "flexible-jobshop/01a.fjs", "rcpsp/j12011_1.sm",
    "rcpsp-multimode/j3037_1.mm", "jit-jobshop/tight-equal/test1_20x10.txt", "weighted-completion seed=1 jobs=70",
    "jobshop/standard/ta71.txt",
]  # fmt: skip


def cases(quick):
    return [
        {"step": "import pycsp3_scheduling after pycsp3"},
        *({"step": "build and export ta71", "how": how} for how in ("classical", "scheduling")),
        {"step": "start ACE on a trivial file"},
        *({"step": "a 20×20 job shop with a limit of 3 s", "how": solver} for solver in ("ace", "choco", "cosoco")),
        *({"step": "preprocess", "how": file} for file in PREPROCESSED[: 1 if quick else None]),
    ]


def _export(formulation):
    rows = [list(map(int, line.split())) for line in instance("jobshop/standard/ta71.txt").read_text().splitlines()[1:]]
    jobs = [{"durations": row[1::2], "resources": row[::2], "releaseDate": 0, "dueDate": -1} for row in rows if row]
    Path("ta71.json").write_text(json.dumps({"jobs": jobs}))
    sys.argv = [str(ROOT / "models" / "job-shop" / f"{formulation}.py"), "-data=ta71.json"]
    importlib.import_module("pycsp3_scheduling" if formulation == "scheduling" else "pycsp3")
    began, names = time.monotonic(), runpy.run_path(sys.argv[0])
    names["export"]("model.xml", preprocess="off") if formulation == "scheduling" else names["compile"]("model.xml")
    return time.monotonic() - began


def measure(step, repetition, how=None):
    if step.startswith("build"):
        return {"seconds": _export(how)}
    import pycsp3  # noqa: F401

    began = time.monotonic()
    import pycsp3_scheduling as scheduling

    if step == "preprocess":
        instances.declare(how)
        return {"seconds": scheduling.preprocess(seed=repetition).seconds}
    if step.startswith("a 20"):
        instances.declare("jobshop seed=1 jobs=20 machines=20")
        scheduling.solve(search="solver", solver=how, time_limit=3)
        return {"seconds": scheduling.last_result().seconds}
    if step.startswith("start"):
        scheduling.IntervalVar(size=1)
        for _ in range(2):  # the first run may have to prepare Java's class archive
            began = time.monotonic()
            scheduling.solve(search="solver", preprocess="off")
    return {"seconds": time.monotonic() - began}


def report(rows):
    table = [
        [
            f"{step}: {how}" if how else step,
            *(statistics.median(run[name] for run in runs) for name in ("seconds", "peak_mb")),
        ]
        for (step, how), runs in group(rows, "step", "how").items()
    ]
    return markdown(["step", "seconds", "peak MB"], table)


if __name__ == "__main__":
    main(cases, measure, report, repetitions=9)
