"""Draws A = F·V as three heat maps."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from typing import Any

from matplotlib.colors import PowerNorm
from matplotlib.ticker import MaxNLocator

from ..._exact.any_field import quotient
from ..._exact.matrix import Matrix
from ..._exact.numbers import Scalar
from ..._formats.grid import Labelled, Labels
from .labels import printable
from .numbers import in_square, in_title

# All these are chosen for appearance.
# A matrix with no more rows or columns than this is small: its entries are square, and written out.
_MOST_WRITTEN = 16
# The widths, in entries, that a panel has at least, and that a wide matrix is squeezed to.
_NARROWEST_PANEL, _SQUEEZED_PANEL = 3, 9
# An axis names each row or column up to this many.
_MOST_TICKS = 24
# From this many rows or columns on, entries may be smaller than pixels, and are blended.
_BLENDED_FROM = 300
# In a large matrix the shades are raised to this power, so that a few large entries do not leave
# all the others white.
_DARKENING_POWER = 0.4
# Entries up to the first length get the larger font. If one is past the second, none is written.
_SHORT_ENTRY, _LONGEST_ENTRY = 4, 6
# On a shade darker than this, text is white.
_DARK_SHADE = 0.6


def width_ratios(tables: Mapping[str, Labelled]) -> list[int]:
    """The width of each panel, in entries. A matrix too wide to be written out needs less room."""
    widths = (table.matrix.width for table in tables.values())
    return [
        max(_NARROWEST_PANEL, width) if width <= _MOST_WRITTEN else _SQUEEZED_PANEL
        for width in widths
    ]


def _set_ticks(axis: Any, count: int, names: Labels, rotation: int) -> None:
    """Number the rows or columns from 1; or give their names, turned by `rotation` degrees."""
    if count > _MOST_TICKS:
        axis.set_major_locator(MaxNLocator(5, integer=True))
        axis.set_tick_params(labelsize=8)
        return
    places = range(1, count + 1)
    if names:
        texts = list(map(printable, names))
    else:
        texts, rotation = list(map(str, places)), 0
    axis.set_ticks(places, texts, fontsize=8, parse_math=False, rotation=rotation)


def _largest_entry(matrix: Matrix) -> Scalar:
    return max(map(quotient, map(max, matrix.columns), matrix.denominators))


def _shades(matrix: Matrix) -> list[tuple[float, ...]]:
    """The rows of a nonzero matrix as shares of its largest entry."""
    near = matrix.approximation()
    largest = _largest_entry(near)
    # Each column is held as integers over one denominator.
    columns = zip(near.columns, near.denominators, strict=True)
    # One division of integers gives each share, even if the entries are too large for floats.
    shares = [
        [x * largest.denominator / (q * largest.numerator) for x in column] for column, q in columns
    ]
    return list(zip(*shares, strict=True))


def _write_entries(ax: Any, matrix: Matrix, shades: Sequence[Sequence[float]]) -> None:
    """Write each entry in its square, if all of them fit. Only an irrational one may be rounded."""
    entries = [[in_square(x, _LONGEST_ENTRY) for x in row] for row in matrix.rows()]
    longest = max(len(entry) for row in entries for entry in row)
    if longest > _LONGEST_ENTRY:
        return
    font_size = 9 if longest <= _SHORT_ENTRY else 6.5
    for i, row in enumerate(entries):
        for j, entry in enumerate(row):
            color = "white" if shades[i][j] > _DARK_SHADE else "black"
            ax.text(j + 1, i + 1, entry, ha="center", va="center", fontsize=font_size, color=color)


def _draw_panel(ax: Any, name: str, table: Labelled) -> None:
    """One matrix as a heat map, shaded from 0 to its own largest entry."""
    n, m = table.matrix.shape
    is_small = max(n, m) <= _MOST_WRITTEN
    shades = _shades(table.matrix)
    ax.imshow(
        shades,
        cmap="Blues",
        norm=PowerNorm(1 if is_small else _DARKENING_POWER, vmin=0, vmax=1),
        # This centres each entry on its row and column, counted from 1, with the first row on top.
        extent=(0.5, m + 0.5, n + 0.5, 0.5),
        aspect="equal" if is_small else "auto",
        interpolation="nearest" if max(n, m) < _BLENDED_FROM else "antialiased",
    )
    title = f"{name}\nshaded from 0 to {in_title(_largest_entry(table.matrix))}"
    if not is_small:
        title += "\n(small values darkened)"
    ax.set_title(title, fontsize=10)
    _set_ticks(ax.xaxis, m, table.column_labels, rotation=90)
    _set_ticks(ax.yaxis, n, table.row_labels, rotation=0)
    if is_small:
        _write_entries(ax, table.matrix, shades)


def draw_factors(axes: Sequence[Any], tables: Mapping[str, Labelled]) -> None:
    """Draw A, F and V, which `tables` holds in that order, on three matplotlib axes."""
    for ax, name, table in zip(axes, ("A", "= F", "· V"), tables.values(), strict=True):
        _draw_panel(ax, name, table)
