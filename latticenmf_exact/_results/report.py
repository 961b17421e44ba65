"""What all results share: how they print, export and save.

Each class adds formats to the one before. A `Printable` gives a document, which `_present` renders.
A `Report` is also JSON. `Factors` holds matrices, and so writes CSV and binary files. A `Certified`
result also writes a certificate.
"""

from __future__ import annotations

import os
import sys
from abc import ABC, abstractmethod
from collections.abc import Iterator
from dataclasses import replace
from fractions import Fraction
from functools import cached_property, partial
from pathlib import Path
from typing import TYPE_CHECKING, Any, ClassVar

from .._certificates.checking import self_checked
from .._errors import InputError
from .._exact.any_field import in_one_field
from .._exact.document_field import AnyField, written_in_one_field
from .._exact.matrix import Matrix
from .._exact.symbolic import domain, to_sympy
from .._factors.stochastic import normalized
from .._factors.verify import verify
from .._formats.binary import write
from .._formats.files import write_file
from .._formats.grid import Labelled, Labels, Table
from .._formats.lazy_rows import MatrixRows
from .._formats.text.json_documents import FIELD_VERSION, VERSION
from .._present.data import to_csv, to_json
from .._present.document import Display, Document, quote
from .._present.latex import to_latex
from .._present.markdown import to_markdown
from .._present.terminal import encodable, to_text
from .._present.web.html import to_html, to_page
from .field_note import with_field_note
from .fields import Field, declared, for_json

if TYPE_CHECKING:
    from sympy import ImmutableMatrix
    from sympy.polys.domains import Domain

_RENDERERS = {"text": to_text, "markdown": to_markdown, "html": to_html, "latex": to_latex}
# The endings of file names that are not themselves the name of a format.
_SUFFIXES = {"txt": "text", "md": "markdown", "tex": "latex", "htm": "html"}

# How to get from a family to one of its matrices. The command puts its own words for this.
ONE_MATRIX = "take family.at(x), the matrix at a value x"

DOCUMENT_FORMATS = tuple(_RENDERERS)
REPORT_FORMATS = (*DOCUMENT_FORMATS, "json")
FACTOR_FORMATS = (*REPORT_FORMATS, "csv", *write.FORMATS)


def format_of(path: str | os.PathLike[str], formats: tuple[str, ...]) -> str:
    """The one of `formats` that a file's name asks for. A name with no ending gets the first."""
    suffix = Path(path).suffix.lower().removeprefix(".") or formats[0]
    format = _SUFFIXES.get(suffix, suffix)
    if format not in formats:
        raise InputError(
            f"the name {path} does not tell the format; choose one of {', '.join(formats)}"
        )
    return format


class Printable(ABC):
    """Something that prints in a terminal and in Jupyter, and can be exported or saved."""

    _FORMATS: ClassVar[tuple[str, ...]] = DOCUMENT_FORMATS

    # Formats that other results have and this one lacks, each with the reason.
    _LACKS: ClassVar[dict[str, str]] = {}

    # What was doubtful in the input. It is printed above the result.
    _doubts: tuple[str, ...] = ()

    # A field of its numbers, or None. Those of the numbers that it writes are found without this.
    _field: AnyField = None

    @abstractmethod
    def _document(self, abridge: bool) -> Document:
        """What the result says. With `abridge`, long lists and numbers may be cut short."""

    def _page(self, abridge: bool) -> Document:
        """The document, with what any result adds around it."""
        document = with_field_note(partial(self._document, abridge), self._field)
        return [*(f"Warning: {quote(doubt)}." for doubt in self._doubts), *document]

    @classmethod
    def _refuse_if_lacking(cls, format: str | None, path: str | os.PathLike[str] = "") -> None:
        """Raise InputError if the format, or else the file's ending, is one of `_LACKS`."""
        reason = cls._LACKS.get(format or Path(path).suffix.lower().removeprefix("."))
        if reason is not None:
            raise InputError(reason)

    def _render(self, format: str) -> str | bytes:
        """The whole result in a format. A subclass renders only the formats that it adds."""
        if format not in self._FORMATS:
            self._refuse_if_lacking(str(format))
            raise InputError(f"format must be one of {', '.join(self._FORMATS)}, not {format!r}")
        return _RENDERERS[format](self._page(abridge=False), False)

    def export(self, format: str = "text") -> str:
        """The whole result in a text format, such as "text", "markdown", "html" or "latex".

        Args:
            format: One of those four; or "json", "csv" or "certificate", where the result has it.

        Returns:
            The text, as `save` would write it, except that HTML is a fragment to embed.

        Raises:
            InputError: The result has no such format, or it is a binary one.

        Example:
            >>> from latticenmf_exact import factorize
            >>> factorize("1 2").export("csv").split()
            ['F', '=', '1', 'V', '=', '1,2']
        """
        if format in write.FORMATS and format in self._FORMATS:
            raise InputError(f"{format} is not a text format; use save() to write it")
        return str(self._render(format))

    def save(self, path: str | os.PathLike[str], format: str | None = None) -> None:
        """Write a file, whole or not at all. Without `format`, the name's ending decides.

        An HTML file is a whole page, where `export` gives a fragment to embed.

        Args:
            path: The name of the file.
            format: Any format of `export`; or "mat", "npz" or "xlsx", for a result with factors.

        Raises:
            InputError: The result has no such format, or the file cannot be written.

        Example:
            >>> import pathlib, tempfile
            >>> from latticenmf_exact import factorize
            >>> with tempfile.TemporaryDirectory() as folder:
            ...     path = pathlib.Path(folder, "factors.csv")
            ...     factorize("1 2").save(path)
            ...     path.read_text().split()
            ['F', '=', '1', 'V', '=', '1,2']
        """
        if not isinstance(path, str | os.PathLike):
            raise InputError(
                f"save() takes a file name, not a {type(path).__name__}; export() gives the text"
            )
        if not format:
            self._refuse_if_lacking(None, path)
            format = format_of(path, self._FORMATS)
        content = to_page(self._page(abridge=False)) if format == "html" else self._render(format)
        write_file(path, content.encode() if isinstance(content, str) else content)

    def __getstate__(self) -> dict[str, Any]:
        # What is made on demand stays out of a pickle: sympy would evaluate its roots on loading.
        return {
            name: value
            for name, value in vars(self).items()
            if not isinstance(getattr(type(self), name, None), Field | cached_property)
        }

    def __repr__(self) -> str:
        text = to_text(self._page(abridge=True), abridge=True).rstrip("\n")
        return encodable(text, getattr(sys.stdout, "encoding", None) or "utf-8")

    def _repr_html_(self) -> str | None:
        return to_html(self._page(abridge=True), abridge=True)


