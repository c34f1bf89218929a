"""Judges a solution by the parts of a `Structure`, straight from their docstrings, and compares with the checker."""

import random
from dataclasses import replace
from itertools import combinations, pairwise

from pycsp3_scheduling.problem import checker, ranges
from pycsp3_scheduling.problem.arithmetic import UndefinedError
from pycsp3_scheduling.problem.expression import leaves
from pycsp3_scheduling.problem.model import Calendar, CumulBound, Span
from pycsp3_scheduling.problem.solution import Placement
from pycsp3_scheduling.problem.structure import NO_INTERVAL, read, within_makespan


def order_on(machine, solution):
    placed = solution.placements
    if machine.sequence is None:
        order = sorted((i for i in machine.members if placed[i]), key=lambda i: placed[i])
    else:
        order = solution.orders[machine.sequence]
    return [i for i in order if placed[i].start < placed[i].end or not machine.zero_ignored]


def machine_holds(machine, solution):
    placed, order = solution.placements, order_on(machine, solution)
    kind = dict(zip(machine.members, machine.types, strict=True))
    for a, b in pairwise(order) if machine.direct else combinations(order, 2):
        if placed[a].end + (machine.setups[kind[a]][kind[b]] if machine.setups else 0) > placed[b].start:
            return False
    if order and machine.first_setups and placed[order[0]].start < machine.first_setups[kind[order[0]]]:
        return False
    return machine.first not in order[1:] and machine.last not in order[:-1]


def activity_holds(activity, placed):
    for main, members, count in activity.choices:
        chosen = sum(placed[i] is not None for i in members)
        is_made = (chosen or not activity.optional) if main == NO_INTERVAL else placed[main]
        if chosen != (count if is_made else 0):
            return False
    times = {placed[i][:2] for i in activity.intervals if placed[i]}
    return len(times) == 1 or (not times and activity.optional)


def facts(structure, solution):
    """The truth of each part and leftover."""
    judge, placed = checker.Judge(structure.problem, solution), solution.placements
    yield checker.is_valid(replace(structure.problem, constraints=()), solution)
    yield from (activity_holds(activity, placed) for activity in structure.activities)
    for window, p in zip(structure.windows, placed, strict=True):
        values = (p.start, p.end, p.end - p.start, p.size) if p else ()
        yield from (lo <= value <= hi for (lo, hi), value in zip(window, values, strict=False))
    for source, from_end, target, to_end, delay in structure.lags:
        if placed[source] and placed[target]:
            yield placed[source][from_end] + judge.value(delay) <= placed[target][to_end]
    yield from (not placed[i] or judge.value(("length", i)) == judge.value(x) for i, x in structure.lengths.items())
    yield from (machine_holds(machine, solution) for machine in structure.machines)
    for machines, jobs in structure.shared_orders:
        job_of = [{job[k]: j for j, job in enumerate(jobs)} for k in range(len(machines))]
        orders = [order_on(structure.machines[m], solution) for m in machines]
        yield len({tuple(of[i] for i in order if i in of) for of, order in zip(job_of, orders, strict=True)}) == 1
    for intervals, amounts, limit in structure.budgets:
        yield sum(amount for i, amount in zip(intervals, amounts, strict=True) if placed[i]) <= limit
    yield from (bool(placed[a]) == x or bool(placed[b]) == y for a, x, b, y in structure.clauses)
    records = [
        *(Calendar(i, kind, periods) for kind, periods, intervals in structure.closures for i in intervals),
        *(CumulBound(level.terms, *limit) for level in structure.levels for limit in level.limits),
        *(rule for states in structure.states for rule in states.rules),
        *(Span(*group) for group in structure.groups),
        *structure.leftovers,
    ]
    yield from (judge.verdict(record) is None for record in records)


def check_promises(structure):
    """What a reader of the parts may take for granted."""
    known = set(structure.free_variables)
    on_free = [*(lag.delay for lag in structure.lags), *structure.lengths.values()]
    for level in structure.levels:
        on_free += [term.height for term in level.terms]
        on_free += [side for limit in level.limits for side in limit[:2] if side is not None]
        assert not level.pool or all(term.kind == "pulse" for term in level.terms)
    assert all(leaf[0] == "var" and leaf[1] in known for expr in on_free for leaf in leaves(expr))
    for v, expr in structure.definitions.items():
        assert all(leaf[1] in known for leaf in leaves(expr) if leaf[0] == "var")
        known.add(v)
    listed = {i: a for a, activity in enumerate(structure.activities) for i in activity.intervals}
    assert listed == dict(enumerate(structure.activity_of))
    assert sum(len(activity.intervals) for activity in structure.activities) == len(structure.problem.intervals)
    assert all(amount > 0 for budget in structure.budgets for amount in budget.amounts)
    assert all(lag.source != lag.target for lag in structure.lags)


