"""Lays out the parts of a certificate that several questions share. See docs/certificates.md."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from typing import Any

from .._exact.numbers import text
from .check_rank import FORMAT, VERSION_OF, VERSION_WITH_FIELD
from .entries import Entries


def strings(indices: Iterable[int]) -> list[str]:
    """Integers of any length as strings, which is how a certificate holds every number."""
    return list(map(text, indices))


def block_bound(
    method: str, bound: int, rows: Sequence[int], columns: Sequence[int], evidence: dict[str, Any]
) -> dict[str, Any]:
    """One of a rank certificate's blocks: the submatrix on these rows and columns of A.

    It claims that the submatrix has nonnegative rank at least `bound`. The method, a key of
    `VERSION_OF`, says what the evidence holds and how it is checked.
    """
    return {
        "method": method,
        "bound": str(bound),
        "rows": strings(rows),
        "columns": strings(columns),
        "evidence": evidence,
    }


def rank_certificate(
    entries: Entries, blocks: list[dict[str, Any]], computed: int = 0
) -> dict[str, Any]:
    """A certificate of bounds on the nonnegative rank of A = FV. It is not checked here.

    The upper bound is F's width. The lower is the sum of the bounds of the blocks, which come from
    `block_bound`. `computed` is a lower bound that was found, perhaps without evidence. If it is
    greater, it is mentioned as not proved.
    """
    proved = sum(int(block["bound"]) for block in blocks)
    lower: dict[str, Any] = {"bound": str(proved), "blocks": blocks}
    if proved < computed:
        lower["computed_but_not_proved"] = str(computed)
    # The lowest version that will do, so that checkers which were already copied go on working.
    version = max((VERSION_OF[block["method"]] for block in blocks), default="1")
    return {
        "format": FORMAT,
        "version": version if entries.are_rational else VERSION_WITH_FIELD,
        **entries.members(),
        "claims": {"upper-bound": {"bound": str(entries.f.width)}, "lower-bound": lower},
    }
