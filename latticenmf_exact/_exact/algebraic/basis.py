"""A basis over ℚ in which a field's numbers read well: products of its roots and cosines.

The powers of θ = √2 + √3 are a basis of ℚ(θ), but people write 1, √2, √3 and √6. The roots and
cosines that θ is written with are its *atoms*. They are adjoined one at a time, inner ones first:
if the products so far span a field K, and the atom y has degree m over K, then their products with
1, y, …, y^(m−1) span K(y). For y = cos t, the cosines of 0, t, …, (m−1)t serve instead, since
cos kt is a polynomial of degree k in y. The change of basis is a matrix of fractions.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import lru_cache
from itertools import count
from typing import Any

from flint import fmpq_mat

from .common import as_elements
from .cosines import folded
from .expression import (
    Cosine,
    Expression,
    as_expression,
    collected,
    ordered_powers,
    ordered_terms,
    power_product,
)
from .extension import DegreeError
from .field import Element, NumberField
from .functions import power

# A number as it is written, with its value in a field.
_Valued = tuple[Expression, Element]


@dataclass(frozen=True)
class Basis:
    """Products of atoms, which are independent over ℚ and span a field that holds θ.

    Attributes:
        atoms: Those that were needed. They generate that field, which may be larger than ℚ(θ).
        products: The basis, with 1 first.
        of_powers: FLINT's matrix, whose column k holds the coefficients of θ^k in the basis.
    """

    atoms: tuple[Expression, ...]
    products: tuple[Expression, ...]
    of_powers: Any

    def combination(self, x: Element) -> Expression:
        """x as a rational combination of the products."""
        weights = self.of_powers * fmpq_mat(x.field.degree, 1, x.coordinates())
        return collected(
            (monomial, c * Fraction(int(weight.p), int(weight.q)))
            for product, weight in zip(self.products, weights.entries(), strict=True)
            if weight
            for monomial, c in product.terms
        )


def angle_of(atom: Expression) -> Fraction | None:
    """The t for which the atom is cos(t·π), or None if it is no cosine."""
    match [(c, *monomial) for monomial, c in atom.terms]:
        case [(1, (Cosine(turn), 1))]:
            return turn
    return None


def _atoms(x: Expression) -> Iterator[Expression]:
    """The roots and cosines that x is made of, each after those under it."""
    for monomial, _ in ordered_terms(x):
        surd = [(base, e) for base, e in monomial if isinstance(base, int)]
        if surd:
            yield power_product(surd)
        for base, exponent in ordered_powers(monomial.difference(surd)):
            if isinstance(base, Expression):
                yield from _atoms(base)
            else:
                yield power_product([(base, Fraction(1))])
            if exponent.denominator > 1:
                yield power_product([(base, Fraction(1, exponent.denominator))])


def _ordered_atoms(x: Expression) -> list[Expression]:
    """x's atoms, once each. The finest cosines come first, as the others may add nothing then."""

    def fineness(atom: Expression) -> int:
        turn = angle_of(atom)
        return turn.denominator if turn else 0

    return sorted(dict.fromkeys(_atoms(x)), key=fineness, reverse=True)


def _columns(values: Sequence[Element]) -> Any:
    return fmpq_mat([x.coordinates() for x in values]).transpose()


def _simplified(atom: Expression, y: Element) -> _Valued:
    """The atom with its value; or, if that has degree 2, the root of an integer in its field."""
    if y.as_rational() is not None:
        return atom, y
    square = y * y
    # If y² = 2hy + c for rational h and c, the leading coefficients show h, and (y − h)² = h² + c.
    half = square.polynomial[y.polynomial.degree()] / y.polynomial.leading_coefficient() / 2
    root = abs(y - Fraction(int(half.p), int(half.q)))
    radicand = (root * root).as_rational()
    if radicand is None:
        return atom, y
    ((surd, scale),) = power(as_expression(radicand), Fraction(1, 2), limit=2).terms
    return power_product(surd), root / scale


def _multiples(atom: Expression, y: Element) -> Iterator[_Valued]:
    """y, y², y³, …; or cos t, cos 2t, cos 3t, … for y = cos t."""
    turn = angle_of(atom)
    written, before, value = atom, y.field.number(1), y
    for k in count(2):
        yield written, value
        if turn is None:
            written, value = written * atom, value * y
        else:
            written = folded(k * turn)
            before, value = value, 2 * y * value - before


def _adjoined(products: list[_Valued], atom: Expression, y: Element) -> list[_Valued]:
    """A basis of K(y), from one of the field K."""
    most = y.field.degree // len(products)
    if (y * y).as_rational() is not None:
        most = min(most, 2)
    candidates = list(products)
    for _, (multiple, value) in zip(range(1, most), _multiples(atom, y), strict=False):
        candidates += [(written * multiple, x * value) for written, x in products]
    # The first multiples are independent over K, and all later ones depend on them.
    return candidates[: _columns([x for _, x in candidates]).rank()]


def _valued_atoms(field: NumberField) -> tuple[Element, list[_Valued]]:
    """θ and its atoms, in a field that holds them all. Where that is no gain, θ is its own atom."""
    alone = field.generator, [(field.written, field.generator)]
    atoms = _ordered_atoms(field.written)
    if field.degree <= 2 or atoms == [field.written]:
        return alone
    try:
        theta, *values = as_elements([field.written, *atoms], field.limit)
    except DegreeError:
        return alone
    return theta, list(zip(atoms, values, strict=True))


def _in_terms_of(basis: Sequence[Element], xs: Sequence[Element]) -> Any:
    """The matrix of the coefficients of each x, which is in the span of the basis."""
    if len(basis) == basis[0].field.degree:
        return _columns(basis).solve(_columns(xs), algorithm="dixon")
    reduced, rank = _columns([*basis, *xs]).rref()
    assert rank == len(basis)
    return fmpq_mat([row[rank:] for row in reduced.tolist()[:rank]])


@lru_cache(maxsize=64)
def basis_of(field: NumberField) -> Basis:
    """The products of the atoms of the field's generator θ."""
    theta, valued = _valued_atoms(field)
    needed = []
    products = [(as_expression(1), theta.field.number(1))]
    for atom, value in (_simplified(*pair) for pair in valued):
        larger = _adjoined(products, atom, value)
        if len(larger) > len(products):
            needed.append(atom)
        products = larger
    powers = [theta.field.number(1)]
    while len(powers) < field.degree:
        powers.append(powers[-1] * theta)
    written, values = zip(*products, strict=True)
    return Basis(tuple(needed), written, _in_terms_of(values, powers))
