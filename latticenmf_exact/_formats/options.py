"""What a caller can say about an input, and how large an input may be."""

from __future__ import annotations

import re
from dataclasses import dataclass, field, fields
from fractions import Fraction

from .._errors import InputError
from .grid import DEFAULT_DEGREE
from .picks import Picks


@dataclass(frozen=True, kw_only=True)
class Limits:
    """The largest input that is read. Past a limit, reading stops at once with an `InputError`.

    Each limit is a positive integer.

    Args:
        file_bytes: The size of a file or text. It also bounds what a compressed file or a run of
            exponents expands to.
        entries: Rows times columns, zeros included.
        digits: The length of one written number.
        exponent: The power of ten in one written number.
        nesting: The depth of brackets, and of Matlab's structs.
        degree: The degree of the number field that holds irrational entries.

    Raises:
        InputError: If a limit is not a positive integer.

    Example:
        >>> import latticenmf_exact as lx
        >>> A = lx.read_matrix("1e20000 1", limits=lx.Limits(exponent=50_000))
        >>> A[0, 0] == 10**20000
        True
    """

    file_bytes: int = 1_000_000_000
    entries: int = 25_000_000
    digits: int = 100_000
    exponent: int = 10_000
    nesting: int = 32
    degree: int = DEFAULT_DEGREE

    def __post_init__(self) -> None:
        for limit in fields(self):
            value = getattr(self, limit.name)
            if not isinstance(value, int) or value < 1:
                raise InputError(
                    f"the limit {limit.name} must be a positive integer, not {value!r}"
                )


# How a message names the call that takes a parameter. The command rewrites this as its flag.
FAMILY_CALL = "Family(A, where=…)"


def argument(name: str, value: object = ...) -> str:
    """How a message names an option. The command rewrites this as its flag."""
    written = "…" if value is ... else repr(value).replace("'", '"')
    return f"read_matrix(…, {name}={written})"


def as_for_family(message: str) -> str:
    """The message, with `Family` in the place of `read_matrix` for the options that it has too."""
    return re.sub(r"read_matrix(?=\(…, (?:select|header|label_column)=)", "Family", message)


def check_limit(limits: Limits, name: str, value: int, what: str) -> None:
    """Refuse a `value` above the limit called `name`. `what` is the subject of the message."""
    limit = getattr(limits, name)
    if value > limit:
        raise InputError(
            f"{what} is past the limit {name} = {limit:,}; raise it with limits=Limits({name}=N)"
        )


def check_shape(limits: Limits, rows: int, columns: int) -> None:
    # A side of length zero must not excuse a huge other side.
    check_limit(limits, "entries", max(rows, 1) * max(columns, 1), f"a {rows} × {columns} matrix")


def _is_none_or_at_least(value: object, least: int) -> bool:
    return value is None or (isinstance(value, int) and value >= least)


def _can_delimit(value: object) -> bool:
    """Whether this is one character, and neither a double quote nor the end of a line."""
    return isinstance(value, str) and len(value) == 1 and value not in '"\r\n'


@dataclass(frozen=True, kw_only=True)
class Options:
    """The arguments of `read_matrix`. None leaves a question to be answered from the input."""

    select: str | None = None
    header: bool | None = None
    label_column: int | None = None
    columns: Picks | None = None
    rows: Picks | None = None
    totals: bool | None = None
    transpose: bool = False
    skip_rows: int | None = None
    delimiter: str | None = None
    decimal_mark: str | None = None
    encoding: str | None = None
    floats: str = "decimal"
    tolerance: Fraction | None = None
    max_denominator: int | None = None
    limits: Limits = field(default_factory=Limits)

    # The package itself sets the rest.
    # The oracle reports NaN and infinite entries instead of refusing them.
    allow_nonfinite: bool = False
    # Where a mask may hide them, empty cells and marks such as NA are read as NaN is.
    allow_missing: bool = False
    # Whether the caller takes irrational entries. They are read either way, and then refused.
    allow_roots: bool = False
    # The name of a family's parameter, in which entries may then be formulas; or `ANY_LETTER`.
    parameter: str | None = None
    # Whether the text was given in place of a file, and if not, how the file's name ends.
    typed: bool = False
    suffix: str = ""
    # Whether a file's only matrix must also have the name that is wanted.
    by_name: bool = False
    # Whether other matrices are wanted from the same file.
    shared: bool = False

    @property
    def simplifies(self) -> bool:
        """Whether decimals and floats are to be replaced by simple fractions near them."""
        return self.tolerance is not None or self.max_denominator is not None

    def __post_init__(self) -> None:
        # Each is an option, whether its value is acceptable, and what would be.
        demands = [
            ("select", isinstance(self.select, str | None), "a name"),
            ("header", self.header in (None, True, False), "True or False"),
            (
                "label_column",
                _is_none_or_at_least(self.label_column, 0),
                "True, False or a number of columns",
            ),
            ("totals", self.totals in (None, True, False), "True or False"),
            ("transpose", self.transpose in (True, False), "True or False"),
            ("skip_rows", _is_none_or_at_least(self.skip_rows, 0), "a whole number"),
            ("delimiter", self.delimiter is None or _can_delimit(self.delimiter), "one character"),
            ("decimal_mark", self.decimal_mark in (None, ".", ","), "'.' or ','"),
            ("encoding", isinstance(self.encoding, str | None), "a name such as 'cp1251'"),
            ("floats", self.floats in ("decimal", "binary"), "'decimal' or 'binary'"),
            (
                "max_denominator",
                _is_none_or_at_least(self.max_denominator, 1),
                "a positive integer",
            ),
            ("limits", isinstance(self.limits, Limits), "a Limits"),
        ]
        for name, met, wanted in demands:
            if not met:
                raise InputError(f"{name} must be {wanted}, not {getattr(self, name)!r}")
        if self.tolerance is not None and self.max_denominator is not None:
            raise InputError("give a tolerance or a largest denominator, not both")
