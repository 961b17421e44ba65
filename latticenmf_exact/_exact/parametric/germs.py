"""ℚ(a) as an ordered field: a function is positive if it is so just to the right of a point.

The field also keeps an open interval that starts at that point. Whenever a function is compared
with 0 or divided by, the interval is cut short at the first zero of that function. So a computation
in this field takes the very steps that it would take for any one value in the interval that is
left. See "One run for a whole interval" in proofs/families.md.
"""

from __future__ import annotations

from collections.abc import Callable
from fractions import Fraction

from flint import fmpq

from ..algebraic.real_root import Polynomial
from ..numbers import Number
from .functions import FunctionField, RationalFunction
from .line import Interval, Point, real_roots

# Rough costs in microseconds. An operation has a fixed part, and one for each coefficient's word.
_OPERATION_STEPS = 10
_WORD_BITS = 64
# Factoring a polynomial and isolating its roots costs this for each pair of its coefficients.
_ROOT_STEPS = 20


class Germs(FunctionField):
    """The rational functions near the start of an open interval. It is an `OrderedField`.

    Args:
        name: The parameter's name.
        interval: An open interval, which the computation may cover.
        charge: Is told the estimated cost of each operation, and may raise to end the work.
        roots: The real roots of polynomials, by their text. Fields may share this cache.

    Attributes:
        interval: The part on which every sign that was asked for so far is constant.
        operations: The number of sums, products and quotients so far.
    """

    def __init__(
        self,
        name: str,
        interval: Interval,
        charge: Callable[[float], None],
        roots: dict[str, list[Point]],
    ) -> None:
        super().__init__(name)
        self._charge, self._roots = charge, roots
        self._watched: set[str] = set()
        self._confine(interval)
        self.operations = 0

    def __eq__(self, other: object) -> bool:
        return other is self

    def __hash__(self) -> int:
        return id(self)

    def _confine(self, interval: Interval) -> None:
        self.interval = interval
        sample = interval.sample()
        self._sample = fmpq(sample.numerator, sample.denominator)

    def _watch(self, polynomial: Polynomial) -> None:
        """End the interval at the polynomial's first root in it, if there is one."""
        if polynomial.degree() < 1:
            return
        key = str(polynomial.numer())
        if key in self._watched:
            return
        self._watched.add(key)
        if key not in self._roots:
            self._charge(_ROOT_STEPS * polynomial.length() * _words(polynomial))
            self._roots[key] = real_roots(polynomial)
        for root in self._roots[key]:
            if self.interval.start < root < self.interval.end:
                self._confine(Interval(self.interval.start, root))

    def number(self, x: RationalFunction | Number) -> RationalFunction:
        if isinstance(x, RationalFunction) and x.field is not self:
            # What is computed here stays defined, since each divisor is tested against 0.
            self._watch(x.denominator)
        return super().number(x)

    def quotient(self, numerator: Polynomial, denominator: Polynomial) -> RationalFunction:
        self.operations += 1
        self._charge(_OPERATION_STEPS + _words(numerator))
        return super().quotient(numerator, denominator)

    def is_nonzero(self, x: RationalFunction) -> bool:
        self._watch(x.numerator)
        return super().is_nonzero(x)

    def _at_sample(self, x: RationalFunction) -> fmpq:
        return x.numerator(self._sample) / x.denominator(self._sample)

    def sign(self, x: RationalFunction) -> int:
        if not self.is_nonzero(x):
            return 0
        return 1 if self._at_sample(x) > 0 else -1

    def approximation(self, x: RationalFunction) -> Fraction:
        """x at one point of the interval, which moves only when a sign is asked for."""
        value = self._at_sample(x)
        return Fraction(int(value.p), int(value.q))


def _words(polynomial: Polynomial) -> int:
    """About the machine words that its coefficients fill."""
    return int(polynomial.length() * (1 + polynomial.numer().height_bits() // _WORD_BITS))
