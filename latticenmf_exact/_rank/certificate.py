"""Collects the evidence for both ends of an interval, in the form that the checker reads.

The interval bounds the nonnegative rank of A. Its lower end is a sum over A's independent blocks.
Each block keeps its `lowers` in rising order, each proved on a submatrix. At rank 3, a bound may
rest on the fewest vertices of a polygon nested between two given ones. Its evidence is a chain of
chords of the outer polygon, each of which forces a vertex into the angle that it spans at a centre.

The format is in docs/certificates.md, "The format". Why it suffices is in proofs/certificates.md.
"""

from __future__ import annotations

from typing import Any

from .._certificates.documents import block_bound, rank_certificate, strings
from .._certificates.entries import Entries
from .._exact.matrix import Matrix
from .._geometry.chords import Chords
from .evidence import Lower
from .interval import Interval, PlacedBlock
from .sections import most_section_vertices

# The number of chords grows as the polygons come closer to allowing one vertex fewer. This limit
# was chosen to keep a certificate short; docs/nonnegative-rank.md says how close it reaches.
_MOST_CHORDS = 20_000


def certify_interval(interval: Interval, f: Matrix, v: Matrix) -> dict[str, Any]:
    """The interval's certificate, with its factors as the result now holds them."""
    entries = Entries(interval.a, f, v)
    blocks = [_certified_block(part, entries) for part in interval.parts]
    return rank_certificate(entries, blocks, interval.lower)


def witness(part: PlacedBlock, lower: Lower) -> tuple[list[int], list[int]]:
    """The rows and columns of A that a block's lower bound rests on."""
    return [part.rows[i] for i in lower.rows], [part.columns[j] for j in lower.columns]


def _certified_block(part: PlacedBlock, entries: Entries) -> dict[str, Any]:
    """The claim of a block's best lower bound whose evidence is short enough to write."""
    for lower in reversed(part.block.lowers):
        evidence = _evidence(lower, entries)
        if evidence is not None:
            rows, columns = witness(part, lower)
            return block_bound(lower.method, lower.bound, rows, columns, evidence)
    raise AssertionError("a block's first bound is its rank, whose evidence is never too long")


def _evidence(lower: Lower, entries: Entries) -> dict[str, Any] | None:
    """What the checker needs beside the submatrix, or None if that takes too many chords.

    For the rank and for a fooling set it needs nothing.
    """
    if lower.weights is not None:
        evidence: dict[str, Any] = {"weights": lower.weights.strings()}
        if lower.tree is not None:
            width = len(lower.columns)
            evidence["tree"] = strings([i * width + j for i, j in lower.tree])
        if lower.relations is not None:
            of_rows, of_columns = lower.relations
            evidence["row_relations"] = entries.vectors(of_rows)
            evidence["column_relations"] = entries.vectors(of_columns)
        return evidence
    if lower.polygons is not None:
        # Factors of size bound − 1 would give a nested polygon with at most `too_few` vertices.
        # Rule out only so many, and not all that could be: that takes the fewest chords.
        too_few = most_section_vertices(lower.bound - 1, lower.method)
        chords = Chords(lower.polygons)
        points = chords.ruling_out(too_few, _MOST_CHORDS)
        if points is None:
            return None
        centre, *written = entries.vectors([chords.centre, *points])
        return {"centre": centre, "points": written}
    return {}
