"""How an element of a number field is written: for people, for sympy, and for storing."""

from __future__ import annotations

from fractions import Fraction
from math import floor

from ..numbers import text
from .expression import Expression, as_expression
from .field import Element, NumberField

# θ's interval is as wide as this last decimal place, unless other roots are too near for that.
_FEWEST_DECIMALS = 6


def stored_field(field: NumberField) -> dict[str, list[str]]:
    """θ's minimal polynomial in integers, constant first, and an interval around θ alone."""
    decimals = _FEWEST_DECIMALS
    while True:
        unit = Fraction(1, 10**decimals)
        low = floor(field.generator / unit) * unit
        if field.theta.is_alone_in(low, low + unit):
            break
        decimals *= 2
    coefficients = map(int, field.theta.polynomial.numer().coeffs())
    return {"polynomial": list(map(text, coefficients)), "interval": [text(low), text(low + unit)]}


def _polynomial(x: Element, variable: str, times: str) -> str:
    numerators, denominator = x.over_common_denominator()
    written = ""
    for k, numerator in enumerate(numerators):
        if not numerator:
            continue
        size = Fraction(abs(numerator), denominator)
        power = variable if k == 1 else f"{variable}^{k}"
        if k == 0:
            term = text(size)
        elif size == 1:
            term = power
        else:
            term = f"{text(size)}{times}{power}"
        if written:
            written += f" - {term}" if numerator < 0 else f" + {term}"
        else:
            written = f"-{term}" if numerator < 0 else term
    return written or "0"


def stored(x: Element) -> str:
    """x as a polynomial in θ with ascending powers, such as `1/2 - theta + 3*theta^2`."""
    return _polynomial(x, "theta", "*")


def formula(x: Element) -> str:
    """x as a formula of a document's markup."""
    return _polynomial(x, "θ", " ")


def expression(x: Element) -> Expression:
    """x in terms of the roots and cosines that its field was built from."""
    numerators, denominator = x.over_common_denominator()
    value = as_expression(0)
    for numerator in reversed(numerators):
        value = value * x.field.written + Fraction(numerator, denominator)
    return value
