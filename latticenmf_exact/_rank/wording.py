"""What an interval for the nonnegative rank says."""

from __future__ import annotations

from collections.abc import Sequence

from .._exact.numbers import brief
from .._formats.grid import Labelled
from .._present.document import Block, Document, Items, listed, named
from .._results.tables import VERIFIED, displays
from .evidence import Lower, Upper
from .interval import Interval, PlacedBlock

# So many blocks are described one by one, which keeps the text to about a page.
MOST_BLOCKS = 12
# How a message names the option. The command has its flag put in place of this.
OVER_REALS = 'over="reals"'
_UPPER = {
    "lattice-subspace": "the lattice-subspace method",
    "nested-polygon": "the smallest polygon nested between the columns and the outer polygon",
    "outer-cone": "extreme rays of the outer cone",
    "folding": "folding $A$ along a reflection symmetry",
    "search": "a search in floats, made exact",
    "given": "the factors that you gave",
}


def describe(
    interval: Interval, tables: dict[str, Labelled], cut_short: Sequence[str], option: str
) -> Document:
    """The interval, the reasons for each block's bounds, what was cut short, and the factors.

    `option` is how the reader asks for a search over the reals.
    """
    lower, upper, parts = interval.lower, interval.f.width, interval.parts
    if lower == upper:
        answer = f"is {lower}: the question is settled"
    else:
        answer = f"is between {lower} and {upper}: the question is not settled"
    said: list[Block] = [f"The nonnegative rank {answer}. The rank is {interval.rank}."]
    if len(parts) > 1:
        said.append(f"$A$ falls into {len(parts)} independent blocks, whose bounds add up.")
    for part in parts[:MOST_BLOCKS]:
        if len(parts) > 1:
            said.append(f"Rows {named(part.rows, None)} and columns {named(part.columns, None)}:")
        at_least = f"At least {part.block.lower.bound}: {why_at_least(part)}."
        at_most = f"At most {part.block.upper.bound}: {why_at_most(part.block.upper)}."
        said.append(Items([at_least, at_most]))
    if len(parts) > MOST_BLOCKS:
        said.append("The other blocks are listed in the format json.")
    said += irrational_factors(interval)
    if cut_short:
        # A cover can also stop at what the checker accepts, but the search only ever at the budget.
        said += [
            "These steps ran out of budget or met a fixed limit. A larger budget may narrow the "
            "interval:",
            Items([f"{step}." for step in cut_short]),
        ]
    if interval.may_gain_from_reals:
        said.append(f"{try_reals(interval, option)}.")
    return [*said, *displays(tables), VERIFIED]


def irrational_factors(interval: Interval) -> list[str]:
    """A sentence, if A is rational and its factors are not."""
    if not interval.a.is_rational or (interval.f.is_rational and interval.v.is_rational):
        return []
    return ["These factors are real but not rational. Rational ones may have to be larger."]


def try_reals(interval: Interval, option: str = OVER_REALS) -> str:
    """The advice for floats that converged, but did not become exact in A's field."""
    entries = "irrational entries" if interval.a.is_rational else "entries from a larger field"
    return f"The factors that the floats found may need {entries}, which {option} allows"


def why_at_most(upper: Upper) -> str:
    """Where the factors came from, as a phrase."""
    if upper.method.endswith("-of-rows"):
        return f"{_UPPER[upper.method.removesuffix('-of-rows')]}, for the rows"
    return _UPPER[upper.method]


def why_at_least(part: PlacedBlock) -> str:
    """The argument for a block's lower bound, as a phrase or a clause."""
    lower = part.block.lower
    if lower.method == "rank":
        return "the rank"
    if lower.tree is not None:
        return _why_by_cases(lower, len(lower.tree))
    if lower.weights is not None:
        total = sum(x for _, _, x in lower.weights.nonzero_entries())
        return f"a fractional cover of the positive entries needs {brief(total)} rectangles"
    if lower.method == "fooling-set":
        places = zip(lower.rows, lower.columns, strict=True)
        entries = listed(f"({part.rows[i] + 1}, {part.columns[j] + 1})" for i, j in places)
        return f"a fooling set: no positive rectangle holds two of the entries {entries}"
    return _why_by_polygon(lower)


def _why_by_cases(lower: Lower, cases: int) -> str:
    """The argument of an integer cover, or of a restricted one, which has relations."""
    too_few = lower.bound - 1
    checked = "1 case" if cases == 1 else f"{cases:,} cases"
    cannot_cover = f"cannot cover the positive entries ({checked} checked)"
    if lower.relations is None:
        return f"{too_few} rectangles {cannot_cover}"
    return (
        f"factors of size {too_few}, the rank, would lie in the spans of $A$, and "
        f"{too_few} rectangles that are possible there {cannot_cover}"
    )


def _why_by_polygon(lower: Lower) -> str:
    """The argument of a nested polygon, or of a balanced one."""
    if lower.bound == 4:
        return "no triangle fits between the columns and the outer polygon"
    too_few = lower.bound - 1
    opening = (
        f"a polygon between the columns and the outer polygon needs {lower.vertices} vertices, and "
        f"no plane section of a polytope with {too_few} vertices"
    )
    if lower.method == "nested-polygon":
        return f"{opening} has that many (Gillis and Glineur)"
    return (
        f"{opening} and at most {lower.bound // 2} dimensions has that many; by Sylvester's rank "
        f"inequality, one of two factors of size {too_few} would give such a polytope"
    )
