"""Plain ACE and plain Choco get nothing but a file: the hand-written one, or one of ours.

The forms are `hand-written`, which PyCSP3 compiles; `lowering`, exported with `preprocess="off"`; `filters`, exported
with `embed_incumbent=False`; `default`; and `sidecar`, the hand-written file through `export xcsp3`, on ACE alone.
Each file is built once, for no solver in particular, and that time is charged to the run of each solver.
Every form gets the flags of `solvers/commands.py`: none for ACE's search, and Choco's free search with restarts.
"""

import subprocess
import sys
import time
from pathlib import Path

from bench import twins
from bench.runner import main
from bench.tables import group, markdown

TWIN, SIDECAR = "hand-written", "sidecar"
EXPORTS = {"lowering": {"preprocess": "off"}, "filters": {"embed_incumbent": False}, "default": {}}
SOLVERS = {"ace": "ACE", "choco": "Choco"}
#: What is compared with the twin: a solver, and a form.
COLUMNS = [*(("ace", form) for form in (*EXPORTS, SIDECAR)), *(("choco", form) for form in EXPORTS)]
TITLES = [f"{SOLVERS[solver]}: {form}" for solver, form in COLUMNS]
LIMIT = 30  # seconds. Under the `twins.LIMIT` of other benchmarks, starting Java caps each speed-up at about 5.
NOISE = 0.8  # two runs of one file differ by up to this ratio


def cases(quick):
    return [
        {"family": family, "name": name, "form": form, "limit": 3 if quick else LIMIT}
        for family, names in (twins.FAMILIES | twins.RICH_SETS).items()
        for name in names[: 1 if quick else None]
        for form in (TWIN, *EXPORTS, SIDECAR)
    ]


def measure(family, name, form, limit, repetition):
    data, path = twins.data_file(family, name), Path("model.xml").absolute()
    began = time.monotonic()
    twins.state(family, data, hand_written=form not in EXPORTS)
    _write(form, path, repetition)
    built = time.monotonic() - began
    solvers = ["ace"] if form == SIDECAR else SOLVERS
    runs = {solver: twins.run_on_file(solver, path, built, limit, repetition) for solver in solvers}
    return {"built": round(built, 3), "bytes": path.stat().st_size, "runs": runs}


def _write(form, path, seed):
    import pycsp3

    if form in EXPORTS:
        from pycsp3_scheduling import export

        export(path, seed=seed, **EXPORTS[form])
    elif form == TWIN:
        pycsp3.compile(str(path))
    else:
        pycsp3.compile("twin.xml")
        command = ["export", "xcsp3", "twin.xml", "-o", str(path), "--seed", str(seed)]
        subprocess.run([sys.executable, "-m", "pycsp3_scheduling", *command], check=True)


def _runs(rows):
    """For each family, instance and repetition, the runs by solver and form."""
    return {
        key: {(solver, row["form"]): run for row in own for solver, run in row["runs"].items()}
        for key, own in group(rows, "family", "name", "repetition").items()
    }


def _pair(runs, column):
    twin = (column[0], TWIN)
    return twins.Pair(runs[twin], runs[column]) if twin in runs and column in runs else None


def _pairs(rows, column):
    return [pair for runs in _runs(rows).values() if (pair := _pair(runs, column))]


def _stopped_early(pairs):
    return [twins.Pair(*(twins.stopped_at(run, twins.LIMIT) for run in pair)) for pair in pairs]


def _by_instance(rows):
    """The final cost of each run, with the seconds to its proof or else to that cost."""

    def cell(run):
        if run is None:
            return None
        if twins.is_proved(run):
            return f"**{twins.final_cost(run)}** {run['seconds']:.1f}"
        return f"{twins.final_cost(run)} {run['trace'][-1][0]:.1f}" if run["trace"] else "none"

    columns = [(solver, form) for solver in SOLVERS for form in (TWIN, *(f for s, f in COLUMNS if s == solver))]
    table = [
        [f"{family}/{name}", *(cell(runs.get(column)) for column in columns)]
        for (family, name, _), runs in _runs(rows).items()
    ]
    return markdown(["instance", *(f"{SOLVERS[solver]}: {form}" for solver, form in columns)], table)


def _mean_and_median(pairs):
    return f"{twins.mean_speedup(pairs):.2f} ({twins.median_speedup(pairs):.2f})" if pairs else None


def _speedups(rows):
    table = [
        [family, *(twins.mean_speedup(_pairs(own, column)) for column in COLUMNS)]
        for family, own in group(rows, "family").items()
    ]
    for title, families in (("the 17 families", twins.FAMILIES), ("the rich models", twins.RICH_SETS), ("all", None)):
        own = [row for row in rows if families is None or row["family"] in families]
        pairs = [_pairs(own, column) for column in COLUMNS]
        table.append([f"**{title}**", *map(_mean_and_median, pairs)])
        early = (_mean_and_median(_stopped_early(x)) for x in pairs)
        table.append([f"**{title}, stopped at {twins.LIMIT} s**", *early])
        table.append([f"**{title}, twin above {twins.HARD} s**", *(_mean_and_median(twins.hard(x)) for x in pairs)])
    return markdown(["speed-up: geometric mean (median)", *TITLES], table)


def _findings(rows):
    refuted, failed, slower = [], [], []
    for (family, name, _), runs in _runs(rows).items():
        labelled = {f"{family}/{name} ({SOLVERS[solver]}: {form})": run for (solver, form), run in runs.items()}
        refuted += twins.contradictions(family, name, labelled)
        failed += [label for label, run in labelled.items() if run["status"] == "ERROR"]
        if (pair := _pair(runs, ("ace", SIDECAR))) and pair.speedup() < NOISE:
            slower.append(f"{family}/{name} ({pair.speedup():.2f})")
    findings = {
        "Answers that the best known values or another run refute": refuted,
        "Runs in which the solver failed": failed,
        f"Files that the sidecar slows to below {NOISE} of their speed": slower,
    }
    return [f"{title}: {', '.join(labels) or 'none'}." for title, labels in findings.items()]


def report(rows):
    outcomes = [[title, *twins.outcomes(_pairs(rows, column))] for title, column in zip(TITLES, COLUMNS, strict=True)]
    tables = [_by_instance(rows), _speedups(rows), markdown(["file", *twins.OUTCOMES], outcomes)]
    return "\n\n".join([*tables, *_findings(rows)])


def plot(rows, path):
    from matplotlib.figure import Figure

    figure = Figure(figsize=(12, 6.2), layout="constrained")
    axes = figure.subplots(len(SOLVERS), len(EXPORTS) + 1, sharex=True, sharey=True).flatten()
    for ax, title, column in zip(axes, TITLES, COLUMNS, strict=False):
        twins.scatter(ax, _pairs(rows, column), title, least=0.5, limit=LIMIT)
    axes[-1].remove()  # Choco has no run of the sidecar
    figure.supxlabel("hand-written file (s)")
    figure.supylabel("our file (s)")
    figure.savefig(path, dpi=100)


if __name__ == "__main__":
    main(cases, measure, report, timeout=180, plot=plot)
