"""Decide when each node of a supply tree orders, and how much, for the least cost of orders and of stock."""

from math import gcd
from pathlib import Path

from pycsp3 import *

from pycsp3_scheduling import *

data = data or load_json_data(str(Path(__file__).parents[2] / "instances/families/echelonstock2.json"))
children, order_cost = data.children, data.pcosts
nodes, leaves, periods = range(len(children)), range(len(data.demands)), range(len(data.demands[0]))
parent = {child: i for i in nodes for child in children[i]}

# quantities are counted in the largest unit that divides every demand
unit = gcd(*flatten(data.demands))
demand = [[d // unit for d in row] for row in data.demands]
holding_cost = [cost * unit for cost in data.hcosts]
assert all(holding_cost[i] >= holding_cost[p] for i, p in parent.items()), "stock costs less upstream"


def to_come(i, t):
    """The demand below node i from period t on."""
    return sum(to_come(j, t) for j in children[i]) if children[i] else sum(demand[i][t:])


def most_stock(i, t):
    """A larger stock is of no use, or costs more than leaving it upstream and ordering again."""
    extra = holding_cost[i] - holding_cost[parent.get(i, i)]
    return min(to_come(i, t + 1), order_cost[i] // extra) if extra else to_come(i, t + 1)


def most_ordered(i, t):
    return to_come(i, t) if children[i] else demand[i][t] + most_stock(i, t)


quantity = VarArray(size=[nodes, periods], dom=lambda i, t: range(most_ordered(i, t) + 1))
stock = VarArray(size=[nodes, periods], dom=lambda i, t: range(most_stock(i, t) + 1))
order = [[IntervalVar(f"order{i}_{t}", start=t, size=1, optional=True) for t in periods] for i in nodes]


def leaving(i, t):
    return Sum(quantity[j][t] for j in children[i]) if children[i] else demand[i][t]


satisfy(
    [quantity[i][0] - stock[i][0] == leaving(i, 0) for i in nodes],
    [stock[i][t - 1] + quantity[i][t] - stock[i][t] == leaving(i, t) for i in nodes for t in periods[1:]],
    [presence_of(order[i][t]) == (quantity[i][t] > 0) for i in nodes for t in periods],
    # dominance: a node orders only when it has no stock, and when a node that it supplies orders
    [if_present_then(order[i][t], stock[i][t - 1] == 0) for i in nodes for t in periods[1:]],
    [
        if_present_then(order[i][t], presence_or_all(order[j][t] for j in children[i]))
        for i in nodes
        for t in periods
        if children[i]
    ],
    # redundant: all that is ordered is used
    [Sum(quantity[i]) == to_come(i, 0) for i in nodes],
    [stock[i][t - 1] + Sum(quantity[i][t:]) == to_come(i, t) for i in leaves for t in periods[1:]],
)

minimize(
    Sum(holding_cost[i] * stock[i][t] for i in nodes for t in periods)
    + Sum(order_cost[i] * count_present(order[i]) for i in nodes)
)
