"""Every construct of the language, as lines for `casts.model`."""


def lines(text):
    return [line.strip() for line in text.strip().splitlines()]


PRECEDENCES = [
    f"{x}_{relation}_{y}(a, b{delay})"
    for relation in ("at", "before")
    for x in ("start", "end")
    for y in ("start", "end")
    for delay in (", 1", ", -1")
] + lines("""
    end_before_start(a, b)
    end_before_start(a, b, 9)
    end_before_start(a, b, -9)
    end_before_start(a, a)
    start_at_end(a, a, -1)
""")

GROUPS = lines("""
    span(a, [b, c])
    span(a, [b])
    span(a, [])
    alternative(a, [b, c])
    alternative(a, [b])
    alternative(a, [])
    alternative(a, [b, c, d], 2)
    alternative(a, [b, c], 3)
    synchronize(a, [b, c])
    synchronize(a, [])
""")

CALENDARS = [
    f"forbid_{what}(a, {periods})"
    for what in ("start", "end", "extent")
    for periods in ("[(3, 4), (0, 1)]", "[(1, 2), (2, 3)]", "[(1, 3), (2, 4), (-2, 0)]", "[]")
] + lines("""
    forbid_start(a, [(0, 9)])
    release_date(a, 2)
    release_date(a, 7)
    deadline(a, 2)
    deadline(a, -1)
    time_window(a, 1, 3)
    a >= 1
    a > 1
    a <= 3
    a < 3
    chain([a, b, c])
    chain([a, b, c], -1)
    chain([a, b, c], [-2, 1])
    chain([a])
    chain([])
    strict_chain([a, b, c])
    strict_chain([a, b, c], [-1, 1])
    strict_chain([a], [])
""")

PRESENCES = lines("""
    presence_implies(a, b)
    presence_or(a, b)
    presence_xor(a, b)
    presence_xor(a, a)
    all_present_or_all_absent([a, b, g])
    all_present_or_all_absent([])
    presence_or_all(a, b, g)
    presence_or_all(a)
    presence_or_all()
    at_least_k_present([a, b, g], 2)
    at_least_k_present([], 1)
    at_most_k_present([a, b, g], 1)
    at_most_k_present([a], 0)
    exactly_k_present([a, b, g], 2)
    exactly_k_present([], 0)
    if_present_then(a, start_of(b) >= 2)
    if_present_then(a, [presence_of(b) == 1, [deadline(b, 3)]])
    if_present_then(a, if_present_then(b, start_of(a) != start_of(b)))
    if_present_then(a, [])
""")

OVERLAPS = lines("""
    must_overlap(a, b)
    overlap_at_least(a, b, 1)
    overlap_at_least(a, b, 0)
    no_overlap_pairwise([a, b, c])
    no_overlap_pairwise([a])
    no_overlap_pairwise([])
""")

MACHINES = lines("""
    SeqNoOverlap(q)
    SeqNoOverlap([a, b, c], zero_ignored=True)
    SeqNoOverlap([a])
    SeqNoOverlap(SequenceVar([]))
    disjunctive([a, b])
    SeqNoOverlap(q, [[0, 0, 3], [1, 0, 0], [0, 1, 0]])
    SeqNoOverlap(q, [[0, 0, 3], [1, 0, 0], [0, 1, 0]], is_direct=True)
    SeqNoOverlap(typed, TransitionMatrix([[0, 0], [1, 2]]))
    SeqNoOverlap(typed, [[0, 0], [0, 2]], is_direct=True)
    SeqNoOverlap(typed, [[1, 1], [1, 1]], is_direct=True)
    SeqNoOverlap(q, [[0, 0, 3], [1, 0, 0], [0, 1, 0]], zero_ignored=True)
    disjunctive([a, b], [[0, 2], [1, 0]])
""")
# It cannot stand inside a logical expression.
DIRECT_WITHOUT_ZEROS = "SeqNoOverlap(q, [[0, 0, 3], [1, 0, 0], [0, 1, 0]], is_direct=True, zero_ignored=True)"

