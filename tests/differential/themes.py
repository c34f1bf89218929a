"""The kinds of model. Each theme declares 6 to 16 intervals with their constraints, and returns a cost.

Our special searches and filters each serve one shape of model, so some themes have just those shapes.
"""

import itertools

from . import objectives, phrases
from .draft import Task, call


def _machine(d, tasks, setups=False):
    if not setups:
        d.post(call("SeqNoOverlap", d.sequence(tasks) if d.chance(0.7) else tasks))
        return
    kinds = d.number(2, 3)
    times = d.matrix(kinds, *d.one_of((0, 5), (2, 4)))  # with 2 to 4, no detour pays
    d.post(call("SeqNoOverlap", d.sequence(tasks, kinds), times, is_direct=d.chance(0.4)))


def _job(d, operations):
    if d.chance(0.5):
        d.post(call("chain", operations))
        return
    for a, b in itertools.pairwise(operations):
        d.post(call("end_before_start", a, b, d.one_of(0, 0, d.duration(0, 3))))


def _shop(d, job_count, machine_count):
    """Returns the last operation of each job."""
    machines, lasts = [[] for _ in range(machine_count)], []
    for _ in range(job_count):
        release = d.time(0, 6) if d.chance(0.3) else None
        operations = [d.interval(d.size(0 if d.chance(0.1) else 1), release=release) for _ in machines]
        for machine, x in zip(d.rng.sample(machines, machine_count), operations, strict=True):
            machine.append(x)
        _job(d, operations)
        lasts.append(operations[-1])
    setups = d.chance(0.3)
    for machine in machines:
        _machine(d, machine, setups)
    return lasts


def job_shop(d):
    """For the tabu search."""
    lasts = _shop(d, d.number(3, 4), d.number(2, 4))
    return d.one_of(objectives.makespan, objectives.makespan, objectives.greatest_lateness)(d, lasts)


def just_in_time_shop(d):
    """For annealing, the ordering search, and both filters of costs."""
    lasts = _shop(d, *d.one_of((6, 1), (3, 2), (4, 2), (3, 3)))
    cost = d.one_of(*[objectives.just_in_time] * 3, objectives.weighted_tardiness, objectives.weighted_ends)
    return cost(d, lasts if d.chance(0.7) else d.some(4, 6))


def one_machine(d):
    """For the search that sets times, and the filter of completion times."""
    tasks = [d.interval(d.size(1, 9), release=d.time(0, 20)) for _ in range(d.number(6, 7))]
    _machine(d, tasks)
    for x in d.some(0, 2):
        d.post(call("deadline", x, d.time(22, 45)))
    return objectives.weighted_ends(d, tasks)


def flexible_shop(d):
    machines, lasts = [[] for _ in range(d.number(2, 3))], []
    job_count, length = d.one_of((2, 2), (2, 2), (4, 1), (5, 1))
    for _ in range(job_count):
        operations = [d.interval(None) for _ in range(length)]
        for x in operations:
            modes = []
            for machine in d.some(2, 3 if job_count * length <= 4 else 2, machines):
                modes.append(d.interval(d.size(), optional=True))
                machine.append(modes[-1])
            d.post(call("alternative", x, modes))
        _job(d, operations)
        lasts.append(operations[-1])
    setups = d.chance(0.3)
    for machine in filter(None, machines):
        _machine(d, machine, setups)
    return d.one_of(objectives.makespan, objectives.makespan, objectives.just_in_time)(d, lasts)


def flow_shop(d):
    jobs = [[d.interval(d.size()) for _ in range(stages)] for stages in [d.number(2, 3)] * d.number(3, 5)]
    for operations in jobs:
        _job(d, operations)
    machines = [d.sequence(list(stage)) for stage in zip(*jobs, strict=True)]
    for q in machines:
        d.post(call("SeqNoOverlap", q))
    for q, r in itertools.pairwise(machines):
        d.post(call(d.one_of("same_sequence", "same_common_subsequence"), q, r, q.members, r.members))
    cost = d.one_of(objectives.makespan, objectives.just_in_time, objectives.weighted_ends)
    return cost(d, machines[-1].members)


