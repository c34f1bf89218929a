"""The balanced academic curriculum in plain PyCSP3. The problem is stated in scheduling.py."""

from pathlib import Path

from pycsp3 import *

data = data or load_json_data(str(Path(__file__).parents[2] / "instances/families/bacp.json"))
courses, periods = range(data.nCourses), range(data.nPeriods)
loads, counts = data.load_per_period, data.courses_per_period

period = VarArray(size=data.nCourses, dom=periods)
holds = VarArray(size=[data.nPeriods, data.nCourses], dom={0, 1})
count = VarArray(size=data.nPeriods, dom=range(counts.min, counts.max + 1))
load = VarArray(size=data.nPeriods, dom=range(loads.min, loads.max + 1))

satisfy(
    [holds[p][c] == (period[c] == p) for p in periods for c in courses],
    [Sum(holds[:, c]) == 1 for c in courses],
    [Sum(holds[p]) == count[p] for p in periods],
    [holds[p] * data.course_loads == load[p] for p in periods],
    [period[b] < period[a] for a, b in data.prerequisites],
)

minimize(Maximum(load))

annotate(decision=period)
