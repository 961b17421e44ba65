"""Adjoins to a real number field K = ℚ(θ) a real root y of a polynomial g over K.

In the ring R = K[Y]/(g), the element η = Y + cθ generates everything for all but a few integers c.
The traces of its powers give its characteristic polynomial, and the factor that vanishes at
y + cθ is the minimal polynomial of the new generator. The same traces express θ by it. See
"Adjoining a root" in proofs/roots.md.

R has one homomorphism to ℂ for each conjugate θ_i of θ and each root y_i of the conjugate of g.
They send η to the numbers η_i = y_i + cθ_i, which are the roots of its characteristic polynomial χ.
A trace sums over them: over all for the trace to ℚ, and over those that fix θ for the trace T to K.
`limit` is the highest degree over ℚ that a number field may have.
"""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import count
from typing import Any

from flint import fmpq, fmpq_poly

from ..._errors import InputError
from ..balls import precision
from .enclosures import ball
from .expression import Expression
from .field import Element, NumberField
from .real_root import Polynomial, RealRoot

# y may lie in K already, and only R shows that. So R may be this much larger than a field may.
_ROOM = 4
# The bits that η's polynomial may have in all, for each unit of the limit on the degree. At the
# default limit, the work on such a polynomial takes a few seconds.
_BITS_PER_DEGREE = 2**13


class DegreeError(InputError):
    """The field that would hold a number is past the limit on the degree, or too large to build."""

    # Where several numbers were to be held, the position of the one at which the limit was passed.
    position = 0

    def __init__(self, limit: int, too_long: bool = False, subject: str = "") -> None:
        super().__init__(limit, too_long, subject)
        self.limit, self.too_long, self.subject = limit, too_long, subject

    def said_of(self, subject: str) -> DegreeError:
        """The same error as a whole sentence. Without a subject, its text begins with the verb."""
        return DegreeError(self.limit, self.too_long, subject)

    def __str__(self) -> str:
        what = "numbers too long for" if self.too_long else "a field past"
        return (
            f"{self.subject} takes {what} the limit degree = {self.limit:,}; raise it with "
            "limits=Limits(degree=N)"
        ).lstrip()


@dataclass(frozen=True)
class Extension:
    """The field K(y), with y as `root`. It is K itself if y lies in K."""

    field: NumberField
    root: Element
    # 1, θ, θ², … as elements of the new field; empty if the field is K.
    _old_basis: Sequence[Element] = ()

    def lift(self, x: Element) -> Element:
        """An element of K as one of K(y)."""
        if x.field is self.field:
            return x
        return _combination(self.field, x.polynomial.coeffs(), self._old_basis)


def check_room(field: NumberField, degree: int, limit: int) -> None:
    """Raise DegreeError unless a root of a polynomial of this degree may be tried on the field."""
    if degree > limit or field.degree * degree > _ROOM * limit:
        raise DegreeError(limit)


