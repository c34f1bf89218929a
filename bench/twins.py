"""The models that have a hand-written twin in plain PyCSP3, and how a run of one is compared with a run of the other.

A run is a dict of its `status`, its `seconds`, and its `trace`, which lists the seconds and the cost of each solution.
"""

import json
import math
import runpy
import statistics
import sys
import time
from pathlib import Path
from typing import NamedTuple

from bench import harder
from bench.data import ROOT, all_known, instance
from bench.tables import geomean

LIMIT = 10  # seconds for a run, from the start of its model
HARD = 3  # seconds. A twin that needs fewer spends most of them on starting Python and Java.
#: For each family an easy instance, and the hardest that is solved or else a generated one.
FAMILIES = {
    "aircraftlanding": ["airland02", "airland04"],
    "bacp": ["10", "01"],
    "busscheduling": ["r1", "c1"],
    "cyclicrcpsp": ["easy-2", "easy-4"],
    "echelonstock2": ["A01", "A04"],
    "flexiblejobshop": ["easy01", "med04"],
    "flexiblejobshopscen": ["dh-5-16-02", "dh-5-17"],
    "flow-shop": ["car7", "020-05-1"],
    "job-shop": ["la01", "015-15-1"],
    "lotsizing": ["pigment15a", "pigment30a"],
    "mrcpsp": ["j30-15-05", "generated"],
    "mspsp": ["easy-01", "hard-01"],
    "nursingworkload": ["2zones1", "3zones0"],
    "rcpsp": ["j030-09-01", "j120-01-02"],
    "rehearsal": ["rs", "generated"],
    "testscheduling": ["t020m10r03-1", "t050m10r03-1"],
    "ttpv": ["circ8bbal", "circ14anonbal"],
}
#: The smallest instance of each set of models/rich. The large job shops have no small one.
RICH_SETS = {
    "aircraft-disassembly": ["B737NG-600-01-Anon.json"],
    "blocking-jobshop": ["la01.txt"],
    "flexible-jobshop-workers": ["Fattahi16.fjs"],
    "flowshop-setups": ["sdst001-20x5.txt"],
    "multi-skill": ["inst_set1a_sf0.5_nc1.5_n20_m10_00.dzn"],
    "oven": ["osp001-n10-k2-a2.dzn"],
    "rcpsp-et": ["j30_27_5-wet.dzn"],
    "rcpsp-stocks": ["ConsProd_bl2004.rcp"],
    "tardiness-setups": ["wt_sds_1.instance"],
    "tsptw": ["rbg010a.tw"],
    "vrptw": ["C101-25"],
}
_SOLOMON_HEADER = 9  # lines before the depot


def data_file(family, name):
    """An instance that is generated or cut down is written to the current folder."""
    if family == "vrptw":  # Solomon's small instances are the first customers of his large ones
        whole, customers = name.split("-")
        lines = instance(f"rich/vrptw/{whole}.txt").read_text().splitlines()
        path = Path(f"{name}.txt").absolute()
        path.write_text("\n".join(lines[: _SOLOMON_HEADER + 1 + int(customers)]))
        return path
    if family in RICH_SETS:
        return instance(f"rich/{family}/{name}")
    if name != "generated":
        return instance(f"pycsp3-json/{family}/{name}.json")
    path = Path("generated.json").absolute()
    path.write_text(json.dumps(harder.generate(family)))
    return path


def state(family, data, hand_written):
    """States one of the two models, in a process that has not imported PyCSP3 yet."""
    if family in RICH_SETS:
        from bench import rich_sets

        stating = rich_sets.state_classical if hand_written else rich_sets.state
        stating(family, rich_sets.read(family, data))
    else:
        script = ROOT / "models" / family / ("classical.py" if hand_written else "scheduling.py")
        sys.argv = [str(script), f"-data={data}"]
        runpy.run_path(str(script), run_name="__main__")


