"""100 random plants of 200 tasks, each with three to six features, against the differential test's CP-SAT model.

Both sides get 10 s on two cores, from the call to `solve`. CP-SAT runs eight workers on them, since fewer switch off
most of its searches. `--only seed=1,2,3` or `--budget SECONDS` runs a part.
"""

import statistics

from bench.runner import main
from bench.tables import group, markdown
from tests.differential.cases import HEADER
from tests.differential.mixes import LAST, mix_of

PROMPT = 2  # seconds, within which we should have a schedule
CP_SAT_WORKERS = 8


def cases(quick):
    common = {"limit": 2 if quick else 10, "workers": 2}
    return [{"seed": seed, "by": by, **common} for seed in range(6 if quick else 100) for by in ("ours", "CP-SAT")]


def state_mix(seed):
    exec(HEADER + mix_of(seed).source, {})


def measure(seed, by, limit, workers, repetition):
    if by == "CP-SAT":
        return _cp_sat(seed, limit, repetition)
    from pycsp3_scheduling import last_result, solve

    state_mix(seed)
    status = solve(time_limit=limit, workers=workers, seed=repetition)
    result = last_result()
    return {"status": status.name, "cost": result.objective, "first": result.trace[0][0] if result.trace else None}


def _cp_sat(seed, limit, repetition):
    from ortools.sat.python import cp_model

    from bench.mix_peer import translated
    from tests.differential.reference import new_solver

    reference = translated(mix_of(seed).source, LAST)
    reference.model.minimize(reference.costs[0].linear)
    solver = new_solver({"max_time_in_seconds": limit, "num_workers": CP_SAT_WORKERS, "random_seed": repetition})
    status = solver.solve(reference.model)
    if status == cp_model.MODEL_INVALID:
        raise ValueError(reference.model.validate())
    names = {cp_model.OPTIMAL: "OPTIMUM", cp_model.FEASIBLE: "SAT", cp_model.INFEASIBLE: "UNSAT"}
    cost = reference.read(solver).costs[0] if status in (cp_model.OPTIMAL, cp_model.FEASIBLE) else None
    return {"status": names.get(status, "UNKNOWN"), "cost": cost}


def _refutes(proof, other):
    """Whether one run proves that the schedule of the other cannot exist."""
    if other["cost"] is None:
        return False
    return proof["status"] == "UNSAT" or (proof["status"] == "OPTIMUM" and other["cost"] < proof["cost"])


def report(rows):
    sides = ({run["by"]: run for run in runs} for runs in group(rows, "seed", "repetition").values())
    pairs = [(side["ours"], side["CP-SAT"]) for side in sides if len(side) == 2]
    table = []
    for ours, peer in pairs:
        mix = mix_of(ours["seed"])
        results = [run["status"] if run["cost"] is None else run["cost"] for run in (ours, peer)]
        table.append([ours["seed"], mix.layout, mix.cost, " ".join(mix.features), ours["first"], *results])

    contested = [(ours, peer) for ours, peer in pairs if peer["cost"] is not None]
    both = [(ours["cost"], peer["cost"]) for ours, peer in contested if ours["cost"] is not None]
    ratios = [ours / peer for ours, peer in both if peer > 0]
    counts = {
        "mixes run on both sides": len(pairs),
        "proved infeasible": sum("UNSAT" in (ours["status"], peer["status"]) for ours, peer in pairs),
        "we have a schedule": sum(ours["cost"] is not None for ours, _ in pairs),
        "CP-SAT has a schedule": len(contested),
        f"of those, we have one within {PROMPT} s": sum(
            ours["first"] is not None and ours["first"] <= PROMPT for ours, _ in contested
        ),
        "of those, our cost is no worse": sum(ours <= peer for ours, peer in both),
        "median of our cost over CP-SAT's": statistics.median(ratios) if ratios else None,
        "answers that contradict each other": sum(_refutes(a, b) or _refutes(b, a) for a, b in pairs),
    }
    header = ["seed", "layout", "cost", "features", "our first schedule, s", "ours", "CP-SAT"]
    return "\n\n".join([markdown(header, table), markdown(["", "figure"], list(counts.items()))])


if __name__ == "__main__":
    main(cases, measure, report)
