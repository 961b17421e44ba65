"""Functionals that separate each vertex of a polytope from the others, and so prove it a vertex.

The vertices are nonnegative vectors that span their space, of dimension r. Over ℚ they are integer
vectors, and over another field each sums to 1. No rounding that could vary is used, so every
machine gives the same functionals. See "vertices" in proofs/certificates.md for what a certificate
concludes from them.

A functional is a vector, which acts by the dot product. Over ℚ it is an integer one. The dual basis
of r independent vertices has, for each, a functional that is positive on it and 0 on the others.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from itertools import product

from .._errors import VerificationError
from .._exact.any_field import field_of
from .._exact.integers import dual_basis
from .._exact.numbers import Vector, dot, primitive
from .._exact.packed import Signs
from .triangulation import Triangulation

# These were set by hand. They decide which functional is found, and any that is found is right.
# In vertices times r². Below this, the exact walks take less time than importing NumPy.
_WORTH_PROPOSING = 1000
# A proposed functional is cut to the first of these lengths that serves, for a short certificate.
_SHORT_BITS = (30, 60)
# Over another field, an exact functional is rounded to the first of these lengths that serves.
_ROUNDED_BITS = (2, 4, 8, 16, 32, 64)
# For a reader, every functional with entries up to this size is tried. There are 7ʳ of them, so
# that is done only up to this r and this many vertices.
_SMALL_ENTRY = 3
_SMALL_RANK = 4
_FEW_VERTICES = 40


def _separator_by_walk(vertices: Sequence[Vector], k: int, order: Sequence[int]) -> Vector:
    """A functional that is positive on vertex k and on no other, found exactly.

    A walk towards the vertex, through a triangulation of the others in the given order, ends at a
    facet of their hull with the vertex beyond it. Or the vertex is not even in their span.
    """
    others = Triangulation([vertices[j] for j in order if j != k])
    # It is positive on the point and ≤ 0 on all of `others`; or None if the point is in their hull.
    separator = others.separator(vertices[k])
    if separator is None:
        raise VerificationError("a vertex lies in the hull of the others")
    return separator


def _separator_over_field(vertices: Sequence[Vector], k: int) -> Vector:
    """A functional that is positive on vertex k and on no other, in short integers if they serve.

    A linear program gives one with entries in the field. That may be 0 on other vertices, where no
    rounding is safe. As each vertex sums to 1, a constant taken from its entries lowers all its
    values alike. So it is lowered by half its value on vertex k, and then rounded and tested.
    """
    from .._exact.ordered.simplex import Combinations

    field = field_of(vertices)
    assert field is not None
    others = [vertex for j, vertex in enumerate(vertices) if j != k]
    exact = Combinations(others, vertices[k]).separator
    if exact is None:
        raise VerificationError("a vertex lies in the hull of the others")
    half = field.number(dot(exact, vertices[k])) / 2
    near = [field.approximation(x - half) for x in exact]
    largest = max(map(abs, near))
    for bits in _ROUNDED_BITS:
        h = primitive([round(x * 2**bits / largest) for x in near])
        if dot(h, vertices[k]) > 0 and all(dot(h, vertex) <= 0 for vertex in others):
            return h
    return tuple(exact)


def _proved_and_shortened(h: Vector, k: int, signs: Signs) -> Vector | None:
    """The leading bits of a proposed h, or all of them, if that is positive on vertex k alone.

    `signs.negative` lists the vertices on which a functional is negative. None if h is wrong.
    """
    length = max(map(abs, h)).bit_length()
    shifts = [length - bits for bits in _SHORT_BITS if bits < length]
    for shift in [*shifts, 0]:
        shortened = [x >> shift for x in h]
        if signs.negative([-x for x in shortened]) == [k]:
            return primitive(shortened)
    return None


def _plain_functionals(r: int, vertex_count: int) -> Iterator[Vector]:
    """Functionals that are easy to read, plainest first: ± a coordinate, and then small ones."""
    for j in range(r):
        for sign in (1, -1):
            yield tuple(sign if i == j else 0 for i in range(r))
    if r <= _SMALL_RANK and vertex_count <= _FEW_VERTICES:
        small = product(range(-_SMALL_ENTRY, _SMALL_ENTRY + 1), repeat=r)
        # The most zeros first, then the smallest entries, then the most positive ones.
        yield from sorted(small, key=lambda h: (-h.count(0), sum(map(abs, h)), -sum(h)))


def plainest_functional(vertices: Sequence[Vector], k: int) -> Vector:
    """An h for which h·v / Σv is greatest at vertex k alone. Ones that are easy to read come first.

    If none of those serves, it is one that is positive on vertex k and on no other.
    """
    r, sums = len(vertices[0]), list(map(sum, vertices))
    others = [j for j in range(len(vertices)) if j != k]
    for h in _plain_functionals(r, len(vertices)):
        top = dot(h, vertices[k])
        if all(dot(h, vertices[j]) * sums[k] < top * sums[j] for j in others):
            return h
    if field_of(vertices) is not None:
        return _separator_over_field(vertices, k)
    if len(vertices) == r:
        return dual_basis(vertices)[k]
    return _separator_by_walk(vertices, k, range(len(vertices)))


def vertex_functionals(vertices: Sequence[Vector]) -> list[Vector]:
    """For each vertex, a functional that is positive on it and on no other.

    Over ℚ, those of a simplex are the dual basis. For a large polytope they are proposed and then
    proved. The exact walk finds those of a small one, and any whose proposal is wrong.
    """
    if not vertices:
        return []
    d, r = len(vertices), len(vertices[0])
    if field_of(vertices) is not None:
        return [_separator_over_field(vertices, k) for k in range(d)]
    if d == r:
        return dual_basis(vertices)
    if d * r**2 < _WORTH_PROPOSING:
        return [_separator_by_walk(vertices, k, range(d)) for k in range(d)]

    from .proposals.separators import Separators

    # `Separators` guesses one functional for each vertex, and guesses alike on every machine.
    separators, signs = Separators(vertices), Signs(vertices)
    functionals = []
    for k, proposal in enumerate(separators.functionals()):
        h = _proved_and_shortened(proposal, k, signs)
        if h is None:
            # The walk starts among the first vertices, so those should be the nearest.
            h = _separator_by_walk(vertices, k, separators.nearest_first(k))
        functionals.append(h)
    return functionals
