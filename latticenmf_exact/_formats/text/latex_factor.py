"""What stands in front of a LaTeX matrix: a factor, an expression, or only words."""

from __future__ import annotations

import re
from collections.abc import Callable

from ..._errors import InputError
from ..grid import SEALED, shown
from ..numbers.numerals import DASH, MINUS, is_numeral, without_dash_markup

_RELATION = r"=|≈|\\approx"
_BREAK = re.compile(rf"({_RELATION}|\$|\\\[|\\\(|\\begin\{{[a-z*]+\}}|\n\n|&|\\\\)")
_IRRATIONAL = rf"\\pi|\\sqrt|[√π]|{SEALED}"
_ARITHMETIC = re.compile(rf"(?:{DASH}|[+\d}}]|(?:{_IRRATIONAL})(?:\{{?|[^(a-z]*\)))$")
# The end of an expression between brackets or bars.
_BRACKETED = re.compile(rf"\d.*\)$|{SEALED}[\]|)]+$")
_ITEM = re.compile(r"\(?[\d.]+\)|\d+\.")
# What may stand between a sign and the matrix: spaces, brackets, commands, and marks of a formula.
_ARGUMENT = r"(?<=[a-zA-Z}*])\{[^{}$\\\w!]*[\w!][^{}$]*\}"
_COMMAND = r"\\(?:[a-zA-Z]+(?![a-zA-Z])|[^a-zA-Z])"
_FILLER = rf"(?:[\s$&~{{}}()\[\]*×·⋅]|{_ARGUMENT}|{_COMMAND})"
_EITHER_SIGN = re.compile(rf"(?:\\pm|\\mp|[±∓])(?![a-zA-Z]){_FILLER}*$")
# A dash in these is not printed, or is a bullet.
_NO_SIGN = re.compile(r"\\[hv]?phantom\{[^{}]*\}|(?<=\\item)\[[^\[\]]*\]")
_SIGNS = (
    # After a relation, a dash is a sign however the formula goes on to the matrix.
    re.compile(rf"(?:{_RELATION})[\s$&{{(]*{DASH}+(?:[\d./]*[a-zA-Z]?){_FILLER}*$"),
    # Elsewhere it is punctuation if it joins a word, or if a space sets it off from the formula.
    re.compile(rf"(?:^|[\s$({{\[]){DASH}+(?![\s\d]){_FILLER}*$"),
)


def _doubtful(lead: str) -> InputError:
    return InputError(
        f"{shown(lead.strip())} stands before the matrix, and its dash may be a sign; for a minus "
        "write = - just before the matrix, and otherwise remove the dash"
    )


def check_no_sign(before: str) -> None:
    """Refuse a dash that was not read as a factor, unless it is plainly punctuation."""
    before = _NO_SIGN.sub("", before)
    if found := _EITHER_SIGN.search(before):
        raise InputError(f"{shown(found[0])} stands before the matrix; write one sign or none")
    for sign in _SIGNS:
        if found := sign.search(before) or sign.search(without_dash_markup(before)):
            raise _doubtful(found[0])


def _is_surely_a_sign(mark: str, lead: str) -> bool:
    """Whether the dash that opens `lead` cannot be a bullet or part of a sentence."""
    if re.fullmatch(_RELATION, mark):
        return True
    sign = lead.lstrip()
    if sign[0] not in "-−":
        return False
    # A dollar with a space after it may have closed a formula.
    in_text = mark in ("", "\n\n") or (mark == "$" and lead[0].isspace())
    return sign[0] == "−" or not (in_text and sign[1:2].isspace())


def leading_factor(before: str, as_cell: Callable[[str], str]) -> str | None:
    """The number that the matrix is multiplied by, if there is one."""
    mark, written = ["", *_BREAK.split(without_dash_markup(_NO_SIGN.sub("", before)))][-2:]
    lead = re.sub(r"\\(?:cdot|times)\s*$", "", written.strip())
    signs = re.sub(r"\\[a-zA-Z]+|\\[,;! ]", "", lead.rpartition("\n")[2]).strip()
    is_formula = not re.search(r"[^\W\d_π]", signs)
    if is_formula:
        # Its last sign may be that of the product, or the matrix's own bracket.
        lead, signs = (
            re.sub(r"(?:\\cdot|\\times|[*×·⋅])?\s?[(\[]?$", "", x) for x in (lead, signs)
        )
        if _ITEM.fullmatch(signs.strip()) and not re.fullmatch(_RELATION, mark):
            return None
    lead = re.sub(rf"^{MINUS}\s*", "-", as_cell(lead))
    if lead == "-" or (lead and is_numeral(lead, ".")):
        if re.match(rf"\s*{MINUS}", written) and not _is_surely_a_sign(mark, written):
            raise _doubtful(written)
        return "-1" if lead == "-" else lead
    if (is_formula and _BRACKETED.search(lead)) or (
        _ARITHMETIC.search(lead) and not re.search(r"\\(?:label|end)\{[^{}]*\}$", lead)
    ):
        raise InputError(f"{shown(lead)} stands before the matrix; expressions are not evaluated")
    return None
