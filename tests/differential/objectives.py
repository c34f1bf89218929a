"""Random objectives. Each function returns the text of a cost, which no schedule can lower for ever."""

from . import phrases
from .draft import call


def makespan(d, tasks):
    return d.one_of(call("makespan", tasks), call("Maximum", [call("end_of", x) for x in tasks]))


def weighted_ends(d, tasks):
    return call("Sum", [f"{d.number(1, 5)} * end_of({x})" for x in tasks])


def weighted_tardiness(d, tasks):
    return call("Sum", [f"{d.number(1, 4)} * tardiness({x}, {d.time(3, 20)})" for x in tasks])


def just_in_time(d, tasks):
    terms = []
    for x in tasks:
        due = d.time(3, 30)
        if d.chance(0.8):
            terms.append(f"{d.number(0, 3)} * earliness({x}, {due}) + {d.number(1, 4)} * tardiness({x}, {due})")
        else:
            terms.append(call("end_eval", x, call("Piecewise", [(due, 0)], -d.number(0, 3), d.number(1, 4))))
    return call("Sum", terms)


def greatest_lateness(d, tasks):
    return call("Maximum", [f"end_of({x}) - {d.time()}" for x in tasks])


def irregular(d, tasks):
    terms = [f"{d.number(1, 3)} * {phrases.duration(d)}" for _ in range(d.number(1, 3))]
    terms += [f"{d.duration(1, 4)} * {phrases.number(d)}" for _ in range(d.number(0, 2))]
    return " + ".join([*terms, makespan(d, tasks)] if d.chance(0.6) else terms)


def far_pull(d):
    """A cost that is least long after all the work could be done."""
    a, b = d.some(2, 2)
    far, gap = d.time(40, 150), d.duration(20, 90)
    dip = [(far, d.duration(50, 200)), (far + d.duration(0, 3), 0), (far + gap, d.duration(0, 30))]
    cost = d.one_of(
        call("earliness", a, far),
        call(d.one_of("start_eval", "end_eval"), a, call("Piecewise", dip), d.duration(0, 200)),
        f"abs(start_of({a}) - end_of({b}) - {gap})",
        f"expr_max(0, {gap} - span_length({[a, b]}))",
        f"expr_max(0, {far + d.clock.origin} - start_of({a}) - end_of({b}))",
        f"{gap} * (start_of({a}) < {far})",
        f"({gap} - end_of({a}) % {gap})",
    )
    return f"{d.number(1, 20)} * {cost}"


def lost_profit(d):
    """What the absent intervals would have earned."""
    return call("Sum", [f"{d.duration(1, 12)} * (1 - presence_of({x}))" for x in d.optional_tasks(2, 6)])


def any_cost(d):
    """Sums are over a few intervals only, which keeps the proofs short."""
    if d.chance(0.25):
        cost = d.one_of(makespan, greatest_lateness)(d, d.tasks)
    else:
        cost = d.one_of(weighted_ends, weighted_tardiness, just_in_time, irregular, irregular)(d, d.some(2, 5))
    return f"{cost} + {lost_profit(d)}" if any(x.optional for x in d.tasks) and d.chance(0.6) else cost


def state(d, cost):
    """Ends the model with an objective about this cost, or with none."""
    form = d.rng.random()
    if form < 0.07:
        return
    if form < 0.17:
        d.lines.append(call("minimize_ranked", *d.some(2, 2, [cost, any_cost(d)])))
    elif form < 0.3:
        d.lines.append(call("maximize", f"{d.duration(0, 50)} - ({cost})"))
    elif form < (0.32 if d.last is None else 0.35):  # with open ends there may be no optimum
        d.lines.append(call("maximize", cost))
    else:
        d.lines.append(call("minimize", cost))
