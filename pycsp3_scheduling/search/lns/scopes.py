"""How much of the problem a visit takes on. Large scopes have strong moves, and small ones have cheap moves."""

from __future__ import annotations

from dataclasses import dataclass
from random import Random

from .bandit import Bandit
from .efforts import Efforts

#: The cut-outs: the most units of each size, and the most variables that they should give the engine.
SIZES = ((25, 1500), (70, 3500), (200, 8000))
_LEAST_UNITS = 4
_SAVING = 2.5  # a size is offered if the whole problem is so many times as large, in units or in variables
#: With at most so many units and variables, a move on the whole takes a millisecond or two. It is then tried first,
#: and the smallest cut-outs are not tried at all.
_LIGHT = (400, 7000)
_MOST_VARIABLES = 60_000  # of a whole that is ever built, where cut-outs can serve
_WORK_BEFORE_WHOLE = 3  # times the work of building a whole that is not light is first spent on cut-outs
_MEMORY = 0.7  # visits are few, and what pays changes as the schedule improves


@dataclass
class Scope:
    """A size of cut-out. Where activities have many modes, it takes fewer units."""

    most_units: int
    most_variables: int
    units: float

    def adapt(self, variables: int) -> None:
        """To the last cut-out. The variables grow about as the square of the units."""
        fitting = self.units * (self.most_variables / variables) ** 0.5
        self.units = min(max((self.units * fitting) ** 0.5, _LEAST_UNITS), self.most_units)


def scopes_for(units: int, efforts: Efforts) -> list[Scope]:
    found = []
    for most_units, most_variables in SIZES[1:] if is_light(units, efforts) else SIZES:
        fitting = units * (most_variables / (efforts.engine_variables + 1)) ** 0.5
        if units >= _SAVING * most_units or efforts.engine_variables >= _SAVING * most_variables:
            found.append(Scope(most_units, most_variables, min(most_units, max(fitting, _LEAST_UNITS))))
    return found


def is_light(units: int, efforts: Efforts) -> bool:
    return units <= _LIGHT[0] and efforts.engine_variables <= _LIGHT[1]


class Scopes:
    """Shares the work among the sizes by what they gain. None stands for the whole problem."""

    def __init__(self, units: int, efforts: Efforts, random: Random) -> None:
        options: list[Scope | None] = list(scopes_for(units, efforts))
        self._work_before_whole: float | None = None  # if the whole is yet to be offered
        if is_light(units, efforts) or not options:
            options.insert(0, None)
        elif efforts.engine_variables <= _MOST_VARIABLES:
            self._work_before_whole = _WORK_BEFORE_WHOLE * efforts.whole
        self.begins_whole = options[0] is None
        self._bandit = Bandit(options, random, _MEMORY)
        self._has_begun = False

    def pick(self) -> Scope | None:
        return self._bandit.pick() if self._has_begun else self._bandit.options[0]

    def reward(self, gain: int, work: int) -> None:
        self._has_begun = True
        self._bandit.reward(gain, work)
        if self._work_before_whole is not None:
            self._work_before_whole -= work
            if self._work_before_whole <= 0:
                self._work_before_whole = None
                self._bandit.add(None)
