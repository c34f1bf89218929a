"""Which search runs next, and for how long: a relay to the first schedule, a race, and then the lead of what gains.

Annealing gains only late in a cooling, so rewarding each short step would starve it, and an even split would leave no
search the time to converge. So searches are compared by whole turns, and the winner gets a few long ones.
"""

from __future__ import annotations

import math
from collections.abc import Iterator
from dataclasses import dataclass

from .budget import Budget
from .lane import Lane
from .searcher import Role, Searcher


@dataclass
class Turn:
    """The portfolio runs the lane for `length`, and fills in the rest."""

    lane: Lane
    length: float
    catches_up: bool = True  # else the search goes on from its own best schedule
    used: float = 0
    began_with: int | None = None  # the cost of the lane's schedule
    ended_with: int | None = None

    @property
    def gain(self) -> int:
        return 0 if self.began_with is None or self.ended_with is None else self.began_with - self.ended_with

    @property
    def pace(self) -> float:
        return self.gain / max(self.used, 1)


@dataclass(frozen=True)
class Rules:
    """Unless they say otherwise, the lengths are shares of the whole budget."""

    #: The last round of the race. With three searches, the losers then get 7 % of the time.
    final_trial: float = 0.04
    #: Each round of the race, and each cooling of the leader, is so many times as long as the one before.
    growth: float = 3
    #: A search leaves the race if it has gained less than this share of what the best has.
    far_behind: float = 0.5
    #: The gain of a specialised search counts so many times. Short trials undersell its dear and exact moves:
    #: on a large just-in-time shop, the annealing that was 6 % behind after its trial ended 14 % ahead.
    trust: float = 1.1
    #: A search that takes longer to build stays out of the race. It gets its chance when the others stall.
    dearest_entry: float = 0.1
    #: The winner's long cooling, as a share of what is left. The rest is for the others to polish its schedule.
    long_cooling: float = 0.8
    #: The same for a specialised winner, whose schedules the others seldom better.
    trusted_cooling: float = 0.95
    #: That cooling is expected to gain so many times what the winner's last trial did.
    promise: float = 3
    #: Another search takes the lead if it betters the winner's schedule by this share of what that last trial gained.
    takeover: float = 0.5
    #: The others may put it off by this much, while they gain faster.
    longest_objections: float = 0.3
    #: A leader that gains steadily is compared with the others at least this often.
    longest_steady_turn: float = 0.1
    #: The turn of a challenger while the leader gains, as a share of the leader's. Each defeat halves it.
    challenge: float = 0.1
    #: Once the leader stalls, the others get turns of this share of the one ranked before them.
    #: Each turn in vain shortens the next by as much again, down to a challenge.
    succession: float = 0.6
    #: A second cooling gains far less than the first did, so a challenger has only this share of that pace to beat.
    repeated_cooling: float = 0.25


#: With a longer budget, or an endless one, the lengths are shares of so many seconds, for early results.
_LONGEST_SCALE, _ENDLESS_SCALE = 30, 10


