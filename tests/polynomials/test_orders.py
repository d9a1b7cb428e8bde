import itertools
import pickle

import pytest
from sympy.polys import orderings

import escalier as es
from escalier.polynomials.orders import Blocks, Matrix, Weights, as_order

MONOMIALS = list(itertools.product(range(4), repeat=3))
KEYS = {
    "lex": orderings.lex,
    "grlex": orderings.grlex,
    "grevlex": orderings.grevlex,
    "neglex": lambda m: [-e for e in m],
    "neggrlex": lambda m: (-sum(m), m),
    "neggrevlex": lambda m: (-sum(m), [-e for e in m[::-1]]),
    "weights(2, 1, 3; lex)": lambda m: (2 * m[0] + m[1] + 3 * m[2], m),
    "weights(1, -2, 0; grevlex)": lambda m: (m[0] - 2 * m[1], orderings.grevlex(m)),
    "blocks(neglex:1, grevlex:2)": lambda m: (-m[0], orderings.grevlex(m[1:])),
    "blocks(weights(1, 2; lex):2, lex:1)": lambda m: (m[0] + 2 * m[1], m),
    "matrix(1, 1, 1; 0, 2, -1; 0, 0, 5)": lambda m: (sum(m), 2 * m[1] - m[2], m[2]),
}


@pytest.mark.parametrize("text", KEYS)
def test_terms_are_sorted_as_the_order_is_defined(text):
    ring = es.Ring("x, y, z", order=text)
    f = ring(dict.fromkeys(MONOMIALS, 1))
    assert list(f.terms()) == sorted(MONOMIALS, key=KEYS[text], reverse=True)
    assert str(ring.order) == text
    assert pickle.loads(pickle.dumps(ring.order)) == ring.order


@pytest.mark.parametrize(
    ("order", "is_global", "is_local"),
    [
        ("grevlex", True, False),
        ("ds", False, True),
        (Weights([0, 1], "lex"), True, False),
        (Weights([0, 1], "neglex"), False, False),
        (Weights([2, 3], "revlex"), True, False),
        (Weights([-2, -3]), False, True),
        (Blocks(1, ("neglex", 1)), False, False),
        (Matrix([[1, 0], [-5, 1]]), True, False),
        (Matrix([[1, -1], [0, 1]]), False, False),
    ],
)
def test_global_local_and_mixed(order, is_global, is_local):
    assert (as_order(order).is_global, as_order(order).is_local) == (is_global, is_local)


def test_other_spellings():
    assert as_order(" DegRevLex ") is as_order("dp") is es.orders.grevlex
    assert as_order("Dp") is es.orders.grlex
    assert as_order("weights(1 2)") == Weights([1, 2])
    assert as_order("blocks(1, lex:2)") == Blocks(1, (2, "lex")) == Blocks([1, (2, "lex")])


@pytest.mark.parametrize(
    ("make", "message"),
    [
        (lambda: Matrix([[1, 1], [2, 2]]), "rank 1"),
        (lambda: Matrix([[1, 1]]), "rank 1"),
        (lambda: Matrix([[1, 1], [1]]), "one length"),
        (lambda: Matrix([]), "one or more rows"),
        (lambda: Weights([1.5, 2]), "integers"),
        (lambda: Weights([2**31, 1]), "2\\^31"),
        (lambda: Blocks("lex"), "number of variables"),
        (lambda: Blocks(-1), "-1 variables"),
        (lambda: es.Ring("x, y, z", order=Weights([1, 2])), "for 2 variables, not 3"),
        (lambda: as_order("lexx"), "unknown monomial order"),
        (lambda: as_order("weights(a)"), "integers"),
        (lambda: as_order("blocks(" * 1000 + "1" + ")" * 1000), "nested"),
        (lambda: as_order(3), "an order is"),
    ],
)
def test_bad_orders_are_refused(make, message):
    with pytest.raises(es.EscalierError, match=message):
        make()


def test_division_under_a_row_of_mixed_signs():
    # The second row is 0 on the dividend, and far from it on both factors.
    ring = es.Ring("x, y", order=Matrix([[1, 1], [1000, -1000]]))
    for k in (1, 30, 2000, 10**6, 10**9):
        assert ring.monomial((k, k)) / ring.monomial((k, 0)) == ring.monomial((0, k))
