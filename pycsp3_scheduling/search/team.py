"""The searches that can serve one problem, each built when it is first wanted."""

from __future__ import annotations

from functools import cached_property

from ..problem.reduction import Reduction
from .exact.choices import CoveringSearch
from .exact.searchers import OrderingSearch, SetTimesSearch
from .learning.searchers import Prover
from .lns.searcher import Lns
from .local.searchers import Annealer, GeneticSearch, TabuSearch, first_schedule, shop_of
from .local.shop import Shop
from .relaxation import pair_count
from .searcher import Context, Searcher
from .tracker import Tracker, UnsuitableSearchError


class Team(Context):
    """Each property is None where that search cannot serve."""

    def __init__(self, tracker: Tracker, reduction: Reduction, seed: int) -> None:
        super().__init__(tracker, reduction, seed)
        self.costs = tracker.costs
        self.pairs = pair_count(self.problem)
        self.refusal = ""  # why the engine cannot serve

    def _first_of(self, *kinds: type[Searcher]) -> Searcher | None:
        try:
            return next((kind(self) for kind in kinds if kind.serves(self)), None)
        except UnsuitableSearchError as error:
            self.refusal = str(error)
            return None

    @property
    def shop(self) -> Shop:
        return self.shared(shop_of)

    def begin(self) -> None:
        if not self.tracker.proved and not self.tracker.interrupted:
            first_schedule(self)

    @cached_property
    def local(self) -> Searcher | None:
        return self._first_of(TabuSearch, Annealer, GeneticSearch)

    @cached_property
    def exact(self) -> Searcher | None:
        return self._first_of(SetTimesSearch, OrderingSearch, CoveringSearch)

    @cached_property
    def prover(self) -> Searcher | None:
        return self._first_of(Prover)

    @cached_property
    def lns(self) -> Searcher | None:
        return self._first_of(Lns)
