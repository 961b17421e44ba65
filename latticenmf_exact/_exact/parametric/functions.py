"""The field ℚ(a) of rational functions in one parameter.

A function is a quotient of coprime rational polynomials, with a monic denominator. The field has no
order of its own: `germs.py` gives it one, and hears of each function that is tested against 0.
"""

from __future__ import annotations

from collections.abc import Sequence
from fractions import Fraction
from typing import Any

from flint import fmpq, fmpq_poly

from ..algebraic.real_root import Polynomial
from ..any_field import from_columns
from ..matrix import Matrix
from ..numbers import Number, Scalar
from ..ordered.field import Embedding, OrderedField
from ..ordered.matrix import over_field
from .writing import formula, stored

_ONE = fmpq_poly([1])
# About that of a number field of low degree, so that the same steps fit the same budgets.
_WORK_PER_NUMBER = 12


def _polynomial(coefficients: Sequence[Number]) -> Polynomial:
    return fmpq_poly([fmpq(c.numerator, c.denominator) for c in coefficients])


class FunctionField:
    """The rational functions of the parameter with this name."""

    def __init__(self, name: str) -> None:
        self.name = name

    def __eq__(self, other: object) -> bool:
        return type(other) is FunctionField and other.name == self.name

    def __hash__(self) -> int:
        return hash(self.name)

    @property
    def work_per_number(self) -> float:
        return _WORK_PER_NUMBER

    @property
    def parameter(self) -> RationalFunction:
        return self.polynomial([0, 1])

    def polynomial(self, coefficients: Sequence[Number]) -> RationalFunction:
        """The polynomial with these coefficients, constant first."""
        return RationalFunction(self, _polynomial(coefficients), _ONE)

    def number(self, x: RationalFunction | Number) -> RationalFunction:
        """A constant, or a function of any such field, as one of this field."""
        if not isinstance(x, RationalFunction):
            return self.polynomial([x])
        return x if x.field is self else RationalFunction(self, x.numerator, x.denominator)

    def matrix(self, matrix: Matrix) -> Matrix:
        """A matrix of constants, or of functions of any such field, over this field."""
        return over_field(self, matrix.height, map(matrix.column, range(matrix.width)))

    def quotient(self, numerator: Polynomial, denominator: Polynomial) -> RationalFunction:
        """numerator / denominator, in lowest terms. The denominator is not the zero polynomial."""
        if not denominator.is_one():
            common = numerator.gcd(denominator) * denominator.leading_coefficient()
            numerator, denominator = numerator // common, denominator // common
        return RationalFunction(self, numerator, denominator)

    def stored(self, x: RationalFunction) -> str:
        return stored(x.numerator, x.denominator, self.name)

    def join(self, other: OrderedField) -> tuple[OrderedField, Embedding, Embedding]:
        raise TypeError("functions of a parameter mix only with rational numbers")

    def approximation(self, x: RationalFunction) -> Fraction:
        raise TypeError("a function has no value until the parameter has one")

    def sign(self, x: RationalFunction) -> int:
        raise TypeError("a function has no sign until the parameter is confined")

    def is_nonzero(self, x: RationalFunction) -> bool:
        """Whether x is not the zero function."""
        return not x.numerator.is_zero()


def _unpickled(name: str, numerator: list[Fraction], denominator: list[Fraction]) -> Any:
    return RationalFunction(FunctionField(name), _polynomial(numerator), _polynomial(denominator))