class Report(Printable):
    """A result that is also data."""

    _FORMATS = REPORT_FORMATS
    # Its JSON has "latticenmf-" and this name as its "format".
    _NAME: ClassVar[str]

    def _data(self) -> dict[str, Any]:
        """The JSON keys after the heading. A subclass adds those that are no `Field`."""
        return declared(self)

    def to_dict(self) -> dict[str, Any]:
        """What the format "json" holds: indices count from 0, and entries are exact strings.

        Irrational numbers are polynomials in `theta`, which the key "field" defines.

        Returns:
            A dict that `json.dumps` accepts. Its keys "format" and "version" say what it is.

        Example:
            >>> from latticenmf_exact import factorize
            >>> factorize("1 1/2").to_dict()["A"]
            [['1', '1/2']]
        """
        heading: dict[str, Any] = {"format": f"latticenmf-{self._NAME}", "version": VERSION}
        if self._doubts:
            heading["warnings"] = list(self._doubts)
        data, field = written_in_one_field(self._data, self._field)
        if field is None:
            return heading | data
        from .._formats.text.json_fields import field_as_json

        return heading | {"version": FIELD_VERSION, "field": field_as_json(field)} | data

    def _render(self, format: str) -> str | bytes:
        return to_json(self.to_dict()) if format == "json" else super()._render(format)


