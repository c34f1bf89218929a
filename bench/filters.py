"""What each filter adds to the incumbent alone: starts removed, precedences, the bound, and ACE's time to a proof.

Each row runs the temporal network and one filter under the same incumbent. ACE gets 6 s.
"""

import time

from bench import instances
from bench.runner import main
from bench.tables import group, markdown

MACHINES = ["detectable-precedences", "edge-finding", "not-first-not-last", "input-or-output"]
FILTERS = {
    "jobshop/standard/la16.txt": [*MACHINES, "energetic", "shaving"],
    "rcpsp/j3045_1.sm": ["timetable", "edge-finding", "energetic", "shaving"],
    "jit-jobshop seed=1 jobs=6 machines=2": ["input-or-output", "just-in-time", "shaving"],
    "weighted-completion seed=1 jobs=15": ["just-in-time", "completion", "shaving"],
}


def cases(quick):
    listed = list(FILTERS.items())[: 1 if quick else None]
    return [{"file": file, "filter": name} for file, names in listed for name in ("incumbent alone", *names, "default")]


def measure(file, filter, repetition):
    from pycsp3_scheduling import last_result, solve

    model = instances.declare(file)
    with_it = ["timetable", *MACHINES[:3]] * (filter == "shaving")  # it refutes by the other rules
    chosen = {"incumbent alone": ["temporal"], "default": None}.get(filter, ["temporal", *with_it, filter])
    began, status = time.monotonic(), solve(search="solver", filters=chosen, time_limit=6, seed=repetition)
    report = last_result().report
    return {
        "starts": sum(hi - lo + 1 for x in last_result().schedule for lo, hi in report.starts(x)),
        "precedences": len(report.precedences),
        "bounds": [model.in_file_units(bound) for bound in (report.lower_bound, report.upper_bound)],
        "proof": time.monotonic() - began if status.name == "OPTIMUM" else None,
    }


def report(rows):
    table = []
    for file, runs in group(rows, "file").items():
        table.append([f"**{file}**", f"of {runs[0]['starts']:,}", "", "", ""])
        for run in runs:
            removed, bounds = f"{runs[0]['starts'] - run['starts']:,}", "{}..{}".format(*run["bounds"])
            table.append([run["filter"], removed, run["precedences"], bounds, run["proof"]])
    return markdown(["filter", "starts removed", "precedences", "bounds", "seconds to a proof"], table)


if __name__ == "__main__":
    main(cases, measure, report)