def project(d):
    """A project with pools, which may have maximal lags."""
    activities, workers, choices = [], [], []
    for k in range(d.number(7, 10)):
        if k < 3 and d.chance(0.3):
            activities.append(d.interval(None))
            modes = [d.interval(d.size(), optional=True) for _ in range(2)]
            d.post(call("alternative", activities[-1], modes))
            workers += modes
            choices += modes
        else:
            activities.append(d.interval(d.size(0 if d.chance(0.2) else 1)))
            workers.append(activities[-1])
    maximal_lags = d.chance(0.25)
    for a, b in itertools.combinations(activities, 2):
        if d.chance(0.12):
            d.post(call("end_before_start", a, b))
            if maximal_lags and d.chance(0.4):
                d.post(call("start_before_start", b, a, -d.duration(5, 14)))
    for _ in range(d.number(1, 2)):
        d.post(" + ".join(call("pulse", x, d.number(1, 4)) for x in d.some(6, 9, workers)) + f" <= {d.number(4, 6)}")
    if choices:
        d.post(f"{call('Sum', [f'{d.number(1, 4)} * presence_of({x})' for x in choices])} <= {3 * len(choices) // 2}")
    return (
        objectives.makespan(d, activities) if d.chance(0.8) else objectives.weighted_ends(d, d.some(3, 5, activities))
    )


def shifts(d):
    """For the covering search: all times are fixed."""
    tasks = [d.interval(d.size(2, 8), True, start=d.time(0, 15), end=None) for _ in range(d.number(8, 16))]
    for _ in range(d.number(3, 8)):
        group = d.some(3, 6)
        function = d.one_of("at_least_k_present", "at_least_k_present", "at_most_k_present", "exactly_k_present")
        d.post(call(function, group, d.number(1, 2)))
    weighted = [f"{d.number(1, 5)} * presence_of({x})" for x in d.some(4, 8)]
    d.post(f"{call('Sum', weighted)} {d.one_of('<=', '>=')} {d.number(5, 10)}")
    return call("Sum", [f"{d.number(-2, 9)} * presence_of({x})" for x in tasks])


def routes(d):
    """Optional visits, travel between neighbours, and costs that read the order."""
    vehicles, cost = [[], []], []
    for _ in range(d.number(2, 3)):
        size = d.any_size()
        visit = d.interval(size, optional=d.chance(0.3), release=d.time(0, 10))
        for vehicle in vehicles:
            vehicle.append(d.interval(d.one_of(None, size, size), optional=True))
        d.post(call("alternative", visit, [vehicle[-1] for vehicle in vehicles]))
    for vehicle in vehicles:
        q = d.sequence(vehicle + [d.any_interval() for _ in range(d.number(1, 2))], d.one_of(None, 3))
        travel = d.matrix(max(q.types) + 1, 0, 7)
        d.post(call("SeqNoOverlap", q, travel, is_direct=d.chance(0.8), zero_ignored=d.chance(0.2)))
        cost += [f"{d.clock.unit} * {phrases.changeover(d, q, x)}" for x in d.some(2, 4, q.members)]
    for _ in range(d.number(0, 2)):
        d.post(phrases.order(d))
    return " + ".join([*cost, objectives.makespan(d, d.tasks), objectives.lost_profit(d)])


def ovens(d):
    """A state function, with batches."""
    for _ in range(d.number(6, 8)):
        d.any_interval()
    states, transitions = [0, 1, 2], None
    if d.chance(0.7):
        times = d.matrix(3, 2, 4)
        one_way = d.chance(0.2)
        for i in states:
            times[i][i] = d.one_of(0, 0, d.duration(1, 2))
            times[i][:i] = ["FORBIDDEN"] * i if one_way else times[i][:i]
        transitions = call("TransitionMatrix", times)
    allowed = sorted(d.some(2, 2, states)) if d.chance(0.2) else None
    initial = d.one_of(*allowed or states) if d.chance(0.3) else None
    oven = d.declare("f", call("StateFunction", transitions=transitions, initial_state=initial, states=allowed))
    for x in d.some(3, 6):
        rule = phrases.state_rule(d, oven, allowed or states, x)
        d.post(call("either", rule, phrases.dated(d)) if d.chance(0.1) else rule)
    d.post(f"{phrases.usage(d, d.some(3, 6))} <= {d.number(3, 5)}")
    return objectives.any_cost(d)


def tanks(d):
    """Levels that go up and down, and heights and capacities that are decisions."""
    for _ in range(d.number(6, 8)):
        d.any_interval()
    d.post(call("cumul_range", phrases.stock(d, d.some(3, 6)), d.number(-2, 0), d.number(5, 9)))
    x, *others = d.some(3, 5)
    crew = d.declare("h", call("pulse", x, height_min=d.number(0, 1), height_max=d.number(2, 4)))
    d.post(f"height_of({crew}) * size_of({x}) >= {d.duration(0, 3)} * presence_of({x})")
    capacity = d.variable(range(d.number(0, 2), 7))
    d.post(f"{crew} + {phrases.usage(d, others)} <= {capacity}")
    return f"{d.duration(1, 4)} * {capacity} + {objectives.any_cost(d)}"


