"""Two teams work 8 hours a day on weekdays. Work pauses overnight, and the kiln's firing cannot."""

from pycsp3 import *

from pycsp3_scheduling import *

DAY, DAYS = 24, 12
shifts = [step for day in range(DAYS) if day % 7 < 5 for step in ((day * DAY + 8, 1), (day * DAY + 16, 0))]
weekend = [(5 * DAY, 7 * DAY)]

orders = {"vase": (10, 6), "bowl": (6, 4), "lamp": (14, 9)}  # hours of shaping and of glazing
shape = [IntervalVar(f"shape {name}", size=hours[0], intensity=shifts) for name, hours in orders.items()]
fire = [IntervalVar(f"fire {name}", size=30) for name in orders]
glaze = [IntervalVar(f"glaze {name}", size=hours[1], intensity=shifts) for name, hours in orders.items()]
closed = [(0, 8), *((stop, start) for (stop, _), (start, _) in zip(shifts[1::2], shifts[2::2], strict=False))]

satisfy(
    [chain(steps) for steps in zip(shape, fire, glaze, strict=True)],
    [forbid_start(x, closed) for x in shape + glaze],
    [forbid_extent(x, weekend) for x in fire],
    SeqNoOverlap(SequenceVar(shape, name="potters")),
    SeqNoOverlap(SequenceVar(fire, name="kiln")),
    SeqNoOverlap(SequenceVar(glaze, name="glazers")),
)

minimize(makespan(glaze))
