"""The one way in: any source to a table of exact numbers.

A source is a path, a text, bytes, an open file or a Python object. A *role* is the letter of the
matrix that a call wants from it: A, a left factor F or W, or a right factor V or H.
"""

from __future__ import annotations

import json
import os
import re
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cache, partial
from io import BytesIO
from pathlib import Path
from typing import Any

from .._errors import InputError
from .advice import RemediableError, advised
from .binary.detect import read_binary, unzipped
from .files import read_file, read_stream
from .grid import Named, Table
from .names import selected, several
from .numbers.formula_grammar import names_in_text
from .numbers.numerals import is_failed_numeral, is_numeral
from .objects import from_object
from .options import Limits, Options, check_limit
from .roles import Request, assign
from .tables.cells import to_table
from .tables.length import check_length
from .text.decode import decode
from .text.dialects import read_text
from .text.json_documents import parse_json

# The ending of a file's name, such as .csv. It has at most `_LONGEST_SUFFIX` characters.
_SUFFIX = re.compile(r"\.[A-Za-z][A-Za-z0-9]{1,4}$")
_LONGEST_SUFFIX = 6
# Up to this many bytes, trying each remedy for a refusal takes a second or so in all.
_MOST_TO_RETRY = 1_000_000


def _ends_like_a_file_name(text: str) -> bool:
    """Whether the text ends in a suffix, and not in a number such as 1.e5."""
    has_suffix = _SUFFIX.search(text[-_LONGEST_SUFFIX:]) is not None
    return has_suffix and not is_numeral(text.rsplit(maxsplit=1)[-1])


def _looks_like_a_matrix(text: str) -> bool:
    """Whether a line has a bracket, a semicolon or a root, or begins with a tag or a number."""
    if re.search(r"[\[{(;√∛]|^<\w", text):
        return True
    first_cell = re.split(r"[\s,]+", text.strip(), maxsplit=1)[0]
    return not first_cell or is_numeral(first_cell) or is_failed_numeral(first_cell)


def as_path(source: object) -> Path | None:
    """The file that the source names. A string that cannot be a matrix is taken as a name."""
    if isinstance(source, os.PathLike):
        return Path(os.fsdecode(source))
    if not isinstance(source, str) or "\n" in source or "\0" in source or not source.strip():
        return None
    if os.path.exists(source):  # noqa: PTH110  Path.exists raises on a long literal.
        return Path(source)
    if _ends_like_a_file_name(source) or not _looks_like_a_matrix(source):
        return Path(source)
    return None


@dataclass(frozen=True)
class Shared:
    """A file or text that one call gives for several roles."""

    source: Any
    request: Request


def _is_stream(source: object) -> bool:
    return callable(getattr(type(source), "read", None))


def _are_same(first: Any, second: Any) -> bool:
    """Whether two sources are one file, one stream or one text."""
    if _is_stream(first):
        return first is second
    one, other = as_path(first), as_path(second)
    if one is not None and other is not None:
        return os.path.realpath(one) == os.path.realpath(other)
    return isinstance(first, str | bytes) and type(first) is type(second) and first == second


def _rereadable(source: Any, limits: Limits) -> Any:
    """A stream or a pipe can be read only once, so its content stands for it."""
    if _is_stream(source):
        return read_stream(source, limits)
    path = as_path(source)
    if path is None or os.path.isfile(path):  # noqa: PTH113  Path's raises on a long name.
        return source
    try:
        return read_file(path, limits)
    except InputError as error:
        raise InputError(f"{path}: {error}") from None


def family_source(source: Any, limits: Limits) -> Any:
    """The source in a form that can be read twice, and in which "a 1" is not a file's name."""
    if not isinstance(source, str) or as_path(source) is None or os.path.lexists(source):
        return _rereadable(source, limits)
    first_words = re.split(r"[\s,&]+", source.strip(), maxsplit=2)[:2]
    if any(map(names_in_text, first_words)) and not _ends_like_a_file_name(source):
        return source + "\n"
    return source


def shared(
    sources: Sequence[Any], roles: str, limits: Limits | None = None, select: str | None = None
) -> list[Any]:
    """The sources to pass to `load`. `roles` has a letter for each, as in "AFV".

    A source that is given for several roles becomes a `Shared`, so that they are found together.
    `select` is the name of A, which no factor from the same file can then be.
    """
    marked = list(sources)
    for k, source in enumerate(sources):
        places = [j for j, other in enumerate(sources) if _are_same(source, other)]
        if len(places) < 2 or k != places[0]:
            continue  # It is given only once, or was marked at its first place.
        wanted = "".join(roles[j] for j in places)
        request = Request(wanted, select if "A" in wanted else None)
        common = Shared(_rereadable(source, limits or Limits()), request)
        for j in places:
            marked[j] = common
    return marked


