"""Time-outs, the memory ceiling and Ctrl-C stop every phase, and leave everything usable."""

import pickle
import signal
import threading
from contextlib import contextmanager, suppress

import psutil
import pytest

import escalier as es

PRIME = 2**31 - 1
MOMENT = 0.08  # seconds; left alone, each phase below would take many times as long


def f4(system, name):
    equations = system(name, PRIME)
    return equations, lambda: es.groebner(equations)


def exact(system):
    equations = system("katsura-10")
    return equations, lambda: es.groebner(equations, method="buchberger")


def lifting(system):
    x, y = es.Ring("x, y").gens
    equations = [es.QQ(3) ** 10**6 * x - y, y**2 - 2]
    return equations, lambda: es.groebner(equations, method="f4")


def fglm(system):
    basis = es.groebner(["x^100 - y - 1", "y^100 - x^2 - x*y"], field=es.GF(PRIME))
    return basis, lambda: basis.convert("lex")


def hilbert_driven(system):
    basis = es.groebner(system("katsura-8", PRIME)[:-2])
    return basis, lambda: basis.convert("lex")


def proof(system):
    equations = system("katsura-10")

    def compute():
        with es.settings(proof=True):
            es.groebner(equations)

    return equations, compute


def normal_form(system):
    basis = es.groebner(["x^2 - x - 1", "y - 1"], field=es.GF(PRIME))
    return basis, lambda: basis.reduce("x^2000000000")


def printing(system):
    x, y = es.Ring("x, y").gens
    long = x**200 - es.QQ(3) ** 500_000 * (y + 1) ** 199  # 50 million digits
    basis = es.GroebnerBasis._trusted(x.ring, [long], proved=True)
    return [x - y], lambda: str(basis)


def sweep(system):
    equations = system("katsura-7", PRIME)
    learned = es.Sweep(equations)
    return equations, lambda: learned.map([equations] * 10000)


PHASES = {
    "symbolic preprocessing": lambda system: f4(system, "noon-11"),
    "elimination": lambda system: f4(system, "dense-16"),
    **{phase.__name__: phase for phase in (exact, lifting, fglm, hilbert_driven, proof)},
    **{phase.__name__: phase for phase in (normal_form, printing, sweep)},
}


@contextmanager
def in_a_moment(action):
    timer = threading.Timer(MOMENT, action)
    timer.start()
    try:
        yield
    finally:
        timer.cancel()
        timer.join()


@contextmanager
def time_out():
    with pytest.raises(es.TimeLimitError, match="time limit"), es.settings(timeout=MOMENT):
        yield


@contextmanager
def ctrl_c():
    with pytest.raises(KeyboardInterrupt), in_a_moment(lambda: signal.raise_signal(signal.SIGINT)):
        yield


@contextmanager
def ceiling():
    """The process outgrows the ceiling while the phase is under way."""
    ballast = []
    with (
        pytest.raises(es.MemoryLimitError, match="ceiling"),
        es.settings(memory=psutil.Process().memory_info().rss + 2**24),
        in_a_moment(lambda: ballast.append(b"x" * 2**26)),
    ):
        yield


@pytest.fixture(scope="module", params=PHASES)
def phase(request, system):
    return PHASES[request.param](system)


@pytest.mark.parametrize(
    ("limit", "threads"),
    [
        (time_out, 3),
        (ctrl_c, 1),
        (ctrl_c, 3),
        pytest.param(ceiling, 2, marks=pytest.mark.measures_memory),
    ],
)
def test_a_limit_stops_the_phase_and_harms_nothing(phase, limit, threads):
    polynomials, compute = phase
    before = pickle.dumps(list(polynomials))
    with es.settings(threads=threads), limit():
        compute()
    assert list(polynomials) == pickle.loads(before)
    x, y = polynomials[0].ring.gens[:2]
    assert list(es.groebner([x**2 - y, x * y - 1], method="f4")) == [x**2 - y, x * y - 1, y**2 - x]


def test_an_ideal_that_is_interrupted_again_and_again_ends_with_the_right_basis(system):
    equations = system("katsura-6")
    ideal, seconds, basis = es.Ideal(equations), 1e-9, None
    while basis is None:
        with suppress(es.TimeLimitError), es.settings(timeout=seconds):
            basis = ideal.groebner(order="lex")
        seconds = 3 * seconds + 0.005
    assert seconds > 0.01
    assert basis == es.groebner(equations, order="lex")


def test_a_basis_reduces_rightly_after_an_interrupted_reduction(system):
    basis, compute = normal_form(system)
    with time_out():
        compute()
    assert basis.reduce("x^10*y") == basis.ring("55*x + 34")  # Fibonacci's numbers


def test_no_thread_computes_on_after_an_interruption(system):
    process, (_, compute) = psutil.Process(), f4(system, "dense-16")
    before = {thread.id for thread in process.threads()}
    with es.settings(threads=8), time_out():
        compute()
    for _ in range(1000):  # a thread that has finished takes a moment to vanish
        if {thread.id for thread in process.threads()} <= before:
            return
        threading.Event().wait(0.005)
    pytest.fail("a thread is left over")
