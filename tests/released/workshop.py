"""A made-up model with every kind of decision. Release 0.1.0 solved it, and wrote files/workshop-*.json."""

from pycsp3 import *

from pycsp3_scheduling import *


def declare(objective):
    """`objective` is "makespan", "ranked" or "none"."""
    cut, twin = IntervalVar("cut", size=3), IntervalVar("cut", size=2)
    unnamed = IntervalVar(size=1)
    paint = IntervalVar("=焼成 <1>", size=2, intensity=[(0, 1)], granularity=2, start=(0, 20), end=(0, 30))
    polish = IntervalVar("polish", size=9, end=(0, 5), optional=True)  # it cannot fit, so it is absent
    tasks = [cut, twin, unnamed, paint]
    oven = StateFunction("oven", TransitionMatrix([[0, 2], [2, 0]]))
    crew = pulse(cut, height_min=1, height_max=3)
    shift = Var(dom=range(5), id="shift")
    satisfy(
        SeqNoOverlap(SequenceVar([cut, twin, unnamed, polish], name="saw")),
        end_before_start(twin, cut),
        crew + pulse(paint, 1) <= 3,
        height_of(crew) == 2,
        requires_state(twin, oven, 0),
        requires_state(paint, oven, 1),
        start_of(twin) == shift,
        shift >= 1,
    )
    if objective == "makespan":
        minimize(makespan(tasks))
    elif objective == "ranked":
        minimize_ranked(makespan(tasks), Sum(end_of(task) for task in tasks))