def _check_one_is_readable(named: Named, options: Options) -> None:
    """If none of the matrices can be read, raise the first one's error: no choice would help."""
    errors = []
    for read in named.values():
        try:
            to_table(read(), options)
        except InputError as error:
            errors.append(error)
        else:
            return
    raise errors[0]


def _chosen(named: Named, options: Options, role: str, request: Request) -> tuple[str, str | None]:
    """The name of the matrix to read, and what to say about that choice."""
    if not named:
        raise InputError("no matrix of numbers was found")
    if options.select is not None:
        return selected(named, options.select), None
    if len(named) == 1 and not options.by_name:
        return next(iter(named)), None
    if not role:
        _check_one_is_readable(named, options)
        raise several(named)

    def shape(name: str) -> tuple[int, int]:
        grid = named[name]()
        height, width = len(grid.rows), max(map(len, grid.rows), default=0)
        return (width, height) if grid.transposed else (height, width)

    chosen, remark = assign(named, shape, request)
    # The remark is made once for the file, with its last role.
    is_last = role == request.roles[-1]
    return chosen[role], (remark if is_last else None)


def _chosen_table(
    named: Named, options: Options, role: str, request: Request, notes: list[str]
) -> Table:
    """The one of a file's matrices that is wanted. `notes` go before its own."""
    # A sheet can be read only once, and its shape may be asked for first.
    named = {name: cache(read) for name, read in named.items()}
    name, remark = _chosen(named, options, role, request)
    grid = named[name]()
    grid.notes = notes + grid.notes
    table = to_table(grid, options)
    if remark is None:
        return table
    return replace(table, remarks=(f"In the input, {remark}.",))


def _parsed(
    content: str | bytes, options: Options, role: str, request: Request, counted: bool = False
) -> Table:
    """The table in a text, or in the bytes of a text file or a binary one, perhaps gzipped.

    `counted` says that `check_length` has seen these bytes already.
    """
    notes: list[str] = []
    check_limit(options.limits, "file_bytes", len(content), "the size of the input")
    if isinstance(content, bytes):
        if not counted:
            check_length(BytesIO(content), options)
        content = unzipped(content, options)
        # Some matrices, such as a struct's fields, are listed only if one of them is selected.
        listing = replace(options, select=options.select or request.selected)
        binary = read_binary(content, listing)
        if binary is not None:
            return _chosen_table(binary, options, role, request, notes)
        content = decode(content, options.encoding, notes)
    return _chosen_table(read_text(content, options), options, role, request, notes)


def _from_content(
    content: str | bytes, options: Options, role: str, request: Request, counted: bool = False
) -> Table:
    """The same, where a refusal names the options with which the content can be read."""
    read = partial(_parsed, content, role=role, request=request, counted=counted)
    try:
        return read(options)
    except RemediableError as error:
        raise advised(error, options, read if len(content) <= _MOST_TO_RETRY else None) from None


def load(source: Any, options: Options, role: str = "") -> Table:
    """Read a path, text, bytes, an open file or a Python object.

    Where a file holds several matrices and none is selected, the one for `role` is taken.
    """
    request = Request(role)
    if isinstance(source, Shared):
        source, request = source.source, source.request
        options = replace(options, shared=True)
    path = as_path(source)
    if path is not None:
        options = replace(options, suffix=path.suffix.lower())
        try:
            content = read_file(path, options.limits, partial(check_length, options=options))
            return _from_content(content, options, role, request, counted=path.is_file())
        except InputError as error:
            raise InputError(f"{path}: {error}") from None
    if isinstance(source, str | bytes):
        return _from_content(source, replace(options, typed=isinstance(source, str)), role, request)
    if _is_stream(source):
        return _from_content(read_stream(source, options.limits), options, role, request)
    if options.select is not None:
        raise InputError("select picks a sheet or variable of a file, but this is not a file")
    return to_table(from_object(source, options), options)


def load_json(source: Any, options: Options) -> Any:
    """A JSON document from a path, text or a dict, with every number as its text."""
    if path := as_path(source):
        try:
            source = decode(read_file(path, options.limits), None, [])
        except InputError as error:
            raise InputError(f"{path}: {error}") from None
    elif isinstance(source, dict):
        source = json.dumps(source, default=str)
    if not isinstance(source, str):
        raise InputError(f"expected a path, JSON text or a dict, not a {type(source).__name__}")
    return parse_json(source, options.limits)
