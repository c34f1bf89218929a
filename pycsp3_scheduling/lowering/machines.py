"""No-overlap constraints: one global, pairwise disjunctions, a unit cumulative, or parked starts."""

from __future__ import annotations

import math
from functools import cached_property

from ..problem import ranges
from ..problem.expression import Expr, Tree, implies, plus, times, total
from ..problem.model import NoOverlap, Term
from ..problem.structure import within_makespan
from .cumuls import post_capacity
from .encoding import Encoding
from .instance import SHORT_PERMUTATION
from .pairs import Pairs

# Parking costs more than it gains beyond so many optional tasks in a model, or so many starts for all of them.
_PARKED_TASKS, _PARKED_STARTS = 256, 300_000
# With no schedule to begin from, ACE is slow to find its way among more starts than these, and Choco more so.
_PARKED_STARTS_WITHOUT_INCUMBENT = 15_000
# A `cumulative` spends some twenty variables on a task whose length varies, which is more than its pairs take here.
_PAIRED_TASKS = 12
# With fewer pairs than these, a solver needs no Booleans for them; more take longer to load than they save.
_FEWEST_ORDERED_PAIRS, _MOST_ORDERED_PAIRS = 50, 600


class Machines:
    def __init__(self, encoding: Encoding) -> None:
        self.encoding, self.writer = encoding, encoding.writer
        self._parked: dict[int, Tree] = {}
        self._pairs = Pairs(encoding)

    def post(self, rule: NoOverlap) -> None:
        encoding = self.encoding
        members = self._pairs.members(rule)
        lasting = [i for i in members if encoding.reduction.lengths[i][1] > 0]
        strategy = "pairwise" if self._pairs.suffice(rule) or self._orders_pay(rule) else self._strategy(lasting)
        if len(lasting) > 1 and strategy != "pairwise":
            {"global": self._global, "parked": self._park, "cumulative": self._cumulative}[strategy](lasting)
        if len(lasting) > 1 and any(encoding.presence(i) != 1 for i in lasting):
            self._load(lasting)
        elif len(lasting) > 1:
            self._bound_makespan(lasting)
        self._pairs.post(rule, everything=strategy == "pairwise")

    def formula(self, rule: NoOverlap) -> Expr:
        return self._pairs.formula(rule)

    def _strategy(self, members: list[int]) -> str:
        encoding, wanted = self.encoding, self.encoding.no_overlap
        if wanted == "pairwise" or wanted == "cumulative":
            return wanted
        if any(map(self._pairs.may_be_empty, members)):
            return "cumulative"
        if all(encoding.presence(i) == 1 for i in members):
            return "global"
        tasks = [encoding.task(i) for i in members]
        if not all(task.presence == 1 or isinstance(task.length, int) for task in tasks):
            is_small = wanted == "auto" and encoding.target != "choco" and len(members) <= _PAIRED_TASKS
            return "pairwise" if is_small else "cumulative"
        modes = all(task.presence == 1 or i in encoding.tasks.parent for i, task in zip(members, tasks, strict=True))
        pays = modes and encoding.target != "choco" and self._few_to_park
        return "parked" if wanted != "auto" or pays else "cumulative"

    def _orders_pay(self, rule: NoOverlap) -> bool:
        """Whether each pair gets a Boolean. ACE makes its own, but Choco would try one time after another.

        A file for both has them only under a bound with no incumbent, where Choco would else find no schedule at all.
        """
        encoding, reduction = self.encoding, self.encoding.reduction
        may_starve = encoding.target == "portable" and reduction.upper is not None and reduction.incumbent is None
        is_wanted = encoding.no_overlap == "auto" and (encoding.target == "choco" or may_starve)
        return is_wanted and rule.sequence in self._small_shop

    @cached_property
    def _small_shop(self) -> set[int]:
        """The sequences of the machines whose tasks are mandatory and long, if these have few pairs in all."""
        encoding, lengths = self.encoding, self.encoding.reduction.lengths
        sizes = {
            machine.sequence: len(machine.members)
            for machine in encoding.structure.machines
            if machine.sequence is not None
            and all(encoding.presence(i) == 1 and lengths[i][0] > 0 for i in machine.members)
            and any(lengths[i][0] > 1 for i in machine.members)
        }
        pairs = sum(math.comb(size, 2) for size in sizes.values())
        return set(sizes) if _FEWEST_ORDERED_PAIRS <= pairs <= _MOST_ORDERED_PAIRS else set()

    @cached_property
    def _few_to_park(self) -> bool:
        starts = self.encoding.reduction.starts
        machines = [machine for machine in self.encoding.structure.machines if machine.sequence is not None]
        optional = [i for q in machines for i in q.members if not isinstance(self.encoding.presence(i), int)]
        most = _PARKED_STARTS if self.encoding.reduction.incumbent else _PARKED_STARTS_WITHOUT_INCUMBENT
        return len(optional) <= _PARKED_TASKS and sum(ranges.count(starts[i]) for i in optional) <= most

    def _no_overlap(self, starts: list[Expr], lengths: list[Expr]) -> None:
        fixed = all(isinstance(length, int) for length in lengths)
        variables = self.writer.distinct(starts if fixed else starts + lengths)
        self.encoding.instance.element(
            "noOverlap", origins=variables[: len(starts)], lengths=variables[len(starts) :] or lengths
        )

    def _global(self, members: list[int]) -> None:
        starts, lengths = [self.encoding.tasks[i].start for i in members], [self._length(i) for i in members]
        if self.encoding.no_overlap == "auto" and self._crowd_few_slots(starts, lengths):
            self.encoding.instance.element("allDifferent", list=self.writer.distinct(starts))
        else:
            self._no_overlap(starts, lengths)
        if self.encoding.target in ("ace", "portable") and not all(isinstance(length, int) for length in lengths):
            # Only for constant lengths does ACE branch on the order of two tasks. The shortest ones give it that.
            self._no_overlap(starts, [self.encoding.reduction.lengths[i][0] for i in members])

    def _crowd_few_slots(self, starts: list[Expr], lengths: list[Expr]) -> bool:
        """Whether tasks of length 1 fill half their window or more."""
        if len(starts) <= SHORT_PERMUTATION or any(length != 1 for length in lengths):
            return False
        times = [time for start in starts for time in self.encoding.instance.bounds(start)]
        return max(times) - min(times) < 2 * len(starts)

    def _length(self, i: int) -> Expr:
        length = self.writer.fold(self.encoding.tasks[i].length)
        if isinstance(length, int):
            return length
        variable = self.writer.name(length)
        self.encoding.instance.narrow(variable, (self.encoding.reduction.lengths[i],))
        return variable

    def _cumulative(self, members: list[int]) -> None:
        post_capacity(self.encoding, [Term("pulse", i, 1) for i in members], 1)

    def _park(self, members: list[int]) -> None:
        """An absent task stands in a slot of its own, after everything else."""
        encoding, writer = self.encoding, self.writer
        slot, starts = encoding.latest, []
        for i in members:
            task = encoding.task(i)
            if task.presence == 1:
                starts.append(task.start)
                continue
            domain = ranges.intersect(writer.domain(task.start), encoding.reduction.starts[i])
            hint = encoding.instance.hint(("if", task.presence, task.start, slot))
            parked = encoding.instance.variable("parked", (*domain, (slot, slot)), hint, of=encoding.problem.label(i))
            writer.post(("eq", task.presence, ("ne", parked, slot)))
            if i in self._parked:
                writer.post(implies([task.presence], ("eq", parked, task.start)))
            self._parked.setdefault(i, parked)
            starts.append(parked)
            slot += encoding.reduction.lengths[i][0]
        self._no_overlap(starts, [self._length(i) for i in members])

    def finish(self) -> None:
        """Ties the parked starts to the real ones: by one element for all the modes of an activity."""
        encoding, tasks = self.encoding, self.encoding.tasks
        for main, modes in tasks.modes.items():
            possible = [i for i in modes if encoding.presence(i) != 0]
            if len(possible) > 1 and encoding.presence(main) == 1 and all(i in self._parked for i in possible):
                starts = [self._parked.pop(i, 0) for i in modes]
                self.writer.post(("eq", tasks[main].start, ("element", tasks.chooser[main], *starts)))
        for i, parked in self._parked.items():
            self.writer.post(implies([tasks[i].presence], ("eq", parked, tasks[i].start)))

    @cached_property
    def _within_makespan(self) -> dict[int, None]:
        return dict.fromkeys(within_makespan(self.encoding.structure))

    def _bound_makespan(self, members: list[int]) -> None:
        """A makespan is at least the work of each machine, which a solver could prove only by trying every order."""
        encoding, reduction = self.encoding, self.encoding.reduction
        if encoding.problem.objective and all(i in self._within_makespan and reduction.starts[i] for i in members):
            opens = min(reduction.starts[i][0][0] for i in members)
            encoding.cost_floors.append(opens + sum(reduction.lengths[i][0] for i in members))

    def _load(self, members: list[int]) -> None:
        """The work given to a machine fits its window. Solvers do not find that out for optional tasks."""
        encoding, reduction = self.encoding, self.encoding.reduction
        work = total(times(encoding.presence(i), reduction.lengths[i][0]) for i in members)
        opens = min(reduction.starts[i][0][0] for i in members)
        closes: Expr = max(reduction.ends[i][1] for i in members)
        if encoding.problem.objective and all(i in self._within_makespan for i in members):
            if opens > 0 and not any(encoding.presence(i) == 1 for i in members):
                opens = min(opens, reduction.lower or 0)  # the machine may stay idle
            closes = self.writer.name(self.writer.fold(encoding.cost))
        self.writer.post(("le", plus(work, opens), closes))
