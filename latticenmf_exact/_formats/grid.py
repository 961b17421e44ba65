"""A matrix as a reader finds it (`Grid`), and as the rest of the package receives it (`Table`).

Also here is how a message shows a user's cell.
"""

from __future__ import annotations

import re
from collections.abc import Callable, Container, Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from itertools import count, islice
from typing import Any

from .._errors import InputError
from .._exact.matrix import Matrix
from .._exact.numbers import Number
from .lazy_rows import BinaryRows, MatrixRows

Labels = tuple[str, ...] | None
Rows = Sequence[Sequence[Number]]

# An entry with roots is *sealed* before a text is cut into cells, so that its brackets and spaces
# are not taken for those of a matrix (numbers/radicals.py). Sealing adds `SEAL` to the code of each
# character, which leads into a private plane of Unicode. `SEALED` matches one such character.
SEAL = 0xF0000
SEALED = "[\U000f0000-\U000fffff]"
_SEALED = re.compile(SEALED)

# The limit on the degree of a number field. Six square roots reach it, in a tenth of a second.
DEFAULT_DEGREE = 64

# The most characters of a value that a message shows. Chosen to leave room on the line.
_LONGEST_SHOWN = 40


class Doubt(str):
    """A doubt about one line or column of a table, which ends if that is not picked."""

    # The line's number in the file, from 1; and the column's place in it, from 0.
    line: int | None = None
    column: int | None = None
    # Whether it asks the caller to pick columns, and so ends once any are picked.
    asks_to_pick: bool = False

    @staticmethod
    def of_line(sentence: str, line: int) -> Doubt:
        doubt = Doubt(sentence)
        doubt.line = line
        return doubt

    @staticmethod
    def of_column(sentence: str, column: int, asks_to_pick: bool = False) -> Doubt:
        doubt = Doubt(sentence)
        doubt.column, doubt.asks_to_pick = column, asks_to_pick
        return doubt

    def outlasts_picking(self, columns: Container[int]) -> bool:
        """Whether it still holds when only these columns are in use."""
        return not self.asks_to_pick and (self.column is None or self.column in columns)


@dataclass(frozen=True)
class Frame:
    """Where a grid's entries stand in the table that held them. Places count from 0."""

    # The empty columns at the table's left edge.
    offset: int = 0
    # By its place, each column of labels: its name in the header, and its cell in each row.
    labels: Mapping[int, tuple[str, Sequence[str]]] = field(default_factory=dict)
    header_line: int | None = None
    # The places of the grid's columns, if the caller picked them.
    picked: Sequence[int] | None = None

    def entry_places(self, width: int) -> list[int]:
        """The place in the table of each column of a grid that is so wide."""
        if self.picked is not None:
            return list(self.picked)
        others = (place for place in count(self.offset) if place not in self.labels)
        return list(islice(others, width))


@dataclass
class Grid:
    """Raw cells: text or numbers, with None or "" for a missing one."""

    rows: Sequence[Sequence[Any]]
    row_labels: Labels = None
    column_labels: Labels = None
    # Where each row stands in its file, for messages.
    lines: Sequence[int] | None = None
    # Whether a comma in a cell can be a decimal mark or a thousands separator.
    may_have_commas: bool = False
    # What a printout's "1.0e+03 *" or a formula's leading fraction multiplies every entry by.
    factor: str | None = None
    # Whether `rows` holds the columns of the matrix, as a list of generators does.
    transposed: bool = False
    # Notes tell what was done. Doubts tell where a person would have hesitated.
    notes: list[str] = field(default_factory=list)
    doubts: list[str] = field(default_factory=list)
    # Advice for the error, should an entry be negative.
    if_negative: str = ""
    # Whether the cells that the file does not list are all the integer 0.
    sparse: bool = False
    frame: Frame = field(default_factory=Frame)


# The matrices that a file holds, by name. Only the selected one is read.
Named = dict[str, Callable[[], Grid]]


def by_name(grids: Iterable[tuple[str | None, Callable[[], Grid]]]) -> Named:
    """The matrices under distinct names.

    A nameless one is called by its position, from 1. If the fourth is a second W, it is W#4.
    """
    named: Named = {}
    for position, (name, read) in enumerate(grids, 1):
        key = unsealed(name or str(position))
        named[f"{key}#{position}" if key in named else key] = read
    return named


def only(grid: Grid) -> Named:
    """The matrices of a file that holds just this one, without a name."""
    return by_name([(None, lambda: grid)])


@dataclass(frozen=True)
class Labelled:
    """A matrix, with the user's names for its rows and columns if there are any."""

    matrix: Matrix
    row_labels: Labels = None
    column_labels: Labels = None
    doubts: tuple[str, ...] = ()


