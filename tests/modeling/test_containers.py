"""Scenario 26: each container has the meaning of the plain list, or is refused, in each public call."""

import copy
import dataclasses
import inspect
import itertools
import tracemalloc

import numpy
import pandas
import pytest
from pycsp3 import *

import pycsp3_scheduling as scheduling
from pycsp3_scheduling import *
from pycsp3_scheduling import visu
from pycsp3_scheduling.host import live
from pycsp3_scheduling.host.freezing import freeze_model
from pycsp3_scheduling.pipeline.options import Options
from pycsp3_scheduling.problem import containers
from pycsp3_scheduling.problem.model import Origin
from pycsp3_scheduling.visu import canvas

from . import call_table
from .call_table import SETUPS, Free, Listed
from .containers import ALL, GROUP, NEVER, SETS, TEXT, VECTOR

CALLS = call_table.public_calls()
REFUSED = "refused"


def plain(thing):
    """Nested tuples of numbers and text, without the wording of the calls."""
    if isinstance(thing, (IntervalVar, SequenceVar)):
        return thing.index
    if isinstance(thing, IntervalExpr):
        return plain(thing.tree)
    if isinstance(thing, CumulFunction):
        return plain(thing._terms)
    if isinstance(thing, (ElementMatrix, TransitionMatrix, ElementArray, StateFunction)):
        return plain([value for name, value in vars(thing).items() if name in {"_extended", "matrix", "_data"}])
    if dataclasses.is_dataclass(thing):
        fields = [] if isinstance(thing, Origin) else dataclasses.fields(thing)
        return (type(thing).__name__, *(plain(getattr(thing, field.name)) for field in fields))
    if isinstance(thing, dict):
        return plain(list(thing.items()))
    if isinstance(thing, (list, tuple)):
        return tuple(map(plain, thing))
    return None if type(thing).__name__ == "EObjective" else thing


def outcome(name, parameter, change, pictures):
    """What the call returns, declares and draws when `change` is applied to one argument, in a new model."""
    call = CALLS[name]
    arguments = {}
    for key, given in call_table.arguments_of(name, call, call_table.world()).items():
        value = given.entries if isinstance(given, Listed) else given.value if isinstance(given, Free) else given
        arguments[key] = change(value) if key == parameter else value
    starred = any(p.kind is p.VAR_POSITIONAL for p in inspect.signature(call).parameters.values())
    pictures.clear()
    try:
        returned = call(*arguments.values()) if starred else call(**arguments)
    except (TypeError, ValueError) as error:
        assert error.__traceback__ and raised_on_purpose(error), f"{name}({parameter}): {error!r}"
        return REFUSED
    return plain([returned, freeze_model(), canvas._canvas.timeline, pictures])


def raised_on_purpose(error):
    frame = inspect.getinnerframes(error.__traceback__)[-1]
    return "pycsp3_scheduling" in frame.filename and frame.code_context[0].lstrip().startswith("raise ")


def trials(kind):
    """Triples of a name, a change of the plain list, and whether the result must be read."""
    for label, make in ALL.items():
        if label not in kind.unjudged:
            yield label, lambda entries, make=make: make(list(entries)), label in kind.accepted
    for label, make in ALL.items() if kind.rows else ():
        yield f"rows as {label}", lambda rows, make=make: list(map(make, rows)), label in kind.rows.accepted
    if kind.rows:
        yield "generator of generators", lambda rows: ((rows[i][j] for j in range(len(rows[i]))) for i in (
            range(len(rows)))), True  # fmt: skip
    yield "huge range", lambda _: range(3, 10**12, 2), False


@pytest.fixture
def pictures(monkeypatch):
    """The timelines that would have been written. Endless generators are given up early, too."""
    written = []
    monkeypatch.setattr(canvas, "_write", lambda timeline, *_, **__: written.append(copy.deepcopy(timeline)))
    monkeypatch.setattr(containers, "MAX_GENERATED", 50)
    yield written
    visu.reset()


@pytest.mark.parametrize("name", CALLS)
def test_each_parameter_with_each_container(name, pictures):
    wrong = []
    with live.plain_operators():
        for parameter, given in call_table.arguments_of(name, CALLS[name], call_table.world()).items():
            expected = outcome(name, parameter, lambda value: value, pictures)
            assert expected != REFUSED
            if isinstance(given, Listed):
                wrong += misread(name, parameter, given, expected, pictures)
            elif not isinstance(given, Free):
                for label in ("tuple", "generator", "array", "Series", "set", "dict of the entries", "DataFrame"):
                    if outcome(name, parameter, lambda one, make=ALL[label]: make([one]), pictures) != REFUSED:
                        wrong.append((parameter, f"{label} for a single value"))
    assert wrong == []


