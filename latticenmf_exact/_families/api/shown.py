"""What a family and its results share, and where they differ from those of a single matrix."""

from __future__ import annotations

from typing import ClassVar, NoReturn

from ..._errors import InputError
from ..._formats.binary.write import FORMATS as BINARY_FORMATS
from ..._results.report import ONE_MATRIX, Printable


class OfFamily(Printable):
    """Something that stands for many matrices, and so for no single one."""

    _LACKS: ClassVar[dict[str, str]] = {
        "certificate": (
            "there is no certificate for a whole family, but one can be had at any single value: "
            + ONE_MATRIX
        ),
        **{
            format: f"{format} holds numbers, and not the functions and intervals of a family; "
            "choose a text format"
            for format in BINARY_FORMATS
        },
    }

    @property
    def _table(self) -> NoReturn:
        """Every call that takes a matrix asks its argument for this."""
        raise InputError(
            f"this call takes a single matrix, but a {type(self).__name__} object is about all "
            f"values of a parameter; use the family's own methods, or {ONE_MATRIX}"
        )
