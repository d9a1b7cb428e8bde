"""Threads change the time and nothing else, and calls are safe from threads and after fork."""

import _thread
import os
import sys
import threading
from concurrent.futures import ThreadPoolExecutor

import pytest

import escalier as es
from bench import families

PRIME = 2**31 - 1


@pytest.fixture
def started(monkeypatch):
    """The threads that the kernels start."""
    calls, start = [], _thread.start_new_thread
    monkeypatch.setattr(_thread, "start_new_thread", lambda *a: calls.append(start(*a)))
    return calls


@pytest.mark.parametrize(
    ("name", "characteristic", "order"),
    [
        ("katsura-9", PRIME, "grevlex"),
        ("dense-10", 2, "grevlex"),
        ("cyclic-7", 32003, "grevlex"),
        ("katsura-8", 2**62 - 57, "grevlex"),
        ("noon-7", 32003, "grevlex"),
        ("katsura-7", 0, "grevlex"),
        ("katsura-6", 0, "lex"),
    ],
)
def test_the_output_is_the_same_for_any_number_of_threads(
    system, started, name, characteristic, order
):
    equations, texts = system(name, characteristic), set()
    for threads in 1, 2, 3, 8:
        started.clear()
        with es.settings(threads=threads):
            basis = es.groebner(equations, order=order)
            assert bool(started) == (threads > 1)
            texts.add(str(basis))
    assert len(texts) == 1


def test_a_change_of_order_is_the_same_for_any_number_of_threads(started):
    basis = es.groebner(["x^27 - y^26 - x*y - 1", "y^27 - x^25 - x - 2"], field=es.GF(PRIME))
    results = []
    for threads in 1, 2, 3, 8:
        with es.settings(threads=threads):
            results.append(basis.convert("lex"))
        assert bool(started) == (threads > 1)
    assert all(result == results[0] for result in results)
    assert results[0].leading_exponents == ((1, 0), (0, 729))


def test_the_calling_thread_does_the_work_if_no_other_can_start(system, monkeypatch):
    def refuse(*arguments):
        raise RuntimeError("can't start new thread")

    equations = system("katsura-9", PRIME)
    expected = es.groebner(equations)
    monkeypatch.setattr(_thread, "start_new_thread", refuse)
    with es.settings(threads=4):
        assert es.groebner(equations) == expected


@pytest.mark.parametrize(
    ("name", "characteristic", "method"),
    [("katsura-9", PRIME, "f4"), ("katsura-6", 0, "buchberger")],
)
def test_the_gil_is_released(system, name, characteristic, method):
    """With switching put off, this thread runs only when the other lets go of its own accord."""
    equations, turns = system(name, characteristic), 0

    def compute():
        with es.settings(threads=1):
            es.groebner(equations, method=method)

    compute()  # importing would release the GIL too
    thread, interval = threading.Thread(target=compute), sys.getswitchinterval()
    sys.setswitchinterval(1000)
    try:
        thread.start()
        while thread.is_alive():
            turns += 1
            thread.join(0.001)
    finally:
        sys.setswitchinterval(interval)
    assert turns > 1


def test_eight_threads_at_once_share_rings_bases_and_ideals(system):
    modular, rational = system("cyclic-5", PRIME), system("katsura-4")

    def calls(basis, ideal, sweep):
        return [
            lambda: es.groebner(system("katsura-8", PRIME)).leading_exponents,
            lambda: es.groebner(rational, order="lex", method="fglm"),
            lambda: es.groebner(system("katsura-4"), method="buchberger"),
            lambda: basis.reduce(basis.ring.gens[0] ** 12),
            lambda: basis.reduce_all([v**7 for v in basis.ring.gens] * 2),
            lambda: str(basis.convert("lex")),
            lambda: ideal.groebner(),
            lambda: sweep.groebner(modular),
        ]

    def fresh():
        return calls(es.groebner(modular), es.Ideal(rational), es.Sweep(modular))

    expected, shared, together = [call() for call in fresh()], fresh(), threading.Barrier(8)

    def work(first):
        together.wait(60)
        with es.settings(threads=1 + first % 3):
            return all(shared[i % 8]() == expected[i % 8] for i in range(first, first + 8))

    with ThreadPoolExecutor(8) as pool:
        assert list(pool.map(work, [0, 0, 1, 3, 3, 5, 6, 6])) == [True] * 8


def test_a_time_out_in_one_thread_spares_the_others(system):
    equations = system("katsura-9", PRIME)

    def doomed():
        with es.settings(timeout=0.02, threads=2):
            es.groebner(system("dense-16", PRIME))

    expected = es.groebner(equations)
    with ThreadPoolExecutor(1) as pool:
        future = pool.submit(doomed)
        while not future.done():
            assert es.groebner(equations) == expected
    assert isinstance(future.exception(), es.TimeLimitError)


@pytest.mark.skipif(not hasattr(os, "fork"), reason="needs fork")
def test_computing_after_a_fork_in_the_middle_of_another_computation(python):
    program = """
        import os, signal, threading, warnings
        warnings.simplefilter("ignore")
        system, stop = es.io.parse_system(sys.stdin.read()), threading.Event()

        def compute():
            with es.settings(threads=3):
                return es.groebner(system)

        def keep_computing():
            while not stop.is_set():
                compute()

        expected, busy = compute(), threading.Thread(target=keep_computing)
        busy.start()
        stop.wait(0.02)
        if not (child := os.fork()):
            signal.alarm(120)
            os._exit(0 if compute() == expected else 1)
        stop.set()
        print(os.waitpid(child, 0)[1], compute() == expected)
    """
    assert python(program, families.text("katsura-9", PRIME)) == "0 True"
