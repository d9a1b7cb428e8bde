"""The interpreter outlives a lack of memory, and long use does not make it grow."""

import sys

import pytest

from bench import families

pytestmark = pytest.mark.measures_memory


def test_a_growing_computation_stops_near_the_ceiling_and_gives_its_memory_back(python):
    program = """
        import psutil
        size = lambda: psutil.Process().memory_info().rss
        system = es.io.parse_system(sys.stdin.read())
        start = size()
        for _ in range(2):
            try:
                with es.settings(memory=start + 2**24, threads=2):
                    es.groebner(system)
            except es.MemoryLimitError:
                print((size() - start) // 2**20)
        print(es.groebner(["x^2 - 1", "x^3 - 1"], method="f4"))
    """
    *growth, basis = python(program, families.text("noon-11", 32003)).split("\n")
    assert [int(megabytes) < 64 for megabytes in growth] == [True, True]
    assert basis == "x - 1"


@pytest.mark.skipif(sys.platform != "linux", reason="only Linux enforces the cap")
def test_the_machines_own_limit_raises_too(python):
    program = """
        import resource
        resource.setrlimit(resource.RLIMIT_AS, (2**30, 2**30))
        try:  # a square matrix of side 40,000
            es.groebner(["x^200 - y - 1", "y^200 - x^2"], field=101, order="lex", method="fglm")
        except es.MemoryLimitError as error:
            print(error)
        for text in "(x+y+z)^1000000", "1e999999999", "(" * 10**6 + "x" + ")" * 10**6:
            try:
                es.groebner([text])
            except es.SizeLimitError:
                print("refused")
        print(es.groebner(["x^2 - 1", "x^3 - 1"], method="f4"))
    """
    message, *rest = python(program).split("\n")
    assert "cannot provide" in message
    assert rest == ["refused", "refused", "refused", "x - 1"]


def test_ten_thousand_mixed_calls_do_not_grow_memory(python):
    program = """
        import gc, pickle, psutil, random
        large = es.io.parse_system(sys.stdin.read())
        R, rng = es.Ring("x, y, z"), random.Random(1)
        x, y, z = R.gens
        field, sweep = es.GF(32003), es.Sweep([x * y - 2, x * x - 3 * z, z * z - y], field=32003)

        def fails(error, function, *arguments, **options):
            try:
                function(*arguments, **options)
            except error:
                return
            raise AssertionError("no error")

        def interrupted(**options):
            with es.settings(timeout=rng.uniform(0.001, 0.01), threads=2):
                es.groebner(large, **options)

        def ten_calls():
            a, b = rng.getrandbits(80), rng.randrange(1, 30000)
            system = [x * y - b, x * x - 3 * z, z * z - y]
            basis = es.groebner(system, field=field, method="f4")
            basis.reduce_all([g * g + 1 for g in basis] * 2)
            str(es.groebner([x * y - a, x * x - b * y], method="f4"))
            es.groebner(system, order="lex")
            es.groebner([x * x - y, y * y - b, z], field=field, order="lex", method="fglm")
            sweep.groebner([f"x*y - {b}", "x^2 - 3*z", "z^2 - y"])
            pickle.loads(pickle.dumps(R(f"({a}*x + y/{b} + z)^3")))
            es.divide((x + a) ** 4, system)
            fails(es.ParseError, R, f"({a}*x + y)^2 + ?")
            fails(es.DimensionError, es.groebner, [x - y * y], order="lex", method="fglm")

        def size_after(rounds):
            for index in range(rounds):
                ten_calls()
                if index % 50 == 0:
                    method = ["f4", "buchberger"][index // 50 % 2]
                    fails(es.TimeLimitError, interrupted, method=method)
            gc.collect()
            return psutil.Process().memory_info().rss, sys.getallocatedblocks()

        (before, objects_before), (after, objects_after) = size_after(80), size_after(1000)
        print((after - before) // 2**10, objects_after - objects_before)
    """
    kilobytes, objects = map(int, python(program, families.text("cyclic-9", 0)).split())
    assert objects < 500  # one lost in each round would make a thousand
    assert kilobytes < 8000  # the heap keeps what the longest interrupted run has touched
