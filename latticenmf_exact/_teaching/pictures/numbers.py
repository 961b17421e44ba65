"""Numbers as a picture writes them: in plain text, and without θ, which it does not define."""

from __future__ import annotations

from ..._exact.numbers import Scalar, approximation, brief, is_rational, scientific, text

# Both are chosen for appearance: the longest formula in a label, and the digits in a heat map.
_LONGEST_FORMULA = 14
_DIGITS_IN_SQUARE = 2


def _formula(x: Scalar) -> str | None:
    """An irrational x exactly, if that is short and can be read by itself."""
    written = text(x).replace("-", "−")
    return written if len(written) <= _LONGEST_FORMULA and "θ" not in written else None


def in_title(x: Scalar) -> str:
    """A short fraction exactly, and any other number as a decimal that is marked as one."""
    return brief(approximation(x)) if is_rational(x) else f"≈ {scientific(x)}"


def in_label(x: Scalar) -> str:
    """The same, but a short formula comes before its decimal, as in "√2 − 1 ≈ 0.414"."""
    formula = None if is_rational(x) else _formula(x)
    return f"{formula} {in_title(x)}" if formula else in_title(x)


def in_square(x: Scalar, longest: int) -> str:
    """For a heat map: x exactly, unless it is irrational and does not fit in so many characters."""
    if is_rational(x):
        return text(approximation(x))
    tight = (_formula(x) or "").replace(" ", "")
    return tight if 0 < len(tight) <= longest else f"≈{scientific(x, _DIGITS_IN_SQUARE)}"
