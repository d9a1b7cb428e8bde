"""Bases of many systems that differ only in their coefficients."""

from __future__ import annotations

from escalier._kernel.control import Control
from escalier.bases.basis import GroebnerBasis
from escalier.bases.lifting import complete_run, lift
from escalier.bases.methods import groebner
from escalier.bases.packed import Listed, Packed
from escalier.bases.primes import random_primes
from escalier.bases.runs import EngineRun
from escalier.bases.tasks import Basis, grading
from escalier.polynomials.coercion import as_polynomials
from escalier.settings import current, settings

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Iterable

    from escalier._kernel.polynomials.terms import Terms
    from escalier.polynomials import Polynomial, Ring

_PATIENCE = 3  # misfits in a row, after which the template seems to be the exception
_CHUNK = 16  # systems that a remote worker takes at least, since it learns the template again


class Sweep:
    """Learns how to compute the basis of one system, and replays that for others like it.

    A replay is for a system whose polynomials have the same monomials as those of the template.
    Every replay is checked, and a system that does not fit is computed in full, so the result is
    always that of `groebner`, which also explains the arguments. Choose a typical template.

    ``replayed`` and ``recomputed`` count the systems that went either way in this process.

    >>> sweep = es.Sweep(["x^2 + 2*y^2 = 3", "x*y = 5"], field=es.GF(101))
    >>> list(sweep.groebner(["x^2 + 7*y^2 = 1", "x*y = 2"]))
    [y^3 + 58*x + 72*y, x^2 + 7*y^2 + 100, x*y + 99]
    >>> [len(G) for G in sweep.map([f"x^2 + {a}*y^2 = 1", "x*y = 2"] for a in range(3))]
    [2, 3, 3]
    >>> sweep.replayed, sweep.recomputed
    (3, 1)
    """

    def __init__(
        self,
        template: object,
        *,
        variables: object = None,
        field: object = None,
        order: object = None,
    ) -> None:
        self._ring, self._template = as_polynomials(
            template, variables=variables, field=field, order=order
        )
        self._ring.order._require_global("a Gröbner basis")
        is_graded = grading(self._ring._context) is not None
        self._graded = self._ring if is_graded else self._ring.with_order("grevlex")
        self.replayed = self.recomputed = self._misfits = 0
        self._learned = self._learn(self._generators(self._template))

    @property
    def ring(self) -> Ring:
        """The ring of the systems and their bases.

        >>> es.Sweep(["x*y = 2", "x = 3*y"]).ring.variables
        ('x', 'y')
        """
        return self._ring

    def groebner(self, polynomials: object) -> GroebnerBasis:
        """The reduced basis of one system.

        >>> list(es.Sweep(["x*y = 2", "x = 3*y"]).groebner(["x*y = 1", "x = 4*y"]))
        [y^2 - 1/4, x - 4*y]
        """
        system = as_polynomials(polynomials, ring=self._ring)[1]
        generators = self._generators(system)
        basis = None if current().proof else self._replay(generators)
        if basis is not None:
            self.replayed, self._misfits = self.replayed + 1, 0
            return basis.convert(self._ring.order)
        self.recomputed, self._misfits = self.recomputed + 1, self._misfits + 1
        if self._misfits == _PATIENCE and not current().proof:
            self._learned = self._learn(generators)
        return groebner([self._ring.zero, *system])

    def map(self, systems: Iterable[object]) -> list[GroebnerBasis]:
        """The bases of many systems, computed by all threads or by the executor of `settings`.

        >>> sweep = es.Sweep(["x*y = 2", "x = 3*y"])
        >>> [G[0] for G in sweep.map([f"x*y = {a}", "x = y"] for a in (4, 9))]
        [y^2 - 4, y^2 - 9]
        """
        listed = [as_polynomials(system, ring=self._ring)[1] for system in systems]
        with Control("sweep") as control:
            if control.settings.executor is None:
                with settings(threads=max(control.threads // max(len(listed), 1), 1)):
                    return control.map(self.groebner, listed)
            from escalier.bases.remote import map_remotely

            size = max(_CHUNK, len(listed) // 64)
            chunks = [(self, listed[i : i + size]) for i in range(0, len(listed), size)]
            return [basis for part in map_remotely(_map_chunk, chunks, control) for basis in part]

    def _generators(self, system: list[Polynomial]) -> list[Terms]:
        return [self._graded(f)._terms for f in system if f]

    def _learn(self, generators: list[Terms]) -> tuple[list[object], EngineRun] | None:
        context = self._graded._context
        if not generators or context.has_objects:
            return None
        primes = iter([context.characteristic]) if context.characteristic else random_primes()
        with settings(proof=False), Control("learning") as control:
            run = complete_run(Basis(context, generators), primes, control, record=True)
        assert isinstance(run, EngineRun)
        return _support(generators), run

    def _replay(self, generators: list[Terms]) -> GroebnerBasis | None:
        learned, context = self._learned, self._graded._context
        if learned is None or learned[0] != _support(generators):
            return None
        task = Basis(context, generators)
        with Control("replay") as control:
            run = learned[1].repeat(task, context.characteristic or next(random_primes()), control)
            if run is None:
                return None
            if context.characteristic:
                return GroebnerBasis._of(
                    self._graded, Packed(run.shape, run.image), not run.guessed
                )
            return GroebnerBasis._of(self._graded, Listed(lift(task, control, run)), False)

    def __reduce__(self) -> tuple[object, ...]:
        return Sweep, ([self._ring.zero, *self._template],)

    def __repr__(self) -> str:
        return f"<Sweep of {len(self._template)} polynomials in {self._ring}>"


def _support(generators: list[Terms]) -> list[object]:
    return [f.monomials_list() for f in generators]


def _map_chunk(chunk: tuple[Sweep, list[list[Polynomial]]]) -> list[GroebnerBasis]:
    sweep, systems = chunk
    return [sweep.groebner(system) for system in systems]