def misread(name, parameter, given, expected, pictures):
    for label, change, accepted in trials(given.kind):
        if not given.kind.accepted and label.startswith("dict "):
            continue  # a mapping is what it takes
        meanings = [expected if accepted else REFUSED]
        if accepted and label in SETS:  # any order is right
            orders = itertools.permutations(range(len(given.entries)))
            meanings = (outcome(name, parameter, lambda xs, o=o: [xs[k] for k in o], pictures) for o in orders)
        found = outcome(name, parameter, change, pictures)
        if (found == REFUSED) == accepted or not any(found == meaning for meaning in meanings):
            yield parameter, label, "refused" if found == REFUSED else "read"


def test_no_public_method_takes_a_container_unseen():
    """A method with another parameter needs a test here."""
    single = "self index type_id member kind state from_state to_state row col a b interval key default"
    single += " path ax title units value problem solution status objective curve offset lo hi"
    tested = {"allowed", "banned"}
    for name in scheduling.__all__:
        owner = getattr(scheduling, name)
        for method_name, method in inspect.getmembers(owner, inspect.isfunction) if inspect.isclass(owner) else ():
            if not method_name.startswith("_") and method.__module__.startswith("pycsp3_scheduling"):
                parameters = set(inspect.signature(method).parameters) - {"args", "keywords"}
                assert parameters <= {*single.split(), *tested}, f"{name}.{method_name}"


@pytest.mark.parametrize("label", ALL)
@pytest.mark.parametrize(("method", "least"), [("is_in", 1), ("is_not_in", 2)])
def test_the_values_of_a_membership(label, method, least, pictures):
    x = IntervalVar(start=(1, 9), size=1)
    test = getattr(start_of(x), method)
    if label in GROUP.accepted:
        satisfy(test(ALL[label]([4, 1])))
        assert min(start for start in range(1, 6) if not check({x: start})) == least
    else:
        with pytest.raises((TypeError, ValueError)):
            test(ALL[label]([4, 1]))


@pytest.mark.parametrize("label", ALL)
def test_the_options(label, pictures):
    a, b = IntervalVar(size=2), IntervalVar(size=3)
    satisfy(SeqNoOverlap([a, b]))
    names = ["temporal", "edge-finding"]
    if label in GROUP.accepted:
        configure(filters=ALL[label](names))
        assert sorted(preprocess().filters) == sorted(preprocess().filters) == sorted(names)
    else:
        with pytest.raises((TypeError, ValueError), match="filter"):
            configure(filters=ALL[label](names))
    for field in dataclasses.fields(Options):
        if field.name != "filters" and not (field.name == "starting_point" and label.startswith("dict ")):
            with pytest.raises((TypeError, ValueError)):
                configure(**{field.name: ALL[label]([1, 2])})


@pytest.mark.parametrize("name", call_table.WITH_OPTIONS)
def test_each_call_reads_its_options_in_that_way(name, tmp_path):
    first = {"check": [{}], "export": [tmp_path / "model.xml"]}.get(name, [])
    with pytest.raises(TypeError, match="not a mapping"):
        getattr(scheduling, name)(*first, filters={"temporal": False})


@pytest.mark.parametrize("label", ALL)
def test_a_plan_and_the_pairs_in_it(label, pictures):
    a = IntervalVar(size=(1, 9))
    satisfy(deadline(a, 6))
    if not label.startswith("dict "):
        with pytest.raises(TypeError, match="mapping from intervals"):
            check(ALL[label]([0]))
    if label in VECTOR.accepted:
        assert [len(check({a: ALL[label]([2, end])})) for end in (6, 7)] == [0, 1]
    else:
        with pytest.raises((TypeError, ValueError)):
            check({a: ALL[label]([2, 6])})


def least_makespan(tasks):
    minimize(makespan(tasks))
    assert solve() is OPTIMUM
    return bound()


def test_setups_in_a_dict_or_a_frame(route):
    tasks = [IntervalVar(name, size=1) for name in "ab"]
    with pytest.raises(TypeError, match=r"not a mapping: write \[\[m\[i, j\]"):
        SeqNoOverlap(tasks, {(0, 1): 4, (1, 0): 5})
    satisfy(SeqNoOverlap(tasks, pandas.DataFrame([[0, 4], [5, 0]], index=["a", "b"], columns=["a", "b"])))
    assert least_makespan(tasks) == 6


@pytest.mark.filterwarnings("ignore::PendingDeprecationWarning")
def test_the_other_arrays_of_numpy():
    assert TransitionMatrix(numpy.matrix(SETUPS)).matrix == SETUPS
    assert IntervalVar(size=numpy.array(3), start=numpy.array(2.0)).size == (3, 3)
    assert len(IntervalVarArray(numpy.array(3))) == 3
    for array in (numpy.array(3), numpy.matrix([[4, 1, 7]]), numpy.array([True, False]), numpy.array([1.5])):
        with pytest.raises(TypeError, match="the array must be"):
            ElementArray(array)
    with pytest.raises(TypeError, match="masked entries"):
        TransitionMatrix(numpy.ma.masked_equal(SETUPS, 7))