def adjoin(g: Sequence[Element], y: Expression, limit: int) -> Extension:
    """K(y), where y is a real root of g.

    g is monic and has no repeated root. Its coefficients, constant first, lie in K. Raises
    DegreeError if the degree of K(y) over ℚ is above `limit`, or if R is too large to tell.
    """
    field = g[0].field
    check_room(field, len(g) - 1, limit)
    trace = _Trace(field)
    # Find a c for which χ has no repeated root. traces[k] is T(η^k).
    for c in count():
        traces = _relative_traces(g, c, limit)
        characteristic = _from_power_sums([trace(t) for t in traces])
        if characteristic.gcd(characteristic.derivative()).degree() == 0:
            break

    def enclose_eta(bits: int) -> Any:
        with precision(bits):
            return ball(y, bits) + c * field.theta.ball(bits)

    # The real number y + cθ. Its `polynomial` is the irreducible factor of χ that vanishes there.
    eta = RealRoot(characteristic, enclose_eta)
    if eta.polynomial.degree() > limit:
        raise DegreeError(limit)

    if eta.polynomial.degree() == field.degree:
        # ℚ(y + cθ) = K(y) has the degree of K, so y is in K. Let e be the product of χ's other
        # factors. Of the η_i that T sums over, e vanishes at all but y + cθ. So that number is
        # T(η·e(η)) / T(e(η)).
        others = (characteristic // eta.polynomial).coeffs()
        value = _combination(field, others, traces[1:]) / _combination(field, others, traces)
        return Extension(field, value - c * field.generator)

    larger = NumberField(eta, y + c * field.written, limit)
    # Lagrange's interpolation: G = Σ θ_i·χ/(X − η_i) has G(η_i) = θ_i·χ′(η_i), which gives θ.
    # Expanded in 1/X, G is the polynomial part of χ·Σ_k Tr(θη^k)·X^(−k−1), with traces to ℚ.
    weighted = fmpq_poly([trace(field.generator * t) for t in reversed(traces)])
    numerator = (characteristic * weighted).right_shift(len(traces))
    theta = larger.element(numerator) / larger.element(characteristic.derivative())
    basis = [larger.number(1)]
    while len(basis) < field.degree:
        basis.append(basis[-1] * theta)
    return Extension(larger, larger.generator - c * theta, basis)


def _combination(field: NumberField, weights: Sequence[Any], xs: Sequence[Element]) -> Element:
    """Σ weights[k]·xs[k], for rational weights. Any further xs are left out."""
    terms = (weight * x.polynomial for weight, x in zip(weights, xs, strict=False))
    return Element(field, sum(terms, fmpq_poly()))


def _power_sums(monic: Sequence[Any]) -> list[Any]:
    """The sums of the k-th powers of a polynomial's roots, for each k below its degree.

    These are Newton's identities. The coefficients come constant first, from any field.
    """
    degree = len(monic) - 1
    sums = [degree * monic[degree]]
    for k in range(1, degree):
        earlier = sum(monic[degree - i] * sums[k - i] for i in range(1, k))
        sums.append(-k * monic[degree - k] - earlier)
    return sums


def _from_power_sums(sums: Sequence[Any]) -> Polynomial:
    """The monic polynomial of degree len(sums) − 1 whose roots have these power sums."""
    leading_first = [fmpq(1)]
    for k in range(1, len(sums)):
        leading_first.append(-sum(leading_first[i] * sums[k - i] for i in range(k)) / k)
    return fmpq_poly(leading_first[::-1])


class _Trace:
    """The trace from a field to ℚ: the sum of an element's conjugates."""

    def __init__(self, field: NumberField) -> None:
        self._of_powers = fmpq_poly(_power_sums(field.theta.polynomial.coeffs()))

    def __call__(self, x: Element) -> Any:
        pairs = zip(x.polynomial.numer().coeffs(), self._of_powers.numer().coeffs(), strict=False)
        return fmpq(sum(a * s for a, s in pairs), x.polynomial.denom() * self._of_powers.denom())


def _relative_traces(g: Sequence[Element], c: int, limit: int) -> list[Element]:
    """The traces from R to K of η^k, for k from 0 to the dimension of R over ℚ."""
    field, m = g[0].field, len(g) - 1
    dimension, zero, shift = field.degree * m, field.number(0), c * field.generator
    traces_of_y = _power_sums(g)
    # η^k, by its coefficients of 1, Y, …, Y^(m−1).
    power = [field.number(1), *[zero] * (m - 1)]
    traces = []
    for _ in range(dimension + 1):
        traces.append(sum((a * t for a, t in zip(power, traces_of_y, strict=True)), zero))
        times_y = [zero, *power[:-1]]
        # Multiply by Y + cθ, and replace Y^m by −Σ g[j]·Y^j.
        power = [times_y[j] - power[-1] * g[j] + shift * power[j] for j in range(m)]
        if dimension * max(a.height_bits() for a in power) > limit * _BITS_PER_DEGREE:
            raise DegreeError(limit, too_long=True)
    return traces
