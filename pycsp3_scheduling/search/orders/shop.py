# kernel
"""The records of a plan: tasks, their modes, and the seats that modes take on machines."""

from __future__ import annotations

from ...filters.arrays import Ints, ints
from .calendars import ALWAYS_OPEN, Timeline
from .network import FREE, NEVER, NOBODY, OFF, Hinges, Tie
from .wave import STEADY, Pace

ABSENT: int = -1
PENDING: int = -2


class Setting:
    """What a mode asks of the start or of the end of its task.

    Its cost falls until `wish`, and rises after it. `late` is the rising part. `early` is the falling part, as a
    function of the mirrored time.
    """

    floor: int
    ceiling: int
    wish: int
    late: Hinges
    early: Hinges

    def __init__(self, floor: int, ceiling: int) -> None:
        self.floor, self.ceiling, self.wish, self.late, self.early = floor, ceiling, NEVER, FREE, FREE


class Purse:
    """What is left of a budget."""

    left: int

    def __init__(self, limit: int) -> None:
        self.left = limit


class Expense:
    purse: Purse
    amount: int

    def __init__(self, purse: Purse, amount: int) -> None:
        self.purse, self.amount = purse, amount


class Presence:
    """Whether an interval is present, for the lags and the clauses that ask."""

    on: bool
    undecided: int  # how many of the tasks that can make it present are pending
    links: list[Link]
    rules: list[Implication]

    def __init__(self) -> None:
        self.on, self.undecided, self.links, self.rules = False, 0, [], []


class Link:
    """A lag that binds while two intervals are present."""

    tie: Tie
    delay: int
    first: Presence
    second: Presence

    def __init__(self, tie: Tie, delay: int, first: Presence, second: Presence) -> None:
        self.tie, self.delay, self.first, self.second = tie, delay, first, second


class Implication:
    """When the presence that holds this rule is `given`, `other` is `wanted`."""

    given: bool
    other: Presence
    wanted: bool

    def __init__(self, given: bool, other: Presence, wanted: bool) -> None:
        self.given, self.other, self.wanted = given, other, wanted


class Mode:
    """One way to do a task. It has no intervals if it stands for an absent task, or for a pending one."""

    index: int  # in `Task.modes`, or else ABSENT or PENDING
    intervals: list[int]
    first_interval: int  # where the intervals are in the lists of the audit
    last_interval: int
    seats: list[Seat]
    presences: list[Presence]
    expenses: list[Expense]
    cost: int
    start: Setting
    end: Setting
    shortest: int
    longest: int
    on_calendar: bool
    calendar: Timeline
    least_size: int
    start_pace: Pace
    end_pace: Pace
    mirrored_start_pace: Pace
    mirrored_end_pace: Pace

    def __init__(self, start: Setting, end: Setting, shortest: int, longest: int) -> None:
        self.index, self.intervals, self.first_interval, self.last_interval = PENDING, [], 0, 0
        self.seats, self.presences, self.expenses, self.cost = [], [], [], 0
        self.start, self.end, self.shortest, self.longest = start, end, shortest, longest
        self.on_calendar, self.calendar, self.least_size = False, ALWAYS_OPEN, 0
        self.start_pace = self.end_pace = self.mirrored_start_pace = self.mirrored_end_pace = STEADY

    def follow(self, calendar: Timeline, mirrored: Timeline, least_size: int, greatest_size: int) -> None:
        self.on_calendar, self.calendar, self.least_size = True, calendar, least_size
        self.start_pace = Pace(calendar, True, self.shortest, least_size)
        self.end_pace = Pace(calendar, False, self.shortest, greatest_size)
        self.mirrored_start_pace = Pace(mirrored, False, self.shortest, greatest_size)
        self.mirrored_end_pace = Pace(mirrored, True, self.shortest, least_size)


class Task:
    """What is removed and inserted as one: an activity, or one choice of an activity that has too many modes.

    A removed task is in its `pending` mode, which asks no more than any other and costs no more. So the times and the
    cost of a plan with pending tasks are lower bounds for those of its completions.
    """

    index: int
    start: int
    end: int
    length: Tie
    length_back: Tie  # left out of the network where nothing but the start can push the end
    modes: list[Mode]
    pending: Mode
    absent: Mode
    mode: Mode
    home: Mode  # its mode when it was last removed
    optional: bool
    pinned: bool  # it has nothing to gain from being removed
    tied: bool  # clauses tie its mode to those of its neighbours
    rank: int  # in an order that agrees with the lags, as far as one does
    presences: list[Presence]  # of all its modes
    neighbours: list[Task]  # by a lag or a clause
    siblings: list[Task]  # the other tasks of its job in a shared order
    lanes: list[Tie]  # for each seat that it can have at once: an arc to the next task, and a twin from the one before
    taken_in: int  # the last rebuilding that took it
    key: float  # its turn in that one
    refusals: int  # how often it has found no place

    def __init__(self, index: int, lanes: int) -> None:
        self.index = self.rank = index
        self.start, self.end = 2 * index, 2 * index + 1
        self.length, self.length_back = Tie(self.start, self.end, 0), Tie(self.end, self.start, OFF)
        self.lanes = [Tie(self.end, self.start, OFF) for _ in range(lanes)]
        self.pending = self.absent = self.mode = self.home = Mode(Setting(0, NEVER), Setting(0, NEVER), 0, 0)
        self.modes, self.presences, self.neighbours, self.siblings = [], [], [], []
        self.optional, self.pinned, self.key, self.refusals = False, False, 0.0, 0
        self.taken_in, self.tied = 0, False


