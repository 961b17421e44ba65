"""Writes a number as a person would: over one denominator, as in (1 + √5)/2.

A product has no spaces, so that in a row of entries only a sum's signs stand between spaces.
"""

from __future__ import annotations

from collections.abc import Sequence
from fractions import Fraction
from functools import lru_cache
from math import lcm
from typing import NamedTuple

from ..numbers import text
from .expression import Base, Cosine, Expression, Monomial, PolynomialRoot, ordered_terms
from .writing import shown_powers


class Style(NamedTuple):
    """The signs that a formula is written with."""

    root: str
    pi: str
    # Between a number and what it multiplies, and between two other factors.
    after_number: str
    times: str
    # On each side of + and −.
    space: str


# For a document's markup, and for files that other programs read.
PRINTED = Style(root="√", pi="π", after_number="", times="·", space=" ")
TYPED = Style(root="sqrt", pi="pi", after_number="*", times="*", space="")

# A coefficient, and the text of what it multiplies. That is empty for a constant.
_Term = tuple[Fraction, str]


def _multiple(size: int, factor: str, style: Style) -> str:
    """A positive integer times a factor."""
    if not factor:
        return text(size)
    if size == 1:
        return factor
    sign = style.times if factor[0].isdigit() else style.after_number
    return text(size) + sign + factor


def _sum(terms: Sequence[_Term], style: Style) -> str:
    """The terms over their common denominator. A positive one leads, if there is one."""
    if not terms:
        return "0"
    leading = next((k for k, (c, _) in enumerate(terms) if c > 0), 0)
    denominator = lcm(*(c.denominator for c, _ in terms))
    written = ""
    for c, factor in (terms[leading], *terms[:leading], *terms[leading + 1 :]):
        if written:
            written += style.space + ("-" if c < 0 else "+") + style.space
        elif c < 0:
            written = "-"
        written += _multiple(abs(c.numerator) * (denominator // c.denominator), factor, style)
    if denominator == 1:
        return written
    return f"({written})/{text(denominator)}" if terms[1:] else f"{written}/{text(denominator)}"


def _powers(coefficients: Sequence[Fraction], variable: str) -> list[_Term]:
    """The terms of a polynomial, from its coefficients. Both have the constant first."""
    names = ["", variable, *(f"{variable}^{k}" for k in range(2, len(coefficients)))]
    return [(c, name) for c, name in zip(coefficients, names, strict=False) if c]


def polynomial(coefficients: Sequence[Fraction], variable: str) -> str:
    """Such as (1 + 2θ - θ^2)/3, from its coefficients with the constant first."""
    return _sum(_powers(coefficients, variable), PRINTED)


def equation(coefficients: Sequence[int], variable: str, style: Style = PRINTED) -> str:
    """The left side of an equation such as x^3 - 2 = 0, with the highest power first."""
    return _sum(_powers(list(map(Fraction, coefficients)), variable)[::-1], style)


def _base(base: Base, style: Style) -> str:
    """One base, without brackets around it."""
    match base:
        case int():
            return text(base)
        case Cosine():
            return f"cos({_sum([(base.turn, style.pi)], style)})"
        case PolynomialRoot():
            return f"CRootOf({equation(base.coefficients, 'x', style)}, {base.index})"
    return closed(base, style)


def _power(base: Base, exponent: Fraction, style: Style) -> str:
    """base^exponent. Only a printed square root of an integer needs no brackets."""
    inner = _base(base, style)
    if exponent == Fraction(1, 2):
        is_bare = style is PRINTED and isinstance(base, int)
        return style.root + (inner if is_bare else f"({inner})")
    if isinstance(base, Expression):
        inner = f"({inner})"
    if exponent == 1:
        return inner
    is_natural = exponent > 0 and exponent.denominator == 1
    return f"{inner}^{exponent}" if is_natural else f"{inner}^({exponent})"


@lru_cache(maxsize=4096)
def _product(monomial: Monomial, style: Style) -> str:
    return style.times.join(_power(base, e, style) for base, e in shown_powers(monomial))


def closed(x: Expression, style: Style = PRINTED) -> str:
    """An expression with its roots and cosines, such as (√2 + 2cos(π/7))/4."""
    return _sum([(c, _product(monomial, style)) for monomial, c in ordered_terms(x)], style)
