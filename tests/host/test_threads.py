"""Scenario 29: each thread gets its own answer, or an error that says what to do."""

import asyncio
import itertools
import sys
import threading
from concurrent.futures import ThreadPoolExecutor

import pycsp3
import pytest
from pycsp3 import OPTIMUM, UNSAT, Var, bound, minimize, satisfy, value

from pycsp3_scheduling import (
    IntervalVar,
    SeqNoOverlap,
    clear,
    configure,
    end_of,
    interval_value,
    last_result,
    makespan,
    model_statistics,
    solve,
)
from pycsp3_scheduling.host import plain_operators


def build(size):
    """Two tasks of this size on one machine."""
    clear()
    tasks = [IntervalVar(size=size), IntervalVar(size=size)]
    satisfy(SeqNoOverlap(tasks))
    minimize(makespan(tasks))
    return tasks


def build_and_solve(size):
    build(size)
    solve()
    return last_result().objective


def steps(size, clear=clear):
    """A whole job, which pauses between its steps and ends with all that it can read of its answer."""
    clear()
    yield
    a = IntervalVar(size=size)
    x = Var(dom=range(size, 20), id="x")
    yield
    satisfy(end_of(a) >= x)
    minimize(end_of(a))
    yield
    solve()
    yield
    read = {last_result().objective, bound(), value(x), interval_value(a).end, len(last_result().schedule) * size}
    yield read


def interleaved(order, clear=clear):
    """Runs two jobs in two threads, one step at a time in this order."""
    outcomes, turns, done = {}, [threading.Semaphore(0), threading.Semaphore(0)], threading.Semaphore(0)

    def work(k):
        job = steps(3 + k, clear)
        for _ in range(order.count(k)):
            turns[k].acquire()
            try:
                if not isinstance(outcomes.get(k), Exception):
                    outcomes[k] = next(job)
            except (Exception, SystemExit) as error:
                outcomes[k] = error if isinstance(error, Exception) else AssertionError("exit")
            done.release()

    workers = [threading.Thread(target=work, args=(k,)) for k in (0, 1)]
    for worker in workers:
        worker.start()
    for k in order:
        turns[k].release()
        done.acquire()
    for worker in workers:
        worker.join()
    return outcomes


def is_advice(outcome):
    return isinstance(outcome, (RuntimeError, ValueError)) and "lock" in str(outcome)


@pytest.mark.parametrize("clearing", [clear, pycsp3.clear], ids=["ours", "pycsp3"])
def test_every_interleaving_of_two_jobs(clearing):
    for places in itertools.combinations(range(1, 10), 5):
        clear()
        order = [int(step in places) for step in range(10)]
        outcomes = interleaved(order, clearing)
        assert all(outcomes[k] == {3 + k} or is_advice(outcomes[k]) for k in (0, 1)), (order, outcomes)
        assert any(outcomes[k] == {3 + k} for k in (0, 1)), (order, outcomes)
        if order[:4] == [0, 0, 0, 0]:  # the first has solved before the second clears
            assert outcomes == {0: {3}, 1: {4}}


def test_a_pool_with_no_lock():
    def job(size):
        try:
            return list(steps(size))[-1] == {size}
        except Exception as error:
            return is_advice(error) or error

    interval = sys.getswitchinterval()
    sys.setswitchinterval(1e-5)
    try:
        with ThreadPoolExecutor(4) as pool:
            assert list(pool.map(job, list(range(1, 16)) * 4)) == [True] * 60
    finally:
        sys.setswitchinterval(interval)


def test_a_pool_that_takes_turns_under_a_lock():
    lock = threading.Lock()

    def job(size):
        with lock:
            build(size)
            solve()
        return last_result().objective, bound()

    with ThreadPoolExecutor(3) as pool:
        assert list(pool.map(job, range(1, 9))) == [(2 * size, 2 * size) for size in range(1, 9)]


def test_one_thread_builds_and_another_solves():
    with ThreadPoolExecutor(1) as pool:
        for size in (1, 2):
            assert pool.submit(build_and_solve, 9).result() == 18
            tasks = build(size)
            assert pool.submit(solve).result() is OPTIMUM
            assert (last_result().objective, bound(), interval_value(tasks[0]).length) == (2 * size, 2 * size, size)
            assert build_and_solve(7) == 14
            tasks = pool.submit(build, size).result()
            satisfy(end_of(tasks[0]) >= 10)
            solve()
            assert last_result().objective == pool.submit(bound).result() == 10


def test_a_solve_outlives_a_clear_and_leaves_other_threads_their_operators():
    def meanwhile():
        clear()
        x = Var(dom=range(5), id="x")
        satisfy(x + 1 == 3, x in {1, 2})
        solve()
        return value(x)

    tasks, seen = build(5), []
    with ThreadPoolExecutor(1) as pool:
        solve(on_solution=lambda *_: seen.append(pool.submit(meanwhile).result()))
        with plain_operators():
            seen.append(pool.submit(meanwhile).result())
    assert set(seen) == {2}
    assert (last_result().objective, bound(), interval_value(tasks[1]).length) == (10, 10, 5)


def test_a_model_that_grows_while_it_is_solved_is_refused():
    build(2)
    with ThreadPoolExecutor(1) as pool, pytest.raises(RuntimeError, match="added to the model"):
        solve(on_solution=lambda *_: pool.submit(IntervalVar, size=1).result() is None)


def test_two_models_that_wait_for_a_third_thread_are_not_confused():
    with ThreadPoolExecutor(1) as pool:
        pool.submit(build, 1).result()
        pool.submit(build, 2).result()
        assert is_advice(pool.submit(solve).exception())


def test_each_job_keeps_the_defaults_that_it_set():
    lock, both = threading.Lock(), threading.Barrier(2)

    def job(cutoff):
        configure(cutoff=cutoff)
        both.wait()
        with lock:
            build(3)
            return solve()

    with ThreadPoolExecutor(2) as pool:
        assert list(pool.map(job, (5, 6))) == [UNSAT, OPTIMUM]
        configure(cutoff=1)
        build(1)
        assert pool.submit(solve).result() is UNSAT


def test_asyncio_tasks():
    async def job(size, pause):
        build(size)
        await pause()
        await asyncio.to_thread(solve)
        return last_result().objective

    async def main():
        assert await job(4, lambda: asyncio.sleep(0)) == 8
        return await asyncio.gather(*(job(size, lambda: asyncio.sleep(0)) for size in (1, 2)), return_exceptions=True)

    assert build_and_solve(7) == 14
    displaced, last = asyncio.run(main())
    assert is_advice(displaced) and last == 4
    assert (last_result().objective, model_statistics().nb_interval_vars) == (4, 2)
