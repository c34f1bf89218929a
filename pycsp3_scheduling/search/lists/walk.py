# kernel
"""The draft that a search stands on. It builds and judges a changed draft, and then keeps it or goes back."""

from __future__ import annotations

from ...filters.arrays import Ints, ints
from ..evaluation.evaluator import Evaluator
from .builder import Builder
from .draft import Draft
from .editor import NO_VARIABLE, Editor
from .network import Network
from .settings import FreeVariables
from .timeline import NEVER, Timeline

NO_SCORE: int = 2**62  # the violation before any draft is judged
ENDLESS: float = 1e300
GREATEST_SHARE_GAINED: float = 0.06  # of the cost, by one move; a fault that weighs more ends the trial
FIRST_CHECK: int = 6  # blocks beyond the change, before a trial that is going badly may be given up


class Score:
    """`drift` is the sum of the ends, weighted by urgency. It leads across the plateaus of a makespan."""

    cost: int
    violation: int
    drift: float

    def __init__(self) -> None:
        self.cost = self.violation = 0
        self.drift = 0.0

    def copy(self, other: Score) -> None:
        self.cost = other.cost
        self.violation = other.violation
        self.drift = other.drift

    def is_better_than(self, other: Score) -> bool:
        if self.violation != other.violation:
            return self.violation < other.violation
        return self.cost < other.cost


