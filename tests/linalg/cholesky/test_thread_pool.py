"""Several threads on one factorisation. The pool is made directly, so the number of cores has no say."""

import threading

import numpy as np
import pytest
from cholesky_models import analysed, grid, ignore, random_system, solution

from formalsimplex.linalg.cholesky.factors import Scratch
from formalsimplex.linalg.cholesky.schedule import MIN_POLLED_WORK, MIN_SHARED_WORK, ThreadPool
from formalsimplex.linalg.cholesky.system import QuasiDefiniteSystem

NEVER = 60  # Seconds after which a wait fails the test, so that it does not hang.


class Watched:
    """Factors whose threads all start together. `tasks` has the number of tasks that each thread took."""

    def __init__(self, factors, threads):
        self._factors, self._start, self.tasks = factors, threading.Barrier(threads), {}
        self.begin, self.stop = factors.begin, factors.stop

    def work(self, scratch):
        self._start.wait(NEVER)
        self.tasks[threading.get_ident()] = self._factors.work(scratch)


class Idle:
    """Factors with nothing to do. If `waits`, their threads stay until they are stopped."""

    widest = 1
    begin = ignore

    def __init__(self, waits=False):
        self._waits, self._stopped, self.calls = waits, threading.Event(), []
        self.stop = self._stopped.set

    def work(self, scratch):
        self.calls.append((threading.current_thread(), scratch, self._waits and self._stopped.wait(NEVER)))


@pytest.fixture(scope="module")
def cube():
    matrix = grid(18, 3)
    return analysed(matrix), random_system(matrix)


@pytest.mark.parametrize("threads", [2, 5])
def test_the_solution_is_the_same_to_the_last_bit_on_several_threads(cube, threads):
    analysis, numbers = cube
    alone, system = solution(QuasiDefiniteSystem(analysis, 1), *numbers), QuasiDefiniteSystem(analysis, threads)
    watched = system.pool._factors = Watched(system.pool._factors, threads)
    shared = 0
    for _ in range(200):  # On one core, a thread may do it all before another has its turn.
        watched.tasks.clear()
        assert np.array_equal(solution(system, *numbers), alone) and len(watched.tasks) == threads
        if (shared := shared + (np.count_nonzero(list(watched.tasks.values())) > 1)) == 3:
            break
    system.pool.shut_down()
    assert shared == 3


def test_stopped_factors_take_no_task_and_can_start_again(cube):
    analysis, numbers = cube
    system = QuasiDefiniteSystem(analysis, 1)
    before, factors = solution(system, *numbers), system.pool._factors
    factors.begin()
    factors.stop()
    assert factors.work(Scratch(analysis.graph.size, factors.widest)) == 0
    assert np.array_equal(solution(system, *numbers), before)


@pytest.mark.parametrize(("work", "calls"), [(MIN_SHARED_WORK / 2, 1), (MIN_SHARED_WORK, 3)])
def test_the_caller_works_too_and_alone_if_there_is_little_to_do(work, calls):
    factors = Idle()
    ThreadPool(factors, 1, 3, work).factorise(ignore)
    threads, scratches, _ = zip(*factors.calls, strict=True)
    assert threads.count(threading.current_thread()) == 1 and len(set(map(id, scratches))) == calls


def test_a_poll_that_raises_stops_every_thread():
    def poll():
        raise KeyboardInterrupt

    factors = Idle(waits=True)
    pool = ThreadPool(factors, 1, 3, MIN_POLLED_WORK)
    with pytest.raises(KeyboardInterrupt):
        pool.factorise(poll)
    assert len(factors.calls) == 3
    pool.shut_down()
    assert [(thread.is_alive(), was_stopped) for thread, _, was_stopped in factors.calls] == [(False, True)] * 3


@pytest.mark.parametrize("work", [MIN_SHARED_WORK, MIN_POLLED_WORK])
@pytest.mark.parametrize("granted", [0, 1])
def test_the_work_is_done_by_the_threads_that_could_start(cube, monkeypatch, work, granted):
    analysis, numbers = cube
    system, start, asked = QuasiDefiniteSystem(analysis, 1), threading.Thread.start, []
    alone = solution(system, *numbers)

    def start_or_refuse(thread):
        asked.append(thread)
        if len(asked) > granted:
            raise RuntimeError("can't start new thread")
        start(thread)

    monkeypatch.setattr(threading.Thread, "start", start_or_refuse)
    system = QuasiDefiniteSystem(analysis, 1)
    system.pool.__init__(system.pool._factors, analysis.graph.size, 4, work)
    for _ in range(2):
        assert np.array_equal(solution(system, *numbers), alone)
    system.pool.shut_down()
    assert len(asked) == granted + 1


@pytest.mark.parametrize("work", [MIN_SHARED_WORK, MIN_POLLED_WORK])
def test_a_worker_that_fails_stops_the_others_and_its_error_reaches_the_caller(work):
    class Failing(Idle):
        def work(self, scratch):
            if scratch is pool._scratches[0]:
                raise MemoryError
            super().work(scratch)

    factors = Failing(waits=True)
    pool = ThreadPool(factors, 1, 3, work)
    with pytest.raises(MemoryError):
        pool.factorise(ignore)
    pool.shut_down()
    assert [was_stopped for _, _, was_stopped in factors.calls] == [True, True]
