# kernel
"""Simulated annealing on a walk. The moves sweep along the list, so that the board seldom has far to go."""

from __future__ import annotations

from ...filters.randomness import Randomness
from .board import Board
from .editor import NO_VARIABLE, Editor
from .justification import Justifier
from .moves.move import Move
from .roulette import Roulette
from .walk import ENDLESS, Walk

MOVES_AT_A_BLOCK: int = 3
MOVES_AT_A_CULPRIT: int = 10
ROUND: int = 200  # moves between two adjustments of the roulette and the penalty
WORK_OF_A_MOVE: int = 40  # besides what it builds
FIRST_HEAT_STEP: float = 0.3  # by which a rise that is accepted lowers the temperature, while that is far off
LAST_HEAT_STEP: float = 0.02
HEAT_STEP_DECAY: float = 0.9  # in each round
FIRST_TEMPERATURE: float = 0.1
GREATEST_GAIN: float = 10.0  # in temperatures, so that one lucky move does not win the roulette
PENALTY_STEP: float = 1.15
LEAST_PENALTY: float = 1e-3  # so that it can recover within some rounds
GREATEST_PENALTY: float = 1e30
ROUNDING: float = 1e-12  # a smaller relative change of the energy is none
FEASIBLE_SHARE: float = 0.6  # of the moves should start from a valid schedule


class ListAnnealing:
    """The temperature has no unit: it adjusts itself so that the share `acceptance` of the rises is accepted.

    Until a schedule is valid, only the violation counts. From then on it is a penalty, whose weight does the same.
    """

    walk: Walk
    editor: Editor
    board: Board
    justifier: Justifier
    randomness: Randomness
    moves: list[Move]
    roulette: Roulette
    acceptance: float
    temperature: float
    heat_step: float
    drift_weight: float
    tries: int
    tries_here: int  # left at the present block
    valid_tries: int  # in this round
    broke_something: bool

    def __init__(self, walk: Walk, justifier: Justifier, moves: list[Move]) -> None:
        self.walk, self.editor, self.board = walk, walk.editor, walk.builder.board
        self.justifier, self.randomness = justifier, walk.editor.randomness
        self.moves, self.roulette = moves, Roulette(len(moves))
        self.acceptance, self.temperature, self.drift_weight = 0.0, FIRST_TEMPERATURE, 0.0
        self.heat_step = FIRST_HEAT_STEP
        self.tries = self.tries_here = self.valid_tries = 0
        self.broke_something = False
        walk.cost_weight = 0.0

    def run(self, work: int, goal: int) -> None:
        """Stops early at a valid schedule that costs no more than the goal."""
        walk, until = self.walk, self.board.work + work
        while self.board.work < until and (walk.best_score.violation > 0 or walk.best_score.cost > goal):
            self._weigh()
            if self.tries_here == 0:
                self._next_block()
            self.tries_here -= 1
            choice = (
                self.randomness.below(len(self.moves)) if self.tries < ROUND else self.roulette.pick(self.randomness)
            )
            before = self.board.work
            gain: float = self._try(self.moves[choice])
            self.board.work += WORK_OF_A_MOVE
            self.roulette.record(choice, gain, self.board.work - before)
            self.tries += 1
            if walk.kept_score.violation == 0:
                self.valid_tries += 1
            if self.tries % ROUND == 0:
                self._adjust()
            self.board.heed()

    def _weigh(self) -> None:
        walk = self.walk
        if walk.cost_weight == 0 and walk.best_score.violation == 0:
            walk.cost_weight = 1.0
            walk.drift_weight = self.drift_weight
            walk.violation_weight = 1.0 + abs(walk.best_score.cost)
            self.temperature = FIRST_TEMPERATURE
            self.heat_step = FIRST_HEAT_STEP

    def _adjust(self) -> None:
        walk = self.walk
        self.roulette.adapt()
        self.heat_step = max(HEAT_STEP_DECAY * self.heat_step, LAST_HEAT_STEP)
        if walk.cost_weight > 0 and self.valid_tries < FEASIBLE_SHARE * ROUND:
            walk.violation_weight = min(walk.violation_weight * PENALTY_STEP, GREATEST_PENALTY)
        elif walk.cost_weight > 0 and self.broke_something:
            walk.violation_weight = max(walk.violation_weight / PENALTY_STEP, LEAST_PENALTY)
        self.valid_tries = 0
        self.broke_something = False

    def _next_block(self) -> None:
        editor, network = self.editor, self.walk.network
        self.tries_here = MOVES_AT_A_BLOCK
        editor.blamed = NO_VARIABLE
        if self.walk.kept_score.violation > 0 and self.randomness.below(4) == 0 and self._go_to_culprit():
            self.tries_here = MOVES_AT_A_CULPRIT
            return
        editor.position += 1
        if editor.position >= network.listed:
            editor.position = network.pinned
            self._sort()

    def _sort(self) -> None:
        """Neighbours in the list should be neighbours in time."""
        walk = self.walk
        walk.builder.placer.flexible = False
        walk.builder.patient = self.randomness.below(2) == 0
        self.editor.sort_by_time()
        if walk.judge(walk.energy(walk.kept_score)):
            walk.keep()
        else:
            walk.go_back()

    def _go_to_culprit(self) -> bool:
        """To an activity with a fault, or to an activity or a variable of a broken leftover."""
        walk, editor, network = self.walk, self.editor, self.walk.network
        if self.randomness.below(walk.kept_score.violation) < walk.builder.placer.faults:
            position = self.randomness.below(network.blocks)
            for _ in range(network.blocks):
                if walk.draft.fault[editor.activity_at(position)] > 0:
                    break
                position = position + 1 if position + 1 < network.blocks else 0
                self.board.work += 1
        else:
            culprit = walk.evaluator.culprit(self.randomness.below(1 << 30))
            if culprit >= network.real_intervals:
                editor.blamed = walk.settings.number_of[culprit - network.real_intervals]
                return True
            if culprit < 0:
                return False
            position = editor.position_of(network.activity_of[culprit])
        if not network.pinned <= position < network.listed:
            return False
        editor.position = position
        return True

    def _try(self, move: Move) -> float:
        """Returns what the move has gained."""
        walk, editor, builder = self.walk, self.editor, self.walk.builder
        if not move.apply(editor):
            return 0.0
        builder.patient = move.patient
        builder.placer.flexible = move.flexible
        builder.placer.chooser.shuffles = self.randomness.below(4) == 0
        if move.justified:
            walk.build_unjudged()
            self.justifier.justify()
            editor.sort_by_time()
        energy: float = walk.energy(walk.kept_score)
        noise: float = ROUNDING * (1.0 + abs(energy))
        accepted: bool = walk.judge(energy + noise + self.temperature * self.randomness.exponential())
        rise: float = walk.energy(walk.score) - energy if accepted else ENDLESS
        if builder.placer.faults + walk.score.violation > 0:
            self.broke_something = True
        if rise > noise and not move.fine:
            self.temperature *= 1 - self.heat_step if accepted else 1 + self.heat_step * self.acceptance
            self.temperature = max(min(self.temperature, 1.0 + abs(energy)), noise)
        if not accepted or (move.must_gain and abs(rise) <= noise):
            walk.go_back()
            return 0.0
        walk.keep()
        return min(-rise / self.temperature, GREATEST_GAIN) if rise < -noise else 0.0
