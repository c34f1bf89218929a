"""The 17 families of the PyCSP3-Scheduling paper: each scheduling model against its classical twin, on one solver.

A run counts everything from the model script's start to the answer. Repetition 0 keeps the declared order of the
variables, and the others shuffle it and change the seed, on both sides. Where neither proves the optimum, the
times compared are those to reach the worse of the two final values.
"""

import json
import random
import re
import runpy
import statistics
import sys
import tempfile
import time
from pathlib import Path

from bench import harder
from bench.data import ROOT, all_known, instance
from bench.runner import main
from bench.tables import geomean, group, markdown

LIMIT = 10
#: For each family an easy instance, and the hardest that is solved or else a generated one.
INSTANCES = {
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
COLUMNS = {
    "lowering": {"preprocess": "off", "search": "solver"},
    "preprocessing": {"search": "solver"},
    "default": {},
}


def cases(quick):
    return [
        {"family": family, "name": name, "column": column, "limit": 3 if quick else LIMIT}
        for family, names in INSTANCES.items()
        for name in names[: 1 if quick else None]
        for column in ("classical", *COLUMNS)
    ]


def measure(family, name, column, limit, repetition, solver="ace"):
    with tempfile.TemporaryDirectory() as folder:
        data = Path(folder, "generated.json")
        if name == "generated":
            data.write_text(json.dumps(harder.generate(family)))
        else:
            data = instance(f"pycsp3-json/{family}/{name}.json")
        script = ROOT / "models" / family / ("classical.py" if column == "classical" else "scheduling.py")
        sys.argv = [str(script), f"-data={data}", *["-dont_run_compactor"] * (column == "classical" and repetition > 0)]
        began = time.monotonic()
        runpy.run_path(str(script), run_name="__main__")
        run = _classical if column == "classical" else _scheduling
        return run(column, solver, began, limit, repetition, Path(folder, "model.xml"))


def _size(text):
    from lxml import etree

    root = etree.fromstring(text.encode())
    posted = [x for x in root.find("constraints").iter() if x.getparent().tag in ("constraints", "block")]
    return sum(len(x) - 1 if x.tag == "group" else x.tag != "block" for x in posted)


def _classical(_, solver, began, limit, repetition, path):
    import pycsp3
    from pycsp3.classes.entities import VarEntities

    pycsp3.compile(str(path))
    compiled = time.monotonic()
    variables = [x for item in VarEntities.items for x in getattr(item, "flatVars", None) or [item.variable]]
    text = path.read_text()
    if repetition:
        random.Random(repetition).shuffle(variables)
        declared = "".join(f'<var id="{x.id}"> {x.dom} </var>\n' for x in variables)
        text = re.sub(r"(?s)<variables>.*</variables>", lambda _: f"<variables>{declared}</variables>", text)
        text = re.sub(r"(\w)((\[\d+\])+)", lambda cell: cell[1] + re.sub(r"\[(\d+)\]", r"_\1", cell[2]), text)
        path.write_text(text)
    from pycsp3_scheduling import solvers

    began, trace = began + time.monotonic() - compiled, []  # the shuffle and our import are not the model's time
    answer = solvers.run(
        solver, path, seconds=limit - (time.monotonic() - began), seed=repetition,
        improved=lambda value: trace.append((time.monotonic() - began, value)),
    )  # fmt: skip
    seconds = time.monotonic() - began
    return {
        "status": answer.status,
        "trace": trace,
        "seconds": seconds,
        "variables": len(variables),
        "constraints": _size(text),
    }


def _scheduling(column, solver, began, limit, repetition, _):
    import pycsp3_scheduling as scheduling
    from pycsp3_scheduling.lowering import Lowered

    sizes, declare = {}, Lowered.__init__

    def shuffled(self, encoding, families, order, goal):
        blocks = list(group(({"k": k, "id": encoding.instance.ids[k].partition("[")[0]} for k in order), "id").values())
        if repetition:
            random.Random(repetition).shuffle(blocks)
        declare(self, encoding, families, [row["k"] for block in blocks for row in block], goal)
        sizes.update(variables=len(order), constraints=len(encoding.instance.constraints))

    Lowered.__init__ = shuffled
    built = time.monotonic() - began
    status = scheduling.solve(solver=solver, seed=repetition, time_limit=limit - built, **COLUMNS[column])
    trace = [(built + seconds, value) for seconds, value in scheduling.last_result().trace]
    return {"status": status.name, "trace": trace, "seconds": time.monotonic() - began, **sizes}


def times(theirs, ours):
    """The classical model's time and ours."""
    if theirs["status"] in ("OPTIMUM", "UNSAT") or ours["status"] in ("OPTIMUM", "UNSAT"):
        return theirs["seconds"], ours["seconds"]
    worse = max(row["trace"][-1][1] if row["trace"] else float("inf") for row in (theirs, ours))
    return tuple(next((t for t, value in row["trace"] if value <= worse), row["seconds"]) for row in (theirs, ours))


def _pairs(rows, column):
    runs = [group(run, "column") for run in group(rows, "family", "name", "repetition").values()]
    return [(run["classical"][0], run[column][0]) for run in runs if "classical" in run and column in run]


def _speedup(pairs):
    return geomean(a / b for a, b in (times(*pair) for pair in pairs))


def _median_speedup(pairs):
    return statistics.median(a / b for a, b in (times(*pair) for pair in pairs)) if pairs else None


def _growth(pairs, what):
    return geomean(ours[what] / theirs[what] for theirs, ours in pairs)


def _disagreements(rows):
    known = {x.file: x for x in all_known() if "with the" not in x.case}
    for row in rows:
        best = known.get(f"pycsp3-json/{row['family']}/{row['name']}.json")
        if best and best.proved and row["status"] == "OPTIMUM" and row["trace"][-1][1] != best.upper:
            yield f"{row['family']}/{row['name']} ({row['column']})"


def report(rows):
    table = []
    for family, own in group(rows, "family").items():
        sizes = [_growth(_pairs(own, "lowering"), what) for what in ("variables", "constraints")]
        table.append([family, *sizes, *(_speedup(_pairs(own, column)) for column in COLUMNS)])
    medians = [statistics.median(x for row in table if (x := row[k]) is not None) for k in range(1, len(table[0]))]
    hard = [[pair for pair in _pairs(rows, column) if pair[0]["seconds"] > 3] for column in COLUMNS]
    table += [
        ["**median family**", *medians],
        [f"**geometric mean of the {len(hard[0])} runs with classical above 3 s**", None, None, *map(_speedup, hard)],
        ["**median of those runs**", None, None, *map(_median_speedup, hard)],
    ]
    outcomes = []
    for column in COLUMNS:
        pairs = _pairs(rows, column)
        last = [[row["trace"][-1][1] if row["trace"] else float("inf") for row in pair] for pair in pairs]
        proofs = [sum(pair[side]["status"] in ("OPTIMUM", "UNSAT") for pair in pairs) for side in (1, 0)]
        same = sum(a["status"] == b["status"] for a, b in pairs)
        outcomes.append([column, len(pairs), same, *proofs, sum(b < a for a, b in last), sum(b > a for a, b in last)])
    return "\n\n".join([
        markdown(["family", "variables", "constraints", *COLUMNS], table),
        markdown(["column", "runs", "same status", "proved", "classical proved", "better", "worse"], outcomes),
        f"Proved optima that differ from the best known: {', '.join(_disagreements(rows)) or 'none'}.",
    ])  # fmt: skip


def plot(rows, path):
    from matplotlib.figure import Figure

    figure, span = Figure(figsize=(11, 3.9), layout="constrained"), (0.02, 15)
    for ax, column in zip(figure.subplots(1, len(COLUMNS), sharey=True), COLUMNS, strict=True):
        ax.scatter(
            *zip(*(times(*pair) for pair in _pairs(rows, column)), strict=True), s=16, color="#0072B2", alpha=0.7
        )
        ax.plot(span, span, color="#888888", linewidth=0.8)
        ax.set(xscale="log", yscale="log", xlim=span, ylim=span, title=column, xlabel="classical model (s)")
    figure.axes[0].set_ylabel("scheduling model (s)")
    figure.savefig(path, dpi=100)


if __name__ == "__main__":
    main(cases, measure, report, repetitions=2, timeout=60, plot=plot)
