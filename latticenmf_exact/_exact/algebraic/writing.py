"""Writes an expression as text, or as a sympy number.

sympy is given the parts unevaluated. Left to itself, it would factor each radicand and rewrite
√(y²) by a numerical guess at the sign of y. A base under a fractional power is positive, so sympy's
principal root of it is the real one that is meant.

An expression is a sum of terms, each a rational coefficient times a monomial. A monomial is a
product of rational powers of bases: integers ≥ 2, cosines, roots of polynomials, or expressions. A
`Cosine` is cos(turn·π). A `PolynomialRoot` has its coefficients constant first, and counts the real
roots from the least, as sympy's CRootOf does.
"""

from __future__ import annotations

from fractions import Fraction
from functools import cmp_to_key, lru_cache
from typing import Any

from ..numbers import text
from ..symbolic import rational
from .expression import (
    Base,
    Cosine,
    Expression,
    Monomial,
    PolynomialRoot,
    ordered_powers,
    ordered_terms,
)

_HALF = Fraction(1, 2)


def shown_powers(monomial: Monomial) -> list[tuple[Base, Fraction]]:
    """Its powers, with the integers under one exponent multiplied: √2·√3 is shown as √6."""
    radicands: dict[Fraction, int] = {}
    others = []
    for base, exponent in ordered_powers(monomial):
        if isinstance(base, int):
            radicands[exponent] = radicands.get(exponent, 1) * base
        else:
            others.append((base, exponent))
    return [*((radicand, exponent) for exponent, radicand in radicands.items()), *others]


def _shown_angle(cosine: Cosine) -> tuple[str, Fraction]:
    """("cos", turn) or ("sin", 1/2 − turn), whichever has the simpler angle."""
    forms = [("cos", cosine.turn), ("sin", _HALF - cosine.turn)]
    return min(forms, key=lambda form: (form[1].denominator, form[1].numerator))


def written(x: Expression) -> str:
    """x in sympy's syntax, such as `1 - 3*sqrt(2)/2`."""
    terms = [(_product_text(c, shown_powers(monomial))) for monomial, c in ordered_terms(x)]
    return _sum_text(terms)


def _sum_text(terms: list[str]) -> str:
    first, *others = terms or ["0"]
    return first + "".join(f" - {t[1:]}" if t.startswith("-") else f" + {t}" for t in others)


def _product_text(coefficient: Fraction, powers: list[tuple[Base, Fraction]]) -> str:
    above = [_power_text(base, e) for base, e in powers if e > 0]
    below = [_power_text(base, -e) for base, e in powers if e < 0]
    return _quotient_text(coefficient, above, below)


def _quotient_text(coefficient: Fraction, above: list[str], below: list[str]) -> str:
    """The coefficient times the factors `above`, over those `below`."""
    if abs(coefficient.numerator) != 1 or not above:
        above = [text(abs(coefficient.numerator)), *above]
    if coefficient.denominator != 1:
        below = [text(coefficient.denominator), *below]
    quotient = "*".join(above)
    if len(below) == 1:
        quotient += f"/{below[0]}"
    elif below:
        quotient += f"/({'*'.join(below)})"
    return f"-{quotient}" if coefficient < 0 else quotient


def _power_text(base: Base, exponent: Fraction) -> str:
    """base^exponent, for a positive exponent."""
    inner = _base_text(base)
    if exponent == _HALF:
        return f"sqrt({inner})"
    if isinstance(base, Expression):
        inner = f"({inner})"
    if exponent == 1:
        return inner
    return f"{inner}**{exponent}" if exponent.denominator == 1 else f"{inner}**({exponent})"


def _base_text(base: Base) -> str:
    """One base, without brackets around it."""
    match base:
        case int():
            return text(base)
        case Cosine():
            name, turn = _shown_angle(base)
            return f"{name}({_quotient_text(turn, ['pi'], [])})"
        case PolynomialRoot():
            powers = [[], ["x"], *([f"x**{k}"] for k in range(2, len(base.coefficients)))]
            pairs = zip(base.coefficients, powers, strict=True)
            terms = [_quotient_text(Fraction(c), power, []) for c, power in pairs if c]
            return f"CRootOf({_sum_text(terms[::-1])}, {base.index})"
    return written(base)


def as_sympy(x: Expression, sines: bool = True) -> Any:
    """x as a sympy number, with its parts in the order that sympy's own evaluation gives.

    With `sines`, a cosine is given as a sine if that has the simpler angle.
    """
    import sympy

    terms = []
    for monomial, coefficient in x.terms:
        factors = [_sympy_power(base, e, sines) for base, e in shown_powers(monomial)]
        if coefficient != 1:
            factors.append(rational(coefficient))
        terms.append(_joined(sympy.Mul, factors))
    return _joined(sympy.Add, terms)


def _joined(operation: Any, parts: list[Any]) -> Any:
    from sympy import Basic

    number = [part for part in parts if part.is_Rational]
    others = [part for part in parts if not part.is_Rational]
    others.sort(key=cmp_to_key(Basic.compare))
    return operation(*number, *others, evaluate=False)


@lru_cache(maxsize=1024)
def _sympy_power(base: Base, exponent: Fraction, sines: bool) -> Any:
    """base^exponent, unevaluated."""
    import sympy

    match base:
        case int():
            value = sympy.Integer(base)
        case Cosine():
            name, turn = _shown_angle(base) if sines else ("cos", base.turn)
            value = getattr(sympy, name)(rational(turn) * sympy.pi, evaluate=False)
        case PolynomialRoot():
            polynomial = sympy.Poly(base.coefficients[::-1], sympy.Symbol("x"))
            value = sympy.CRootOf(polynomial, base.index)
        case _:
            value = as_sympy(base, sines)
    return value if exponent == 1 else sympy.Pow(value, rational(exponent), evaluate=False)
