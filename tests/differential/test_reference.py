"""The CP-SAT model of each construct has the schedules that brute force finds. EXHAUSTIVE=1 tries them all."""

import os

import pytest
from ortools.sat.python import cp_model

from ..language import casts, constructs
from ..language.oracle import brute_force
from .reference import Reference, new_solver

HORIZON = 9
LINES = [
    *constructs.CONSTRAINTS,
    *(casts.inside("both ways", line) for line in constructs.CONSTRAINTS),
    *map(constructs.tied, constructs.EXPRESSIONS),
    *constructs.DECLARATIONS,
    constructs.DIRECT_WITHOUT_ZEROS,
    "NoOverlap(origins=[i, j], lengths=[u, 2])",
    "Cumulative(origins=[i, j], lengths=[2, 1], heights=[1, 2]) <= 2",
    "[AllDifferent([i, j, u]), Increasing([u, j])]",
    "v == NValues([i, j, u]) + 4 * Count([i, j], value=1)",
    "iff(AllEqual([i, j]), imply(u == 1, ift(i < 0, j, u) == 1))",
    "[Table(scope=[i, j], supports=[(0, 1), (2, 2), (3, 0)]), Table(scope=[u, j], conflicts=[(0, 1)])]",
    "r = SequenceVar([c, d]); same_sequence(pair, r, [a, b], [d, c])",
    "r = SequenceVar([c, d]); same_common_subsequence(pair, r, [a, b], [d, c])",
]
CASES = [(line, cast) for line in LINES + constructs.STATES for cast in casts.CASTS]
if not os.environ.get("EXHAUSTIVE"):
    CASES = CASES[::25]


class Collector(cp_model.CpSolverSolutionCallback):
    def __init__(self, reference):
        super().__init__()
        self.reference, self.found = reference, {}

    def on_solution_callback(self):
        plan = self.reference.read(self)
        self.found[tuple(times and times[:2] for times in plan.times), tuple(plan.values.values())] = None


@pytest.mark.parametrize(("line", "cast"), CASES)
def test_a_construct_has_the_schedules_of_its_definition(line, cast):
    source = casts.model(line, cast)
    reference = Reference(source, 5 if "StateFunction" in source else HORIZON)  # each segment may end at any time
    solver, collector = new_solver({"enumerate_all_solutions": True}), Collector(reference)
    solver.solve(reference.model, collector)
    assert collector.found == brute_force(source, HORIZON).solutions
