"""Give each patient a nurse, each nurse within one zone, for the most even workloads. Time counts the nurses."""

from pathlib import Path

from pycsp3 import *

from pycsp3_scheduling import *

data = data or load_json_data(str(Path(__file__).parents[2] / "instances/families/nursingworkload.json"))
zone = [z for z, demands in enumerate(data.demands) for _ in demands]
demand, nurses = flatten(data.demands), (0, data.nNurses)

patient = IntervalVarArray(len(demand), end=nurses, size_range=1, name="patient")
nurse = [IntervalVar(f"nurse{k}", start=k, size=1) for k in range(data.nNurses)]
workload = VarArray(size=data.nNurses, dom=range(data.maxWorkloadPerNurse + 1))
ward = StateFunction("zone")

load = sum(pulse(x, amount) for x, amount in zip(patient, demand, strict=True))

satisfy(
    [requires_state(x, ward, z) for x, z in zip(patient, zone, strict=True)],
    always_in(sum(pulse(x, 1) for x in patient), nurses, data.minPatientsPerNurse, data.maxPatientsPerNurse),
    [workload[k] == height_at_start(x, load) for k, x in enumerate(nurse)],
    # symmetry: the nurses are alike
    Increasing(workload),
)

minimize(Sum(amount * amount for amount in workload))
