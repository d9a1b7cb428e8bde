import random

import pytest

import escalier as es

FIELDS = ["QQ", "GF(2)", "GF(3)", "GF(32003)"]


class Sampler:
    """Small random polynomials and ideals."""

    def __init__(self, seed, field, variables="x, y, z"):
        self.random = random.Random(seed)
        self.ring = es.Ring(variables, field)

    def monomial(self, degree):
        chosen = self.random.choices(self.ring.variables, k=degree)
        return self.ring.monomial([chosen.count(name) for name in self.ring.variables])

    def polynomial(self, degree=2, terms=3, homogeneous=False):
        while True:
            degrees = [self.random.randint(degree * homogeneous, degree) for _ in range(terms)]
            f = sum(self.random.randint(-3, 3) * self.monomial(d) for d in degrees)
            if not f.is_constant:
                return f

    def ideal(self, count=2, **options):
        return es.Ideal([self.polynomial(**options) for _ in range(count)])


@pytest.fixture(params=[(seed, field) for field in FIELDS for seed in range(2)], ids=str)
def sample(request):
    return Sampler(*request.param)
