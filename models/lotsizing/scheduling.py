"""Make each order in a period of its own, by its due date, for the least cost of stock and of changeovers."""

from pathlib import Path

from pycsp3 import *

from pycsp3_scheduling import *

data = data or load_json_data(str(Path(__file__).parents[2] / "instances/families/lotsizing.json"))
due, kind = [order.duePeriods for order in data.orders], [order.itemTypes for order in data.orders]
orders = range(len(due))

order = [IntervalVar(f"order{i}", start=(0, due[i]), size=1) for i in orders]
line = SequenceVar(order, name="line")
change = ElementMatrix(row[:-1] for row in data.changeCosts[:-1])

satisfy(
    SeqNoOverlap(line),
    # symmetry: the orders of one type are made in turn
    [end_before_start(order[i - 1], order[i]) for i in orders[1:] if kind[i - 1] == kind[i]],
)

minimize(
    Sum(change[i, next_arg(line, order[i], change.last_type)] for i in orders)
    + data.inventoryCost * Sum(due[i] - start_of(order[i]) for i in orders)
)
