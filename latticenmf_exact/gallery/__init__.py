"""Matrices to try: the paper's examples, and the classic families for the nonnegative rank."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

from .._results import inputs as _inputs
from . import _families, _named, _paper

if TYPE_CHECKING:
    from sympy import ImmutableMatrix

    from .._formats.options import Limits

__all__ = ["example", "examples", "printed", "slack_matrix"]


def examples() -> dict[str, str]:
    """The name of each example, with a line about it.

    Returns:
        The lines by name: the paper's "1" to "6", and each family with sample parameters.

    Example:
        >>> examples()["3"]
        "the paper's Example 3: rank 2, where K is a segment"
    """
    return _named.descriptions()


def example(name: str | int, *, limits: Limits | None = None) -> ImmutableMatrix:
    """The matrix of a named example.

    Args:
        name: One of those in `examples()`. A family takes any parameters after its colon. Those of
            `rectangles`, `hexagons` and `laurberg` may have roots or a letter, as in
            "rectangles:sqrt(2)-1,1/2" and "rectangles:a,1/2".
        limits: Its `degree` bounds the number field of the entries.

    Returns:
        The nonnegative matrix A. With a letter, it is a matrix in that symbol, for `Family`.

    Raises:
        InputError: There is no such example, a parameter is out of range, the field is past the
            limit, or the matrix would need more memory than the process may use.

    Example:
        >>> example(5).shape
        (5, 4)
        >>> example("distance:3")
        Matrix([
        [0, 1, 4],
        [1, 0, 1],
        [4, 1, 0]])

    References:
        I. A. Polyrakis, "The NMF problem and lattice-subspaces", arXiv:1906.05730, 2019.
    """
    source = _named.example_source(name, limits)
    is_symbolic = hasattr(source, "free_symbols")
    return source if is_symbolic else _inputs.read_matrix(source)


def printed(name: str | int) -> dict[str, ImmutableMatrix]:
    """The matrices that the paper prints for an example.

    Args:
        name: The example's number, from 1 to 6.

    Returns:
        The matrices by name, such as "A", "F" and "V". Those ending in "_float" are rounded in the
        paper, and hold exactly its digits.

    Raises:
        InputError: The paper has no such example.

    Example:
        >>> printed(1)["new_vectors"]
        Matrix([[1, 2, 0, 0, 0, 0]])

    References:
        I. A. Polyrakis, "The NMF problem and lattice-subspaces", arXiv:1906.05730, 2019.
    """
    # The floats are known to be rounded, so they are read without the warning that says so.
    return {
        key: _inputs.read_matrix(_inputs.read_table(f"[{rows}]", rounding=False))
        for key, rows in _paper.paper_example(name).printed.items()
    }


def slack_matrix(points: Any) -> ImmutableMatrix:
    """The slack of each point in each facet of their convex hull.

    Args:
        points: Anything that `read_matrix` reads, with a row for each point. The coordinates may be
            any real algebraic numbers, and the points need not be vertices.

    Returns:
        A row for each facet b + h·x ≥ 0, and a column for each point x, with the entry b + h·x.
        For rational points each facet is written in coprime integers. Otherwise each row's least
        positive entry is 1, and a regular polygon whose points are in order gets a circulant.

    Raises:
        InputError: The points cannot be read.

    Example:
        >>> slack_matrix([[0], [1], [3]])
        Matrix([
        [0, 1, 3],
        [3, 2, 0]])
    """
    table = _inputs.read_table(points, _inputs.WITH_ROOTS)
    slacks = _families.slack(table.matrix.rows())
    return _inputs.read_matrix(_named.in_own_field(slacks, table.max_degree))