class Walk:
    """Only a part of the list is built again: from the first change, until all that has moved lies in the past."""

    editor: Editor
    builder: Builder
    network: Network
    settings: FreeVariables
    evaluator: Evaluator
    draft: Draft
    kept: Draft
    best: Draft  # up to date only after `save_best`
    best_values: Ints
    best_is_kept: bool
    score: Score  # of the draft
    kept_score: Score
    best_score: Score
    cost_weight: float  # the energy of a score is its weighted sum
    violation_weight: float
    drift_weight: float
    may_give_up: bool  # false where the cost of a half-built schedule says nothing
    audited: bool
    reach: int  # how long after its end an activity can still hinder another
    lasting: Ints  # by activity: a change of its selection matters at all later times
    unsettled: int  # what has moved ends by this time
    later_start: Ints  # by position: the first start of the kept blocks from there on
    stop: int  # the draft differs from the kept one only before this position

    def __init__(self, editor: Editor, reach: int, may_give_up: bool) -> None:
        self.editor, self.builder, self.network, self.draft = editor, editor.builder, editor.network, editor.draft
        self.settings, self.evaluator = editor.settings, editor.settings.evaluator
        network = self.network
        self.kept, self.best = Draft(network), Draft(network)
        self.best_values = ints(self.settings.count)
        self.best_is_kept = False
        self.score, self.kept_score, self.best_score = Score(), Score(), Score()
        self.best_score.violation = NO_SCORE
        self.cost_weight, self.violation_weight, self.drift_weight = 1.0, 1.0, 0.0
        self.may_give_up = may_give_up
        self.audited = any(timeline.audited for timeline in network.timelines)
        self.reach = reach
        self.lasting = ints(network.has_clauses[: network.activities])
        for interval in range(network.intervals):
            for k in range(network.claims_of.first[interval], network.claims_of.first[interval + 1]):
                if network.timelines[network.claims_of.items[k]].lasting:
                    self.lasting[network.activity_of[interval]] = 1
        for k in range(network.parts_of.first[network.activities]):
            self.lasting[network.activity_of[network.parts_of.items[k]]] = 1
        self.later_start = ints(network.blocks + 1, NEVER)
        self.unsettled = self.stop = 0

    def energy(self, score: Score) -> float:
        weighted: float = self.cost_weight * score.cost + self.drift_weight * score.drift
        return weighted + self.violation_weight * score.violation

    def build_unjudged(self) -> None:
        """Builds the rest of the list, for a move that goes on from that schedule."""
        self.editor.touch(self.editor.first, self.network.blocks - 1)
        self.builder.seek(self.editor.first)
        while self.builder.built < self.network.blocks:
            self.builder.build_next()

    def judge(self, threshold: float) -> bool:
        """Builds what the editor has changed. Returns whether the energy is at most the threshold."""
        builder, editor = self.builder, self.editor
        self.score.copy(self.kept_score)
        self.unsettled = -NEVER if editor.variable == NO_VARIABLE else NEVER
        self.stop = editor.first
        if editor.first <= editor.last and not self._build(threshold):
            return False
        self._evaluate()
        self.score.violation = builder.placer.faults + self.evaluator.violation
        if self.audited and self.energy(self.score) <= threshold:
            self.score.violation += self._audit()
        return self.energy(self.score) <= threshold

    def judge_built(self) -> None:
        """Judges a draft that is on the board as a whole."""
        self.editor.first = 0
        self.stop = self.network.blocks
        self.score.copy(self.kept_score)
        for position in range(self.network.blocks):
            self._show_block(position)
        self._evaluate()
        self.score.violation = self.builder.placer.faults + self.evaluator.violation + self._audit()

    def _build(self, threshold: float) -> bool:
        if self.network.listed < self.network.blocks:
            self.editor.last = self.network.blocks - 1  # any supplier may be called in
        builder, last = self.builder, self.editor.last
        builder.seek(self.editor.first)
        builder.furthest = last
        check, gap, faults = last + FIRST_CHECK, FIRST_CHECK, builder.placer.faults
        checked: float = self.energy(self.kept_score)
        while builder.built < self.network.blocks:
            position = builder.built
            if position > builder.furthest and self.unsettled + self.reach < self.later_start[position]:
                break
            builder.build_next()
            self._show_block(position)
            self.stop = max(position, builder.furthest) + 1
            if builder.placer.faults > faults and self.kept_score.violation == 0:
                faults = builder.placer.faults
                gain: float = GREATEST_SHARE_GAINED * self.cost_weight * abs(self.kept_score.cost)
                if self.energy(self.kept_score) - gain + self.violation_weight * faults > threshold:
                    return False
            if position >= check and self.may_give_up:
                self._evaluate()
                self.score.violation = self.kept_score.violation + builder.placer.faults - faults
                energy: float = self.energy(self.score)
                if energy > threshold and energy > checked:
                    return False
                checked = energy
                check += gap
                gap += gap >> 1
        return True

    def _evaluate(self) -> None:
        before = self.evaluator.graph.work
        self.evaluator.settle()
        self.builder.board.work += self.evaluator.graph.work - before
        self.score.cost = self.evaluator.cost

    def _show_block(self, position: int) -> None:
        layout, block = self.network.activities_of, self.draft.order[position]
        for k in range(layout.first[block], layout.first[block + 1]):
            self._show(layout.items[k])

    def _show(self, activity: int) -> None:
        """Tells the evaluator where the activity is, if that has changed."""
        network, draft, kept = self.network, self.draft, self.kept
        same: bool = draft.has_selection_of(kept, activity)
        start, end = draft.start[activity], draft.end[activity]
        if draft.fault[activity] != kept.fault[activity]:
            self.unsettled = NEVER
        if same and (draft.chosen[activity] == 0 or (start == kept.start[activity] and end == kept.end[activity])):
            return
        self.unsettled = max(self.unsettled, end, kept.end[activity])
        if network.far_reaching[activity] or (self.lasting[activity] and not same):
            self.unsettled = NEVER
        first = network.intervals_of.first[activity]
        if not same:
            for k in range(first, first + kept.chosen[activity]):
                if not draft.present[kept.selection[k]] and kept.selection[k] < network.real_intervals:
                    self.evaluator.remove(kept.selection[k])
        for k in range(first, first + draft.chosen[activity]):
            interval = draft.selection[k]
            if interval < network.real_intervals:
                self.evaluator.place(interval, start, end, draft.size[interval])
        before = kept.end[activity] if kept.chosen[activity] > 0 else 0
        self.score.drift += network.urgency[activity] * ((end if draft.chosen[activity] > 0 else 0) - before)
        self.builder.board.work += 4 + 2 * draft.chosen[activity]

    def _audit(self) -> int:
        if not self.audited:
            return 0
        built = self.builder.built
        self.builder.seek(self.network.blocks)
        total = 0
        for k in range(len(self.network.timelines)):
            timeline: Timeline = self.network.timelines[k]
            if timeline.audited:
                total += timeline.audit()
        self.builder.seek(built)
        return total

    def keep(self) -> None:
        if self.score.is_better_than(self.best_score):
            self.best_score.copy(self.score)
            self.best_is_kept = True
        elif self.best_score.is_better_than(self.score):
            self.save_best()
            self.best_is_kept = False
        self.evaluator.commit()
        self.kept_score.copy(self.score)
        self._copy(self.draft, self.kept)
        layout, position = self.network.activities_of, self.stop - 1
        while position >= 0:
            start, block = self.later_start[position + 1], self.kept.order[position]
            for k in range(layout.first[block], layout.first[block + 1]):
                if self.kept.chosen[layout.items[k]] > 0 or self.kept.wanted[layout.items[k]]:
                    start = min(start, self.kept.start[layout.items[k]])
            if position < self.editor.first and start == self.later_start[position]:
                break
            self.later_start[position] = start
            position -= 1
        self.editor.begin()

    def go_back(self) -> None:
        editor = self.editor
        self.stop = max(self.stop, editor.last + 1)
        if self.builder.built > editor.first:
            self.builder.seek(editor.first)
        self._copy(self.kept, self.draft)
        self.evaluator.revert()
        if editor.variable != NO_VARIABLE:
            self.settings.assign(editor.variable, editor.earlier_value)
            self.settings.refresh()
        editor.begin()

    def _copy(self, source: Draft, target: Draft) -> None:
        layout, first = self.network.activities_of, self.editor.first
        target.copy_places(source, first, self.stop)
        for position in range(first, self.stop):
            block = source.order[position]
            for k in range(layout.first[block], layout.first[block + 1]):
                if target is self.draft:
                    self.builder.placer.set_fault(layout.items[k], source.fault[layout.items[k]])
                target.copy_activity(source, layout.items[k])
        self.builder.board.work += 3 * max(self.stop - first, 0)

    def save_best(self) -> None:
        """Copies the kept draft if it is the best. The free variables may already have their next values."""
        if self.best_is_kept:
            self.best.copy(self.kept)
            for number in range(self.settings.count):
                self.best_values[number] = self.settings.values[number]
            if self.editor.variable != NO_VARIABLE:
                self.best_values[self.editor.variable] = self.editor.earlier_value
            self.builder.board.work += 3 * self.network.activities

    def load(self, draft: Draft, values: Ints) -> None:
        """Puts these wishes, this list and these values in the draft, to be built from the beginning."""
        self.save_best()
        self.best_is_kept = False
        self.editor.touch(0, self.network.blocks - 1)
        for activity in range(self.network.activities):
            self.builder.placer.set_fault(activity, draft.fault[activity])
        self.draft.copy(draft)
        for number in range(self.settings.count):
            self.settings.assign(number, values[number])
        self.settings.refresh()

    def return_to_best(self) -> None:
        self.save_best()
        self.load(self.best, self.best_values)
        self.builder.seek(self.network.blocks)
        self.judge_built()
        self.keep()
