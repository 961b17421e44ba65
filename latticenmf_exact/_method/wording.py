"""What a factorization says about itself. Text between dollar signs is set as mathematics."""

from __future__ import annotations

from .._formats.grid import Labelled
from .._present.document import MOST_LISTED, Document, Tabular, named
from .._results.tables import VERIFIED, displays
from .solution import Solution

_KIND_IN_WORDS = {
    "trivial": (
        "every nonzero column of $A$ is a vertex, so $F$ is those columns, scaled and reordered"
    ),
    "sublattice": "the rows of $A$ span a sublattice",
    "lattice-subspace": "the rows of $A$ span a lattice-subspace",
    "minimal-lattice-subspace": (
        "the rows of $V$ span a minimal lattice-subspace that holds the rows of $A$"
    ),
}
_ENGINE_IN_WORDS = {
    "reference": (
        "Engine: reference (sympy: rank, inverse and check; pycddlib: vertices and expansions)."
    ),
    "fast": "Engine: fast (FLINT: linear algebra; pycddlib: hard vertices; our code: the rest).",
    "field": "Engine: field (elimination and the simplex method, in the number field).",
    "both": "Engine: both (reference on sympy and pycddlib, fast on FLINT). Every step agrees.",
}


def _meaning_of_d(solution: Solution) -> str:
    """What follows for the nonnegative rank, which lies between r and min(d, n, m)."""
    r, d, smaller = solution.r, solution.d, min(solution.a.shape)
    if d == r:
        said = f"As $d = r$, this is a rank factorization, and the nonnegative rank is {r}."
    elif smaller == r:
        # As r < d ≤ m, the smaller side is the number of rows.
        said = (
            f"The nonnegative rank is {r}, since $A$ has only {r} rows; $d$ is just an upper "
            "bound on it."
        )
    else:
        said = (
            f"The nonnegative rank is between {r} and {min(d, smaller)}; $d$ is just an upper "
            "bound on it."
        )
    if not solution.reduces:
        said += (
            f" The factorization reduces nothing: $d = {d}$ is not below min$(n, m) = {smaller}$."
        )
    return said


def describe(
    solution: Solution, a: Labelled, tables: dict[str, Labelled], abridge: bool
) -> Document:
    """The printed result: a table of facts, the kind, the engine, and the factors in `tables`."""
    most = MOST_LISTED if abridge else None
    rule = solution.rule
    if solution.own_columns:
        rule += f"; your own for columns {named(solution.own_columns, None, most)}"
    facts = [
        ["size", f"${a.matrix.height} × {a.matrix.width}$"],
        ["rank", f"$r = {solution.r}$"],
        ["inner dimension", f"$d = {solution.d}$"],
        ["basic rows", named(solution.beta.rows, a.row_labels, most)],
        ["node columns", named(solution.nodes, a.column_labels, most)],
        ["expansion rule", rule],
    ]
    kind = f"Kind: {solution.kind} ({_KIND_IN_WORDS[solution.kind]})."
    return [
        Tabular(["", ""], facts),
        f"{kind} {_meaning_of_d(solution)}",
        _ENGINE_IN_WORDS[solution.engine],
        *displays(tables),
        VERIFIED,
    ]
