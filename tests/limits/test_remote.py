"""Primes and sweeps on executors: the result is the same, whatever becomes of the workers."""

import os
import signal
import threading
import time
from concurrent.futures import Executor, Future, ProcessPoolExecutor, ThreadPoolExecutor
from itertools import islice
from math import prod
from multiprocessing import get_context

import psutil
import pytest

import escalier as es
from bench import families
from escalier._kernel.control import Control
from escalier.bases import remote
from escalier.bases.primes import random_primes
from escalier.bases.tasks import Basis
from escalier.cli import main
from escalier.settings import current

# Work that silently fell back to this process would pass every comparison.
pytestmark = pytest.mark.filterwarnings("error:the executor has lost")


def expect_losses(match=""):
    return pytest.warns(RuntimeWarning, match=f"the executor has lost.*{match}")


class Watched(Executor):
    """Keeps the futures of an executor, and may act after each submission."""

    def __init__(self, executor, after=lambda count: None):
        self.executor, self.after, self.futures = executor, after, []

    def submit(self, function):
        self.futures.append(self.executor.submit(function))
        self.after(len(self.futures))
        return self.futures[-1]

    @property
    def delivered(self):
        return sum(not f.cancelled() and f.exception() is None for f in self.futures)


class Stalled(Executor):
    """Accepts work and never does it."""

    def submit(self, function):
        return Future()


@pytest.fixture(scope="module", params=["threads", "processes"])
def pool(request):
    threads = request.param == "threads"
    with ThreadPoolExecutor(2) if threads else ProcessPoolExecutor(2, get_context("spawn")) as pool:
        yield pool


@pytest.fixture
def threads():
    with ThreadPoolExecutor(2) as pool:
        yield Watched(pool)


def members(count, field):
    ring = es.Ring("x, y, z", field)
    return [
        [ring(f) for f in (f"x^2 + {a}*y*z - 1", f"y^2 - x*z + {a + 1}", "z^2 + x - y")]
        for a in range(count)
    ]


def mapped(function, chunks, executor, **options):
    with es.settings(executor=executor, **options):
        return remote.map_remotely(function, chunks, Control())


@pytest.mark.parametrize(
    ("order", "method"), [("grevlex", "f4"), ("lex", "fglm"), ("lex", "hilbert")]
)
def test_a_pool_replays_the_primes_of_every_route(system, pool, order, method):
    equations, watched = system("katsura-4"), Watched(pool)
    with es.settings(executor=watched):
        basis = es.groebner(equations, order=order, method=method)
    assert watched.delivered == len(watched.futures) > 0
    assert basis == es.groebner(equations, order=order)


def test_a_pool_takes_the_primes_of_the_solver(system, pool):
    basis, watched = es.groebner(system("katsura-4")), Watched(pool)
    with es.settings(executor=watched):
        found = es.solve(basis, method="exact")
    assert watched.delivered == len(watched.futures) > 0
    assert list(found) == list(es.solve(basis, method="exact"))


@pytest.mark.parametrize("field", [es.QQ, es.GF(32003)])
def test_a_pool_takes_a_sweep(pool, field):
    systems, watched = members(40, field), Watched(pool)
    with es.settings(executor=watched):
        bases = es.Sweep(systems[-1]).map(systems)
    assert watched.delivered == len(watched.futures) > 1
    assert bases == [es.groebner(equations) for equations in systems]


def test_many_rounds_and_unlucky_primes(threads):
    with es.settings(seed=3):
        primes = list(islice(random_primes(), 70))
    x, y = es.Ring("x, y").gens
    unlucky = prod(primes[:2] + primes[20:25] + primes[60:])
    equations = [x * x + x * y - 3**5000, x * x + (unlucky + 1) * x * y + y * y - 1]
    with es.settings(seed=3, executor=threads):
        basis = es.groebner(equations, method="f4")
    assert threads.delivered > 8
    assert basis == es.groebner(equations, method="buchberger")


def test_results_come_in_order():
    def slowly(chunk):
        time.sleep(0.01 * (3 - chunk))
        return -chunk

    with ThreadPoolExecutor(4) as pool:
        assert mapped(slowly, iter(range(4)), pool) == [0, -1, -2, -3]
        assert mapped(slowly, [], pool) == []


def test_a_worker_has_the_callers_settings_but_not_its_executor(threads):
    with es.settings(timeout=500, memory="1TB"):
        (seen,) = mapped(lambda _: current(), [0], threads, seed=4, proof=True, threads=5)
    assert (seen.seed, seen.proof, seen.memory) == (4, True, 2**40)
    assert (seen.executor, seen.threads, seen.progress) == (None, 1, False)
    assert 0 < seen.timeout <= 500


def test_an_error_in_a_chunk_reaches_the_caller(threads):
    with pytest.raises(es.InputError, match="6 is not prime"):
        mapped(es.GF, [5, 6, 7], threads)