@dataclass(frozen=True)
class Table:
    """Exact entries, with what is known of how they were written."""

    rows: Rows
    row_labels: Labels = None
    column_labels: Labels = None
    # What was done in reading, for the user's information.
    notes: tuple[str, ...] = ()
    # For each entry, half a unit in its last written place: 1/200 for 0.25, and 0 for 1/4 or 3.
    # Rounding can have moved the entry that far. None if all are written exactly.
    half_units: Rows | None = None
    # The most significant digits of any entry that may be rounded.
    significant: int = 0
    # The size in bytes of the narrowest binary float among the entries, or 0 if there is none.
    float_bytes: int = 0
    # The places of NaN and infinite entries, which stand as 0 in `rows`.
    nonfinite: tuple[tuple[int, int], ...] = ()
    # Where another reading was possible. These become warnings.
    doubts: tuple[str, ...] = ()
    # Advice for the error, should an entry be negative.
    if_negative: str = ""
    # The most that a tolerance or a largest denominator changed any entry.
    largest_change: Number = 0
    # Which of a file's matrices this is, and what a check did or found in lining it up with others.
    remarks: tuple[str, ...] = ()
    # Whether some entries are expressions with roots.
    has_roots: bool = False
    # The limit on the degree of their field, under which the table was read.
    max_degree: int = DEFAULT_DEGREE
    # If a source was only looked through for a family's parameter, the name that was found.
    parameter: str | None = None

    def __post_init__(self) -> None:
        if isinstance(self.rows, MatrixRows):
            object.__setattr__(self, "has_roots", not self.rows.matrix().is_rational)

    @cached_property
    def matrix(self) -> Matrix:
        """The entries as a matrix, over one number field if they have roots.

        Rows that are kept in another form make it directly.
        """
        if isinstance(self.rows, BinaryRows | MatrixRows):
            return self.rows.matrix()
        if self.has_roots:
            from .irrational import field_matrix

            return field_matrix(self)
        return Matrix.from_rows(self.rows)

    def take_rows(self, order: Sequence[int]) -> Table:
        """The table of these rows in this order, with what is known about each."""
        new_index = {i: k for k, i in enumerate(order)}
        labels, half_units = self.row_labels, self.half_units
        if labels:
            labels = tuple(labels[i] for i in order)
        if half_units:
            half_units = [half_units[i] for i in order]
        return replace(
            self,
            rows=[self.rows[i] for i in order],
            row_labels=labels,
            half_units=half_units,
            nonfinite=tuple((new_index[i], j) for i, j in self.nonfinite if i in new_index),
        )

    @property
    def labelled(self) -> Labelled:
        return Labelled(self.matrix, self.row_labels, self.column_labels, self.doubts)

    def transposed(self) -> Table:
        """The transpose, with what is known about each entry."""
        half_units = self.half_units
        if half_units:
            half_units = list(zip(*half_units, strict=True))
        return replace(
            self,
            rows=[list(column) for column in zip(*self.rows, strict=True)],
            row_labels=self.column_labels,
            column_labels=self.row_labels,
            half_units=half_units,
            nonfinite=tuple((j, i) for i, j in self.nonfinite),
        )


def is_sealed(text: str) -> bool:
    """Whether the whole text is a sealed entry with roots."""
    return not text.isascii() and all(map(_SEALED.match, text))


def unsealed(text: str) -> str:
    """The text with each sealed character as it was written."""
    return text if text.isascii() else _SEALED.sub(lambda c: chr(ord(c[0]) - SEAL), text)


def shown(value: object) -> str:
    """A user's value for a message: quoted, on one line, and short."""
    try:
        written = repr(unsealed(value) if isinstance(value, str) else value).replace("\n", " ")
    except ValueError:  # Python refuses to print an integer past its limit on digits.
        return f"a very long {type(value).__name__}"
    if len(written) <= _LONGEST_SHOWN:
        return written
    ending = "..." + written[-1]  # The last character closes the quote or the bracket.
    return written[: _LONGEST_SHOWN - len(ending)] + ending


def first_few(items: Sequence[Any], most: int, write: Callable[[Any], str] = str) -> str:
    """Up to so many items for a message, with dots if there are more."""
    more = ", …" if len(items) > most else ""
    return ", ".join(map(write, items[:most])) + more


def abridged(place: str) -> InputError:
    """The error for a printout in which dots stand for entries that were left out."""
    return InputError(
        f"{place}: the dots show that this printout is abridged; print or save the whole matrix"
    )
