"""How a rational function is written: over integer coefficients, with ascending powers."""

from __future__ import annotations

from math import gcd

from ..algebraic.real_root import Polynomial
from ..numbers import text


def _polynomial(coefficients: list[int], name: str, times: str) -> str:
    written = ""
    for k, coefficient in enumerate(coefficients):
        if not coefficient:
            continue
        power = name if k == 1 else f"{name}^{k}"
        if k == 0:
            term = text(abs(coefficient))
        elif abs(coefficient) == 1:
            term = power
        else:
            term = f"{text(abs(coefficient))}{times}{power}"
        if written:
            written += f" - {term}" if coefficient < 0 else f" + {term}"
        else:
            written = f"-{term}" if coefficient < 0 else term
    return written or "0"


def _quotient(numerator: Polynomial, denominator: Polynomial, name: str, times: str) -> str:
    top = [int(c * denominator.denom()) for c in numerator.numer().coeffs()]
    bottom = [int(c * numerator.denom()) for c in denominator.numer().coeffs()]
    common = gcd(*top, *bottom)
    if next(filter(None, bottom)) < 0:
        common = -common
    above, below = (_polynomial([c // common for c in side], name, times) for side in (top, bottom))
    if below == "1":
        return above
    if sum(map(bool, top)) > 1:
        above = f"({above})"
    return f"{above}/{below}" if below.isdecimal() or below == name else f"{above}/({below})"


def stored(numerator: Polynomial, denominator: Polynomial, name: str) -> str:
    """The quotient as the package reads it, such as `(1 - 2*a)/(3 + a^2)`."""
    return _quotient(numerator, denominator, name, "*")


def formula(numerator: Polynomial, denominator: Polynomial, name: str) -> str:
    """The quotient as a formula of a document's markup."""
    return _quotient(numerator, denominator, name, "")