def calendars(d):
    """Breaks, and work that goes at a rate which changes."""
    rate = d.one_of(1, 2, 10)
    changes = sorted({d.time(1, 25) for _ in range(d.number(1, 5))})
    intensity = [(t, d.one_of(0, rate // 2, rate, rate + 1)) for t in [d.clock.origin, *changes[:-1]]]
    intensity.append((changes[-1], rate))
    for k in range(d.number(6, 7)):
        if k < 3 and d.chance(0.6):
            d.interval(d.any_size(), d.chance(0.2), intensity=intensity, granularity=rate)
        else:
            d.post(phrases.calendar(d, d.any_interval()))
    _machine(d, d.some(3, 5))
    _job(d, d.some(2, 3))
    return objectives.any_cost(d)


def hierarchy(d):
    """Phases that span their tasks, and tasks that take some of several crews."""
    leaves, phases = [], []
    for _ in range(2):
        phases.append(d.interval(d.one_of(None, (0, d.duration(8, 16))), d.chance(0.3)))
        parts = [d.any_interval() for _ in range(d.number(2, 3))]
        d.post(call("span", phases[-1], parts))
        leaves += parts
    crews = [d.interval(None, optional=True) for _ in range(3)]
    d.post(call("alternative", d.one_of(*leaves), crews, d.number(1, 2)))
    follower = d.interval(None, optional=d.chance(0.5))
    d.post(call("synchronize", d.one_of(*leaves, *phases), [follower]))
    for crew in crews:
        _machine(d, [crew, *d.some(1, 2, leaves)])
    d.post(d.one_of(call("end_before_start", *phases), call("SeqNoOverlap", phases), phrases.precedence(d)))
    return objectives.any_cost(d)


def declarations(d):
    """Arrays and dicts of intervals, and bounds that are variables."""
    bounds = {**d.window(), "optional": d.chance(0.3)}
    array = d.declare("a", call("IntervalVarArray", 3, size_range=d.any_size(), name="NAME", **bounds))
    keyed = d.declare("k", call("IntervalVarDict", [7, 9], size_range=d.any_size(), name="NAME", **bounds))
    names = [*(f"{array}[{k}]" for k in range(3)), f"{keyed}[7]", f"{keyed}[9]"]
    d.tasks += [Task(name, bounds["optional"]) for name in names]
    size = d.variable({d.size(0, 6) for _ in range(3)})
    d.interval(size, d.chance(0.3))
    d.interval(None, d.chance(0.3), length=d.one_of(size, d.any_size()))
    d.interval(d.any_size(), d.chance(0.3), start=d.variable({d.time() for _ in range(4)}))
    d.post(f"end_of({array}[{d.variable(range(3))}]) >= {phrases.time_of_task(d)}")
    _machine(d, d.some(3, 5))
    return objectives.any_cost(d)


def far_apart(d):
    """Little work, which constraints and costs spread over a long time. It tests the computed horizon."""
    for _ in range(d.number(6, 7)):
        d.any_interval()
    _machine(d, d.some(3, 4), setups=d.chance(0.3))
    for _ in range(d.number(1, 4)):
        d.post(phrases.far_push(d))
    if d.chance(0.5):
        return objectives.any_cost(d)
    return f"{objectives.far_pull(d)} + {objectives.any_cost(d) if d.chance(0.5) else objectives.lost_profit(d)}"


def mixture(d):
    for _ in range(d.number(6, 10)):
        d.any_interval()
    _machine(d, d.some(3, 5), setups=d.chance(0.3))
    for _ in range(d.number(2, 5)):
        d.post(phrases.constraint(d))
    return objectives.any_cost(d)


SPECIAL = [job_shop, just_in_time_shop, one_machine, flexible_shop, project, shifts]
GENERAL = [flow_shop, routes, ovens, tanks, calendars, hierarchy, declarations, far_apart, far_apart, mixture, mixture]
THEMES = 2 * SPECIAL + GENERAL


def write(d, theme):
    """Most models keep the shape of their theme, and the others miss it by a constraint or a cost."""
    cost = theme(d)
    if d.chance(0.3 if theme in SPECIAL else 0.5):
        for _ in range(d.number(1, 3)):
            d.post(phrases.constraint(d))
        if d.chance(0.25):
            cost = objectives.any_cost(d)
    objectives.state(d, cost)