class RationalFunction:
    """numerator / denominator. Integers and fractions may stand on either side of an operator."""

    __slots__ = ("denominator", "field", "numerator")

    def __init__(
        self, field: FunctionField, numerator: Polynomial, denominator: Polynomial
    ) -> None:
        self.field, self.numerator, self.denominator = field, numerator, denominator

    def coefficients(self) -> tuple[list[Fraction], list[Fraction]]:
        """Those of the numerator and those of the denominator, constant first."""
        top, bottom = (
            list(map(_fraction, polynomial.coeffs()))
            for polynomial in (self.numerator, self.denominator)
        )
        return top, bottom

    def as_rational(self) -> Fraction | None:
        """The function as a fraction, or None if it is not constant."""
        return None if self.degree > 0 else Fraction(self.at(0))

    def __reduce__(self) -> tuple[Any, ...]:
        return _unpickled, (self.field.name, *self.coefficients())

    @property
    def degree(self) -> int:
        """The higher of the degrees of its numerator and its denominator."""
        return int(max(self.numerator.degree(), self.denominator.degree()))

    def __add__(self, other: RationalFunction | Number) -> RationalFunction:
        y = self.field.number(other)
        if self.denominator == y.denominator:
            return self.field.quotient(self.numerator + y.numerator, self.denominator)
        numerator = self.numerator * y.denominator + y.numerator * self.denominator
        return self.field.quotient(numerator, self.denominator * y.denominator)

    def __neg__(self) -> RationalFunction:
        return RationalFunction(self.field, -self.numerator, self.denominator)

    def __sub__(self, other: RationalFunction | Number) -> RationalFunction:
        return self + -other

    def __rsub__(self, other: Number) -> RationalFunction:
        return -self + other

    def __mul__(self, other: RationalFunction | Number) -> RationalFunction:
        y = self.field.number(other)
        return self.field.quotient(self.numerator * y.numerator, self.denominator * y.denominator)

    __radd__, __rmul__ = __add__, __mul__

    def __truediv__(self, other: RationalFunction | Number) -> RationalFunction:
        y = self.field.number(other)
        if not y:
            raise ZeroDivisionError("division by the zero function")
        return self.field.quotient(self.numerator * y.denominator, self.denominator * y.numerator)

    def __rtruediv__(self, other: Number) -> RationalFunction:
        return self.field.number(other) / self

    def __pow__(self, exponent: int) -> RationalFunction:
        base = self if exponent >= 0 else 1 / self
        k = abs(exponent)
        return RationalFunction(self.field, base.numerator**k, base.denominator**k)

    def _minus(self, other: RationalFunction | Number) -> RationalFunction:
        """The difference, at no cost in the commonest comparison: that with 0."""
        return self if type(other) is int and other == 0 else self - other

    def __bool__(self) -> bool:
        return self.field.is_nonzero(self)

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, RationalFunction | int | Fraction):
            return NotImplemented
        return not self._minus(other)

    def __lt__(self, other: RationalFunction | Number) -> bool:
        return self.field.sign(self._minus(other)) < 0

    def __gt__(self, other: RationalFunction | Number) -> bool:
        return self.field.sign(self._minus(other)) > 0

    def __le__(self, other: RationalFunction | Number) -> bool:
        return not self > other

    def __ge__(self, other: RationalFunction | Number) -> bool:
        return not self < other

    def __abs__(self) -> RationalFunction:
        return -self if self.field.sign(self) < 0 else self

    def __hash__(self) -> int:
        # Different functions can agree at a point. With one hash for all, a set or a dict must
        # compare its keys, and so an ordered field hears of every such difference.
        return 0

    def __str__(self) -> str:
        return formula(self.numerator, self.denominator, self.field.name)

    def __repr__(self) -> str:
        return f"<{self.field.stored(self)}>"

    def at(self, x: Scalar) -> Scalar:
        """Its value at a fraction or at an element of a number field; ZeroDivisionError if none."""
        top, bottom = _value(self.numerator, x), _value(self.denominator, x)
        return top / bottom


def _fraction(x: fmpq) -> Fraction:
    return Fraction(int(x.p), int(x.q))


def _value(polynomial: Polynomial, x: Scalar) -> Scalar:
    """A polynomial's value: by FLINT at a fraction, and otherwise by Horner's rule."""
    if isinstance(x, int | Fraction):
        return _fraction(polynomial(fmpq(x.numerator, x.denominator)))
    value = Fraction(0)
    for coefficient in reversed(polynomial.coeffs()):
        value = value * x + _fraction(coefficient)
    return value


def are_functions(matrix: Matrix) -> bool:
    """Whether the matrix is held over a field of functions, and not of numbers."""
    return isinstance(matrix.field, FunctionField)


def matrix_at(matrix: Matrix, x: Scalar) -> Matrix:
    """A matrix of functions at one value of the parameter. One of numbers stays as it is."""
    if not are_functions(matrix):
        return matrix
    columns: Sequence[Sequence[Scalar]] = matrix.columns
    return from_columns(matrix.height, ([entry.at(x) for entry in column] for column in columns))
