"""The flow shop in plain PyCSP3. The problem is stated in scheduling.py."""

from pathlib import Path

from pycsp3 import *

durations = data or load_json_data(str(Path(__file__).parents[2] / "instances/families/flow-shop.json"))
jobs, machines = range(len(durations)), range(len(durations[0]))
horizon = sum(sum(row) for row in durations)

start = VarArray(size=[jobs, machines], dom=range(horizon + 1))

satisfy(
    [Increasing(start[j], lengths=durations[j]) for j in jobs],
    [NoOverlap(origins=start[:, m], lengths=[durations[j][m] for j in jobs]) for m in machines],
)

minimize(Maximum(start[j][-1] + durations[j][-1] for j in jobs))
