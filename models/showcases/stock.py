"""Batches fill a tank of 8, and orders draw from it. It never overflows, and never runs dry."""

from pycsp3 import *

from pycsp3_scheduling import *

orders = [(4, 6), (5, 9), (3, 13), (6, 18)]  # litres, and the time at which they are due

batch = IntervalVarArray(4, size_range=3, optional=True, name="batch")
ship = [IntervalVar(f"order {k + 1}", size=2) for k in range(len(orders))]

tank = CumulFunction([step_at(0, 2)], "tank")
tank += sum(step_at_end(x, height_min=3, height_max=6) for x in batch)
tank -= sum(step_at_start(x, litres) for x, (litres, _) in zip(ship, orders, strict=True))

satisfy(
    cumul_range(tank, 0, 8),
    SeqNoOverlap(SequenceVar(batch, name="mixer")),
    SeqNoOverlap(SequenceVar(ship, name="dock")),
)

minimize(
    Sum(earliness(x, due) + 3 * tardiness(x, due) for x, (_, due) in zip(ship, orders, strict=True))
    + 2 * count_present(batch)
)
