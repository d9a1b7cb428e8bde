"""An ideal over the rational functions in some of its variables.

Over a largest independent set it has finitely many solutions, which reduces every question about
its components there to dimension zero (Gianni, Trager and Zacharias, 1988).
"""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from functools import cached_property
from math import prod
from typing import TYPE_CHECKING

from escalier.bases import GroebnerBasis, staircase
from escalier.ideals.decomposition.modular import is_regular
from escalier.ideals.elimination import project
from escalier.ideals.factoring import distinct_factors
from escalier.ideals.parameters import Exponents, generic_basis
from escalier.ideals.saturation import saturate_by
from escalier.ideals.span import Span
from escalier.polynomials import Polynomial, Ring
from escalier.polynomials.orders import Blocks

if TYPE_CHECKING:
    from escalier.quotients.algebra import Algebra


class Fibration:
    """An ideal, and the positions of the ``base`` variables. The others are the ``unknowns``.

    By default the base is a largest independent set. Nothing is computed until it is asked for.
    """

    def __init__(self, ideal: Span, base: Sequence[int] | None = None) -> None:
        count = len(ideal.ring.variables)
        if base is None:
            base = staircase.largest_independent_set(ideal.basis().leading_exponents, count) or ()
        self.ideal, self.ring, self.base = ideal, ideal.ring, tuple(base)
        self.unknowns = tuple(v for v in range(count) if v not in self.base)

    @cached_property
    def _generic(self) -> dict[Exponents, tuple[Polynomial, Polynomial]]:
        basis = self.ideal.known() if self.base else self.ideal.basis()
        if basis is not None and not any(e[v] for e in basis.leading_exponents for v in self.base):
            # The quotient is free over the base already.
            leads = (tuple([e[v] for v in self.unknowns]) for e in basis.leading_exponents)
            return {lead: (f, self.ring.one) for lead, f in zip(leads, basis, strict=True)}
        return generic_basis(self._block_basis(), range(len(self.unknowns)))

    def _block_basis(self) -> GroebnerBasis:
        names = tuple(self.ring.variables[v] for v in self.unknowns + self.base)
        ring = Ring._of_names(names, self.ring.field, Blocks(len(self.unknowns), len(self.base)))
        return Span(ring, self.ideal.generators).basis(ring.order)

    @property
    def leads(self) -> list[Exponents]:
        """The leading monomials over the rational functions, in the unknowns."""
        return list(self._generic)

    @cached_property
    def elements(self) -> list[Polynomial]:
        """A Gröbner basis over the rational functions, without denominators."""
        return [self.ring(f) for f, _ in self._generic.values()]

    @cached_property
    def poles(self) -> list[Polynomial]:
        """The irreducible factors of the leading coefficients. Elsewhere all fibres are alike."""
        return distinct_factors(self.ring(c) for _, c in self._generic.values())

    @cached_property
    def rank(self) -> int:
        """The number of solutions over the rational functions, with multiplicities."""
        leads = self.leads if self.base else self.ideal.basis().leading_exponents
        return staircase.count_standard_monomials(leads, len(self.unknowns))

    def contracted(self) -> Fibration:
        """Without the components on which the base variables are not independent."""
        other = Fibration(localized(self.ideal, self.poles), self.base)
        vars(other).update(_generic=self._generic, poles=self.poles)  # these stay as they are
        return other

    def cut(self, equations: Iterable[Polynomial]) -> Fibration:
        """The contraction of the ideal with more equations."""
        return Fibration(self.ideal.reduced().plus(equations), self.base).contracted()

    @cached_property
    def algebra(self) -> Algebra:
        """The quotient, if there is no base."""
        from escalier.quotients.algebra import Algebra  # NumPy is slow to load

        return Algebra(self.ideal.basis())

    def minimal_polynomial(self, element: Polynomial) -> Polynomial:
        """The relation of least degree between a new first variable, for the element, and the base.

        The ideal must be contracted, so that there is just one.
        """
        wider = self.ring.extended(first=True)
        names = (wider.variables[0], *(self.ring.variables[v] for v in self.base))
        ring = Ring._of_names(names, wider.field, wider.order)
        if not self.base:
            return self.algebra.dense.write(self.algebra.minimal_polynomial(element), ring, 0)
        graph = [*map(wider, self.ideal.basis()), wider.gens[0] - wider(element)]
        (relation,) = project(graph, ring).generators
        return relation

    def value(self, relation: Polynomial, element: Polynomial) -> Polynomial:
        """The normal form of a factor of `minimal_polynomial` at the element."""
        if not self.base:
            return self.algebra.substitute(self.algebra.dense.read(relation, 0), element)
        total, basis = self.ring.zero, self.ideal.basis()
        for coefficient in reversed(relation.dense(0)):
            total = basis.reduce(total * element + self.ring(coefficient))
        return total


def localized(ideal: Span, units: Iterable[Polynomial]) -> Span:
    """Without the components on which a unit vanishes; if a known basis shows none, the same."""
    units = list(units)
    if ideal.known() is None and ideal.is_homogeneous():  # then monomials are cheapest together
        ideal = saturate_by(ideal, prod((f for f in units if len(f) == 1), start=ideal.ring.one))
        units = [f for f in units if len(f) != 1]
    for unit in units:
        if ideal.known() is None:
            ideal = saturate_by(ideal, unit)
        elif not is_regular(ideal, unit) and not (larger := saturate_by(ideal, unit)).equals(ideal):
            ideal = larger
    return ideal
