"""No schedule is lost at the feasible level, and no optimal one at the optimal level."""

import pytest

from pycsp3_scheduling import preprocess
from pycsp3_scheduling.preprocessing import FILTERS

from ..small_models import cost, declare, plans, small


def assert_keeps(report, mains, modes, kept, seed):
    assert not (kept and report.infeasible), seed
    owner = {x: (i, k) for i, own in enumerate(modes) for k, x in enumerate(own)}
    owner |= {x: (i, None) for i, x in enumerate(mains)}

    def placed(plan, x):
        i, k = owner[x]
        return plan[i] if plan[i] and k in (None, plan[i][2]) else None

    for x in owner:
        windows = report.starts(x)
        for start in {p[0] for plan in kept if (p := placed(plan, x))}:
            assert any(lo <= start <= hi for lo, hi in windows), (seed, x, start)
    for a, b in report.precedences:
        pairs = [(placed(plan, a), placed(plan, b)) for plan in kept]
        assert all(p[1] <= q[0] for p, q in pairs if p and q), (seed, a, b)


@pytest.mark.parametrize("batch", range(40))
def test_brute_force_finds_nothing_lost(batch):
    for seed in range(50 * batch, 50 * batch + 50):
        model = small(seed, plain=seed % 5 == 0)
        costs = {plan: cost(model, plan) for plan in plans(model)}
        mains, modes = declare(model)
        chosen = (None, FILTERS, ["temporal", FILTERS[seed % len(FILTERS)]])[seed % 3]
        assert_keeps(preprocess("feasible", filters=chosen, effort=0.01), mains, modes, list(costs), seed)
        best = min(costs.values(), default=None)
        report = preprocess("optimal", filters=chosen, effort=0.01)
        assert_keeps(report, mains, modes, [plan for plan in costs if costs[plan] == best], seed)
        if costs:
            assert report.lower_bound <= best <= (best if report.upper_bound is None else report.upper_bound), seed
            report = preprocess("feasible", filters=chosen, effort=0.01, cutoff=best + 2)
            assert_keeps(report, mains, modes, [plan for plan in costs if costs[plan] <= best + 2], seed)
