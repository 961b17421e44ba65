"""How a rational function is written: over integer coefficients, for storing and for people."""

from __future__ import annotations

from fractions import Fraction
from functools import lru_cache
from math import gcd

from flint import fmpz_poly

from ..algebraic.real_root import Polynomial
from ..numbers import Number, text

# An integer polynomial, constant first.
_Integers = list[int]


def _term(size: int, exponent: int, name: str, times: str) -> str:
    if exponent == 0:
        return text(size)
    power = name if exponent == 1 else f"{name}^{exponent}"
    return power if size == 1 else f"{text(size)}{times}{power}"


def _sum(coefficients: _Integers, name: str, times: str = "") -> str:
    """The terms with rising powers, as in 1 - a; or falling, as in a - 1, if that saves a sign."""
    terms = [(c, k) for k, c in enumerate(coefficients) if c]
    if terms and terms[0][0] < 0 < terms[-1][0]:
        terms.reverse()
    written = ""
    for coefficient, exponent in terms:
        term = _term(abs(coefficient), exponent, name, times)
        if written:
            written += f" - {term}" if coefficient < 0 else f" + {term}"
        else:
            written = f"-{term}" if coefficient < 0 else term
    return written or "0"


def _is_sum(coefficients: _Integers) -> bool:
    return len(coefficients) - coefficients.count(0) > 1


def _as_factor(coefficients: _Integers, name: str, times: str = "") -> str:
    written = _sum(coefficients, name, times)
    return f"({written})" if _is_sum(coefficients) else written


def _sign_near(coefficients: _Integers, x: Number) -> int:
    """The sign of a nonzero polynomial at x; or, if that is a root, the sign of its lowest term."""
    value = sum(c * Fraction(x) ** k for k, c in enumerate(coefficients))
    lowest = next(c for c in coefficients if c)
    return 1 if (value or lowest) > 0 else -1


def _whole_sides(numerator: Polynomial, denominator: Polynomial, near: Number) -> list[_Integers]:
    """The two sides of the quotient in coprime integers, with the lower one positive at `near`."""
    top = [int(c * denominator.denom()) for c in numerator.numer().coeffs()]
    bottom = [int(c * numerator.denom()) for c in denominator.numer().coeffs()]
    common = gcd(*top, *bottom) * _sign_near(bottom, near)
    return [[c // common for c in side] for side in (top, bottom)]


@lru_cache(maxsize=64)
def _factored(coefficients: tuple[int, ...]) -> tuple[int, list[tuple[Polynomial, int]]]:
    """The content, and the irreducible factors with their exponents. A formula asks repeatedly."""
    content, factors = fmpz_poly(list(coefficients)).factor()
    return int(content), factors


def _product(coefficients: _Integers, name: str, near: Number) -> str:
    """A polynomial as the product of its irreducible factors. Sums are positive at `near`."""
    constant, found = _factored(tuple(coefficients))
    factors = []
    for factor, exponent in found:
        own = list(map(int, factor.coeffs()))
        # The parameter itself has no brackets to hold a sign.
        sign = _sign_near(own, near) if _is_sum(own) else 1
        constant *= sign**exponent
        factors.append(([sign * c for c in own], exponent))
    factors.sort(key=lambda pair: (_is_sum(pair[0]), len(pair[0]), pair[0]))

    written = {1: "", -1: "-"}.get(constant, text(constant))
    for own, exponent in factors:
        written += _as_factor(own, name) + (f"^{exponent}" if exponent > 1 else "")
    return written


def _side(coefficients: _Integers, name: str, near: Number, is_alone: bool) -> str:
    """A polynomial, factored if that is no longer. Unless it `is_alone`, a sum is in brackets."""
    expanded = _sum if is_alone else _as_factor
    if not _is_sum(coefficients):
        return expanded(coefficients, name)
    # The length of the name must not sway the choice.
    if len(_product(coefficients, "x", near)) <= len(expanded(coefficients, "x")):
        return _product(coefficients, name, near)
    return expanded(coefficients, name)


def stored(numerator: Polynomial, denominator: Polynomial, name: str) -> str:
    """The quotient as the package reads it, such as `(1 - 2*a)/(3 + a^2)`."""
    top, bottom = _whole_sides(numerator, denominator, 0)
    if bottom == [1]:
        return _sum(top, name, "*")
    below = _sum(bottom, name, "*")
    if len(bottom) > 1 and bottom != [0, 1]:
        below = f"({below})"
    return f"{_as_factor(top, name, '*')}/{below}"


def formula(numerator: Polynomial, denominator: Polynomial, name: str, near: Number = 0) -> str:
    """The quotient as a person would write it, such as `2a(1 - a)/(1 + a)^2`.

    Its denominator and each sum in a product are positive at `near`, which shows its sign there.
    """
    top, bottom = _whole_sides(numerator, denominator, near)
    if bottom == [1]:
        return _side(top, name, near, is_alone=True)
    above, below = (_side(side, name, near, is_alone=False) for side in (top, bottom))
    content, factors = _factored(tuple(bottom))
    is_bare_power = abs(content) == 1 and len(factors) == 1 and not below.startswith("-")
    is_one_sum = _is_sum(bottom) and below == _as_factor(bottom, name)
    if factors and not (is_bare_power or is_one_sum):
        below = f"({below})"
    return f"{above}/{below}"
