"""How an element of a number field is written: for people, for sympy, and for storing.

Its *closed form* is a sum of products of the roots and cosines that the field was built from
(basis.py), with few cosines (cosines.py). People are shown that if those are just cosines and
square roots of integers. Otherwise they get a polynomial in the field's generator θ, which is also
what is stored. Each form is the same number, by an exact change of basis.
"""

from __future__ import annotations

from fractions import Fraction
from functools import lru_cache
from math import floor

from ..document_field import in_document
from ..numbers import text
from . import formulas
from .basis import angle_of, basis_of
from .cosines import with_few_cosines
from .expression import Expression, PolynomialRoot, as_expression
from .field import Element, NumberField

# θ's interval is as wide as this last decimal place, unless other roots are too near for that.
_FEWEST_DECIMALS = 6


def minimal_polynomial(field: NumberField) -> list[int]:
    """The coprime integer coefficients of θ's polynomial, constant first."""
    return list(map(int, field.theta.polynomial.numer().coeffs()))


def stored_field(field: NumberField) -> dict[str, list[str]]:
    """θ's minimal polynomial in integers, constant first, and an interval around θ alone."""
    decimals = _FEWEST_DECIMALS
    while True:
        unit = Fraction(1, 10**decimals)
        low = floor(field.generator / unit) * unit
        if field.theta.is_alone_in(low, low + unit):
            break
        decimals *= 2
    coefficients = minimal_polynomial(field)
    return {"polynomial": list(map(text, coefficients)), "interval": [text(low), text(low + unit)]}


def _coefficients(x: Element) -> list[Fraction]:
    numerators, denominator = x.over_common_denominator()
    return [Fraction(numerator, denominator) for numerator in numerators]


def stored(x: Element) -> str:
    """x as a polynomial in θ with ascending powers, such as `1/2 - theta + 3*theta^2`."""
    written = ""
    for k, coefficient in enumerate(_coefficients(in_document(x))):
        if not coefficient:
            continue
        term = text(abs(coefficient))
        if k > 0:
            power = "theta" if k == 1 else f"theta^{k}"
            term = power if term == "1" else f"{term}*{power}"
        if written:
            written += f" - {term}" if coefficient < 0 else f" + {term}"
        else:
            written = f"-{term}" if coefficient < 0 else term
    return written or "0"


def expression(x: Element) -> Expression:
    """The closed form of x."""
    rational = x.as_rational()
    return _closed_form(x.field, x) if rational is None else as_expression(rational)


def as_entry(x: Element) -> Expression | Fraction:
    """x as a table holds it: a fraction if it is rational, and else its closed form."""
    rational = x.as_rational()
    return expression(x) if rational is None else rational


@lru_cache(maxsize=4096)
def _closed_form(field: NumberField, x: Element) -> Expression:
    """The field is part of the key, since numbers of different fields cannot be compared."""
    basis = basis_of(field)
    form = basis.combination(x)
    for turn in filter(None, map(angle_of, basis.atoms)):
        form = with_few_cosines(form, turn.denominator)
    return form


def is_elementary(x: Expression) -> bool:
    """Whether x is made of roots and cosines alone, with no root of a polynomial."""
    bases = [base for monomial, _ in x.terms for base, _ in monomial]
    if any(isinstance(base, PolynomialRoot) for base in bases):
        return False
    return all(is_elementary(base) for base in bases if isinstance(base, Expression))


def closed_generator(field: NumberField) -> Expression | None:
    """θ in roots and cosines, or None if no such form is known."""
    if is_elementary(field.written):
        return field.written
    form = expression(field.generator)
    return form if is_elementary(form) else None


def _is_square_root_of_integer(atom: Expression) -> bool:
    powers = (power for monomial, _ in atom.terms for power in monomial)
    return all(isinstance(base, int) and e.denominator == 2 for base, e in powers)


@lru_cache(maxsize=64)
def uses_theta(field: NumberField) -> bool:
    """Whether people are shown the field's numbers as polynomials in θ."""
    atoms = basis_of(field).atoms
    return not all(angle_of(atom) or _is_square_root_of_integer(atom) for atom in atoms)


def formula(x: Element) -> str:
    """x as a formula of a document's markup."""
    x = in_document(x)
    if uses_theta(x.field):
        return formulas.polynomial(_coefficients(x), "θ")
    return formulas.closed(expression(x))


def typed(x: Element) -> str | None:
    """x as one would type it, such as `(1+sqrt(5))/2`; or None if it has no such form."""
    form = expression(x)
    return formulas.closed(form, formulas.TYPED) if is_elementary(form) else None