class Seat:
    """The place of a mode on a machine. The seats in use form a ring through `Line.gate`; any other is its own ring."""

    index: int
    line: Line
    task: Task
    mode: Mode
    start: int
    end: int
    before: Seat
    after: Seat
    lane: Tie
    leaving: int  # the arc of the lane
    arriving: int  # and its twin
    # The setup from a to b is `line.setups[a.setup_row + b.setup_column]`, and the travel is found in the same way.
    setup_row: int
    setup_column: int
    travel_row: int
    travel_column: int
    is_gate: bool
    is_first: bool
    is_last: bool
    job: int  # in the shared order of its machine, or NOBODY
    home: Seat  # the seat before it when it was last removed
    stuck: bool  # it may take no spot but the first that it is given
    spot: Seat  # the seat after which it is about to be inserted

    def __init__(self, index: int, line: Line, task: Task, mode: Mode, lane: int) -> None:
        self.index, self.line, self.task, self.mode = index, line, task, mode
        self.start, self.end = task.start, task.end
        self.lane, self.leaving, self.arriving = task.lanes[lane], NOBODY, NOBODY
        self.before = self.after = self.home = self.spot = self
        self.setup_row = self.setup_column = self.travel_row = self.travel_column = 0
        self.is_gate, self.is_first, self.is_last, self.job = False, False, False, NOBODY
        self.stuck = False


class Line:
    """A machine. Its gate stands before the first seat and after the last, at time 0."""

    index: int
    gate: Seat
    seats: list[Seat]  # all that it may have
    setups: Ints
    travel: Ints
    has_setups: bool
    has_travel: bool
    has_optional: bool
    usual_mode: int  # where its mode was among those of the last task that looked for it
    reach: int  # the longest setup, if setups bind more than neighbours; else 0
    shared: int  # its shared order, or NOBODY
    jobs: list[Task]  # its task of each job in that order

    def __init__(self, index: int, setups: Ints, travel: Ints) -> None:
        self.index, self.setups, self.travel = index, setups, travel
        self.seats, self.jobs, self.reach, self.shared = [], [], 0, NOBODY
        self.has_setups = self.has_travel = self.has_optional = False
        self.usual_mode = 0


class Snapshot:
    """A plan, as plain numbers."""

    modes: Ints  # by task: an index in `Task.modes`, ABSENT or PENDING
    starts: Ints
    ends: Ints
    order: Ints  # the seats in use, in an order that agrees with that of each machine
    seated: int

    def __init__(self, tasks: int, seats: int) -> None:
        self.modes, self.starts, self.ends = ints(tasks, PENDING), ints(tasks), ints(tasks)
        self.order, self.seated = ints(seats), 0


def setup(first: Seat, second: Seat) -> int:
    return first.line.setups[first.setup_row + second.setup_column]


def travel(first: Seat, second: Seat) -> int:
    return first.line.travel[first.travel_row + second.travel_column]


def seat_on(mode: Mode, line: Line) -> Seat:
    """The mode's seat on this machine, or the gate if it has none."""
    for k in range(len(mode.seats)):
        if mode.seats[k].line is line:
            return mode.seats[k]
    return line.gate


def is_allowed(task: Task, mode: Mode) -> bool:
    """Whether the budgets, and the clauses on what is decided, let a task leave its present mode for this one."""
    for k in range(len(mode.expenses)):
        if mode.expenses[k].amount > mode.expenses[k].purse.left:
            return False
    for k in range(len(mode.presences)):
        if mode.presences[k].on:
            return False
    for k in range(len(task.presences)):
        presence = task.presences[k]
        if len(presence.rules) > 0 and not _obeys_rules(task, mode, presence):
            return False
    return True


def _obeys_rules(task: Task, mode: Mode, presence: Presence) -> bool:
    on: bool = presence.on or _is_among(presence, mode.presences)
    if not on and presence.undecided > 1:
        return True
    for k in range(len(presence.rules)):
        rule = presence.rules[k]
        if rule.given != on:
            continue
        other_on: bool = rule.other.on or _is_among(rule.other, mode.presences)
        if other_on == rule.wanted:
            continue
        if other_on or rule.other.undecided == 0:
            return False
        if rule.other.undecided == 1 and _is_among(rule.other, task.presences):
            return False
    return True


def _is_among(presence: Presence, presences: list[Presence]) -> bool:
    k = 0
    while k < len(presences) and presences[k] is not presence:
        k += 1
    return k < len(presences)
