"""Finds a real number field that holds an expression, by adjoining its roots one at a time.

Inner roots come before outer ones, and a root of a composite index is taken by its prime factors,
so that each step is small. See "From an expression to the field" in proofs/roots.md.

An expression is a sum of terms, each a rational coefficient times a monomial. A monomial is a
product of rational powers of bases: integers ≥ 2, cosines, roots of polynomials, or expressions. A
surd is a monomial whose bases are all integers, with exponents strictly between 0 and 1; the empty
one, `UNIT`, is 1. Distinct surds are linearly independent over ℚ if their bases are coprime and are
no powers. The index of a monomial is the least common denominator of its exponents. A `Cosine` is
cos(turn·π).

`limit` is the highest degree over ℚ that a number field may have. It also bounds the length of the
numbers on the way. DegreeError says that one of the two was passed.
"""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager, suppress
from dataclasses import dataclass
from fractions import Fraction
from functools import lru_cache
from math import lcm

from flint import fmpz, fmpz_poly

from ..radicands import partial_factors
from .expression import (
    UNIT,
    Base,
    Cosine,
    Expression,
    Monomial,
    PolynomialRoot,
    as_one_term,
    is_surd,
    ordered_powers,
    ordered_terms,
    power_product,
)
from .extension import DegreeError, adjoin, check_room
from .field import RATIONALS, Element, NumberField

# The bits that a power or an inverse may be expected to have in all, for each unit of the limit on
# the degree. At the default limit, computing one takes a few seconds.
_POWER_BITS_PER_DEGREE = 2**18


@dataclass(frozen=True, eq=False)
class _Tower:
    """A field, and the values in it of the generators that have been adjoined.

    A generator is a product of roots of integers, an n-th root of one other base, a
    `PolynomialRoot`, or cos(π/N). The first kind is closed under products, up to rational factors.
    """

    field: NumberField
    values: Mapping[Monomial, Element]
    # Each N for which cos(π/N) is a generator.
    divisions: tuple[int, ...] = ()


_GROUND = _Tower(RATIONALS, {UNIT: RATIONALS.number(1)})


def in_one_field(numbers: Sequence[Expression], limit: int) -> list[Element]:
    """The numbers as elements of one field.

    The integer bases of all of them, at any depth, are pairwise coprime, and none is a power. As in
    every expression, a base under a root is positive, a cosine's turn lies between 0 and 1/2, and a
    `PolynomialRoot`'s polynomial is irreducible. So no polynomial adjoined has a repeated root.

    The field holds each root and cosine that is written, so it can be larger than the numbers need.
    Raises DegreeError if its degree is above `limit`; if its degree times that of the next root's
    polynomial is above 4·limit, even where that root lies in it; or if its numbers grow too long.
    The error's `position` is that of the first number with the root or cosine that passed a limit.
    """
    # Each generator, and each denominator of a cosine's turn, with the first number that has it.
    generators: dict[Monomial, int] = {}
    denominators: dict[int, int] = {}
    for position, x in enumerate(numbers):
        for generator in _generators(x):
            generators.setdefault(generator, position)
    for generator, position in generators.items():
        for base, _ in generator:
            if isinstance(base, Cosine):
                denominators.setdefault(base.turn.denominator, position)

    # Each denominator divides one of these N, for which cos(π/N) is adjoined.
    divisions = {
        q: position
        for q, position in denominators.items()
        if all(n == q or n % q for n in denominators)
    }
    common = lcm(*divisions)
    if len(divisions) > 1 and cosine_degree_is_within(common, limit):
        # One N for all needs no primitive element. But its field can be larger than the cosines
        # generate, and so leave no room for the roots.
        with suppress(DegreeError):
            return _in_tower(numbers, {common: 0}, generators, limit)
    return _in_tower(numbers, divisions, generators, limit)


