"""The time and the size of an export, without preprocessing, for each family of constraints.

Each has n = 20 tasks and the horizon H = 2,000, then 10n tasks, then 1000H. The calendar repeats 52 times.
"""

import time
from pathlib import Path

from bench.runner import main
from bench.tables import group, markdown

FAMILIES = {
    "precedences": "chain(x)",
    "alternatives": "[alternative(a, [b]) for a, b in zip(x, y)], SeqNoOverlap(y)",
    "span and synchronize": "span(IntervalVar(end=(0, H)), y), [synchronize(a, [b]) for a, b in zip(x, y)]",
    "no-overlap": "SeqNoOverlap(x)",
    "no-overlap, optional": "SeqNoOverlap(y)",
    "setups": "SeqNoOverlap(q, setups)",
    "setups between neighbours": "SeqNoOverlap(q, [[0, 1, 9], [9, 0, 1], [1, 9, 0]], is_direct=True)",
    "successors": "SeqNoOverlap(q), Sum(next_arg(q, a) for a in x) <= n",
    "first, last and previous": "SeqNoOverlap(q), first(q, x[0]), last(q, x[-1]), previous(q, x[1], x[2])",
    "same sequence": "SeqNoOverlap(q), SeqNoOverlap(y), same_sequence(q, y, x, y)",
    "pulses": "sum(pulse(a, 2) for a in x + y) <= 5",
    "steps": "cumul_range(sum(step_at_end(a, 2) for a in x) - sum(step_at_start(b, 3) for b in y), 0, 9)",
    "decided heights": "sum(pulse(a, height_min=1, height_max=9) for a in x) <= 12",
    "states": "[always_equal(oven, a, k % 3) for k, a in enumerate(x)]",
    "states, aligned": "[always_equal(oven, a, k % 3, True, True) for k, a in enumerate(x)]",
    "calendars": "[forbid_extent(a, closed) for a in x + y]",
    "intensity": "chain(IntervalVar(size=9, end=(0, H), intensity=shifts) for _ in x)",
    "presence logic": "exactly_k_present(y, n // 2), [presence_implies(a, b) for a, b in zip(y, y[3:])]",
    "overlap and aggregates": "Sum(overlap_length(a, b) for a, b in zip(x, y)) >= 3, span_length(y) <= H // 2",
    "piecewise costs": "Sum(end_eval(a, Piecewise([(0, 50), (H // 2, 0), (H, 70)])) for a in x) <= 9 * n",
}
_COMMON = """
from pycsp3 import *
from pycsp3_scheduling import *
x = IntervalVarArray(n, end=(0, H), size_range=3)
y = IntervalVarArray(n, end=(0, H), size_range=3, optional=True) if "y" in names else None
setups = [[0, 1, 2], [1, 0, 1], [2, 1, 0]]
q, oven = SequenceVar(x, [k % 3 for k in range(n)]), StateFunction(transitions=setups)
closed = [(H * (7 * week + 5) // 364, H * (week + 1) // 52) for week in range(52)]
shifts = [(0, 1), *((time, rate) for period in closed for time, rate in zip(period, (0, 1)))]
"""
SIZES = {"n, H": (20, 2000), "10n, H": (200, 2000), "n, 1000H": (20, 2_000_000)}


def cases(quick):
    return [{"family": family, "size": size} for family in list(FAMILIES)[:: 5 if quick else 1] for size in SIZES]


def measure(family, size, repetition):
    import re

    from pycsp3_scheduling import export

    model = {"n": SIZES[size][0], "H": SIZES[size][1], "names": re.findall(r"\w+", FAMILIES[family])}
    began = time.monotonic()
    exec(f"{_COMMON}\nsatisfy({FAMILIES[family]})", model)
    export("model.xml", preprocess="off", seed=repetition)
    return {"seconds": time.monotonic() - began, "bytes": Path("model.xml").stat().st_size}


def report(rows):
    table = [
        [family, *(f"{run['seconds']:.2f} s, {run['bytes'] / 1000:,.0f} kB" for run in runs)]
        for family, runs in group(rows, "family").items()
    ]
    return markdown(["family", *SIZES], table)


if __name__ == "__main__":
    main(cases, measure, report)
