"""The dialects of text. Each is tried in turn, and returns None for what is not its own."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Callable
from functools import partial
from itertools import pairwise

from ..._errors import InputError
from ..grid import SEALED, Grid, Named, by_name, shown
from ..numbers.formula_sealing import with_entries_sealed
from ..numbers.numerals import DASH, MISSING, is_numeral, without_dash_markup
from ..options import Options
from . import displays
from .aligned import read_aligned, read_underlined, read_wrapped
from .blocks import holds_matrix, read_blocks, wants_one
from .decode import normalized
from .delimited import read_delimited, read_semicolon_rows
from .exports.cases import refuse_printed_cases
from .exports.irrational import refuse_printed_field
from .exports.read import read_export
from .html.read import read_html
from .json_documents import read_json
from .labelled_tables import labelled_tables
from .latex import read_latex
from .lines import COMMENT, Source
from .markdown import read_markdown
from .named.bag_of_words import read_bag_of_words
from .named.biom_table import read_biom
from .named.cdd import read_cdd
from .named.gambit import refuse_gambit
from .named.gct import read_gct
from .named.matrix_market import read_matrix_market
from .named.normaliz_input import read_normaliz_input
from .named.normaliz_output import read_normaliz_output
from .named.octave import read_octave
from .named.polymake import read_polymake
from .named.porta import read_porta
from .named.sized import read_sized, read_sized_file
from .named.svmlight import read_svmlight
from .pasted import cleaned
from .sessions import Output, Session, cut_session

# These take a whole text, and name its matrices themselves.
_DOCUMENTS: tuple[Callable[[Source, Options], Named | None], ...] = (
    read_matrix_market,
    read_octave,
    refuse_gambit,
    read_porta,
    read_normaliz_input,
    read_normaliz_output,
    read_cdd,
    read_gct,
    read_sized_file,
    read_biom,
    read_json,
    read_latex,
    read_markdown,
    read_polymake,
)
# These take one block. What none of them claims is a delimited table.
_BLOCKS: tuple[Callable[[Source, Options], Grid | None], ...] = (
    displays.read_pretty,
    displays.read_barred,
    displays.read_matlab_columns,
    displays.read_octave_sparse,
    displays.read_r_vector,
    displays.read_series,
    read_sized,
    read_bag_of_words,
    read_svmlight,
    read_underlined,
    read_wrapped,
    read_aligned,
    read_semicolon_rows,
)
# A line that ends in the sign or the factor of a matrix, as "A = -" does. It is no title.
_DANGLING = re.compile(
    rf"(?:.*(?:=|<-))?\s*(?:{DASH}|{DASH}*\s*(?:[\d./]|{SEALED})+\s*[*×·])"
    rf"|.*=\s*{DASH}{{2,3}}"
)
_SHORT_LINE = 200
# Outside its strings, JSON has none of these.
_PYTHON = re.compile(r"\w\(|\b(?:True|False|None)\b|'")


def _check_no_dangling_factor(source: Source) -> None:
    """Refuse a line that may give a sign or a factor to the matrix under it."""
    for (number, text), (_, below) in pairwise(source):
        if len(text) > _SHORT_LINE or text[-1].isdecimal() or COMMENT.match(text):
            continue
        # In a single column, a lone dash is refused as a missing value.
        in_column = MISSING.fullmatch(text.strip()) and is_numeral(below.strip())
        if not in_column and _DANGLING.fullmatch(without_dash_markup(text).strip()):
            raise InputError(
                f"line {number}: {shown(text.strip())} may give a sign or a factor to what "
                "follows; write it into the entries, or remove it"
            )


def _read_block(source: Source, options: Options) -> Grid:
    if options.delimiter not in (None, " "):
        return read_delimited(source, options)
    source, finish = displays.unwrapped(source)
    found = (dialect(source, options) for dialect in _BLOCKS if source)
    return finish(next(filter(None, found), None) or read_delimited(source, options))


def _is_python_dictionary(source: Source) -> bool:
    bare = (re.sub(r'"[^"]*"', "", text) for _, text in source)
    return source[0][1].lstrip().startswith("{") and any(map(_PYTHON.search, bare))


def _read_document(source: Source, options: Options) -> Named | None:
    """What the first dialect that claims the whole text finds in it."""
    if not source or options.delimiter is not None:
        return None
    for dialect in _DOCUMENTS:
        try:
            named = dialect(source, options)
        except InputError:
            if _is_python_dictionary(source):
                return None
            raise
        if named is not None:
            return named
    return None


def _read_whole(source: Source, options: Options) -> Named:
    """The matrices in a text without prompts."""
    named = _read_document(source, options)
    if named is not None:
        return named
    _check_no_dangling_factor(source)
    return read_blocks(source, options, partial(_read_block, options=options))


def _read_output(output: Output, options: Options) -> Named:
    """The matrices in one output, if any. A fault in it is raised only if it is chosen."""

    def refuse(error: InputError) -> Grid:
        raise error

    try:
        if _read_document(output.lines, options) or holds_matrix(output.lines, options):
            return _read_whole(output.lines, options)
    except InputError as error:
        return by_name([(None, partial(refuse, error))])
    return {}


def _noted(read: Callable[[], Grid], others: list[Output]) -> Grid:
    grid = read()
    grid.notes += [f"the output in line {x.lines[0][0]} was passed over" for x in others]
    return grid


def _read_session(session: Session, options: Options) -> Named:
    """The matrices that were printed; or those that were typed, if none was printed."""
    found = [(output, _read_output(output, options)) for output in session.outputs]
    kept = [(output, named) for output, named in found if named]
    larger = [(output, named) for output, named in kept if not output.is_incidental]
    wanted = larger if wants_one(options) else kept
    if not wanted and holds_matrix(session.commands, options):
        typed = _read_whole(session.commands, options)
        return {key: partial(_noted, read, session.outputs) for key, read in typed.items()}
    if not kept:
        printed = [line for output in session.outputs for line in output.lines]
        return _read_whole(printed or session.commands, options)
    kept = wanted or kept
    used = {id(output) for output, _ in kept}
    others = [output for output in session.outputs if id(output) not in used]
    keys = Counter(key for _, named in kept for key in named)
    return by_name(
        (output.name_of(key, len(named) == 1, keys[key] == 1), partial(_noted, read, others))
        for output, named in kept
        for key, read in named.items()
    )


def _numbered(lines: list[str], options: Options) -> Source:
    """The lines that are neither blank nor skipped, with their numbers."""
    skipped = options.skip_rows or 0
    return [x for x in enumerate(lines[skipped:], skipped + 1) if x[1] and not x[1].isspace()]


def _read_lines(text: str, options: Options) -> Named:
    """The matrices in a text that is read line by line."""
    text = with_entries_sealed(normalized(text), options)
    lines = text.split("\n")
    if tables := labelled_tables(_numbered(lines, options)):
        return by_name((name, partial(_read_block, rows, options)) for name, rows in tables)
    source = _numbered(cleaned(lines), options)
    session = cut_session(source)
    return _read_session(session, options) if session else _read_whole(source, options)


def read_text(text: str, options: Options) -> Named:
    """The matrices in a text, by name. None of them is read before it is chosen.

    What looks like an entry with roots, or a family's formula, is kept whole as a number.
    """
    refuse_printed_field(text)
    refuse_printed_cases(text)
    # These two have escapes of their own, and so take the text before anything in it is changed.
    for dialect in (read_html, partial(read_export, read_other=_read_lines)):
        named = dialect(text, options)
        if named is not None:
            return named
    return _read_lines(text, options)
