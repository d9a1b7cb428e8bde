"""What `prove` returns."""

from __future__ import annotations

from dataclasses import dataclass
from enum import StrEnum

from escalier.errors import NoAnswerError
from escalier.polynomials import Polynomial, Ring


class Verdict(StrEnum):
    """What holds for a statement. Each verdict equals its text.

    >>> es.prove(["x^2 = 0"], "x = 0").verdict == es.geometry.Verdict.ALWAYS_TRUE == "always true"
    True
    """

    ALWAYS_TRUE = "always true"
    GENERICALLY_TRUE = "generically true"
    TRUE_ON_COMPONENTS = "true on some components"
    GENERICALLY_FALSE = "generically false"
    CONTRADICTORY = "contradictory"

    def __repr__(self) -> str:
        return repr(self.value)


@dataclass(frozen=True)
class Certificate:
    """The identity ``condition * conclusion^exponent == sum(cofactors[i] * hypotheses[i])``.

    So where the hypotheses are zero and the condition is not, the conclusion is zero. What was
    assumed to be nonzero is a factor of ``conclusion``. For a contradiction, there is no other.

    >>> c = es.prove(["u*x^2"], "x", parameters="u").certificate
    >>> c.condition, c.conclusion, c.exponent, c.cofactors
    (u, x, 2, (1,))
    """

    hypotheses: tuple[Polynomial, ...]
    conclusion: Polynomial
    condition: Polynomial
    exponent: int
    cofactors: tuple[Polynomial, ...]

    def check(self) -> bool:
        """Whether the condition is not zero and the identity holds, by multiplying it out.

        >>> es.prove(["u*x^2"], "x", parameters="u").certificate.check()
        True
        """
        total = sum(q * h for q, h in zip(self.cofactors, self.hypotheses, strict=True))
        return bool(self.condition) and self.condition * self.conclusion**self.exponent == total

    def __str__(self) -> str:
        pairs = zip(self.cofactors, self.hypotheses, strict=True)
        total = "\n  + ".join(f"({q}) * ({h})" for q, h in pairs if q) or "0"
        return f"({self.condition}) * ({self.conclusion})^{self.exponent}\n  = {total}"


@dataclass(frozen=True, repr=False)
class Proof:
    """The outcome of `prove`. It is truthy if the statement is always or generically true.

    :ivar conditions: for a true statement or a contradiction, the degenerate cases that it leaves
        out. Each is a tuple of polynomials in the parameters, which must not all be zero.
    :ivar is_sharp: whether those cases are the smallest closed set that holds all exceptions.
    :ivar certificates: one for each equation of a true conclusion, or one for a contradiction.
    :ivar proved: False if the verdict or the conditions rest on a basis that is not proved. A
        certificate is exact in any case.

    >>> proof = es.prove(["u*x", "v*x"], "x", parameters="u, v")
    >>> bool(proof), proof.verdict, proof.conditions
    (True, 'generically true', ((u, v),))
    """

    verdict: Verdict
    ring: Ring
    parameters: tuple[Polynomial, ...]
    conditions: tuple[tuple[Polynomial, ...], ...] = ()
    is_sharp: bool = True
    certificates: tuple[Certificate, ...] = ()
    proved: bool = True

    @property
    def certificate(self) -> Certificate:
        """The certificate, if there is exactly one.

        >>> print(es.prove(["x = 1", "x = 2"], "y").certificate)
        (1) * (1)^1
          = (1) * (x - 1)
          + (-1) * (x - 2)
        """
        if len(self.certificates) != 1:
            raise NoAnswerError(
                "the conclusion has several equations; use `certificates`"
                if self.certificates
                else f"the statement is {self.verdict}, so it has no certificate"
            )
        return self.certificates[0]

    def __bool__(self) -> bool:
        return self.verdict in (Verdict.ALWAYS_TRUE, Verdict.GENERICALLY_TRUE)

    def __str__(self) -> str:
        cases = (" = ".join([*map(str, case), "0"]) for case in self.conditions)
        return "\n  unless ".join([self.verdict, *cases])

    def __repr__(self) -> str:
        cases = f", unless in {len(self.conditions)} degenerate case(s)" * bool(self.conditions)
        return f"<Proof: {self.verdict}{cases}>"
