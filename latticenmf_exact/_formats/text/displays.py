"""What the consoles of Matlab, Octave, Julia, R, pandas, sympy and Macaulay2 display."""

from __future__ import annotations

import re
from collections.abc import Callable
from dataclasses import replace
from itertools import groupby, pairwise

from ..._errors import InputError
from ..grid import SEALED, Grid, abridged, unsealed
from ..numbers.formula_grammar import names_in_text
from ..numbers.numerals import MINUS, MINUS_SIGNS
from ..numbers.radicals import has_root
from ..options import Options
from .delimited import read_delimited
from .lines import Source, worded
from .listings import assemble, check_count, coordinates, whole_numbers

# Matlab's common factor, as in '1.0e+03 *'.
_SCALE = re.compile(rf"({MINUS}?[\d.]+[eE][{MINUS_SIGNS}+]\d+) ?\*")
# The lines in which a printout gives its size or its kind.
_SIZE = re.compile(
    r"""\[(\d{1,9})\ rows\ x\ (\d{1,9})\ columns\]        # pandas
      | (\d{1,9})(?:×|x|\ x\ )(\d{1,9})\ [\w{(].*          # Julia, Matlab, R's Matrix
      | \d+-element\ .*:                                   # a vector of Julia
      | Diagonal\ Matrix | Permutation\ Matrix             # Octave
    """,
    re.VERBOSE,
)
# How R, a tibble and pandas say that they left rows out.
_OMITTED = re.compile(r"reached (?:'max'|getOption)|^# [.…ℹi]+ (?:with )?\d+ more|^Length: ")
_COLUMNS = re.compile(r"Columns? (\d{1,9})(?: (?:through|to|and) (\d{1,9}))?:?")
_DRAWN_FORMULA = "this printout draws powers or roots over several lines; use print(A)"
_BRACKETED = re.compile(rf"\s*\[(?:[{MINUS_SIGNS}\d/ ]|{SEALED})*\]\s*")
_SPARSE_SIZE = re.compile(r"Compressed Column Sparse \(rows = (\d+), cols = (\d+), nnz = (\d+).*")
_SPARSE_ENTRY = re.compile(r"\s*\((\d+), ?(\d+)\)\s+(?:-> )?(\S+)\s*")


def unwrapped(source: Source) -> tuple[Source, Callable[[Grid], Grid]]:
    """The block without its lines about size and scale, and a function that applies them."""
    factor, size, aside = None, [], set()
    for number, text in worded(source):
        if _OMITTED.search(text[:200]):
            raise abridged(f"line {number}")
    for number, text in [*source[:2], *source[-1:]]:
        scale = _SCALE.fullmatch(text.strip()) if number == source[0][0] else None
        if scale:
            factor = scale[1]
        elif announced := _SIZE.fullmatch(text.strip()):
            size = [int(side) for side in announced.groups() if side]
            if "sparse Matrix of class" in text:
                source = [(n, re.sub(r"(?<= )\.(?!\S)", "0", x)) for n, x in source]
        else:
            continue
        aside.add(number)

    def finish(grid: Grid) -> Grid:
        if size and (len(grid.rows) != size[0] or len(grid.rows[0]) > size[1]):
            raise InputError(
                f"line {min(aside)} announces a {size[0]} × {size[1]} matrix, but the rows do "
                "not make one; the printout may be abridged"
            )
        return replace(grid, factor=factor)

    return [line for line in source if line[0] not in aside] if aside else source, finish


def side_by_side(blocks: list[Grid]) -> Grid:
    """Join the blocks of columns that a printout wrapped."""
    first, *others = blocks
    rows = [list(row) for row in first.rows]
    for block in others:
        if len(block.rows) != len(rows) or block.row_labels != first.row_labels:
            raise InputError("the blocks of columns in this printout do not have the same rows")
        for row, more in zip(rows, block.rows, strict=True):
            row += more
    labels = tuple(name for block in blocks for name in block.column_labels or ())
    return replace(first, rows=rows, column_labels=labels or None)


def read_matlab_columns(source: Source, options: Options) -> Grid | None:
    """Matlab and Octave wrap a wide matrix under lines such as 'Columns 1 through 7'."""
    if not _COLUMNS.fullmatch(source[0][1].strip()) or "Columns" not in source[0][1]:
        return None
    blocks: list[Grid] = []
    rows: list[list[str]] = []
    last = width = 0
    for number, text in source:
        if span := _COLUMNS.fullmatch(text.strip()):
            if int(span[1]) != last + 1:
                raise InputError(f"line {number}: column {last + 1} should come next")
            last = int(span[2] or span[1])
            rows, width = [], last - int(span[1]) + 1
            blocks.append(Grid(rows))
        else:
            rows.append(text.split())
            if len(rows[-1]) != width:
                raise InputError(f"line {number} has {len(rows[-1])} entries, not {width}")
    return side_by_side(blocks)


