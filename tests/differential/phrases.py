"""Random constraints and expressions on the intervals of a draft. Each function returns the text of one.

To add a kind, write a function and list it in `TIMES`, `DURATIONS`, `CONDITIONS` or `NUMBERS`.
"""

from .draft import call

# Expressions whose value is a point in time


def time_of_task(d):
    x = d.task()
    if not x.optional and d.chance(0.2):
        return call(d.one_of("start_time", "end_time"), x)
    return call(d.one_of("start_of", "end_of"), x, d.one_of(0, d.time()))


def time_of_group(d):
    if d.chance(0.3):
        return call("makespan", d.some(2, 5))
    return call(d.one_of("earliest_start", "latest_end"), d.some(1, 4), d.time())


def time_of_neighbour(d):
    q = d.any_sequence()
    function = d.one_of("start_of_next", "end_of_next", "start_of_prev", "end_of_prev")
    return call(function, q, d.one_of(*q.members), d.time(), d.time())


def extreme_time(d):
    times = [time_of_task(d), f"{time_of_task(d)} + {d.duration(0, 5)}"]
    if d.chance(0.5):
        return call(d.one_of("Minimum", "Maximum"), times)
    return call(d.one_of("expr_min", "expr_max"), *times, d.time())


def time_of_selected(d):
    return call("element", [time_of_task(d), time_of_task(d), d.time()], d.variable(range(3)))


TIMES = [time_of_task, time_of_task, time_of_task, time_of_group, time_of_neighbour, extreme_time, time_of_selected]


def time(d):
    return d.one_of(*TIMES)(d)


# Expressions whose value is a duration, never negative


def extent(d):
    return call(d.one_of("size_of", "length_of"), d.task(), d.duration(0, 4))


def extent_of_neighbour(d):
    q = d.any_sequence()
    function = d.one_of("size_of_next", "length_of_next", "size_of_prev", "length_of_prev")
    return call(function, q, d.one_of(*q.members), d.duration(0, 3), d.duration(0, 3))


def extent_of_group(d):
    if d.chance(0.5):
        return call("overlap_length", *d.some(2, 2), d.duration(0, 2))
    return call("span_length", d.some(2, 4), d.duration(0, 3))


def distance(d):
    return f"abs({time_of_task(d)} - {time_of_task(d)})"


def lateness(d):
    return call(d.one_of("earliness", "tardiness"), d.task(), d.time())


def remainder(d):
    return f"({time_of_task(d)} % {d.duration(2, 15)})"


def piecewise_cost(d):
    function = d.one_of("start_eval", "end_eval", "size_eval", "length_eval")
    x = d.time(0, 10) if function in {"start_eval", "end_eval"} else d.duration(0, 2)
    points = []
    for gap in d.some(1, 4, [0, 1, 2, 3, 5, 8]):
        points.append((x, d.duration(0, 9)))
        x += gap * d.clock.unit
    return call(function, d.task(), call("Piecewise", points, -d.number(0, 2), d.number(0, 2)), d.duration(0, 5))


DURATIONS = [extent, extent_of_neighbour, extent_of_group, distance, lateness, remainder, piecewise_cost]


def duration(d):
    return d.one_of(*DURATIONS)(d)


# Expressions whose value is a small number, never negative


def presence(d):
    if d.chance(0.4):
        return call("count_present", d.optional_tasks(2, 4))
    is_raw, (x,) = d.chance(0.3), d.optional_tasks(1, 1)
    # For a mandatory interval `presence_time` is a plain 1, and Python's `~` would turn a test of it into -2.
    return call("presence_time" if is_raw and x.optional else "presence_of", x)


def type_of_neighbour(d):
    q = d.any_sequence()
    function = d.one_of("next_arg", "prev_arg", "type_of_next", "type_of_prev")
    return call(function, q, d.one_of(*q.members), d.number(0, 4), d.number(0, 4))


def changeover(d, q=None, x=None):
    """The cost of going from x to the next member of q."""
    q = q or d.any_sequence()
    x = x or d.one_of(*q.members)
    kinds = max(q.types) + 1
    row = [d.number(0, 6) for _ in range(kinds)]
    if d.chance(0.5):
        return call("element", [*row, d.number(0, 3), 0], call("next_arg", q, x, kinds, kinds + 1))
    costs = d.declare("m", call("ElementMatrix", [row], d.number(0, 3), d.number(0, 3)))
    return f"{costs}[0, next_arg({q}, {x}, {costs}.last_type, {costs}.absent_type)]"


