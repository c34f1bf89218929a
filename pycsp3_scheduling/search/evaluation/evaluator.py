# kernel
"""The cost and the violation of a schedule, kept up to date as a search moves its intervals and variables."""

from __future__ import annotations

from typing import Any

from ...filters.arrays import Ints, ints
from ...filters.randomness import Randomness
from ...filters.vector import Vector
from ...problem.deadline import check
from .blame import NOBODY, READS_INTERVALS, READS_VARIABLES, Blame
from .domains import Domains
from .graph import NO_NODE, WORST_BREACH, Graph
from .order import Order

# The tuning of `mend_variables`.
FEW_VALUES: int = 12  # a domain of this size is tried in full; a larger one gets about as many trials
NOISE: int = 16  # one step in this many takes a random value, to leave a local minimum of the violation
PATIENCE: int = 5  # it ends after this many steps in a row for each free variable with no gain and no conflict to mend
STEP_WORK: int = 20
STEPS_BETWEEN_CHECKS: int = 64
ANY_DRAW: int = 2**30


class Evaluator:
    """Changes are staged, and `settle` brings `cost`, `violation` and all values up to date. See `evaluator_of`.

    At first all intervals are absent, and each free variable has its least value. Times must lie from 0 to 2**31, and
    a value in its domain. The bounds of an interval are not judged. A value near 2**60 counts as a violation.
    """

    cost: int
    violation: int  # how far the enabled constraints and the domains of the defined variables are from holding
    exact: bool  # False if a constraint can be broken although the violation is 0
    graph: Graph  # `graph.work` counts the work that is done
    domains: Domains
    blame: Blame
    intervals: int
    free_count: int
    free_variables: Ints
    is_free: Ints
    tie_break: Ints  # by interval: the lower goes first in a sequence when times are equal. `place` reads it.
    is_held: Ints  # by variable: whether `mend_variables` must leave it alone
    is_read: Ints  # by interval: whether placing it can change anything
    # The nodes of the graph. An interval has NO_NODE for what is never read.
    presence_node: Ints
    start_node: Ints
    end_node: Ints
    size_node: Ints
    tie_node: Ints
    variable_node: Ints
    breach_node: Ints
    result_node: Ints
    cost_node: int
    orders: list[Order]
    first_seat: Ints  # by interval, into the two next arrays: the orders that it is in, and as which member
    seat_order: Ints
    seat_member: Ints
    active_orders: Vector
    undo_variables: Vector  # the steps of `mend_variables` since its best state
    undo_values: Vector
    trial_value: int  # the best value so far for the variable of a step, and its violation and cost
    trial_violation: int
    trial_cost: int

    def __init__(self, graph: Graph, blame: Blame, domains: Domains, wiring: Any) -> None:
        self.graph, self.blame, self.domains = graph, blame, domains
        self.exact = wiring.exact
        nodes, self.orders, seats = wiring.feeds
        self.intervals = len(nodes["presence"])
        self.free_count = len(wiring.free_variables)
        self.free_variables = ints(wiring.free_variables)
        self.is_free = ints(len(wiring.variable_nodes))
        for variable in wiring.free_variables:
            self.is_free[variable] = True
        self.tie_break = ints(self.intervals)
        self.is_held = ints(len(wiring.variable_nodes))
        self.presence_node, self.size_node = ints(nodes["presence"]), ints(nodes["size"])
        self.start_node, self.end_node, self.tie_node = ints(nodes["start"]), ints(nodes["end"]), ints(nodes["tie"])
        self.variable_node = ints(wiring.variable_nodes)
        self.breach_node = ints(wiring.breach_nodes)
        self.result_node = ints(wiring.result_nodes)
        self.cost_node = wiring.cost_node
        self.seat_order = ints([order for interval in sorted(seats) for order, _ in seats[interval]])
        self.seat_member = ints([member for interval in sorted(seats) for _, member in seats[interval]])
        self.first_seat = ints(self.intervals + 1)
        self.is_read = ints(self.intervals)
        for i in range(self.intervals):
            self.first_seat[i + 1] = self.first_seat[i] + len(seats.get(i, ()))
            some_node = max(self.presence_node[i], self.size_node[i], self.start_node[i], self.end_node[i])
            self.is_read[i] = some_node != NO_NODE
        self.active_orders = Vector()
        self.undo_variables = Vector()
        self.undo_values = Vector()
        self._read_totals()

    def place(self, interval: int, start: int, end: int, size: int) -> None:
        if self.is_read[interval]:
            self._stage(self.size_node[interval], size)
            self._stage_times(interval, 1, start, end)

    def remove(self, interval: int) -> None:
        if self.is_read[interval]:
            self._stage(self.size_node[interval], 0)
            self._stage_times(interval, 0, 0, 0)

    def assign(self, variable: int, value: int) -> None:
        """A defined variable keeps to its definition."""
        if self.is_free[variable]:
            self._stage(self.variable_node[variable], value)

    def enable(self, constraint: int, on: bool) -> None:
        switch = self.graph.operands[self.graph.first_operand[self.breach_node[constraint]]]
        self._stage(switch, 1 if on else 0)

    def settle(self) -> None:
        for k in range(self.active_orders.size):
            self.orders[self.active_orders.items[k]].repair()
        self.graph.settle()
        self._read_totals()

    def commit(self) -> None:
        """Settles, and makes this the state that `revert` returns to."""
        self.settle()
        for k in range(self.active_orders.size):
            self.orders[self.active_orders.items[k]].commit()
        self.active_orders.size = 0
        self.graph.commit()

    def revert(self) -> None:
        for k in range(self.active_orders.size):
            self.orders[self.active_orders.items[k]].revert()
        self.active_orders.size = 0
        self.graph.revert()
        self._read_totals()

    def value(self, variable: int) -> int:
        return self.graph.value[self.variable_node[variable]]

    def result(self, expression: int) -> int:
        """The value of one of the further expressions that `evaluator_of` was given."""
        return self.graph.value[self.result_node[expression]]

    def breach(self, constraint: int) -> int:
        """How far a constraint is from holding, whether or not it is enabled."""
        return min(self.graph.total[self.breach_node[constraint]], WORST_BREACH)

    def culprit(self, draw: int) -> int:
        """For a random number: an interval, or `intervals` plus a free variable, that a broken constraint reads.

        It is -1 if nothing is broken, or nothing was found that could mend it.
        """
        return self.blame.culprit(draw, READS_INTERVALS | READS_VARIABLES)

    def draw_value(self, variable: int, draw: int) -> int:
        return self.domains.draw_value(variable, draw)

    def _read_totals(self) -> None:
        self.cost = self.graph.value[self.cost_node]
        self.violation = self.graph.violation

    def _stage(self, node: int, value: int) -> bool:
        """Whether that changes the input."""
        if node == NO_NODE or self.graph.total[node] == value:
            return False
        self.graph.set_input(node, value)
        return True

    def _stage_times(self, interval: int, presence: int, start: int, end: int) -> None:
        changes: int = self._stage(self.presence_node[interval], presence)
        changes += self._stage(self.start_node[interval], start)
        changes += self._stage(self.end_node[interval], end)
        changes += self._stage(self.tie_node[interval], self.tie_break[interval])
        if changes > 0:
            for seat in range(self.first_seat[interval], self.first_seat[interval + 1]):
                order = self.orders[self.seat_order[seat]]
                if not order.is_active:
                    order.is_active = True
                    self.active_orders.push(self.seat_order[seat])
                order.note_move(self.seat_member[seat])

    def mend_variables(self, work: int, randomness: Randomness) -> int:
        """Lowers the violation, and then the cost, by changing the free variables that are not held.

        This is the min-conflicts search of Minton and others (1992). It ends settled and no worse than it began,
        commits nothing, and returns the work that it did. That is less than was allowed if nothing more is to be had.
        """
        self.settle()
        began = self.graph.work
        best_violation, best_cost = self.violation, self.cost
        self.undo_variables.clear()
        self.undo_values.clear()
        steps, fruitless = 0, 0
        while self.graph.work - began < work and fruitless < PATIENCE * self.free_count:
            steps += 1
            self.graph.work += STEP_WORK
            if steps % STEPS_BETWEEN_CHECKS == 0:
                check()
            met_conflict: bool = self._step(randomness)
            fruitless = 0 if met_conflict and best_violation > 0 else fruitless + 1
            if self._is_below(best_violation, best_cost):
                best_violation, best_cost, fruitless = self.violation, self.cost, 0
                self.undo_variables.clear()
                self.undo_values.clear()
        if self.violation != best_violation or self.cost != best_cost:
            while self.undo_variables.size > 0:
                self.assign(self.undo_variables.pop(), self.undo_values.pop())
            self.settle()
        return self.graph.work - began

    def _is_below(self, violation: int, cost: int) -> bool:
        return self.violation < violation or (self.violation == violation and self.cost < cost)

    def _step(self, randomness: Randomness) -> bool:
        """Whether it tried a variable that a broken constraint reads."""
        variable = NOBODY
        if self.violation > 0:
            variable = self.blame.culprit(randomness.below(ANY_DRAW), READS_VARIABLES)
        is_blamed: bool = variable != NOBODY
        variable = variable - self.intervals if is_blamed else self._any_variable(randomness)
        if self.is_held[variable]:
            return False
        self._remember(variable)
        if is_blamed and randomness.below(NOISE) == 0:
            self.assign(variable, self.draw_value(variable, randomness.below(self.domains.size[variable])))
            self.settle()
        else:
            self._take_best_value(variable, randomness)
            self._try_exchange(variable, self._any_variable(randomness))
        return is_blamed

    def _any_variable(self, randomness: Randomness) -> int:
        return self.free_variables[randomness.below(self.free_count)]

    def _remember(self, variable: int) -> None:
        self.undo_variables.push(variable)
        self.undo_values.push(self.value(variable))

    def _take_best_value(self, variable: int, randomness: Randomness) -> None:
        current, size, violation = self.value(variable), self.domains.size[variable], self.violation
        self.trial_value, self.trial_violation, self.trial_cost = current, self.violation, self.cost
        offset = randomness.below(size)
        if size <= FEW_VALUES:
            for k in range(size):
                self._try_value(variable, self.draw_value(variable, offset + k))
        else:
            self._try_value(variable, self.draw_value(variable, offset))
            self._try_both_ways(variable, current, 1)
            self._try_both_ways(variable, current, violation)  # which mends a comparison with a weight of 1
            stride = size
            while stride > 1:
                stride = 1 + randomness.below(stride >> 1)
                self._try_both_ways(variable, self.trial_value, stride)
        self.assign(variable, self.trial_value)
        self.settle()

    def _try_both_ways(self, variable: int, centre: int, stride: int) -> None:
        self._try_value(variable, self.domains.at_least(variable, centre + stride))
        self._try_value(variable, self.domains.at_most(variable, centre - stride))

    def _try_value(self, variable: int, value: int) -> None:
        """While something is broken the cost has no say, and a tie goes to the newcomer, so that the search drifts."""
        if value == self.trial_value:
            return
        self.assign(variable, value)
        self.settle()
        is_tie: bool = self.violation == self.trial_violation and (self.violation > 0 or self.cost == self.trial_cost)
        if is_tie or self._is_below(self.trial_violation, self.trial_cost):
            self.trial_value, self.trial_violation, self.trial_cost = value, self.violation, self.cost

    def _try_exchange(self, first: int, second: int) -> None:
        """Among variables that must differ, no single change keeps them so."""
        first_value, second_value = self.value(first), self.value(second)
        if self.is_held[second] or first_value == second_value:
            return
        if not (self.domains.contains(first, second_value) and self.domains.contains(second, first_value)):
            return
        violation, cost = self.violation, self.cost
        self._remember(second)
        self.assign(first, second_value)
        self.assign(second, first_value)
        self.settle()
        if not self._is_below(violation, cost):
            self.assign(first, first_value)
            self.assign(second, second_value)
            self.settle()