def _in_tower(
    numbers: Sequence[Expression],
    divisions: Mapping[int, int],
    generators: Mapping[Monomial, int],
    limit: int,
) -> list[Element]:
    """The numbers in the field of cos(π/N) for these N, and of these generators.

    Each N and each generator comes with the position that a DegreeError is to name for it.
    """
    tower, values = _GROUND, []
    for division, position in divisions.items():
        with _blaming(position):
            tower = _with_cosine(tower, division, limit)
    for generator, position in generators.items():
        with _blaming(position):
            tower = _with_generator(tower, generator, limit)
    for position, x in enumerate(numbers):
        with _blaming(position):
            values.append(_value(tower, x, limit))
    return values


@contextmanager
def _blaming(position: int) -> Iterator[None]:
    try:
        yield
    except DegreeError as error:
        error.position = position
        raise


def cosine_degree_is_within(division: int, limit: int) -> bool:
    """Whether cos(π/division), of degree φ(2·division)/2, has a degree of at most `limit`."""
    # φ(2N) is at least √N, so a large N need not be factored.
    return division <= 4 * limit**2 and bool(fmpz(2 * division).euler_phi() <= 2 * limit)


def _root_of(base: Base, index: int = 1) -> Monomial:
    return frozenset([(base, Fraction(1, index))])


def _split(monomial: Monomial) -> tuple[Monomial, list[tuple[Base, Fraction]]]:
    """The roots of integers in a monomial, and its other powers."""
    surd = frozenset(power for power in monomial if isinstance(power[0], int))
    return surd, ordered_powers(monomial - surd)


def _generators(x: Expression) -> Iterator[Monomial]:
    """The roots that x is made of, each after those under it, and its cosines."""
    for monomial, _ in ordered_terms(x):
        surd, others = _split(monomial)
        yield surd
        for base, exponent in others:
            if isinstance(base, Expression):
                yield from _generators(base)
            yield _root_of(base)
            yield _root_of(base, exponent.denominator)


def _value(tower: _Tower, x: Expression, limit: int) -> Element:
    """x, all of whose generators are in the tower."""
    value = tower.field.number(0)
    for monomial, coefficient in x.terms:
        surd, others = _split(monomial)
        term = tower.values[surd] * coefficient
        for base, exponent in others:
            term *= _power(tower, base, exponent, limit)
        value += term
    return value


@lru_cache(maxsize=256)
def _power(tower: _Tower, base: Base, exponent: Fraction, limit: int) -> Element:
    """base^exponent. It is remembered, since many terms may share a divisor, which is costly."""
    root = tower.values[_root_of(base, exponent.denominator)]
    # An inverse is as long as a power of the field's degree.
    growth = abs(exponent.numerator) * (tower.field.degree if exponent < 0 else 1)
    if tower.field.degree * growth * root.height_bits() > limit * _POWER_BITS_PER_DEGREE:
        raise DegreeError(limit, too_long=True)
    return root**exponent.numerator


def _with_root(tower: _Tower, generator: Monomial, g: Sequence[Element], limit: int) -> _Tower:
    """The tower with a generator adjoined, which is a root of the polynomial g."""
    # g is monic, constant first, with no repeated root. `lift` rewrites an element of the old
    # field in the new one.
    extension = adjoin(g, power_product(generator), limit)
    values = {known: extension.lift(value) for known, value in tower.values.items()}
    return _Tower(extension.field, values | {generator: extension.root}, tower.divisions)


def _with_values(tower: _Tower, values: Mapping[Monomial, Element]) -> _Tower:
    return _Tower(tower.field, {**tower.values, **values}, tower.divisions)


def _monic(field: NumberField, coefficients: Sequence[int]) -> list[Element]:
    return [field.number(Fraction(c, coefficients[-1])) for c in coefficients]


