"""Null spaces, linear programs and extreme rays, over whichever field the entries lie in.

Rational entries go to FLINT and pycddlib. Any others go to the plain methods in `ordered`, which
are imported only then. A vector that comes back as a direction is scaled as `on_ray` scales it.
"""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from fractions import Fraction
from typing import TYPE_CHECKING

from . import cdd_adapter, integers, programs
from .matrix import Matrix
from .numbers import Scalar, Vector, primitive_on_ray

if TYPE_CHECKING:
    from .ordered.field import OrderedField

Row = Sequence[Scalar]


def field_of(vectors: Iterable[Row]) -> OrderedField | None:
    """The field of the first entry that is no integer or fraction; None if all are."""
    for vector in vectors:
        if not set(map(type, vector)) <= {int, Fraction}:
            fields = (x.field for x in vector if not isinstance(x, int | Fraction))
            if field := next(fields, None):
                return field  # type: ignore[no-any-return]
    return None


def quotient(x: Scalar, y: Scalar) -> Scalar:
    """x / y, exactly even if both are integers."""
    return Fraction(x, y) if isinstance(x, int) and isinstance(y, int) else x / y


def from_columns(height: int, columns: Iterable[Row]) -> Matrix:
    """The matrix with these columns."""
    columns = list(columns)
    field = field_of(columns)
    if field is None:
        return Matrix.from_columns(height, columns)
    from .ordered.matrix import over_field

    return over_field(field, height, columns)


def from_rows(rows: Sequence[Row], width: int = 0) -> Matrix:
    """The matrix with these rows. `width` is needed only when there are none."""
    if field_of(rows) is None:
        return Matrix.from_rows(rows, width)
    return from_columns(len(rows), zip(*rows, strict=True))


def in_one_field(*matrices: Matrix) -> list[Matrix]:
    """The same matrices, all over one field, so that their entries can meet in arithmetic."""
    widest = matrices[0]
    for matrix in matrices[1:]:
        widest = widest.in_field_of(matrix)
    # `in_field_of` would leave a matrix in a field that is as large, but has another generator.
    return [widest._take_in(matrix) for matrix in matrices]


def on_ray(vector: Row) -> Vector:
    """The one vector that stands for this direction.

    Over ℚ it is the shortest integer one. Over another field its absolute values sum to 1.
    """
    field = field_of([vector])
    if field is None:
        return primitive_on_ray(vector)
    from .ordered import rays

    return rays.on_ray(list(map(field.number, vector)))


def independent_vectors(vectors: Sequence[Vector]) -> list[int]:
    """Going down the list, the position of each vector that is independent of those before it."""
    if field_of(vectors) is None:
        return integers.independent_vectors(vectors)
    from .ordered import elimination

    return elimination.independent_vectors(vectors)


def annihilator(vectors: Sequence[Vector]) -> list[Vector]:
    """A basis of the functionals that vanish on the vectors: the equations of their span."""
    field = field_of(vectors)
    if field is None:
        return integers.annihilator(vectors)
    from .ordered import elimination

    return [tuple(map(field.number, h)) for h in elimination.annihilator(vectors)]


def maximize(objective: Row, rows: Sequence[Row], lazy_rows: Sequence[Vector] = ()) -> list[Scalar]:
    """An x that maximises objective·x, subject to b + a·x ≥ 0 for each row (b, *a) of both lists.

    The program must be feasible, and `rows` alone must bound the objective. Over ℚ, pycddlib is
    handed one of the `lazy_rows` only once an answer has violated it.
    """
    field = field_of([objective, *rows, *lazy_rows])
    if field is not None:
        from .ordered import simplex

        return list(map(field.number, simplex.maximize(objective, [*rows, *lazy_rows])))
    if lazy_rows:
        return programs.maximize_lazily(objective, list(map(tuple, rows)), lazy_rows)
    return cdd_adapter.maximize(objective, rows)


def extreme_rays(functionals: Sequence[Row]) -> list[Vector]:
    """The extreme rays of the cone {x : h·x ≥ 0 for each h}, sorted. The functionals must span."""
    field = field_of(functionals)
    if field is None:
        return cdd_adapter.extreme_rays(functionals)
    from .ordered import rays

    return [tuple(map(field.number, ray)) for ray in rays.extreme_rays(functionals)]
