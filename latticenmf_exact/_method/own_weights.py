"""Takes a matrix and the weights of a caller's own expansions into one field."""

from __future__ import annotations

from dataclasses import replace

from .._errors import InputError
from .._exact.any_field import field_of, from_rows, in_one_field
from .._exact.matrix import Matrix
from .choices import Choices


def with_weights_in_one_field(a: Matrix, choices: Choices) -> tuple[Matrix, Choices]:
    """A and the choices, with the entries and all the caller's weights in one field.

    Each column's weights may come from a field of their own. A rational A keeps rational factors,
    so it takes no irrational weight.
    """
    own = choices.own_expansions
    irrational = [i for i, xi in own.items() if field_of([xi]) is not None]
    if not irrational:
        return a, choices
    if a.is_rational:
        raise InputError(
            f"expansion of column {irrational[0] + 1} (counting from 1): a weight is irrational; "
            "the matrix is rational, so its weights must be too"
        )
    a, *rows = in_one_field(a, *(from_rows([xi]) for xi in own.values()))
    joined = {i: row.row(0) for i, row in zip(own, rows, strict=True)}
    return a, replace(choices, own_expansions=joined)
