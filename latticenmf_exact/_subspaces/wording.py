"""What a subspace says about itself, as a document and as data.

A document is a list of paragraphs and displayed matrices. Text between dollar signs is mathematics.
"""

from __future__ import annotations

from typing import Any

from .._exact.any_field import from_columns, from_rows
from .._exact.matrix import Matrix
from .._exact.numbers import brief
from .._formats.grid import Labelled
from .._present.document import MOST_LISTED, Block, Display, Document, listed, named
from .._results.fields import for_json
from .span import Row, pointwise
from .suprema import NoBound
from .survey import Bounds, Survey


def why_no_bound(found: NoBound, upper: bool) -> str:
    """Why there is no supremum (if `upper`) or infimum, in the form of an error's message."""
    if upper:
        name, side, extreme, beyond = "supremum", "above", "minimal", "lower"
    else:
        name, side, extreme, beyond = "infimum", "below", "maximal", "higher"
    start = f"there is no {name} within the subspace"
    place = f"entry {found.place + 1}"
    if found.pair is None:
        return f"{start}: all its vectors are 0 in {place}, so none is {side} the given ones"
    first, second = (f"({listed(map(brief, row))})" for row in found.pair)
    return (
        f"{start}: among its vectors {side} the given ones, {first} is {extreme}, but {second} is "
        f"{beyond} in {place}"
    )


def describe(survey: Survey, abridge: bool) -> Document:
    """The printed result: a basis, the two verdicts with their witnesses, and the vectors tried."""
    basis = survey.span.basis
    return [
        f"A subspace of dimension {survey.solution.r}, of vectors with {basis.width} entries. "
        "The rows of $X$ are a basis.",
        _display("X", basis, survey),
        *_about_sublattice(survey),
        _about_lattice_subspace(survey, abridge),
        _display("B", survey.solution.v, survey),
        *_about_vectors(survey),
    ]


def _display(name: str, vectors: Matrix, survey: Survey) -> Display:
    """Vectors as rows, under the labels of their entries."""
    return Display(name, Labelled(vectors, None, survey.labels))


def _about_sublattice(survey: Survey) -> list[Block]:
    """That it is a sublattice; or else a witness, and the sublattice that it generates."""
    witness = survey.span.sublattice_witness()
    if witness is None:
        return [f"It is a sublattice: $β$ takes just {survey.solution.r} values."]
    generated, _ = survey.span.sublattice_basis()
    return [
        "It is not a sublattice: the first two rows of $U$ lie in it, but their pointwise "
        "maximum, the third row, does not.",
        _display("U", from_rows([*witness, pointwise(max, witness)]), survey),
        f"The sublattice that it generates has dimension $μ = {survey.solution.mu}$, and "
        "the rows of $S$ as a positive basis.",
        _display("S", generated, survey),
    ]


def _about_lattice_subspace(survey: Survey, abridge: bool) -> str:
    """Whether it is a lattice-subspace, and so whose positive basis the matrix B is."""
    solution = survey.solution
    nodes = named(solution.nodes, survey.labels, MOST_LISTED if abridge else None)
    if survey.is_lattice_subspace:
        return (
            f"It is a lattice-subspace. The rows of $B$ are its positive basis, with nodes {nodes}."
        )
    return (
        f"It is not a lattice-subspace: $K$ has {solution.d} vertices, more than {solution.r}, at "
        f"columns {nodes}. The rows of $B$ are the positive basis, with those nodes, of a minimal "
        f"lattice-subspace that contains it (expansion rule {solution.rule})."
    )


def _about_vectors(survey: Survey) -> list[Block]:
    """Which of the vectors tried lie in it, how those are written, and the bounds of them all."""
    if not survey.vectors:
        return []
    outside = [k for k, inside in enumerate(survey.inside) if not inside]
    if outside:
        membership = f"Rows of $T$ that are not in the subspace: {named(outside, None, None)}."
    else:
        membership = "The rows of $T$ lie in the subspace."
    blocks: list[Block] = [membership, _display("T", from_rows(survey.vectors), survey)]
    if coordinates := [row for row in survey.coordinates() if row]:
        blocks += [
            "The rows of $C$ are the coordinates, in the positive basis, of those that lie in it.",
            Display("C", Labelled(from_rows(coordinates))),
        ]
    if coefficients := [row for row in survey.coefficients() if row]:
        blocks += [
            "The rows of $H$ are their coefficients in the rows that were given.",
            Display("H", Labelled(from_rows(coefficients))),
        ]
    if survey.bounds is not None:
        blocks += _about_bounds(survey, survey.bounds)
    return blocks


def _about_bounds(survey: Survey, bounds: Bounds) -> list[Block]:
    """The reason for any missing bound, and a table of the others around the pointwise ones."""
    sentences: list[Block] = []
    for found, upper in ((bounds.supremum, True), (bounds.infimum, False)):
        if isinstance(found, NoBound):
            reason = why_no_bound(found, upper)
            sentences.append(f"{reason[0].upper()}{reason[1:]}.")
    if not sentences:
        sentences = ["Their supremum and infimum within the subspace enclose the pointwise ones."]
    descending = {
        "supremum": bounds.supremum,
        "pointwise maximum": pointwise(max, survey.vectors),
        "pointwise minimum": pointwise(min, survey.vectors),
        "infimum": bounds.infimum,
    }
    rows = {name: row for name, row in descending.items() if not isinstance(row, NoBound)}
    # The bounds may lie in a larger field than the vectors. `beside` takes them all into one.
    first, *others = (from_columns(len(row), [row]) for row in rows.values())
    table = Labelled(first.beside(*others).transpose(), tuple(rows), survey.labels)
    return [*sentences, Display("M", table)]


def _strings(row: Row | NoBound | None) -> list[str] | None:
    """A vector as exact text, or None where there is no vector."""
    if row is None or isinstance(row, NoBound):
        return None
    return list(map(for_json, row))


def as_data(survey: Survey) -> dict[str, Any]:
    """What the format "json" holds. Every key is always there, with None if it does not apply."""
    span, solution, bounds = survey.span, survey.solution, survey.bounds
    is_lattice_subspace = survey.is_lattice_subspace
    witness = span.sublattice_witness()
    generated, _ = span.sublattice_basis()
    nodes = list(solution.nodes)
    return {
        "dimension": solution.r,
        "is_sublattice": span.is_sublattice,
        "is_lattice_subspace": is_lattice_subspace,
        "sublattice_witness": None if witness is None else [_strings(x) for x in witness],
        "lattice_subspace_witness": None if is_lattice_subspace else nodes,
        "column_labels": None if survey.labels is None else list(survey.labels),
        "basis": span.basis.strings(),
        "positive_basis": solution.v.strings() if is_lattice_subspace else None,
        "nodes": nodes if is_lattice_subspace else None,
        "generated_sublattice": generated.strings(),
        "minimal_lattice_subspace": solution.v.strings(),
        "expansion": solution.rule,
        "vectors": [_strings(x) for x in survey.vectors],
        "contains": survey.inside,
        "coordinates": [_strings(x) for x in survey.coordinates()],
        "coefficients": [_strings(x) for x in survey.coefficients()],
        "supremum": None if bounds is None else _strings(bounds.supremum),
        "infimum": None if bounds is None else _strings(bounds.infimum),
    }