@lru_cache(maxsize=64)
def _with_cosine(tower: _Tower, division: int, limit: int) -> _Tower:
    """The tower with cos(π/division) adjoined."""
    if not cosine_degree_is_within(division, limit):
        raise DegreeError(limit)
    # FLINT's polynomial is the minimal one of 2·cos(2π/n). At 2X, it has the root cos(2π/n).
    doubled = fmpz_poly.cos_minpoly(2 * division)(fmpz_poly([0, 2]))
    g = _monic(tower.field, list(map(int, doubled.coeffs())))
    tower = _with_root(tower, _root_of(Cosine(Fraction(1, division))), g, limit)
    return _Tower(tower.field, tower.values, (*tower.divisions, division))


@lru_cache(maxsize=1024)
def _with_generator(tower: _Tower, generator: Monomial, limit: int) -> _Tower:
    """The tower with one more generator, given those that `_generators` lists before it."""
    if generator in tower.values:
        return tower
    index = lcm(*(exponent.denominator for _, exponent in generator))
    if index > 1:
        return _with_radical(tower, generator, index, limit)
    # With index 1 it is no surd, since `UNIT` is in every tower. So it is one base by itself.
    ((base, _),) = generator
    if isinstance(base, PolynomialRoot):
        return _with_root(tower, generator, _monic(tower.field, base.coefficients), limit)
    if isinstance(base, Cosine):
        return _with_values(tower, {generator: _cosine(tower, base.turn)})
    assert isinstance(base, Expression)
    return _with_values(tower, {generator: _value(tower, base, limit)})


def _cosine(tower: _Tower, turn: Fraction) -> Element:
    """cos(kπ/N) as the Chebyshev polynomial T_k of the generator cos(π/N)."""
    division = next(n for n in tower.divisions if n % turn.denominator == 0)
    smallest = tower.values[_root_of(Cosine(Fraction(1, division)))]
    # T_{j+1} = 2x·T_j − T_{j−1}, from T_{−1} = x and T_0 = 1.
    before, now = smallest, tower.field.number(1)
    for _ in range(int(turn * division)):
        before, now = now, 2 * smallest * now - before
    return now


def _with_radical(tower: _Tower, radical: Monomial, index: int, limit: int) -> _Tower:
    """The tower with a positive radical y, as a root of Y^p − y^p for a prime p of its index."""
    p = min(prime for prime, _ in partial_factors(index))
    # This raises DegreeError early, if a step of degree p is too large to try.
    check_room(tower.field, p, limit)
    # Write y^p = scale·below, where `below` is a generator of a lower index.
    if is_surd(radical):
        below, scale = as_one_term(power_product((base, p * e) for base, e in radical))
    else:
        ((base, _),) = radical
        below, scale = _root_of(base, index // p), Fraction(1)
    tower = _with_generator(tower, below, limit)
    if radical in tower.values:
        # It is a product of y^p and the surds before it.
        return tower
    if is_surd(radical) and p * sum(map(is_surd, tower.values)) > limit:
        # The tower's surds are closed under products, and y is not among them. So their products
        # with 1, y, …, y^(p−1) are distinct surds, and the degree is at least their number.
        raise DegreeError(limit)
    zero, one = tower.field.number(0), tower.field.number(1)
    g = [-scale * tower.values[below], *[zero] * (p - 1), one]
    tower = _with_root(tower, radical, g, limit)
    return _with_products(tower, radical, p) if is_surd(radical) else tower


def _with_products(tower: _Tower, surd: Monomial, p: int) -> _Tower:
    """The tower with each old surd times each of the first p − 1 powers of a new one.

    Its p-th power is a rational multiple of an old one, so the surds are closed under products
    again. Each product is scale·multiple for a surd `multiple`, whose value is what is stored.
    """
    newest = {m: value for m, value in tower.values.items() if is_surd(m) and m != surd}
    products: dict[Monomial, Element] = {}
    for _ in range(1, p):
        earlier, newest = newest, {}
        for monomial, value in earlier.items():
            multiple, scale = as_one_term(power_product([*monomial, *surd]))
            newest[multiple] = value * tower.values[surd] * (1 / scale)
        products |= newest
    return _with_values(tower, products)