def test_ranges():
    x = IntervalVar(start=range(2, 9), size=1)
    assert x.start == (2, 8) and ElementArray(range(3, 0, -1)).data == [3, 2, 1]
    assert SequenceVar([x], range(4, 5)).types == [4] and list(IntervalVarDict(range(2))) == [0, 1]
    for ambiguous in (
        lambda: IntervalVar(start=range(0, 10, 5)),
        lambda: forbid_start(x, [range(3, 5)]),
        lambda: always_in(pulse(x, 1), range(3, 5), 0, 1),
        lambda: IntervalVarArray(range(3)),
        lambda: check({x: range(3, 5)}),
    ):
        with pytest.raises((TypeError, ValueError), match="range"):
            ambiguous()


def test_labels_that_contradict_the_positions():
    a, b, c = (IntervalVar(name, size=1) for name in "abc")
    by_name = pandas.DataFrame(SETUPS, index=list("abc"), columns=list("abc"))
    heights = pandas.Series([1, 2], index=["b", "a"])
    for contradiction in (
        lambda: TransitionMatrix(by_name[["b", "a", "c"]]),
        lambda: TransitionMatrix([by_name.loc["a"], by_name.loc["b"][::-1], by_name.loc["c"]]),
        lambda: TransitionMatrix(pandas.DataFrame(SETUPS).loc[[2, 0, 1], [2, 0, 1]]),
        lambda: SeqNoOverlap([b, a, c], by_name),
        lambda: SeqNoOverlap(SequenceVar({"c": a, "a": b, "b": c}), by_name),
        lambda: disjunctive([b, c], by_name),
        lambda: SeqCumulative([a, b], heights, 2),
        lambda: SeqCumulative([a, b], pandas.Series([1, 2], index=[b, a]), 2),
        lambda: SequenceVar(pandas.Series([c, a], index=["a", "b"]), heights),
        lambda: ElementMatrix(by_name, pandas.Series([1, 2, 3], index=list("cba"))),
    ):
        with pytest.raises(ValueError, match=r"labels .* another order"):
            contradiction()


def test_the_columns_of_a_sorted_frame_go_together():
    frame = pandas.DataFrame({"task": [IntervalVar(size=1) for _ in range(3)], "kind": [2, 0, 1]}).sort_values("kind")
    line = SequenceVar(frame.task, frame.kind)
    assert ([x.index for x in line], line.types) == ([1, 2, 0], [0, 1, 2])


def test_a_set_serves_wherever_its_order_cannot_matter():
    tasks = {IntervalVar(size=1) for _ in range(3)}
    line = SequenceVar(tasks)
    for ordered in (lambda: SeqNoOverlap(line, SETUPS), lambda: next_arg(line, line[0]), lambda: chain(line)):
        with pytest.raises(TypeError, match="a set has none"):
            ordered()
    satisfy(same_sequence(line, tasks, tasks, tasks))
    satisfy(SeqNoOverlap(line), SeqCumulative(tasks, [2, 2, 2], 2), disjunctive(tasks, 2 - 2 * numpy.eye(3)))
    assert least_makespan(tasks) == 7
    assert list(IntervalVarDict({"b", "c", "a"})) == ["a", "b", "c"]


def test_a_text_is_not_a_list_of_names():
    a = IntervalVar("a", size=1)
    for make in TEXT.values():
        with pytest.raises(TypeError, match="must be a list"):
            freeze({a: 0}, make("a"))


HUGE = 10**9


@pytest.mark.parametrize(
    "call",
    [
        lambda x: IntervalVarDict(range(HUGE)),
        lambda x: IntervalVarDict(range(10**30)),
        lambda x: IntervalVarDict(range(1_000_000)),
        lambda x: IntervalVarArray(HUGE),
        lambda x: IntervalVarArray((HUGE, 0)),
        lambda x: SequenceVarArray(HUGE),
        lambda x: SequenceVar([x], range(HUGE)),
        lambda x: StateFunction(states=range(HUGE)),
        lambda x: element(range(HUGE), start_of(x)),
        lambda x: expr_max(range(HUGE)),
        lambda x: TransitionMatrix(numpy.broadcast_to(0, (10_000, 10_000))),
        lambda x: SeqNoOverlap([x], NEVER["endless generator"]([range(10_000)])),
        lambda x: visu.sequence(range(HUGE)),
    ],
)
def test_a_limit_is_met_before_the_memory_is_spent(call):
    """Scenario 36: the limit's error comes at once."""
    x = IntervalVar(size=1)
    tracemalloc.start()
    try:
        with pytest.raises(ValueError, match=r",000,000 \w+ at most"):
            call(x)
        assert tracemalloc.get_traced_memory()[1] < 5_000_000
    finally:
        tracemalloc.stop()
    assert model_statistics().nb_interval_vars == 1


def test_an_endless_generator_meets_the_limit():
    with pytest.raises(ValueError, match="1,000,000 entries"):
        IntervalVarDict(itertools.count())


def test_the_limit_on_pairs_in_the_same_order():
    tasks = IntervalVarArray(3200, size_range=1)
    with pytest.raises(ValueError, match="5,000,000 constraints"):
        same_common_subsequence(tasks, tasks[::-1])