def quotient(d):
    if d.chance(0.3):
        return f"abs(({time_of_task(d)} - {time_of_task(d)}) // {d.duration(2, 7)})"
    return f"((end_of({d.task()}, {d.clock.origin}) - {d.clock.origin}) // {d.duration(3, 10)})"


def looked_up(d):
    rows = [[d.number(0, 6) for _ in range(3)] for _ in range(2)]
    index = d.one_of(f"start_of({d.task()}) // {d.duration(1, 4)} % 3", call("count_present", d.optional_tasks(2, 2)))
    if d.chance(0.4):
        return call("element2d", rows, call("presence_of", *d.optional_tasks(1, 1)), index)
    return d.one_of(call("element", rows[0], index), f"ElementArray({rows[0]})[{index}]")


def height(d):
    return call(d.one_of("height_at_start", "height_at_end"), d.task(), usage(d, d.some(2, 4)), d.number(0, 2))


def counted(d):
    if d.chance(0.5):
        return call("Sum", [f"({comparison(d)})" for _ in range(d.number(2, 3))])
    starts = [call("start_of", x) for x in d.some(3, 4)]
    return d.one_of(call("NValues", starts), call("Count", starts, value=d.time(0, 3)))


NUMBERS = [presence, type_of_neighbour, changeover, quotient, looked_up, height, counted]


def number(d):
    return d.one_of(*NUMBERS)(d)


# Conditions: constraints that may also be negated


def precedence(d):
    relation = "at" if d.chance(0.3) else "before"
    function = f"{d.one_of('start', 'end')}_{relation}_{d.one_of('start', 'end')}"
    return call(function, *d.some(2, 2), d.duration(-6, 8))


def chained(d):
    tasks = d.some(2, 3)
    delays = d.one_of(None, d.duration(-2, 4), [d.duration(-3, 5) for _ in tasks[1:]])
    return call(d.one_of("chain", "chain", "strict_chain"), tasks, delays)


def dated(d):
    x, early, late = d.task(), d.time(0, 12), d.time(15, 40)
    return d.one_of(
        call("release_date", x, early),
        call("deadline", x, late),
        call("time_window", x, early, max(late, early)),
        f"{x} {d.one_of('>=', '>')} {early}",
        f"{x} {d.one_of('<=', '<')} {late}",
    )


def calendar(d, x=None):
    periods = [d.period() for _ in range(d.number(1, 4))]
    return call(d.one_of("forbid_start", "forbid_end", "forbid_extent"), x or d.task(), periods)


def frozen(d):
    x = d.task()
    return call("freeze", {x: None if x.optional and d.chance(0.3) else d.time(0, 15)})


def grouping(d):
    main, *members = d.optional_tasks(3, 4)
    return call(d.one_of("span", "alternative", "synchronize"), main, members)