def defined(structure, solution):
    judge = checker.Judge(structure.problem, solution)
    judge.values = list(solution.values)
    for v, expr in structure.definitions.items():
        judge.values[v] = judge.value(expr)
    return replace(solution, values=tuple(judge.values))


def travel(structure, solution):
    cost = 0
    for machine in structure.machines:
        if machine.travel and (order := [machine.members.index(i) for i in order_on(machine, solution)]):
            between, opening, closing = machine.travel
            cost += opening[order[0]] + sum(between[a][b] for a, b in pairwise(order)) + closing[order[-1]]
    return cost


def separated_cost(structure, solution):
    costs, judge = structure.costs, checker.Judge(structure.problem, solution)
    cost = costs.constant + sum(map(judge.value, costs.rest))
    cost += sum(curve.at(judge.value(point)) for point, curve in costs.curves.items())
    for weight, floor, points in costs.peaks:
        cost += weight * max([floor, *(judge.value(x) + offset for x, offset in points if solution.placements[x[1]])])
    return cost


def changed(problem, solution, rng):
    """A solution that differs in a few intervals or variables, or in the order of ties."""
    placed, values = list(solution.placements), list(solution.values)
    for _ in range(rng.choice([1, 1, 2, 3])):
        if values and rng.random() < 0.35:
            v = rng.randrange(len(values))
            values[v] = rng.choice(ranges.values(problem.variables[v].domain[:4])[:40])
            continue
        i = rng.randrange(len(placed))
        interval, other = problem.intervals[i], rng.choice(placed)
        start = rng.randint(interval.start[0], min(interval.start[1], interval.start[0] + 9))
        length = rng.randint(interval.length[0], min(interval.length[1], interval.length[0] + 3))
        size = rng.randint(*interval.size) if interval.intensity else length
        placed[i] = other if other and rng.random() < 0.25 else Placement(start, start + length, size)
        if interval.optional and rng.random() < 0.4:
            placed[i] = None
    if rng.random() < 0.2 and (model := rng.choice(placed)):  # so that choices get made
        for i, interval in enumerate(problem.intervals):
            if interval.length[0] <= model.end - model.start <= interval.length[1] and rng.random() < 0.7:
                placed[i] = model
            elif interval.optional and rng.random() < 0.7:
                placed[i] = None
    known = {v: value for v, value in enumerate(values) if not problem.variables[v].alias}
    made = checker.complete(problem, placed, known)
    orders = (sorted(order, key=lambda i: (placed[i][:2], rng.random())) for order in made.orders)
    return replace(made, orders=tuple(map(tuple, orders)))


def compare(problem, seed, steps=150):
    """Walks towards valid solutions, and compares each that it sees. Gives the valid ones that obey the definitions."""
    structure, rng, valid = read(problem), random.Random(seed), []
    check_promises(structure)
    first = [Placement(x.start[0], x.start[0] + x.length[0], x.size[0]) for x in problem.intervals]
    current, fewest = checker.complete(problem, first), len(problem.constraints) + 99
    for _ in range(steps):
        given = changed(problem, current, rng)
        broken = len(list(checker.breaches(problem, given)))
        try:
            best = defined(structure, given)
        except UndefinedError:
            assert broken, given
            continue
        still_broken = broken if best == given else len(list(checker.breaches(problem, best)))
        try:
            assert all(facts(structure, best)) == (not still_broken), best
        except UndefinedError:
            assert still_broken, best
        if not broken:
            assert not still_broken, f"the definitions lose {given}"
            assert checker.cost(problem, best) <= checker.cost(problem, given), given
        if not still_broken:
            valid.append(best)
            cost = checker.cost(problem, best)
            assert separated_cost(structure, best) == cost or structure.leftovers, best
            assert separated_cost(structure, best) <= cost, best
            assert all(p.end <= cost for i in within_makespan(structure) if (p := best.placements[i])), best
        if still_broken <= fewest or rng.random() < 0.05:
            current, fewest = rng.choice([given, best]), still_broken
    return valid