ORDERS = lines("""
    first(q, b)
    first([a], a)
    last(q, b)
    last(q, a)
    before(q, b, a)
    before(pair, a, a)
    previous(q, b, c)
    previous(q, a, b)
    previous(pair, b, a)
    satisfy(SeqNoOverlap(q)); first(q, b) & last(q, c)
    satisfy(SeqNoOverlap(q)); previous(q, b, c)
    before(q, b, c) & before(q, c, b)
    before(q, b, c) & before(q, c, a) & before(q, a, b)
    first(q, b) & first(q, c)
    previous(q, b, a) & previous(q, b, c)
    same_sequence(pair, SequenceVar([b, c]))
    satisfy(first(q, a)); same_sequence(q, pair)
    r = SequenceVar([c, b]); satisfy(first(q, b), last(r, b)); same_common_subsequence(q, r)
    same_common_subsequence(q, SequenceVar([c, a]))
    same_sequence(pair, SequenceVar([c]))
""")

CUMULS = lines("""
    pulse(a, 2) + pulse(b, 1) + pulse(c, 1) <= 2
    pulse(a, 1) + pulse(b, 1) < 2
    pulse(a, 2) <= 1
    pulse(a, 1) + pulse(a, 1) + pulse(b, 0) + pulse(b, 1) <= 2
    sum(pulse(x, 1) for x in [a, b]) <= 0
    pulse(a, 1) <= -1
    CumulFunction() <= 0
    CumulFunction([pulse(a, 1), pulse(b, 1)]) <= 1
    SeqCumulative([a, b, c], [1, 2, 1], 2)
    SeqCumulative([a], [3], 2)
    SeqCumulative([], [], 1)
    pulse(a, 2) + pulse(b, 1) <= j
    pulse(a, 1) + pulse(b, 1) < j + 1
    pulse(a, 1) + pulse(b, 1) <= i
    pulse(a, 2) - pulse(b, 1) <= 2
    pulse(a, -1) + pulse(b, 1) + step_at(0, 1) <= 1
    pulse(a, height_min=1, height_max=2) + pulse(b, height_min=0, height_max=3) <= 1
    h = pulse(a, height_min=0, height_max=2); satisfy(height_of(h) == j); h + pulse(b, 1) <= 2
    h = step_at_end(a, height_min=-1, height_max=1); satisfy(height_of(h) == i); h + pulse(b, 1) <= 1
    step_at_start(a, 1) + step_at_end(b, 1) + pulse(c, 1) <= 2
    step_at_end(a, 2) - step_at_start(b, 1) - step_at_start(c, 1) <= 1
    step_at_start(a, 1) - step_at_end(a, 1) + pulse(b, 1) <= 1
    step_at(2, 1) + step_at(3, -1) + pulse(a, 1) <= 1
    step_at(-1, 1) + step_at(1, -2) + step_at_end(a, 1) >= 0
    step_at(0, 1) - pulse(a, 1) - pulse(b, 1) >= 0
    pulse(a, 1) + step_at_start(b, 1) >= 1
    pulse(a, 1) + step_at(2, 1) > 0
    -pulse(a, 1) - pulse(b, 1) >= -1
    pulse(a, 1) + pulse(b, 1) >= 1
    cumul_range(step_at_start(a, 1) - step_at_end(b, 2), -1, 0)
    cumul_range(pulse(a, 1) + pulse(b, 1) + step_at(2, 1), 1, 1)
    always_in(pulse(a, 1) + pulse(b, 1), c, 1, 1)
    always_in(pulse(a, 1) + pulse(b, 2), a, 0, 2)
    always_in(pulse(a, 1) + pulse(b, 1), (1, 3), 1, 1)
    always_in(pulse(a, 1) - step_at_end(b, 1), (2, 4), -1, 0)
    always_in(pulse(a, 1), (2, 2), 5, 6)
    always_in(CumulFunction(), a, 1, 2)
""")

