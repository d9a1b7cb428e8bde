"""A sweep gives what groebner gives, whether or not a system fits its template."""

import pickle
import random
import threading
from concurrent.futures import ThreadPoolExecutor

import pytest

import escalier as es
from escalier._kernel.control import Cancelled, Control

FIELDS = [es.QQ, es.GF(5), es.GF(32003), es.GF(2**31 - 1), es.GF(2**62 - 57)]


def quadrics(ring, seed, count=None):
    rng = random.Random(seed)
    monomials = ((sum(ring.gens) + 1) ** 2).terms()
    return [ring({m: rng.randint(1, 4) for m in monomials}) for _ in range(count or len(ring.gens))]


@pytest.mark.parametrize("order", ["grevlex", "lex"])
@pytest.mark.parametrize("field", FIELDS, ids=str)
def test_replays_agree_with_buchberger(field, order):
    ring = es.Ring("x, y, z", field, order)
    systems = [quadrics(ring, seed) for seed in range(12)]
    sweep = es.Sweep(quadrics(ring, 99))
    assert sweep.map(systems) == [es.groebner(s, method="buchberger") for s in systems]
    assert sweep.replayed + sweep.recomputed == len(systems)
    assert sweep.replayed > 6 or field == es.GF(5)


@pytest.mark.parametrize("field", FIELDS[::2], ids=str)
def test_a_special_template_does_not_hide_a_generic_answer(field):
    # In the template the last equation follows from the others, so its rows come to nothing.
    ring = es.Ring("x, y, z", field)
    f, g, h = quadrics(ring, 1)
    sweep = es.Sweep([f, g, f + g])
    assert sweep.groebner([f, g, h]) == es.groebner([f, g, h], method="buchberger")
    assert (sweep.replayed, sweep.recomputed) == (0, 1)


def test_a_special_system_does_not_fit_a_generic_template():
    ring = es.Ring("x, y, z", es.GF(32003))
    f, g, h = quadrics(ring, 1)
    sweep = es.Sweep([f, g, h])
    for system in [f, g, f + g], [f, g], [f, g, h - h.constant_coefficient], [0, 0, 0]:
        assert list(sweep.groebner(system)) == list(es.groebner([*system, ring.zero]))
    assert sweep.replayed == 0


def test_a_bad_template_is_replaced():
    ring = es.Ring("x, y, z", es.GF(32003))
    f, g, _ = quadrics(ring, 1)
    sweep = es.Sweep([f, g, f + g])
    for seed in range(2, 10):
        sweep.groebner(quadrics(ring, seed))
    assert sweep.replayed >= 4


def test_a_replay_of_large_matrices_by_several_threads():
    ring = es.Ring([f"x{i}" for i in range(9)], es.GF(2**31 - 1))
    sweep, system = es.Sweep(quadrics(ring, 0)), quadrics(ring, 1)
    with es.settings(threads=3):
        assert sweep.groebner(system) == es.groebner(system)
    assert sweep.replayed == 1


def test_proof_is_kept():
    ring = es.Ring("x, y, z")
    with es.settings(proof=True):
        assert es.Sweep(quadrics(ring, 0)).groebner(quadrics(ring, 1)).proved


def test_an_executor_and_a_pickled_sweep_give_the_same():
    ring = es.Ring("x, y", es.GF(101), "lex")
    systems = [quadrics(ring, seed) for seed in range(40)]
    sweep = pickle.loads(pickle.dumps(es.Sweep(systems[0])))
    with ThreadPoolExecutor(2) as pool, es.settings(executor=pool):
        assert sweep.map(systems) == [es.groebner(system) for system in systems]


def test_a_system_in_other_variables_is_refused():
    with pytest.raises(es.InputError, match="w"):
        es.Sweep(["x*y = 2", "x = 3*y"]).groebner(["x*w = 2", "x = 3*y"])


def test_a_failure_in_one_thread_stops_the_computations_of_the_others():
    ring = es.Ring([f"x{i}" for i in range(20)], es.GF(32003))
    started = threading.Event()

    def work(fails):
        if fails:
            started.wait()
            raise KeyboardInterrupt
        started.set()
        try:
            es.groebner(quadrics(ring, 0))  # would take hours
        except BaseException as error:
            stopped_by.append(error)
            raise

    stopped_by = []
    with es.settings(threads=2, timeout=60), pytest.raises(KeyboardInterrupt):
        Control().map(work, [False, True])
    assert [type(error) for error in stopped_by] == [Cancelled]
