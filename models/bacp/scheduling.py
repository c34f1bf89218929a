"""Give each course a period after its prerequisites, so that the heaviest period is as light as can be."""

from pathlib import Path

from pycsp3 import *

from pycsp3_scheduling import *

data = data or load_json_data(str(Path(__file__).parents[2] / "instances/families/bacp.json"))
loads, counts, year = data.load_per_period, data.courses_per_period, (0, data.nPeriods)

course = IntervalVarArray(data.nCourses, end=year, size_range=1, name="course")
heaviest = Var(dom=range(loads.min, loads.max + 1))

load = sum(pulse(x, credits) for x, credits in zip(course, data.course_loads, strict=True))

satisfy(
    [end_before_start(course[b], course[a]) for a, b in data.prerequisites],
    always_in(load, year, loads.min, heaviest),
    always_in(sum(pulse(x, 1) for x in course), year, counts.min, counts.max),
)

minimize(heaviest)
