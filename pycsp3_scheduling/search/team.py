"""The searches that can serve one problem, each built when it is first wanted."""

from __future__ import annotations

from dataclasses import replace
from functools import cached_property

from ..problem.reduction import Reduction
from .exact.choices import CoveringSearch
from .exact.searchers import OrderingSearch, SetTimesSearch
from .learning.builder import MAX_RULES, TooLargeError, UnsupportedError
from .learning.searchers import Model, Prover
from .lns.searcher import Lns
from .local.searchers import Annealer, Evolution, TabuSearch, first_schedule
from .local.shop import Shop
from .relaxation import pair_count
from .searcher import Searcher
from .tracker import Tracker


class Team:
    """Each property is None where that search cannot serve. `reduction` may be narrowed between calls."""

    def __init__(self, tracker: Tracker, reduction: Reduction, seed: int) -> None:
        self.tracker, self.problem, self.reduction, self.seed = tracker, tracker.problem, reduction, seed
        self.costs = tracker.costs
        self.pairs = pair_count(self.problem)
        self.refusal = ""  # why the engine cannot serve
        self.most_rules = MAX_RULES  # of the engine; a budget of work lowers it

    @cached_property
    def shop(self) -> Shop:
        """With the declared windows: a local search needs to pass through schedules worse than the best."""
        declared = Reduction.declared(self.problem)
        starts = tuple(
            own if narrowed else () for own, narrowed in zip(declared.starts, self.reduction.starts, strict=True)
        )
        return Shop(self.problem, replace(declared, starts=starts, required=self.reduction.required), self.costs)

    def begin(self) -> None:
        if not self.tracker.proved and not self.tracker.interrupted:
            first_schedule(self.tracker, self.shop)

    @cached_property
    def local(self) -> TabuSearch | Annealer | Evolution | None:
        for kind in (TabuSearch, Annealer, Evolution):
            if kind.serves(self.shop):
                return kind(self.tracker, self.shop, self.seed)
        return None

    @cached_property
    def exact(self) -> Searcher | None:
        if SetTimesSearch.serves(self.problem, self.costs):
            return SetTimesSearch(self.tracker, self.costs)
        if self.costs.curves and not OrderingSearch.refusal(self.problem, self.costs):
            return OrderingSearch(self.tracker, self.reduction, self.costs)
        return CoveringSearch.of(self.tracker)

    @cached_property
    def model(self) -> Model | None:
        try:
            reduction = replace(self.reduction, upper=self.tracker.cost)
            return Model(self.tracker, reduction, self.costs, self.seed, self.most_rules)
        except UnsupportedError as error:
            over_budget = isinstance(error, TooLargeError) and self.most_rules < MAX_RULES
            self.refusal = "" if over_budget else str(error)
            return None

    @cached_property
    def prover(self) -> Prover | None:
        return Prover(self.model) if self.model else None

    @cached_property
    def lns(self) -> Lns | None:
        return Lns(self.model) if self.model and self.problem.objective else None
