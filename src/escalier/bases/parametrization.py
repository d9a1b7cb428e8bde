"""Lex bases over Q in shape position, by way of a form with far shorter numbers.

The basis is f(t) and each x + p(t). If f has no repeated root, the remainder g of p * f' by f has
coefficients about as short as f's (Rouillier, 1999), where p's are longer by a factor of the
degree. So FGLM runs only for the few primes that g needs. For the many that p needs, g / f' costs
the square of the degree, and not its cube.
"""

from __future__ import annotations

from array import array

from flint import nmod_poly

from escalier._kernel.f4.engine import UnluckyPrime
from escalier._kernel.modular.dense import Dense
from escalier._kernel.modular.multiplication import Multiplication
from escalier.bases.lifting import lift
from escalier.bases.runs import Run, Task
from escalier.bases.tasks import NormalForms

TYPE_CHECKING = False
if TYPE_CHECKING:
    from escalier._kernel.control import Control
    from escalier._kernel.lifting.shape import Shape
    from escalier._kernel.polynomials.terms import Terms
    from escalier.bases.fglm import ChangeOfOrder


def lift_in_shape(task: ChangeOfOrder, run: Run, control: Control, attempt: int) -> list[Terms]:
    """`lift` for a finished run that has the leads of the shape lemma."""
    try:
        first = _Shortened(_Shortening(task), run, control)
    except UnluckyPrime:  # most likely f has a repeated root
        return lift(task, control, run, attempt)
    short = lift(first.task, control, first, attempt)
    return lift(_Expansion(task, run.shape, short), control, None, attempt)


class _Shortening(Task):
    """Each x + g(t), and f(t). What holds at one prime holds over Q, so few primes are unlucky."""

    def __init__(self, change: ChangeOfOrder) -> None:
        self.context, self.change = change.context, change

    def start(self, prime: int, control: Control, *, record: bool) -> Run:
        run = self.change.start(prime, control, record=record)
        run.advance()
        return _Shortened(self, run, control)

    def fingerprint(self) -> int:
        return self.change.fingerprint()


class _Shortened(Run):
    def __init__(self, task: _Shortening, run: Run, control: Control) -> None:
        if not task.change.has_shape(run):
            raise UnluckyPrime
        self.task, self.prime, self.shape, self.work = task, run.prime, run.shape, run.work
        self._run, self._scaling = run, _Scaling(run.shape, task.change.degree, control)
        self.image = _required(self._shorten(run.image, run.prime))

    def replay(self, prime: int) -> bytes | None:
        image = self._run.replay(prime)
        return None if image is None else self._shorten(image, prime)

    def _shorten(self, image: bytes, prime: int) -> bytes | None:
        degree = self._scaling.degree
        columns = [*range(degree), *[0] * self.shape.count]  # the leads have no entries
        tails = self.shape.dense(image, prime, columns, degree)
        return self._scaling.image(tails, prime, inverse=False)


class _Expansion(Task):
    """The basis, from the result of `_Shortening`."""

    def __init__(self, change: ChangeOfOrder, shape: Shape, short: list[Terms]) -> None:
        self.context, self.shape, self.degree = change.context, shape, change.degree
        self.tails = NormalForms(self.context, [], [g.slice(1, g.length) for g in short])

    def start(self, prime: int, control: Control, *, record: bool) -> Run:
        return _Expanded(self, prime, control)

    def fingerprint(self) -> int:
        return self.tails.fingerprint()


class _Expanded(Run):
    task: _Expansion

    def __init__(self, task: _Expansion, prime: int, control: Control) -> None:
        self.task, self.prime, self.shape, self.work = task, prime, task.shape, 16 * task.degree**2
        self._scaling = _Scaling(task.shape, task.degree, control)
        self._tails = task.tails.start(prime, control, record=True)
        self._tails.advance()
        shape = self._tails.shape
        self._powers = [sum(shape.monomial(k)) for k in range(shape.monomial_count)]
        self.image = _required(self._expand(self._tails.image, prime))

    def replay(self, prime: int) -> bytes | None:
        image = self._tails.replay(prime)
        return None if image is None else self._expand(image, prime)

    def _expand(self, image: bytes, prime: int) -> bytes | None:
        tails = self._tails.shape.dense(image, prime, self._powers, self.task.degree)
        return self._scaling.image(tails, prime, inverse=True)


class _Scaling:
    """Multiplies the tails of all elements but f by f', or by its inverse, modulo f and a prime."""

    def __init__(self, shape: Shape, degree: int, control: Control) -> None:
        self._shape, self.degree, self._control = shape, degree, control
        self._times_t = Multiplication([(i, i + 1) for i in range(degree - 1)], [degree - 1], 0)
        self._times_matrix = Multiplication([], list(range(degree)), 0)

    def image(self, tails: Dense, prime: int, *, inverse: bool) -> bytes | None:
        """From the tails as rows, with that of f last. None if f has a repeated root."""
        degree = self.degree
        last = array("Q", tails.read()[-8 * degree :]).tolist()
        f = nmod_poly([*last, 1], prime)
        common, reciprocal, _ = f.derivative().xgcd(f)
        if common.degree() > 0:
            return None
        factor = list(map(int, (reciprocal if inverse else f.derivative()).coeffs()))
        highest_power, multiples = Dense(1, degree, prime), Dense(degree, degree, prime)
        highest_power.write(0, array("Q", [-value % prime for value in last]))
        multiples.write(0, array("Q", factor + [0] * (degree - len(factor))))
        self._times_t.apply(highest_power, multiples, 0, 1, degree - 1, self._control)
        for row in range(tails.height - 1):
            self._times_matrix.apply(multiples, tails, row, row, 1, self._control)
        return self._shape.relations_image(tails)


def _required(image: bytes | None) -> bytes:
    if image is None:
        raise UnluckyPrime
    return image
