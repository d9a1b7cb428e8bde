"""Multiplication by variables in a finite quotient ring, modulo any prime."""

from __future__ import annotations

from escalier._kernel.modular.multiplication import Multiplication
from escalier._kernel.polynomials.building import TermsBuilder
from escalier.bases.staircase import standard_monomials
from escalier.bases.tasks import NormalForms

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Container

    from escalier._kernel.control import Control
    from escalier._kernel.modular.dense import Dense
    from escalier._kernel.polynomials.terms import Terms


def times(monomial: tuple[int, ...], variable: int, power: int = 1) -> tuple[int, ...]:
    return (*monomial[:variable], monomial[variable] + power, *monomial[variable + 1 :])


class MultiplicationTable:
    """The products of variables and standard monomials, for a zero-dimensional basis other than 1.

    ``by[v]`` multiplies any vector by a variable in ``variables``, and only 1 by the others. It
    takes the normal forms of the products as a matrix: ``forms`` for the prime given here, and
    ``forms_at`` for others. Coordinate i belongs to ``standard[i]``, and the first to 1.
    """

    def __init__(
        self, basis: list[Terms], variables: Container[int], prime: int, control: Control
    ) -> None:
        context = basis[0].context
        self.standard = standard_monomials([g.exponents(0) for g in basis], context.variable_count)
        place = {monomial: i for i, monomial in enumerate(self.standard)}
        builder, products = TermsBuilder(context), []
        self.by = []
        for variable in range(context.variable_count):
            shifts, border = [], []
            for i, monomial in enumerate(self.standard[: None if variable in variables else 1]):
                product = times(monomial, variable)
                if product in place:
                    shifts.append((i, place[product]))
                else:
                    border.append(i)
                    builder.add(product, 1)
                    products.append(builder.finish())
            self.by.append(Multiplication(shifts, border, len(products) - len(border)))
        task = NormalForms(context, basis, products)
        self._run = task.start(prime, control, record=not context.characteristic)
        self._run.advance()
        shape = self._run.shape
        self._columns = [place[shape.monomial(k)] for k in range(shape.monomial_count)]
        self.forms = shape.dense(self._run.image, prime, self._columns, len(place))

    def forms_at(self, prime: int) -> Dense | None:
        """The normal forms modulo another prime, or None if that or the first one is unlucky."""
        image = self._run.replay(prime, 0)
        if image is None:
            return None
        return self._run.shape.dense(image, prime, self._columns, len(self.standard))
