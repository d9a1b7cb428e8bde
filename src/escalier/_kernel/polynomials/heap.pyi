from typing import Self, final

from escalier._kernel.polynomials.meter import Meter
from escalier._kernel.polynomials.monomials import Layout
from escalier._kernel.polynomials.terms import Context

@final
class ProductHeap:
    def __new__(cls, context: Context, layout: Layout, meter: Meter) -> Self: ...