def read_octave_sparse(source: Source, options: Options) -> Grid | None:
    """Octave's line with the size, and then entries such as '(2, 1) -> 5'."""
    size = _SPARSE_SIZE.fullmatch(source[0][1].strip())
    if size is None:
        if _SPARSE_ENTRY.fullmatch(source[-1][1]):
            raise InputError(
                "this printout of a sparse matrix does not give its size; print it in full, or "
                "save it"
            )
        return None
    matches = ((n, _SPARSE_ENTRY.fullmatch(text)) for n, text in source)
    entries = [(n, list(found.groups())) for n, found in matches if found]
    height, width, count = whole_numbers(source[0][0], list(size.groups()), 3)
    check_count(count, len(entries))
    return assemble(height, width, coordinates(entries, 3), options)


def read_r_vector(source: Source, options: Options) -> Grid | None:
    """Each line begins with the position of its first entry."""
    row: list[str] = []
    for _, text in source:
        position, *entries = text.split()
        if position != f"[{len(row) + 1}]":
            return None
        row += entries
    return Grid([row])


def read_series(source: Source, options: Options) -> Grid | None:
    if not re.fullmatch(r"(?:Name: .*, )?dtype: \w+", source[-1][1].strip()):
        return None
    return read_delimited(source[:-1], replace(options, delimiter=" ", label_column=True))


def read_barred(source: Source, options: Options) -> Grid | None:
    """Macaulay2 puts each row between two bars, and polymake the whole between < and >."""
    texts = (text.strip() for _, text in source)
    if all(re.fullmatch(r"\| [^|]* \|", text) for text in texts):
        return Grid([text.strip()[1:-1].split() for _, text in source])
    if re.match(rf"<[{MINUS_SIGNS}\d]", source[0][1]) and source[-1][1].strip() == ">":
        return Grid([text.lstrip("<").split() for _, text in source[:-1]])
    return None


def is_pretty(source: Source) -> bool:
    """In ASCII, sympy's pretty printer is known by its empty rows, fraction bars and exponents."""
    first = source[0][1].strip()
    if first.startswith("⎡") or (first.startswith("[") and first.endswith(("↪", " >"))):
        return True
    if not all(_BRACKETED.fullmatch(text) for _, text in source):
        return False
    inner = [text.strip()[1:-1] for _, text in source]
    if any("--" in text or not text.strip() for text in inner):
        return True
    return any(
        len(above) == len(below) and not below.isascii() and _is_exponent_over(above, below)
        for above, below in pairwise(inner)
    )


def read_pretty(source: Source, options: Options) -> Grid | None:
    """sympy's pretty printer: rows between tall brackets, some fractions on three lines."""
    if not is_pretty(source):
        return None
    for number, text in source:
        if "↪" in text or not re.fullmatch(r"[⎡⎢⎣\[].*[⎤⎥⎦\]]", text.strip()):
            raise InputError(f"line {number} is wrapped or cut; print the matrix with print(A)")
    rows = []
    inner = (text.strip()[1:-1] for _, text in source)
    for filled, group in groupby(inner, key=lambda text: bool(text.strip())):
        lines = list(group)
        if filled and len(lines) == 3 and re.search("─|--", lines[1]):
            rows.append(_stacked_row(*lines))
        elif any(_is_exponent_over(*pair) for pair in pairwise(lines)):
            raise InputError(_DRAWN_FORMULA)
        elif filled:
            rows += [text.split() for text in lines]
    return Grid(rows)


def _is_exponent_over(above: str, below: str) -> bool:
    """Whether each word of the upper line begins just where one of the lower line ends."""
    above, below = unsealed(above), unsealed(below)
    starts = {word.start() for word in re.finditer(r"\S+", above)}
    return bool(starts) and starts <= {word.end() for word in re.finditer(r"\S+", below)}


def _fraction(top: str, bottom: str) -> str:
    """The quotient on one line. A part with a root or a letter may be a sum, and needs brackets."""
    is_formula = has_root(top + bottom) or names_in_text(top) or names_in_text(bottom)
    return f"({top})/({bottom})" if is_formula else f"{top}/{bottom}"


def _stacked_row(above: str, middle: str, below: str) -> list[str]:
    """The cells of a row whose fractions stand on three lines. No digit may be left over."""
    cells, unread = [], len((above + below).replace(" ", ""))
    for word in re.finditer(r"\S+", middle):
        top, bottom = (text[word.start() : word.end()].strip() for text in (above, below))
        if set(word[0]) <= set("─-") and top and bottom:
            cells.append(_fraction(unsealed(top), unsealed(bottom)))
            unread -= len(top + bottom)
        else:
            cells.append(word[0])
    if unread:
        raise InputError(_DRAWN_FORMULA)
    return cells
