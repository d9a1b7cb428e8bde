"""What `settings` accepts, how blocks nest, and whom they reach."""

import asyncio
import os
import time
from concurrent.futures import ThreadPoolExecutor
from fractions import Fraction
from threading import Barrier

import numpy as np
import pytest

import escalier as es
from escalier.settings import current

CIRCLE = ["x^2 + y^2 = 1", "x = y"]
REFUSED = {
    "threads": [0, -1, 1025, 1.5, "2", True],
    "timeout": [0, -1, float("nan"), "60", True, False, [1]],
    "memory": [0, -5, "", "GB", "8 parsecs", "-1GB", "nan", "inf", 2**63, True, [1]],
    "seed": [1.5, "1", True],
    "proof": ["yes", 2, []],
    "progress": ["no", -1],
    "simd": ["sse2", "", 512],
    "executor": ["tcp://127.0.0.1:8786", 4],
}


@pytest.mark.parametrize(
    ("name", "value"), [(name, value) for name, values in REFUSED.items() for value in values]
)
def test_a_bad_value_is_refused_by_name(name, value):
    with pytest.raises((es.InputError, es.InputTypeError), match=f"^{name} must be"):
        es.settings(**{name: value})


@pytest.mark.parametrize(
    ("name", "value", "read"),
    [
        ("memory", 12345, 12345),
        ("memory", 2e9, 2 * 10**9),
        ("memory", "8GB", 8 * 2**30),
        ("memory", " 1.5 gib ", 3 * 2**29),
        ("memory", "500M", 500 * 2**20),
        ("memory", "64kB", 2**16),
        ("memory", "2TB", 2**41),
        ("threads", np.int64(3), 3),
        ("timeout", Fraction(121, 2), 60.5),
        ("timeout", float("inf"), float("inf")),
        ("seed", -(10**30), -(10**30)),
        ("proof", np.True_, True),
    ],
)
def test_values_as_people_write_them(name, value, read):
    with es.settings(**{name: value}):
        assert getattr(current(), name) == read


def test_an_inner_block_changes_only_what_it_names_and_only_while_it_lasts():
    before = current()
    with es.settings(threads=3, seed=1, proof=True):
        with pytest.raises(ZeroDivisionError), es.settings(seed=0, proof=False):  # noqa: PT012
            assert (current().threads, current().seed, current().proof) == (3, 0, False)
            raise ZeroDivisionError
        assert (current().threads, current().seed, current().proof) == (3, 1, True)
    assert current() is before


def test_false_switches_off_the_ceiling_the_seed_and_the_executor():
    with ThreadPoolExecutor(1) as pool, es.settings(memory=1, seed=0, executor=pool):
        with es.settings(memory=False, seed=False, executor=False):
            assert (current().memory, current().seed, current().executor) == (None, None, None)
            assert es.groebner(CIRCLE)
        assert (current().memory, current().seed, current().executor) == (1, 0, pool)


def test_the_time_is_for_the_whole_block_and_an_inner_one_cannot_extend_it():
    with es.settings(timeout=0.01):
        time.sleep(0.03)
        with es.settings(timeout=1000), pytest.raises(es.TimeLimitError, match=r"0\.01 s"):
            es.groebner(CIRCLE)


def test_an_inner_time_limit_ends_with_its_block():
    with es.settings(timeout=1000):
        with es.settings(timeout=0.01):
            time.sleep(0.03)
            with pytest.raises(TimeoutError):
                es.groebner(CIRCLE)
        assert len(es.groebner(CIRCLE)) == 2


def test_the_clock_starts_at_each_entry():
    limit, deadlines = es.settings(timeout=1000), []
    for _ in range(2):
        time.sleep(0.03)
        entered = time.monotonic()
        with limit, limit:
            deadlines.append(current().deadline)
        assert deadlines[-1] >= entered + 1000


def test_each_thread_has_its_own_settings():
    inside = Barrier(4)

    def compute(index):
        with es.settings(seed=index, proof=index % 2 == 1):
            inside.wait(60)
            return current().seed, es.groebner(["x^2 - y", "x*y - 1"], method="f4").proved

    with ThreadPoolExecutor(4) as pool:
        assert list(pool.map(compute, range(4))) == [(0, False), (1, True), (2, False), (3, True)]


def test_one_settings_object_serves_several_threads():
    shared, inside = es.settings(seed=7), Barrier(2)
    first_is_in, first_is_out = Barrier(2), Barrier(2)

    def first():
        with shared:
            first_is_in.wait(5)
            inside.wait(5)
        first_is_out.wait(5)
        return current().seed

    def second():
        first_is_in.wait(5)
        with shared:
            inside.wait(5)
            first_is_out.wait(5)
            return current().seed

    with ThreadPoolExecutor(2) as pool:
        futures = [pool.submit(first), pool.submit(second)]
        assert [future.result() for future in futures] == [None, 7]


def test_each_asyncio_task_has_its_own_settings():
    async def seed_after_a_pause(seed):
        with es.settings(seed=seed):
            await asyncio.sleep(0)
            return current().seed

    async def both():
        return await asyncio.gather(seed_after_a_pause(1), seed_after_a_pause(2))

    assert asyncio.run(both()) == [1, 2]


@pytest.mark.skipif(not hasattr(os, "sched_setaffinity"), reason="needs processor affinity")
def test_the_default_is_the_cores_that_the_process_may_use(python):
    program = """
        import os
        from escalier.settings import current
        cores = os.sched_getaffinity(0)
        print(current().thread_count == len(cores))
        os.sched_setaffinity(0, [min(cores)])
        print(current().thread_count)
    """
    assert python(program).split() == ["True", "1"]
