"""Our default `solve` against CP-SAT and CP Optimizer, with 10 s and two workers each."""

import statistics

from bench import flat, instances, peer_models
from bench.runner import main
from bench.tables import group, markdown

SUMS = [
    ("jit-jobshop/tight-equal/test1_10x5.txt", ""), ("jit-jobshop/loose-tard/test1_15x5.txt", ""),
    ("jit-jobshop/tight-tard/test1_20x2.txt", ""), ("jit-jobshop/loose-equal/test1_20x10.txt", ""),
    ("flowshop-et seed=1 jobs=20 machines=4", ""), ("flowshop-et seed=2 jobs=30 machines=3", ""),
    ("common-due-date/sch50.txt", "k=1 h=0.4"), ("common-due-date/sch100.txt", "k=2 h=0.6"),
    ("weighted-completion seed=1 jobs=70 release_range=0.6", ""),
]  # fmt: skip
MAKESPANS = [
    "jobshop/standard/la21.txt", "jobshop/standard/abz7.txt", "jobshop/standard/ta01.txt",
    "flexible-jobshop/Mk10.fjs", "flexible-jobshop/01a.fjs", "flexible-jobshop/mt10c1.fjs",
    "rcpsp/j609_1.sm", "rcpsp/j12011_1.sm", "rcpsp/j12021_2.sm",
]  # fmt: skip
PEERS = {"CP-SAT": peer_models.cp_sat, "CP Optimizer": peer_models.cp_optimizer}


def cases(quick):
    listed = [*SUMS, *((file, "") for file in MAKESPANS)][:: 6 if quick else 1]
    common = {"limit": 2 if quick else 10, "workers": 2}
    return [{"file": file, "case": case, "by": by, **common} for file, case in listed for by in ("ours", *PEERS)]


def measure(file, case, by, limit, workers, repetition):
    if by in PEERS:
        return {"cost": PEERS[by](flat.read(file, case), limit, workers, repetition)}
    from pycsp3_scheduling import last_result, solve

    instances.declare(file, case)
    solve(time_limit=limit, workers=workers, seed=repetition)
    return {"cost": last_result().objective}


def report(rows):
    table, ratios = [], {"sums of times": [], "makespan": []}
    for (file, case, _), runs in group(rows, "file", "case", "repetition").items():
        costs = {run["by"]: run["cost"] for run in runs}
        ratio = costs["ours"] / min(cost for by in PEERS if (cost := costs.get(by)) is not None)
        ratios["makespan" if file in MAKESPANS else "sums of times"].append(ratio)
        table.append([f"{file} {case}", *(costs.get(by) for by in ("ours", *PEERS)), f"{ratio - 1:+.2%}"])
    summary = [
        f"{kind.capitalize()}: median {statistics.median(own) - 1:+.2%}, mean {statistics.mean(own) - 1:+.2%}; "
        f"better on {sum(r < 1 for r in own)} of {len(own)}, and worse on {sum(r > 1 for r in own)}."
        for kind, own in ratios.items()
        if own
    ]
    return "\n\n".join([markdown(["instance", "ours", *PEERS, "ours against the better"], table), " ".join(summary)])


if __name__ == "__main__":
    main(cases, measure, report)
