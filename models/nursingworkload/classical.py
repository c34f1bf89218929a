"""Balancing the workload of nurses in plain PyCSP3. The problem is stated in scheduling.py."""

from pathlib import Path

from pycsp3 import *

data = data or load_json_data(str(Path(__file__).parents[2] / "instances/families/nursingworkload.json"))
zone = [z for z, demands in enumerate(data.demands) for _ in demands]
demand = flatten(data.demands)
patients, nurses = range(len(demand)), range(data.nNurses)
allowed = range(data.minPatientsPerNurse, data.maxPatientsPerNurse + 1)

nurse = VarArray(size=patients, dom=nurses)
workload = VarArray(size=nurses, dom=range(data.maxWorkloadPerNurse + 1))

satisfy(
    Cardinality(nurse, occurrences=dict.fromkeys(nurses, allowed)),
    [nurse[i] != nurse[j] for i, j in combinations(patients, 2) if zone[i] != zone[j]],
    [Sum(demand[i] * (nurse[i] == k) for i in patients) == workload[k] for k in nurses],
    # symmetry: the nurses are alike
    Increasing(workload),
)

minimize(Sum(workload[k] * workload[k] for k in nurses))
