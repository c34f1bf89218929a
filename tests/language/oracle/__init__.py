"""The language a second time, from its definitions alone, solved by trying everything.

A model is Python source. Run with these names in place of the package's, it gives the truth that
the package is compared with. Nothing here imports the package or PyCSP3.
"""

from dataclasses import dataclass

from . import core, cumuls, intervals, plain, sequences, states


def always_in(function, *arguments, **flags):
    rule = states.state_always_in if isinstance(function, states.StateFunction) else cumuls.level_always_in
    return rule(function, *arguments, **flags)


NAMES = {
    name: value
    for module in (core, intervals, sequences, cumuls, states, plain)
    for name, value in vars(module).items()
    if not name.startswith("_")
} | {"always_in": always_in}


@dataclass(frozen=True)
class Truth:
    """`solutions` maps each one to the best objective value that it can have, or to None.

    A solution is (the (start, end) or None of each interval, the values of `variables`).
    """

    variables: list
    solutions: dict
    optimum: int | None


def brute_force(source, horizon=9):
    """Every solution of the model in which no interval ends after `horizon`."""
    model = core.Building.model = core.Model(horizon)
    exec(source, dict(NAMES))
    tasks = [d.slot for d in model.decisions if isinstance(d, intervals.IntervalVar)]
    variables = [d for d in model.decisions if isinstance(d, core.Choice) and d.shown]
    best = max if model.maximizing else min
    solutions = {}
    for world in core.worlds(model):
        solution = tuple(world[k] and world[k][:2] for k in tasks), tuple(world[v.slot] for v in variables)
        if model.objective is None:
            solutions[solution] = None
        else:
            value = int(model.objective.value(world))
            solutions[solution] = best(value, solutions.get(solution, value))
    optimum = None if model.objective is None else best(solutions.values(), default=None)
    return Truth([v.id for v in variables], solutions, optimum)
