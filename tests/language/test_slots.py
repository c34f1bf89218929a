"""Tasks of length 1 that crowd a window, which have encodings of their own."""

import os
import random

import pytest

from .agreement import ROUTES, agree

RULES = [
    "previous(q, {x}, {y})",
    "next_arg(q, {x}, 4, 5) != {k}",
    "prev_arg(q, {x}, 4, 5) + next_arg(q, {y}, 4, 5) >= {k}",
    "start_of_next(q, {x}, 0) <= start_of({y})",
    "end_of_prev(q, {x}, 9) > start_of({y})",
    "first(q, {x}) | last(q, {y})",
    "start_of({x}) != {k}",
    "end_before_start({x}, {y})",
    "SeqNoOverlap(q, [[0, 0, 0, 0], [0, 0, 0, 0], [0, 1, 0, 0], [0, 0, 0, 0]], is_direct=True)",
]


@pytest.mark.parametrize("seed", range(int(os.environ.get("SLOTS", 18))))
def test_a_crowded_window(seed):
    rng = random.Random(seed)
    names, opens = "abcde"[: rng.choice([4, 5, 5, 5])], rng.choice([0, 0, 2])
    last = opens + len(names) - 1 + rng.choice([0, 0, 0, 0, 1, -1])
    lines = []
    for name in names:
        start = (opens, last) if rng.random() < 0.7 else tuple(sorted(rng.choices(range(opens, last + 1), k=2)))
        lines += [f"{name} = IntervalVar(name='{name}', {start=}, size=1, end=(0, {last + 1}))"]
    lines += [f"q = SequenceVar([{', '.join(names)}], {[k % 4 for k in range(len(names))]})"]
    rules = ["SeqNoOverlap(q)"]
    for rule in [RULES[seed % len(RULES)], *rng.sample(RULES, rng.randint(0, 2))]:
        x, y = rng.sample(names, 2)
        rules.insert(rng.randint(0, len(rules)), rule.format(x=x, y=y, k=rng.randint(0, 3)))
    lines += [f"satisfy({', '.join(rules)})"]
    if rng.random() < 0.3:
        lines += ["minimize(3 * next_arg(q, a, 4, 5) - prev_arg(q, b, 4, 5) + start_of(c))"]
    agree("\n".join(lines), ROUTES if "SLOTS" in os.environ else [ROUTES[0], ROUTES[1 + seed % 5]])