_KILN = "kiln = StateFunction(transitions=TransitionMatrix({})); "
STATES = lines(f"""
    [always_equal(oven, a, 0), always_equal(oven, b, 1), requires_state(c, oven, 0)]
    [always_constant(oven, a), always_equal(oven, b, 0), always_equal(oven, c, 1)]
    [always_equal(oven, a, 1, True, True), always_equal(oven, b, 1, True, True)]
    [always_constant(oven, a, is_start_aligned=True), always_constant(oven, b)]
    [always_equal(oven, a, 0), always_equal(oven, b, 0, is_end_aligned=True), always_constant(oven, c)]
    [always_no_state(oven, a), always_constant(oven, b)]
    [always_in(oven, a, 1, 2), always_equal(oven, b, 0), always_equal(oven, c, 2)]
    [always_in(oven, b, 0, 0), always_in(oven, c, 1, 2, True, True), always_constant(oven, a)]
    [sets_state(a, oven, 0, 1), always_equal(oven, b, 0)]
    [sets_state(a, oven, None, 1), sets_state(b, oven, 1, 0)]
    [sets_state(a, oven, 1, 1), always_no_state(oven, b)]
    sets_state(a, oven, 0, 1)
    always_equal(oven, a, 2)
    kiln = StateFunction(initial_state=1); always_equal(kiln, a, 0)
    kiln = StateFunction(initial_state=1); [always_no_state(kiln, a), always_constant(kiln, b, True)]
    kiln = StateFunction(states=[0, 2]); [always_in(kiln, a, 1, 1), always_constant(kiln, b)]
    {_KILN.format("[[0, 1], [2, 0]]")}[always_equal(kiln, a, 0), always_equal(kiln, b, 1)]
    {_KILN.format("[[0, 1], [1, 0]]")}[always_constant(kiln, a), sets_state(b, kiln, None, 1), requires_state(c, kiln, 0)]
    {_KILN.format("[[1, 1], [1, 1]]")}[always_equal(kiln, a, 0, True, True), always_equal(kiln, b, 0)]
    {_KILN.format("[[2, 1], [1, 0]]")}[always_equal(kiln, a, 0), always_equal(kiln, b, 0), always_no_state(kiln, c)]
    {_KILN.format("[[0, FORBIDDEN], [1, 0]]")}[always_equal(kiln, a, 0), always_equal(kiln, b, 1)]
    kiln = StateFunction(transitions=TransitionMatrix([[0, 2], [1, 0]]), initial_state=0); always_equal(kiln, a, 1)
""")

_F = "Piecewise([(1, 3), (2, 1), (2, -2), (5, 2)], -1, 2)"
EXPRESSIONS = [
    *(f"{what}_of(a, -3)" for what in ("start", "end", "size", "length")),
    *(f"{what}_eval(a, {_F}, 7)" for what in ("start", "end", "size", "length")),
    *(f"{what}_of_{side}(q, b, -1, -2)" for what in ("start", "end", "size", "length") for side in ("next", "prev")),
    *lines("""
    next_arg(q, a, 5, 6)
    prev_arg(q, c, 5, 6)
    type_of_next(typed, b, 2, 3)
    type_of_prev(typed, a)
    next_arg([a], a, 4, 5)
    start_of_next(pair, a, 3, 1) - start_of_next(pair, a)
    satisfy(SeqNoOverlap(q)); next_arg(q, b, 3, 4) + 2 * prev_arg(q, b)
    satisfy(first(q, b)); next_arg(q, b, 3, 4) + prev_arg(q, a, -1, -2)
    end_of(a)
    presence_of(a)
    overlap_length(a, b, -1)
    overlap_length(a, a)
    expr_min(start_of(a), end_of(b, 5), 2)
    expr_max(start_of(a), end_of(b) - 2)
    expr_max(size_of(a))
    expr_min(4, 3)
    2 * start_of(a) - end_of(b) + 1
    size_of(a) * start_of(b)
    abs(-start_of(a) + end_of(b))
    (start_of(a) - end_of(b)) // 2
    (start_of(a) - 3) // (length_of(b) + 1)
    (start_of(a) - end_of(b)) % 3
    (start_of(a) < start_of(b)) + (end_of(a) == end_of(b))
    e = end_of(a) + 1; satisfy(e + 3 >= 5); (7 - e) + 2 * (e - 1)
    count_present([a, b, g])
    count_present([])
    earliest_start([a, b], 9)
    expr_min(earliest_start([a, b]), 11)
    earliest_start([], 4)
    latest_end([a, b], 9)
    latest_end([a], -1)
    makespan([a, b])
    makespan([])
    span_length([a, b], -1)
    span_length([a])
    span_length([], 2)
    earliness(a, 3)
    tardiness(a, 2)
    end_eval(a, Piecewise([(2, 1)]))
    start_eval(a, Piecewise([(0, 0), (3, -2)]))
    element([4, 1, 7], i)
    element([4, 1, 7], start_of(a) - 1)
    element([4], i)
    element([4, 1, 7], 2)
    element([u, 5, u], i)
    element([start_of(a), end_of(a), 9], j)
    element([4, 1, 7], next_arg(pair, a, 2, 2))
    element2d([[1, 2, 3], [4, 5, 6]], i, j)
    element2d([[1, 2], [3, 4], [5, 6]], j, i)
    element2d([[1, u], [j, 4]], size_of(a), i)
    element2d([[1, 2], [3, 4]], 1, i)
    A = ElementArray([3, 0, 2]); A[i] + A[j] + A[0]
    M = ElementMatrix([[0, 1, 2], [3, 4, 5], [6, 7, 8]], [9, 10, 11], -1); M[1, next_arg(q, b, M.last_type, M.absent_type)]
    M = ElementMatrix([[0, 1], [2, 3]], 8, [6, 7]); M[j][i]
    x = IntervalVarArray(2, start=(0, 1), size_range=(0, 1), optional=True); end_of(x[i], -1)
    x = IntervalVarArray(2, start=(0, 2), size_range=1); start_of(x[j]) + presence_of(x[j])
    x = IntervalVarArray((2, 1), start=(0, 2), size_range=(1, 2)); size_of(x[i][0])
    height_at_start(a, pulse(a, 2) + pulse(b, 1), -1)
    height_at_end(a, pulse(a, 2) + step_at_start(b, 3) + step_at(2, -1), 9)
    height_at_start(b, pulse(a, height_min=1, height_max=2) - step_at_end(b, 1))
    height_at_end(a, CumulFunction(), 2)
    height_of(pulse(a, height_min=1, height_max=3))
    height_of(step_at_start(a, 2))
    Sum([end_of(a), 2 * size_of(b), presence_of(b)])
    Maximum([end_of(a), end_of(b) - 1]) + 1
    Minimum([start_of(a, 5), start_of(b, 4)])
    presence_time(a) * (end_time(a) + start_time(a))
    """),
]

