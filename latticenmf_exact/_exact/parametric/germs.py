"""ℚ(a) as an ordered field: a function is positive if it is so just to the right of a point.

The field also keeps an open interval that starts at that point. Whenever a function is compared
with 0 or divided by, the interval is cut short at the first zero of that function. So a computation
in this field takes the very steps that it would take for any one value in the interval that is
left. See "One run for a whole interval" in proofs/families.md.
"""

from __future__ import annotations

from fractions import Fraction

from flint import fmpq

from ..algebraic.real_root import Polynomial
from ..numbers import Number
from .costs import Charge, ChargedFunctions
from .functions import RationalFunction
from .line import Interval, Point, real_roots


class Germs(ChargedFunctions):
    """The rational functions near the start of an open interval. It is an `OrderedField`.

    Args:
        name: The parameter's name.
        interval: An open interval, which the computation may cover.
        charge: Is told the estimated cost of each operation, and may raise to end the work.
        roots: The real roots of polynomials, by their text. Fields may share this cache.

    Attributes:
        interval: The part on which every sign that was asked for so far is constant.
    """

    def __init__(
        self,
        name: str,
        interval: Interval,
        charge: Charge,
        roots: dict[str, list[Point]],
    ) -> None:
        super().__init__(name, charge)
        self._roots = roots
        self._watched: set[str] = set()
        self._confine(interval)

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
            self._roots[key] = real_roots(polynomial, self._charge)
        for root in self._roots[key]:
            if self.interval.start < root < self.interval.end:
                self._confine(Interval(self.interval.start, root))

    def number(self, x: RationalFunction | Number) -> RationalFunction:
        if isinstance(x, RationalFunction) and x.field is not self:
            # What is computed here stays defined, since each divisor is tested against 0.
            self._watch(x.denominator)
        return super().number(x)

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