def run_on_file(solver, path, spent, limit, seed):
    """The run of a solver that gets the file and the rest of the limit, after `spent` seconds went into the file."""
    from pycsp3_scheduling import solvers

    if spent >= limit:
        return {"status": "UNKNOWN", "trace": [], "seconds": limit}
    began, trace = time.monotonic() - spent, []

    def improved(cost):
        trace.append((round(time.monotonic() - began, 3), cost))

    try:
        status = solvers.run(solver, path, seconds=limit - spent, seed=seed, improved=improved).status
    except solvers.SolverError:
        return {"status": "ERROR", "trace": trace, "seconds": limit}
    seconds = round(time.monotonic() - began, 3) if status in ("OPTIMUM", "UNSAT") else limit
    return {"status": status, "trace": trace, "seconds": seconds}


def known_range(family, name):
    """The least and the greatest value that the optimum can have, by the published results."""
    if family in RICH_SETS:
        from bench.rich import known

        if row := known().get(f"{family}/{name}"):
            return int(row["lower"] or 0), int(row["upper"])
    for row in all_known():
        if row.file == f"pycsp3-json/{family}/{name}.json" and "with the" not in row.case:
            return row.lower or 0, math.inf if row.upper is None else row.upper
    return 0, math.inf


def is_proved(run):
    return run["status"] in ("OPTIMUM", "UNSAT")


def stopped_at(run, limit):
    """What the run would have been under a shorter limit."""
    if run["seconds"] <= limit:
        return run
    trace = [(seconds, cost) for seconds, cost in run["trace"] if seconds <= limit]
    return {"status": "SAT" if trace else "UNKNOWN", "trace": trace, "seconds": limit}


def final_cost(run):
    return run["trace"][-1][1] if run["trace"] else math.inf


def contradictions(family, name, runs):
    """The labels of the runs that the published results refute, or that another run of this instance does."""
    least, most = known_range(family, name)
    reached = min([most, *map(final_cost, runs.values())])
    return [
        label
        for label, run in runs.items()
        if final_cost(run) < least or (is_proved(run) and final_cost(run) > reached)
    ]


class Pair(NamedTuple):
    twin: dict
    ours: dict

    def times(self):
        """To the proof if either has one; else to the worse of the two final values."""
        if is_proved(self.twin) or is_proved(self.ours):
            return self.twin["seconds"], self.ours["seconds"]
        worse = max(map(final_cost, self))
        return tuple(next((t for t, cost in run["trace"] if cost <= worse), run["seconds"]) for run in self)

    def speedup(self):
        theirs, ours = self.times()
        return theirs / ours


def hard(pairs):
    return [pair for pair in pairs if pair.twin["seconds"] > HARD]


def mean_speedup(pairs):
    return geomean(pair.speedup() for pair in pairs)


def median_speedup(pairs):
    return statistics.median(pair.speedup() for pair in pairs) if pairs else None


OUTCOMES = ["runs", "proved", "twin proved", "no schedule", "twin has none", "better", "worse"]


def outcomes(pairs):
    return [
        len(pairs),
        sum(is_proved(pair.ours) for pair in pairs),
        sum(is_proved(pair.twin) for pair in pairs),
        sum(not pair.ours["trace"] for pair in pairs),
        sum(not pair.twin["trace"] for pair in pairs),
        sum(final_cost(pair.ours) < final_cost(pair.twin) for pair in pairs),
        sum(final_cost(pair.ours) > final_cost(pair.twin) for pair in pairs),
    ]


def scatter(ax, pairs, title, least=0.05, limit=LIMIT):
    span = (least, 1.5 * limit)
    times = [pair.times() for pair in pairs]
    ax.scatter([theirs for theirs, _ in times], [ours for _, ours in times], s=16, color="#0072B2", alpha=0.7)
    ax.plot(span, span, color="#888888", linewidth=0.8)
    ax.set(xscale="log", yscale="log", xlim=span, ylim=span, title=title)
