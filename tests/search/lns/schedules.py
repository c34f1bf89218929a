"""Random models of the whole language, and random schedules of them."""

from dataclasses import replace
from functools import cache

from pycsp3_scheduling import clear
from pycsp3_scheduling.host import plain_operators
from pycsp3_scheduling.pipeline.flow import current_problem
from pycsp3_scheduling.pipeline.options import Options
from pycsp3_scheduling.problem.reduction import Reduction
from pycsp3_scheduling.search.learning.translation import Translation

from ...differential.cases import CLOCKS, HEADER, case_of


def problem_of(source, **options):
    clear()
    exec(HEADER + source, {})
    with plain_operators():
        return current_problem(Options(**options))


@cache
def random_problem(seed):
    case = case_of(seed)
    clock = CLOCKS[case.labels["variant"]]
    return problem_of(case.source, horizon=clock.origin + 150 * clock.unit)


def random_schedules(problem, rng, count):
    """The engine tries random values first, and ignores the cost."""
    problem = replace(problem, objective=None)
    translation = Translation(problem, Reduction.declared(problem))
    engine = translation.builder.engine()
    found = []
    for _ in range(count):
        if engine.enter():
            for variable in range(engine.trail.views // 2):
                low, high = engine.trail.low[2 * variable], -engine.trail.low[2 * variable + 1]
                engine.guide[variable] = rng.choice([low, rng.randint(low, max(low, high))])
            if engine.search(5_000_000, 300) > 0:
                found.append(translation.solution(engine.best))
            engine.release()
    return found
