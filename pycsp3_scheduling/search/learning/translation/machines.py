"""The sequences of a problem, and the rules that keep their members from overlapping."""

from __future__ import annotations

from ....problem.model import NoOverlap
from ....problem.structure import NO_INTERVAL
from ..builder import FALSE
from .orders import LooseOrder, MachineOrder, Order
from .pairs import Pairs
from .setups import shortest_gaps, shortest_stays


class Machines:
    def __init__(self, pairs: Pairs) -> None:
        self.pairs, self.intervals, self.problem = pairs, pairs.intervals, pairs.intervals.problem
        self.orders: dict[int, Order] = {}  # by sequence
        self._lasting_orders: list[Order] = []  # of the members that take time, where only those count

    def order(self, sequence: int) -> Order:
        """All `NoOverlap` rules must have been posted."""
        if sequence not in self.orders:
            members = self.problem.sequences[sequence].members
            self.orders[sequence] = LooseOrder(self.pairs, [self.pairs.slot(i) for i in members])
        return self.orders[sequence]

    def post(self, rule: NoOverlap) -> None:
        sequence, order = self.problem.sequences[rule.sequence], self._machine_order(rule)
        if not rule.transitions or order.count < 2:
            order.separate([0] * order.count, ())
            return
        used = {kind: position for position, kind in enumerate(sorted(dict.fromkeys(sequence.types)))}
        kinds = [used[kind] for kind in sequence.types]
        gaps = implied = tuple(tuple([max(rule.transitions[a][b], 0) for b in used]) for a in used)
        if rule.direct:
            lengths = [self.intervals.lengths[i][0] for i in sequence.members]
            implied = shortest_gaps(gaps, shortest_stays(order.slots, kinds, lengths))
        order.separate(kinds, implied)
        if implied != gaps:
            order.separate_neighbours(kinds, gaps, implied)

    def _machine_order(self, rule: NoOverlap) -> MachineOrder:
        logic = self.pairs.logic
        slots = [self.pairs.slot(i) for i in self.problem.sequences[rule.sequence].members]
        if rule.zero_ignored and not all(slot.lasts or slot.present == FALSE for slot in slots):
            for k, slot in enumerate(slots):
                if not slot.lasts:
                    counts = logic.all_of([slot.present, logic.is_positive(self.intervals.tasks[slot.interval].length)])
                    slots[k] = slot._replace(present=counts, lasts=True, interval=NO_INTERVAL)
            order = MachineOrder(self.pairs, slots)
            self._lasting_orders.append(order)
            return order
        known = self.orders.get(rule.sequence)
        order = self.orders[rule.sequence] = (
            known if isinstance(known, MachineOrder) else MachineOrder(self.pairs, slots)
        )
        return order

    def finish(self) -> None:
        for order in (*self.orders.values(), *self._lasting_orders):
            order.finish()