# Whole declarations, which no cast varies.
_RATE = "intensity=[(1, 2), (2, 0), (4, 1), (5, 3)]"
DECLARATIONS = [
    f"x = IntervalVar({arguments}, optional={optional}); v == size_of(x, -1) + 2 * length_of(x)"
    for optional in (False, True)
    for arguments in lines(f"""
        start=(1, 3), end=(2, 4)
        end=(2, 3), size=(0, 2), length=(1, 5)
        start=2, end=2
        start=0, size=3, end=2
        end=(0, 3), size=1, length=2
        start=j, size=2
        start=(0, 2), size=j
        end=i, length=j
        start=j, size=j
        end=(0, 7), size=2, {_RATE}
        end=(0, 7), size=2, {_RATE}, granularity=2
        end=(0, 6), size=(0, 3), length=(0, 4), {_RATE}, granularity=2
        end=(0, 6), size=j, {_RATE}
        start=(0, 3), end=(0, 6), size=2, intensity=[(0, 70)], granularity=100
        end=(0, 5), size=1, intensity=[(0, 1), (2, 0)]
        end=(0, 3), size=(0, 1), intensity=[(0, 0)]
    """)
] + lines("""
    x = IntervalVar(start=(0, 2), size=-1, optional=True); u == presence_of(x)
    x = IntervalVarDict(["k", "l"], start=(0, 2), size_range=1); end_before_start(x["k"], x["l"])
    x = IntervalVar(start=j, size=1); y = IntervalVar(start=j, size=(1, 2)); pulse(x, 1) + pulse(y, 1) + pulse(b, 1) <= 2
    x = IntervalVar(start=j, size=1); y = IntervalVar(start=j, size=1, optional=True); SeqNoOverlap([x, y])
    r = SequenceVarArray(2, [[a], [a, b]], types_per_sequence=[[0], [1, 0]]); SeqNoOverlap(r[1], [[0, 1], [2, 0]])
""")

CONSTRAINTS = PRECEDENCES + GROUPS + CALENDARS + PRESENCES + OVERLAPS + MACHINES + ORDERS + CUMULS


def tied(expression):
    """The constraint that the user's variable v takes the expression's value."""
    *statements, value = expression.split("; ")
    return "; ".join([*statements, f"v == {value}"])