class Turns:
    """Iterating gives the next turn once the last is over. It ends when no search can gain any more."""

    def __init__(
        self,
        lanes: list[Lane],
        budget: Budget,
        rules: Rules,
        least_turn: float,
        improvers: tuple[type[Searcher], ...] | None,
    ) -> None:
        self.improvers = improvers
        self._has_heard_objections = False
        self.lanes, self.budget, self.rules = lanes, budget, rules
        self.scale = min(budget.total, budget.second * (_ENDLESS_SCALE if math.isinf(budget.total) else _LONGEST_SCALE))
        self.least_turn = max(least_turn, self.scale * rules.final_trial / rules.growth**2)

    def __iter__(self) -> Iterator[Turn]:
        yield from self._to_first_schedule()
        if self.lanes and (start := self.lanes[0].whole.tracker.cost) is not None:
            trials: list[Turn] = []
            yield from self._race(trials, start)
            yield from self._lead(trials)

    def _able(self, role: Role) -> list[Lane]:
        able = [lane for lane in self.lanes if lane.can(role) and self.budget.allows(lane.work_to_begin)]
        if role is Role.FINDS or self.improvers is None:
            return able
        return [lane for lane in able if lane.kind in self.improvers]

    def _to_first_schedule(self) -> Iterator[Turn]:
        """Nothing tells who is nearest to a schedule, so the turns double for all.

        Where local search fails for long, the constraints are tight. So the complete searches get half of the time.
        """
        length = self.least_turn
        while finders := self._able(Role.FINDS):
            complete = sum(lane.can(Role.PROVES) for lane in finders)
            for lane in finders:
                own = length * max((len(finders) - complete) / complete, 1) if lane.can(Role.PROVES) else length
                if lane.whole.tracker.best is not None:
                    return
                if lane.live and lane.work_to_begin <= 2 * own:
                    yield Turn(lane, own)
            length *= 2

    def _race(self, standings: list[Turn], start: int) -> Iterator[Turn]:
        """Successive halving, from one start. `standings` gets the last trial of each entrant, the winner's first."""
        rules, improvers = self.rules, self._able(Role.IMPROVES)
        entrants = [lane for lane in improvers if lane.work_to_begin <= rules.dearest_entry * self.scale]
        if improvers and not entrants:
            entrants = [min(improvers, key=lambda lane: lane.work_to_begin)]
        for lane in entrants:
            lane.catch_up()
        rounds = max(math.ceil(math.log2(max(len(entrants), 1))), 2)
        for rounds_to_come in reversed(range(rounds)):
            length = max(self.scale * rules.final_trial / rules.growth**rounds_to_come, self.least_turn)
            trials = [Turn(lane, length, catches_up=False) for lane in entrants]
            yield from trials
            trials.sort(key=lambda trial: (not trial.lane.live, -self._merit(trial.lane, start)))
            standings[: len(trials)] = trials
            entrants = self._survivors(trials, start)

    def _survivors(self, trials: list[Turn], start: int) -> list[Lane]:
        """The better half, but none that is far behind."""
        lanes = [trial.lane for trial in trials[: max((len(trials) + 1) // 2, 2)] if trial.lane.live]
        return [
            lane for lane in lanes if self._merit(lane, start) >= self.rules.far_behind * self._merit(lanes[0], start)
        ]

    def _merit(self, lane: Lane, start: int) -> float:
        gain = 0 if lane.cost is None else start - lane.cost
        return gain * self.rules.trust if lane.kind.is_specialised else gain

    def _lead(self, standings: list[Turn]) -> Iterator[Turn]:
        """The leader has a turn, and then each of the others. One that gains faster takes the lead."""
        last = {trial.lane: trial for trial in standings}
        ranked = list(dict.fromkeys([*last, *self._able(Role.IMPROVES), *self._able(Role.PROVES)[:1]]))
        defeats = dict.fromkeys(ranked, 0)
        has_cooled_long = False
        if self._is_trusted(standings):
            last[ranked[0]] = Turn(ranked[0], min(self.scale, self.rules.trusted_cooling * self.budget.left()))
            yield last[ranked[0]]
            has_cooled_long = True
        while self._able(Role.IMPROVES):
            ranked = [lane for lane in ranked if lane.live and self.budget.allows(lane.work_to_begin)]
            leader = ranked[0]
            before = last.get(leader, Turn(leader, self.least_turn))
            is_long = leader.kind.cools and before.gain > 0 and not has_cooled_long
            if is_long and not self._has_heard_objections:
                yield from self._objections(before, ranked, last)
                continue
            has_cooled_long |= is_long
            last[leader] = led = Turn(leader, self._leading_length(before, is_long))
            yield led
            pace = led.pace * (self.rules.repeated_cooling if leader.kind.cools else 1)
            for place, lane in enumerate(ranked[1:], 1):
                length = self._challenging_length(led, place, defeats[lane])
                if not self._may_challenge(lane, length):
                    continue
                last[lane] = challenge = Turn(lane, length)
                yield challenge
                if challenge.pace > pace:
                    ranked.insert(0, ranked.pop(place))
                    pace, defeats[lane] = challenge.pace, 0
                else:
                    defeats[lane] += 1

    def _is_trusted(self, standings: list[Turn]) -> bool:
        """Whether the winner cools for long at once. If another has tied with it, both have likely met the optimum."""
        if not standings or self.rules.trust <= 1:
            return False
        winner = standings[0].lane
        is_tied = any(trial.lane.cost == winner.cost for trial in standings[1:])
        return winner.live and winner.kind.cools and winner.kind.is_specialised and not is_tied

    def _objections(self, trial: Turn, ranked: list[Lane], last: dict[Lane, Turn]) -> Iterator[Turn]:
        """Before a long cooling is staked on a `trial`, the others show what they make of the best schedule.

        Each goes on while it gains faster than the cooling promises to. One that gets far beyond the winner's
        schedule takes the lead.
        """
        self._has_heard_objections = True
        rules = self.rules
        promise, lead = rules.promise * trial.gain, rules.takeover * trial.gain
        pace = promise / max(self._leading_length(trial, is_long=True), 1)
        until = self.budget.spent() + rules.longest_objections * self.scale
        for lane in ranked[1:]:
            length = max(self.scale * rules.final_trial / rules.growth, self.least_turn)
            while self._may_challenge(lane, length) and self.budget.spent() < until:
                last[lane] = objection = Turn(lane, length)
                yield objection
                if objection.gain and (trial.ended_with or 0) - (objection.ended_with or 0) > lead:
                    ranked.remove(lane)
                    ranked.insert(0, lane)
                    return
                if objection.pace <= pace:
                    break
                length = min(2 * length, rules.longest_steady_turn * self.scale)

    def _may_challenge(self, lane: Lane, length: float) -> bool:
        return lane.live and length >= self.least_turn and lane.work_to_begin <= 2 * length

    def _challenging_length(self, led: Turn, place: int, defeats: int) -> float:
        rules = self.rules
        if led.gain:
            length = rules.challenge / 2**defeats * min(led.length, self.budget.left())
        else:
            length = max(rules.succession ** (place + defeats), rules.challenge) * led.length
        return length if defeats else max(length, self.least_turn)

    def _leading_length(self, before: Turn, is_long: bool) -> float:
        rules, left = self.rules, self.budget.left()
        if not before.lane.kind.cools:
            return min(2 * before.length, rules.longest_steady_turn * max(self.scale, self.budget.spent()))
        if left <= self.scale * rules.final_trial:
            return left
        return min(self.scale if is_long else rules.growth * before.length, rules.long_cooling * left)
