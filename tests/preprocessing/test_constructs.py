"""On each construct that the filters read, they keep every start, presence and order that brute force finds."""

import pytest

from pycsp3_scheduling import preprocess
from pycsp3_scheduling.preprocessing import FILTERS

from ..language import casts, constructs
from ..language.agreement import build
from ..language.oracle import brute_force

LINES = constructs.GROUPS + constructs.CALENDARS + constructs.PRESENCES + constructs.MACHINES + constructs.CUMULS
# What one of these rules allows, a filter that misread the rule would remove.
TIGHT = [
    "satisfy(deadline(a, 2), deadline(b, 1)); always_in(pulse(a, 1) + pulse(b, 1), (2, 4), 0, 1)",
    "satisfy(deadline(a, 2)); pulse(a, 2) - pulse(b, 1) + pulse(c, 1) <= 1",
    "satisfy(deadline(a, 2), deadline(b, 1)); pulse(a, 1) + pulse(b, 1) - step_at_start(c, 1) + step_at_end(c, 1) <= 1",
    "z = IntervalVar(start=(0, 3), size=0); satisfy(deadline(a, 2)); SeqNoOverlap([a, z], zero_ignored=True)",
]


@pytest.mark.parametrize(
    ("line", "cast"),
    [(line, ("rigid", "optional", "stretchy")[k % 3]) for k, line in enumerate(LINES)] + [(x, "rigid") for x in TIGHT],
)
def test_nothing_is_lost(line, cast):
    source = casts.model(line, cast)
    schedules = {times for times, _ in brute_force(source).solutions}
    build(source)
    report = preprocess("feasible", filters=FILTERS)
    assert not (schedules and report.infeasible)
    for times in schedules:
        assert all(times[i] for i in report.reduction.required), times
        for i, span in enumerate(times):
            assert span is None or any(lo <= span[0] <= hi for lo, hi in report.reduction.starts[i]), times
        for a, b in report.reduction.precedences:
            assert not (times[a] and times[b]) or times[a][1] <= times[b][0], times