class Factors(Report):
    """A result that holds verified factors of a matrix A. `F, V = result` unpacks them."""

    _FORMATS = FACTOR_FORMATS

    # "columns" if F was made stochastic after the result was found, and "rows" if V was.
    _normalized: str | None = None

    def __init__(self, a: Labelled, tables: dict[str, Labelled]) -> None:
        self._a = a
        # The matrices to show and export, by name: F and V, and perhaps D, or F2 and V2.
        self._tables = tables
        self._doubts = a.doubts
        # The tables are taken into one field that holds A too. A itself stays in its own.
        held, *matrices = in_one_field(a.matrix, *(x.matrix for x in tables.values()))
        self._field = held.field
        if self._field is not None:
            pairs = zip(tables.items(), matrices, strict=True)
            self._tables = {name: replace(table, matrix=x) for (name, table), x in pairs}

    @cached_property
    def field(self) -> Domain:
        """A field that holds A and the factors: sympy's `QQ`, or one such as `QQ<sqrt(2)>`."""
        return domain(self._field)

    @cached_property
    def A(self) -> ImmutableMatrix:
        """The matrix that was factored, as it was read."""
        return to_sympy(self._a.matrix)

    @cached_property
    def F(self) -> ImmutableMatrix:
        """The left factor."""
        return to_sympy(self._tables["F"].matrix)

    @cached_property
    def V(self) -> ImmutableMatrix:
        """The right factor."""
        return to_sympy(self._tables["V"].matrix)

    @property
    def row_labels(self) -> Labels:
        """The names of the rows of A and F, or None."""
        return self._a.row_labels

    @property
    def column_labels(self) -> Labels:
        """The names of the columns of A and V, or None."""
        return self._a.column_labels

    def __iter__(self) -> Iterator[ImmutableMatrix]:
        return iter((self.F, self.V))

    @property
    def _table(self) -> Table:
        """Where a matrix is expected, a result stands for its A."""
        table = Table(MatrixRows(self._a.matrix), self.row_labels, self.column_labels)
        field = self._a.matrix.field
        return table if field is None else replace(table, has_roots=True, max_degree=field.limit)

    def _normalize(self, by: str) -> None:
        """Rescale the components in place, so that F's "columns" or V's "rows" sum to 1.

        A second pair and the diagonal D follow along. Attributes keep their first value, so this
        must come before any is read.
        """
        self._normalized = by
        self._normalize_pair("F", "V", by)
        if "F2" in self._tables:
            self._normalize_pair("F2", "V2", by)
        if "D" in self._tables:
            self._rescale_diagonal()

    def _normalize_pair(self, left: str, right: str, by: str) -> None:
        """Replace the two tables with these names by their rescaled and verified forms."""
        tables = self._tables
        f, v = normalized(tables[left].matrix, tables[right].matrix, by)
        verify(self._a.matrix, f, v)
        tables[left] = replace(tables[left], matrix=f)
        tables[right] = replace(tables[right], matrix=v)

    def _rescale_diagonal(self) -> None:
        """Make V = D·Fᵀ hold again, after the components of a symmetric result were rescaled.

        Row k of V is still a multiple of column k of F, so D[k, k] is the ratio of their sums.
        """
        f, v, d = (self._tables[name].matrix for name in "FVD")
        entries = [Fraction(sum(v.row(k))) / sum(f.column(k)) for k in range(f.width)]
        rescaled = d.scale_columns(entry / d[k, k] for k, entry in enumerate(entries))
        self._tables["D"] = replace(self._tables["D"], matrix=rescaled)

    def _page(self, abridge: bool) -> Document:
        page = super()._page(abridge)
        if not self._normalized:
            return page
        summed = "the columns of $F$" if self._normalized == "columns" else "the rows of $V$"
        return [*page, f"These factors are rescaled, so that {summed} sum to 1."]

    def _data(self) -> dict[str, Any]:
        """The fields, and then the labels, A and the tables."""
        data = super()._data()
        if self._normalized:
            data["normalized"] = self._normalized
        data["row_labels"] = for_json(self.row_labels)
        data["column_labels"] = for_json(self.column_labels)
        data["A"] = self._a.matrix.strings()
        for name, table in self._tables.items():
            data[name] = table.matrix.strings()
        return data

    def _render(self, format: str) -> str | bytes:
        if format == "csv":
            return to_csv(self._tables)
        if format in write.FORMATS:
            return write.encode(self._tables, format)
        return super()._render(format)


class Certified(Factors):
    """Factors that were found, and so make a claim."""

    _FORMATS = (*FACTOR_FORMATS, "certificate")

    @abstractmethod
    def _evidence(self) -> dict[str, Any]:
        """The certificate, before it is checked."""

    @property
    def _factors(self) -> tuple[Matrix, Matrix]:
        return self._tables["F"].matrix, self._tables["V"].matrix

    def certificate(self) -> dict[str, Any]:
        """A JSON-ready proof that FV = A, which `check_certificate` accepts and puts in words.

        It also proves the method's claims, or bounds on the nonnegative rank; but nothing about
        symmetry or uniqueness.

        Returns:
            The certificate, as a dict.

        Example:
            >>> from latticenmf_exact import check_certificate, factorize
            >>> check_certificate(factorize("1 2; 3 4").certificate()).ok
            True
        """
        return self_checked(self._evidence())

    @property
    def inner_dimension(self) -> int:
        """The number of columns of F, and of rows of V."""
        return self._tables["F"].matrix.width

    def _render(self, format: str) -> str | bytes:
        return to_json(self.certificate()) if format == "certificate" else super()._render(format)


class OneMatrix(Factors):
    """A single matrix, for commands that write only that."""

    _NAME = "matrix"

    def __init__(self, name: str, table: Labelled) -> None:
        super().__init__(table, {name: table})

    def _document(self, abridge: bool) -> Document:
        return [Display(name, table) for name, table in self._tables.items()]

    def _data(self) -> dict[str, Any]:
        data = super()._data()
        # The matrix stands in for A too, but is written only under its own name.
        if "A" not in self._tables:
            del data["A"]
        return data