def presence_logic(d):
    if d.chance(0.4):
        return call(d.one_of("presence_implies", "presence_or", "presence_xor"), *d.optional_tasks(2, 2))
    tasks = d.optional_tasks(2, 5)
    if d.chance(0.4):
        return d.one_of(call("all_present_or_all_absent", tasks), call("presence_or_all", *tasks))
    function = d.one_of("at_least_k_present", "at_most_k_present", "exactly_k_present")
    return call(function, tasks, d.number(len(tasks) // 2, len(tasks)))


def overlap(d):
    pair = d.some(2, 2)
    return d.one_of(call("must_overlap", *pair), call("overlap_at_least", *pair, d.duration(0, 2)))


def machine(d):
    tasks = d.some(2, 4)
    if d.chance(0.4):
        return d.one_of(call("no_overlap_pairwise", tasks), call("disjunctive", tasks, d.matrix(len(tasks))))
    q = d.any_sequence()
    setups = d.matrix(max(q.types) + 1) if d.chance(0.6) else None
    return call("SeqNoOverlap", q, setups, **d.one_of({}, {"is_direct": True}, {"zero_ignored": True}))


def order(d):
    q = d.any_sequence()
    if d.chance(0.4):
        return call(d.one_of("first", "last"), q, d.one_of(*q.members))
    return call(d.one_of("before", "previous"), q, *d.some(2, 2, q.members))


def same_order(d):
    q = d.any_sequence()
    shared = d.some(2, 3, q.members)
    other = d.sequence(shared + d.some(0, 2, [x for x in d.tasks if x not in q.members]))
    return call(d.one_of("same_sequence", "same_common_subsequence"), q, other)


def usage(d, tasks):
    """A sum of pulses, none higher than 3."""
    pulses = [call("pulse", x, d.number(0, 3)) for x in tasks]
    if d.chance(0.2):
        pulses[0] = call("pulse", tasks[0], height_min=d.number(0, 1), height_max=d.number(2, 3))
    return call("CumulFunction", pulses) if d.chance(0.2) else " + ".join(pulses)


def stock(d, tasks):
    """A level that starts at 2 or more, and goes up and down."""
    level = call("step_at", 0, d.number(2, 4))
    for x in tasks:
        function = d.one_of("step_at_start", "step_at_end", "pulse")
        amount = {"height_min": d.number(0, 1), "height_max": 3} if d.chance(0.15) else {"height": d.number(1, 3)}
        level += f" {d.one_of('+', '-')} {call(function, x, **amount)}"
    return level + (f" + {call('step_at', d.time(), d.number(-1, 3))}" if d.chance(0.4) else "")


def resource(d):
    tasks = d.some(2, 5)
    if d.chance(0.25):
        return call("SeqCumulative", tasks, [d.number(0, 3) for _ in tasks], d.number(3, 5))
    if d.chance(0.4):
        during = d.period() if d.chance(0.5) else d.task()
        return call("always_in", usage(d, tasks), during, d.one_of(0, 0, 1), d.number(1, 4))
    return f"{usage(d, tasks)} {d.one_of('<=', '<=', '<')} {d.number(3, 5)}"


def reservoir(d):
    level = stock(d, d.some(2, 4))
    return d.one_of(
        f"{level} <= {d.number(5, 8)}",
        f"{level} {d.one_of('>=', '>')} {d.number(-2, 0)}",
        call("cumul_range", level, d.number(-2, 1), d.number(4, 8)),
        call("always_in", level, d.task(), d.number(0, 2), d.number(3, 6)),
    )


def comparison(d):
    relation = d.one_of("<=", "<=", ">=", ">=", "<", ">", "!=", "==")
    if d.chance(0.25):
        return f"{time(d)} {relation} {d.time(3, 30)}"
    if d.chance(0.25):
        return f"{d.number(2, 3)} * {time_of_task(d)} - {time(d)} {relation} {time_of_task(d)} + {d.duration(0, 20)}"
    return f"{time(d)} + {d.one_of(d.duration(0, 9), extent(d))} {relation} {time(d)}"


def bounded(d):
    relation = d.one_of("<=", "<=", ">=", ">=", "!=", "==")
    if d.chance(0.5):
        return f"{duration(d)} {relation} {d.duration(1, 5)}"
    return f"{number(d)} + {presence(d)} {relation} {d.number(1, 3)}"


def on_grid(d):
    x = d.task()
    return f"{call(d.one_of('start_of', 'end_of'), x)} % {d.duration(3, 15)} == {d.duration(0, 0 if x.optional else 2)}"


def logic(d):
    a, b = f"({condition(d)})", f"({condition(d)})"
    return d.one_of(
        f"{a} | {b}",
        f"{a} ^ {b}",
        f"~{a}",
        f"~({a} & {b})",
        call(d.one_of("either", "both", "imply", "iff"), a, b),
        call("if_present_then", *d.optional_tasks(1, 1), [a, b]),
    )


CONDITIONS = [
    *(precedence, precedence, precedence, chained, dated, dated, calendar, frozen, grouping, presence_logic, overlap),
    *(machine, order, same_order, resource, reservoir, comparison, comparison, bounded, bounded, on_grid, logic, logic),
]


def condition(d):
    return d.one_of(*CONDITIONS)(d)


# Constraints that are only posted


def conditional(d):
    """PyCSP3's `If` may give a list, which has no logical operators."""
    otherwise = d.one_of(None, None, dated, conditional)
    return call("If", condition(d), Then=condition(d), Else=otherwise and otherwise(d))


def raw_global(d):
    tasks = d.mandatory_tasks(2, 4)
    if len(tasks) < 2:
        return condition(d)
    starts, lengths = [call("start_time", x) for x in tasks], [d.size(1, 4) for _ in tasks]
    heights = [d.number(1, 2) for _ in tasks]
    return d.one_of(
        call("AllDifferent", starts),
        call("AllDifferent", [call("end_of", x) for x in tasks]),
        call("Increasing", starts[:2]),
        call("NoOverlap", origins=starts, lengths=lengths),
        f"{call('Cumulative', origins=starts, lengths=lengths, heights=heights)} <= {d.number(2, 3)}",
        f"Sum({starts[0]}, {starts[1]}) >= {d.time() + d.time()}",
    )


def raw_choice(d):
    """Variables of the user's, tied by a table, that delay one task and say whether another is present."""
    delay, mode = d.variable({d.duration(0, 12) for _ in range(4)}), d.variable(range(3))
    other = d.variable(range(3))
    rows = sorted({(d.number(0, 2), d.number(0, 2)) for _ in range(4)})
    d.post(call("Table", scope=[mode, other], **{d.one_of("supports", "conflicts"): rows}))
    d.post(f"{presence(d)} <= {other} + 1")
    a, b = d.some(2, 2)
    gap = d.one_of(delay, f"{delay} * {mode}", call("ift", f"{mode} == 1", delay, d.duration(0, 5)))
    return f"start_of({b}, {d.time(20, 40)}) >= end_of({a}) + {gap}"


def far_push(d):
    """Something that makes a task start long after all the work could be done."""
    a, b = d.some(2, 2)
    origin, far, gap, factor = d.clock.origin, d.time(40, 120), d.duration(20, 90), d.number(2, 5)
    start, end = f"start_of({b}, {far})", f"end_of({a}, {origin})"
    return d.one_of(
        f"{start} - {origin} >= {factor} * ({end} - {origin})",
        f"{factor} * ({start} - {origin}) >= {gap * factor}",
        f"({start} - {origin}) // {factor} >= {gap}",
        f"{start} + {end} >= {origin + far}",
        f"{start} >= {end} + {factor * 3} * size_of({a})",
        f"abs({start} - {end}) >= {gap}",
        f"({start} % {d.duration(7, 13)} == {d.duration(0, 6)}) & ({start} % {d.duration(15, 19)} == 0)",
        f"span_length({[a, b]}, {gap}) >= {gap}",
        f"tardiness({b}, {far}) >= {d.duration(1, 20)}",
        f"size_of({b}) * presence_of({a}) + {start} > {far}",
        f"~deadline({b}, {far})",
        f"~end_before_start({b}, {a}, {-gap})",
        call("end_at_start", b, a, gap),
        call("either", call("end_before_start", a, b, gap), call("end_before_start", b, a, 2 * gap)),
        call("forbid_extent", b, [(origin, far), (far + d.duration(1, 3), far + gap)]),
        call("disjunctive", [a, b], [[0, gap], [2 * gap, 0]]),
        f"step_at({far}, 2) - step_at_start({b}, 1) >= 0",
        f"height_at_start({b}, step_at({far}, 1), 1) == 1",
        call("always_in", call("pulse", b, 1), (origin, far), 0, 0),
        f"{start} >= {end} + element({[gap, 2 * gap]}, presence_of({a}))",
        f"{start} >= Maximum({end} + {gap}, {far})",
    )


def state_rule(d, function, states, x):
    state, flags = d.one_of(*states), (d.chance(0.2), d.chance(0.2))
    return d.one_of(
        call("always_equal", function, x, state, *flags),
        call("always_equal", function, x, state),
        call("requires_state", x, function, state),
        call("always_constant", function, x, *flags),
        call("always_in", function, x, state, state + d.number(0, 1)),
        call("always_no_state", function, x),
        call("sets_state", x, function, d.one_of(None, None, *states), state),
    )


def constraint(d):
    return d.one_of(conditional, raw_global, raw_choice)(d) if d.chance(0.18) else condition(d)