def test_waiting_obeys_the_time_limit_and_cancels_the_rest():
    stalled = Watched(Stalled())
    with pytest.raises(es.TimeLimitError):
        mapped(abs, range(3), stalled, timeout=0.3)
    assert [future.cancelled() for future in stalled.futures] == [True] * 3


def test_waiting_obeys_ctrl_c(system):
    timer = threading.Timer(0.05, signal.raise_signal, [signal.SIGINT])
    stalled = Watched(Stalled(), lambda count: count == 1 and timer.start())
    with es.settings(executor=stalled, timeout=60), pytest.raises(KeyboardInterrupt):
        es.groebner(system("katsura-5"), method="f4")
    assert stalled.futures[0].cancelled()


def test_cancelled_work_is_done_locally():
    cancelling = Watched(Stalled(), lambda count: cancelling.futures[-1].cancel())
    with expect_losses("Cancelled"):
        assert mapped(abs, [-1, -2], cancelling) == [1, 2]


def test_an_executor_that_is_shut_down_is_given_up(system, threads):
    equations = system("katsura-5")
    threads.executor.shutdown()
    with es.settings(executor=threads), expect_losses("shutdown") as warnings:
        basis = es.groebner(equations, order="lex")
    assert basis == es.groebner(equations, order="lex")
    assert len(warnings) <= 8  # one round for the basis, and one for its conversion


def test_a_worker_with_another_layout_is_not_believed(system, threads, monkeypatch):
    equations, relearn = system("katsura-4"), remote._relearn
    other = [(f + 1)._terms for f in equations]
    task = remote._pickled(Basis(equations.ring._context, other))
    monkeypatch.setattr(remote, "_relearn", lambda _, *rest: relearn(task, *rest))
    with es.settings(executor=threads), expect_losses("differently"):
        basis = es.groebner(equations, method="f4")
    assert basis == es.groebner(equations, method="buchberger")


def test_a_task_that_cannot_be_sent_is_computed_locally(system, threads, monkeypatch):
    begin = Basis.begin

    def begin_and_hold_a_lock(task, engine):
        task.lock = threading.Lock()
        begin(task, engine)

    monkeypatch.setattr(Basis, "begin", begin_and_hold_a_lock)
    equations = system("katsura-4")
    with es.settings(executor=threads):
        basis = es.groebner(equations, method="f4")
    assert not threads.futures
    assert basis == es.groebner(equations, method="buchberger")


def test_what_is_built_on_many_primes_works_with_an_executor(system, pool):
    def compute():
        points = es.Points([(a**3, 7**a, -a) for a in range(30)], es.Ring("x, y, z"))
        ideal = es.Ideal(system("katsura-4"))
        primes = [prime.groebner() for prime in ideal.minimal_primes()]
        return points.groebner(), points.interpolate(range(30)), set(primes)

    with es.settings(executor=pool):
        results = compute()
    assert results == compute()


def test_a_process_pool_that_breaks_midway(system):
    equations = system("katsura-5")
    with ProcessPoolExecutor(1, get_context("spawn")) as pool:
        worker = psutil.Process(pool.submit(os.getpid).result())
        watched = Watched(pool, lambda count: count == 6 and worker.kill())
        with es.settings(executor=watched, timeout=300), expect_losses("Broken"):
            basis = es.groebner(equations, order="lex")
    assert watched.delivered >= 4
    assert basis == es.groebner(equations, order="lex")


@pytest.fixture(scope="module")
def client():
    from distributed import Client, LocalCluster

    with (
        LocalCluster(
            n_workers=2,
            threads_per_worker=1,
            processes=True,
            host="127.0.0.1",
            dashboard_address=None,
            scheduler_kwargs={"dashboard": False, "dashboard_address": "127.0.0.1:0"},
        ) as cluster,
        Client(cluster, set_as_default=False) as client,
    ):
        yield client


def test_the_command_on_a_cluster(client, tmp_path, capsys):
    file = tmp_path / "katsura.ms"
    file.write_text(families.text("katsura-5", 0))
    scheduler = client.cluster.scheduler
    before = scheduler.n_tasks
    assert main(["groebner", str(file), "--scheduler", client.scheduler.address]) == 0
    assert scheduler.n_tasks > before
    assert capsys.readouterr().out == f"{es.groebner(es.read_system(file))}\n"


def test_a_sweep_on_a_cluster(client):
    systems, watched = members(40, es.GF(32003)), Watched(client.get_executor())
    with es.settings(executor=watched, timeout=300):
        bases = es.Sweep(systems[-1]).map(systems)
    assert watched.delivered > 1
    assert bases == [es.groebner(equations) for equations in systems]


def test_a_cluster_that_loses_a_worker_midway(client, system):
    equations = system("katsura-5")
    victim = psutil.Process(min(client.run(os.getpid).values()))
    watched = Watched(client.get_executor(), lambda count: count == 6 and victim.kill())
    with es.settings(executor=watched, timeout=300):
        basis = es.groebner(equations, order="lex")
    assert watched.delivered > 6
    assert victim.pid not in client.run(os.getpid, on_error="ignore").values()
    assert basis == es.groebner(equations, order="lex")
