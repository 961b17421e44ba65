"""The field that some numbers generate, where the roots that they are written with give a larger.

√(3 + 2√2) and √(5 + 2√6) − √3 both lie in ℚ(√2), but their roots generate a field of degree 4.
Arithmetic modulo a prime proposes a generator of the smaller field. Exact elimination then writes
each number as a polynomial in it. If that fails, the larger field is kept, which is never wrong.
"""

from __future__ import annotations

from collections.abc import Sequence
from random import Random

from flint import fmpq_mat, fmpq_poly, nmod_mat, nmod_poly

from .expression import Expression, as_expression
from .field import Element, generated_by

# Any large prime of one machine word would do.
_PRIME = 2**61 - 1
# Weights up to this make a sum of numbers generate their field, but for a rare accident.
_LARGEST_WEIGHT = 2**30


def _likely_degree(x: Element) -> int:
    """The rank of x's powers modulo a prime: at most its degree over ℚ, and nearly always that."""
    degree = x.field.degree
    modulus = nmod_poly(x.field.theta.polynomial.numer().coeffs(), _PRIME)
    if modulus.degree() < degree:
        return degree  # The prime is of no use here.
    # Dropping the denominator scales x, which keeps its degree.
    residue = nmod_poly(x.polynomial.numer().coeffs(), _PRIME)
    powers = [nmod_poly([1], _PRIME)]
    while len(powers) < degree:
        powers.append(powers[-1] * residue % modulus)
    entries = [int(power[k]) for power in powers for k in range(degree)]
    return int(nmod_mat(degree, degree, entries, _PRIME).rank())


def generated_degree(elements: Sequence[Element]) -> int:
    """The likely degree of the field that the elements generate. It only guides a choice."""
    draw = Random(0).randrange
    terms = (x.polynomial * draw(1, _LARGEST_WEIGHT) for x in elements)
    return _likely_degree(Element(elements[0].field, sum(terms, fmpq_poly())))


def _generator(
    elements: Sequence[Element], written: Sequence[Expression], degree: int
) -> tuple[Element, Expression]:
    """A short sum of the elements that likely has this degree, and how it is written."""
    theta, formula, reached = elements[0].field.number(0), as_expression(0), 1
    for x, expression in zip(elements, written, strict=True):
        if reached >= degree:
            break
        both = generated_degree([theta, x])
        if both <= reached:
            continue
        # x + cθ generates both for all but a few c.
        for c in range(both):
            if _likely_degree(x + c * theta) == both:
                theta, formula, reached = x + c * theta, expression + c * formula, both
                break
    return theta, formula


def in_subfield(
    elements: Sequence[Element], written: Sequence[Expression], degree: int
) -> list[Element] | None:
    """The elements in a field of this degree, or None if none is found that holds them.

    `written` has an expression for each element.
    """
    theta, formula = _generator(elements, written, degree)
    powers = [theta.field.number(1)]
    while len(powers) <= degree:
        powers.append(powers[-1] * theta)
    # The columns are 1, θ, …, θ^degree and the elements. If just the first `degree` have pivots,
    # each later column of the echelon form holds its coefficients in those.
    columns = fmpq_mat([x.coordinates() for x in (*powers, *elements)]).transpose()
    echelon, rank = columns.rref()
    if rank != degree or echelon[degree - 1, degree - 1] == 0:
        return None
    top_power, *polynomials = (
        fmpq_poly([echelon[k, j] for k in range(degree)]) for j in range(degree, columns.ncols())
    )
    minimal = fmpq_poly([0, 1]) ** degree - top_power
    field = generated_by(formula, tuple(map(int, minimal.numer().coeffs())), theta.field.limit)
    return list(map(field.element, polynomials))
