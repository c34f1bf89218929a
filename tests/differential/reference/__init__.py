"""The language on CP-SAT, written from its definitions. Nothing here imports the package or PyCSP3.

A model is Python source. Run with these names in place of the package's, it builds a CP-SAT model,
and `Reference` answers questions about that.
"""

from dataclasses import dataclass

from ortools.sat.python import cp_model

from . import core, cumuls, intervals, plain, sequences, states

# CP-SAT's settings, tried in turn. Limits in deterministic time keep the answers independent of the machine's load.
QUICK = {
    "cp_model_presolve": False,  # on most of these models it costs more than it saves, as do the next three
    "cp_model_probing_level": 0,
    "symmetry_level": 0,
    "linearization_level": 0,
    "binary_search_num_conflicts": 100,  # or else a scaled cost comes down one unit at a time
    "max_deterministic_time": 0.03,
    "max_time_in_seconds": 1,  # it does not count all its work
}
THOROUGH = {"linearization_level": 2, "max_deterministic_time": 0.4, "max_time_in_seconds": 4}


def always_in(function, *arguments, **flags):
    rule = states.state_always_in if isinstance(function, states.StateFunction) else cumuls.level_always_in
    return rule(function, *arguments, **flags)


NAMES = {
    name: value
    for module in (intervals, sequences, cumuls, states, plain)
    for name, value in vars(module).items()
    if not name.startswith("_")
} | {"always_in": always_in}


@dataclass(frozen=True)
class Plan:
    """The (start, end, size) of each interval or None, the user's variables by id, and the costs to minimise."""

    times: tuple
    values: dict
    costs: tuple

    @property
    def last_end(self):
        return max((times[1] for times in self.times if times), default=0)


class UndecidedError(Exception):
    """CP-SAT ran out of work, or its integers could overflow."""


class Reference:
    """The model, with no interval ending after the horizon. `replacements` take the place of some `NAMES`."""

    def __init__(self, source, horizon, replacements=None):
        self.translation = core.Translation.current = core.Translation(horizon)
        exec(source, NAMES | (replacements or {}))
        for function in self.translation.state_functions:
            function.finish()
        self.model, self.variables = self.translation.model, self.translation.variables
        self.intervals, self.costs, self.sign = (
            self.translation.intervals,
            self.translation.costs,
            self.translation.sign,
        )

    def find(self, conditions=list, minimize=None):
        """A plan that also meets `conditions()`, or None if there is none. The model is left as it was."""
        core.Translation.current = self.translation
        self.translation.model = model = self.model.clone()
        core.post(conditions())
        if minimize is not None:
            model.minimize(minimize.linear)
        for settings in (QUICK, THOROUGH):
            solver = new_solver(settings)
            status = solver.solve(model)
            if status == cp_model.INFEASIBLE:
                return None
            if status == cp_model.OPTIMAL:
                return self.read(solver)
        raise UndecidedError(solver.status_name(status))

    def best(self):
        """An optimal plan, any plan if there is no objective, or None."""
        plan = self.find(minimize=self.costs[0] if self.costs else None)
        for rank in range(1, len(self.costs) if plan else 0):
            reached = plan.costs[:rank]
            plan = self.find(lambda reached=reached: self.costing(reached), minimize=self.costs[rank])
        return plan

    def costing(self, costs):
        return [cost == value for cost, value in zip(self.costs, costs, strict=False)]

    def accepts(self, plan):
        """Whether the plan is valid and has its costs, for some choice of what it leaves out."""

        def fixed():
            yield self.costing(plan.costs)
            for x, times in zip(self.intervals, plan.times, strict=True):
                yield [x.present, x.start == times[0], x.end == times[1], x.size == times[2]] if times else ~x.present
            for name, value in plan.values.items():
                yield self.variables[name] == value

        return self.find(fixed) is not None

    def read(self, solver):
        def value(x):
            return solver.value(x.linear)

        return Plan(
            tuple((value(x.start), value(x.end), value(x.size)) if value(x.present) else None for x in self.intervals),
            {name: value(x) for name, x in self.variables.items()},
            tuple(map(value, self.costs)),
        )


def new_solver(settings):
    solver = cp_model.CpSolver()
    solver.parameters.num_workers = 1
    solver.parameters.catch_sigint_signal = False
    for name, value in settings.items():
        setattr(solver.parameters, name, value)
    return solver
