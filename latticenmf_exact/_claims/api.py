"""The public calls `check_certificate` and `check_factors`, and their results."""

from __future__ import annotations

from fractions import Fraction
from typing import TYPE_CHECKING, Any

from .._certificates.checking import load_certificate, proved_statements
from .._exact.symbolic import rational
from .._formats.grid import Rows, Table
from .._formats.options import Limits, Options
from .._formats.read import shared
from .._present.document import Document, Items, quote
from .._results.fields import Field
from .._results.inputs import read_table, whole_number
from .._results.labels import lined_up
from .._results.report import Report
from .findings import Findings
from .radii import radii, radii_of_a
from .rational import Printed, examine
from .wording import describe, exact_text

if TYPE_CHECKING:
    from sympy import Expr

# Simply chosen: far more than anyone prints, while 10^decimals stays cheap.
_MOST_DECIMALS = 10_000


class CertificateCheck(Report):
    """What an accepted certificate proves.

    Example:
        >>> from latticenmf_exact import factorize
        >>> check_certificate(factorize("1 2; 3 4").certificate()).statements[1]
        'A has rank 2'
    """

    _NAME = "certificate-check"

    def __init__(self, statements: list[str]) -> None:
        self._statements = statements

    @property
    def ok(self) -> bool:
        """Always true, since a certificate that fails raises instead."""
        return True

    @property
    def statements(self) -> tuple[str, ...]:
        """The proved claims, in words."""
        return tuple(self._statements)

    def _document(self, abridge: bool) -> Document:
        return ["The certificate is valid. It proves:", Items(list(map(quote, self._statements)))]

    def _data(self) -> dict[str, Any]:
        return {"ok": self.ok, "statements": list(self._statements)}


def check_certificate(certificate: Any, *, limits: Limits | None = None) -> CertificateCheck:
    """Check a certificate with the stand-alone checker.

    Args:
        certificate: A dict, a path or JSON text.
        limits: The largest file, and the longest number, to accept.

    Returns:
        A `CertificateCheck` with what the certificate proves, in words.

    Raises:
        CertificateError: A claim fails. The message names the first that does, and where.
        MalformedCertificateError: The certificate cannot be read. This is a `CertificateError` too.

    Example:
        >>> from latticenmf_exact import factorize
        >>> certificate = factorize("1 2; 3 4").certificate()
        >>> certificate["A"][1][0] = "5"
        >>> check_certificate(certificate)  # doctest: +IGNORE_EXCEPTION_DETAIL
        Traceback (most recent call last):
        CertificateError: claim 'factorization' fails: FV differs from A at row 2, column 1
    """
    limits = limits or Limits()
    return CertificateCheck(proved_statements(load_certificate(certificate, limits), limits))


def _json_entries(entries: list[tuple[Any, ...]]) -> list[list[Any]]:
    return [[*place, exact_text(x)] for *place, x in entries]


def _sympy_entries(entries: list[tuple[Any, ...]]) -> tuple[tuple[Any, ...], ...]:
    return tuple((*place, _sympy_number(x)) for *place, x in entries)


def _sympy_number(x: Any) -> Expr:
    if isinstance(x, Fraction):
        return rational(x)
    from .._exact.algebraic.writing import as_sympy

    return as_sympy(x)


class FactorsCheck(Report):
    """The verdict on claimed factors. It is true when `ok` is. Indices count from 0.

    Example:
        >>> check_factors("1 2", "1", "1 3").wrong_entries
        ((0, 1, 1),)
    """

    _NAME = "factors-check"

    ok: Field[bool] = Field("Whether FV = A exactly, with no negative entry.")
    is_exact: Field[bool] = Field("Whether the shapes fit and FV = A.")
    shape_mismatch: Field[str | None] = Field("What is wrong with the shapes, or None.", "mismatch")
    within_rounding: Field[bool | None] = Field(
        "Whether rounding can explain each difference, taken alone. None if nothing is rounded."
    )
    wrong_entries: Field[tuple[tuple[int, int, Expr], ...]] = Field(
        "(row, column, difference) for each nonzero entry of FV − A.",
        "wrong",
        json=_json_entries,
        python=_sympy_entries,
    )
    negative_entries: Field[tuple[tuple[str, int, int, Expr], ...]] = Field(
        "(matrix, row, column, entry) for each negative entry of A, F or V.",
        "negative",
        json=_json_entries,
        python=_sympy_entries,
    )

    def __init__(
        self, findings: Findings, doubts: tuple[str, ...], remarks: tuple[str, ...]
    ) -> None:
        self._plain = findings
        self._doubts = doubts
        # How the factors were lined up with A.
        self._remarks = remarks

    def __bool__(self) -> bool:
        return self.ok

    def _document(self, abridge: bool) -> Document:
        return [*map(quote, self._remarks), *describe(self._plain, abridge)]


def _printed(table: Table, entry_radii: Rows | None) -> Printed:
    return Printed(table.matrix, entry_radii or None)


def _findings(a: Table, f: Table, v: Table, decimals: int | None, limits: Limits) -> Findings:
    """The check in rational arithmetic, or in that of algebraic numbers if any entry has a root."""
    a_radii, f_radii, v_radii = radii_of_a(a), radii(f, decimals), radii(v, decimals)
    if not (a.has_roots or f.has_roots or v.has_roots):
        return examine(_printed(a, a_radii), _printed(f, f_radii), _printed(v, v_radii))
    from .roots import PrintedWithRoots, examine_roots

    return examine_roots(
        PrintedWithRoots(a, a_radii),
        PrintedWithRoots(f, f_radii),
        PrintedWithRoots(v, v_radii),
        limits.degree,
    )


def check_factors(
    A: Any, F: Any, V: Any, *, decimals: int | None = None, limits: Limits | None = None
) -> FactorsCheck:
    r"""Check any claimed factorization exactly, such as a textbook's.

    An entry written with decimals may be off by half a unit in its own last place. Integers and
    fractions are exact, and so is A. Rows, columns and components that carry the same labels are
    matched by them.

    Entries may be real algebraic numbers: text such as `(1+sqrt(5))/2`, `√2` or `\sqrt{2}`, or
    sympy numbers such as `cos(pi/8)`.

    Args:
        A: The matrix, as anything that `read_matrix` reads.
        F: The claimed left factor, likewise.
        V: The claimed right factor, likewise.
        decimals: The place to which all of F and V were rounded, if it is not each entry's last.
        limits: The largest input to accept, and the highest degree of a number field.

    Returns:
        A `FactorsCheck`. Wrong factors, and shapes that do not fit, are reported there.

    Raises:
        InputError: A matrix cannot be read, `decimals` is invalid, or deciding a sign needs a
            number field past the limit.

    Example:
        >>> check = check_factors("1 2", "3", "0.3333 0.6667")
        >>> check.is_exact, check.within_rounding
        (False, True)
    """
    options = Options(allow_roots=True, limits=limits or Limits())
    A, F, V = shared((A, F, V), "AFV", options.limits)
    a, f, v = (
        read_table(source, options, name, rounding=False, role=name)
        for source, name in zip((A, F, V), "AFV", strict=True)
    )
    f, v = lined_up(a, f, v, "FV")
    if decimals is not None:
        decimals = whole_number(decimals, "decimals", most=_MOST_DECIMALS)
    findings = _findings(a, f, v, decimals, options.limits)
    return FactorsCheck(findings, a.doubts + f.doubts + v.doubts, f.remarks + v.remarks)
