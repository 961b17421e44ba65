"""The name of a family's parameter inside a formula of the markup.

The name is the user's text, so it is sealed as `quote` seals a label, and no character of it can
act as markup. A sealed name may carry an index, as the threshold a₁ does.
"""

from __future__ import annotations

import re
from typing import NamedTuple

# A name is sealed in hexadecimal, with letters for the digits, which would pass for a number.
_START, _END = "\ue002", "\ue003"
_TO_LETTERS = str.maketrans("0123456789", "ghijklmnop")
_TO_DIGITS = str.maketrans("ghijklmnop", "0123456789")
SEALED = f"{_START}[a-p]*:[g-p]*{_END}"
_SUBSCRIPTS = str.maketrans("0123456789", "₀₁₂₃₄₅₆₇₈₉")

_WITH_SUBSCRIPT = re.compile(r"(?P<stem>[^\W\d_])(?P<subscript>[0-9]+)")


class Variable(NamedTuple):
    """A name as it is set: `t1` has the stem t and the subscript 1."""

    stem: str
    subscript: str


def variable(name: str, index: int | None = None) -> str:
    """The name, sealed for a formula, with an index if one is given."""
    printable = "".join(c if c.isprintable() else " " for c in name)
    sealed = f"{printable.encode().hex()}:{'' if index is None else index}"
    return _START + sealed.translate(_TO_LETTERS) + _END


def has_variable(formula: str) -> bool:
    return _START in formula


def _opened(sealed: str) -> tuple[str, str]:
    """The name and the index, which may be empty."""
    name, _, index = sealed[1:-1].translate(_TO_DIGITS).partition(":")
    return bytes.fromhex(name).decode(), index


def as_set(sealed: str) -> Variable:
    """A sealed name, for the formats that have subscripts."""
    name, index = _opened(sealed)
    found = _WITH_SUBSCRIPT.fullmatch(name)
    stem, subscript = (found["stem"], found["subscript"]) if found else (name, "")
    return Variable(stem, ",".join(filter(None, (subscript, index))))


def unsealed(formula: str) -> str:
    """The formula with each name as the user wrote it, and its index in subscript digits."""

    def written(found: re.Match[str]) -> str:
        name, index = _opened(found[0])
        return name + index.translate(_SUBSCRIPTS)

    return re.sub(SEALED, written, formula) if has_variable(formula) else formula
