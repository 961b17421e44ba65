"""Finds the structure in a formula with irrational numbers or a parameter, for LaTeX and MathML.

Such a number is written as in (1 + √5)/2, 3√2·cos(3π/8)/4, θ^12, 2^(1/3) or √(2 + √2). A function
of a parameter is written as in 2a(1 − a)/(1 + a)^12, with its name sealed (variables.py).
"""

from __future__ import annotations

import re
from collections.abc import Iterator
from typing import NamedTuple

from .variables import SEALED, has_variable, unsealed

_IRRATIONAL = re.compile(r"[√πθ]|\^\(|x\^[0-9]{2}")
# The patterns see the outermost brackets of a formula with this in place of each character inside.
_HIDDEN = "\0"
_GROUP = rf"\({_HIDDEN}*\)"
# An integer may be shortened, with dots in its middle.
# Each is matched whole, or a search would take cubic time in its length.
_INTEGER = r"(?<![0-9…])[0-9][0-9…]*(?![0-9…])"
_POWER = rf"\^(?:[0-9]+|{_GROUP})"
_FACTOR = (
    rf"(?:(?:√{_INTEGER}|√{_GROUP}|cos{_GROUP}|θ)(?:{_POWER})?|(?:{_INTEGER}|{_GROUP}){_POWER})"
)
_PRODUCT = rf"(?:{_INTEGER}·?)?{_FACTOR}(?:·{_FACTOR})*"
_STRUCTURE = re.compile(
    rf"""
      (?P<quotient> {_PRODUCT} | (?<![\w√)^]){_GROUP} ) / (?P<denominator>{_INTEGER})
    | √ (?P<root>{_GROUP})
    | \^ (?P<exponent>[0-9]{{2,}}|{_GROUP})
    | cos (?P<cosine>{_GROUP})
    | (?P<brackets>{_GROUP})
    """,
    re.VERBOSE,
)
_KINDS = ("quotient", "root", "exponent", "cosine", "brackets")

_POWER_OF_FUNCTION = rf"(?:{SEALED}|{_GROUP})(?:\^[0-9]+)?"
_FUNCTION_STRUCTURE = re.compile(
    rf"""
      (?P<above> (?:{_INTEGER})?(?:{_POWER_OF_FUNCTION})+ | {_INTEGER} )
      / (?P<below> {_POWER_OF_FUNCTION} | {_INTEGER} )
    | (?P<base> {SEALED} | {_GROUP} ) (?: \^ (?P<exponent>[0-9]+) )?
    """,
    re.VERBOSE,
)


class Part(NamedTuple):
    """A piece of a formula. Its kind is "plain", "variable", or one of `_KINDS`."""

    kind: str
    # A formula: the plain text, a numerator, a radicand, an exponent, an angle, or what is in the
    # brackets. Of a variable, its sealed name.
    inner: str
    denominator: str = ""


def _outline(formula: str) -> str:
    """The formula with all that is in brackets hidden. Each character keeps its position."""
    characters, opened = list(formula), []
    # A bracket that is never closed, as in an interval or a piece of a vector, hides nothing.
    for k, c in enumerate(formula):
        if c == "(":
            opened.append(k)
        elif c == ")" and opened:
            start = opened.pop() + 1
            characters[start:k] = _HIDDEN * (k - start)
    return "".join(characters)


def is_irrational(formula: str) -> bool:
    """Whether it has a sign that only such numbers and their polynomials have."""
    return bool(_IRRATIONAL.search(formula))


def _content(found: re.Match[str], name: str, formula: str) -> str:
    """What a match in the outline stands for, without brackets that are around all of it."""
    inner = formula[found.start(name) : found.end(name)]
    return inner[1:-1] if re.fullmatch(_GROUP, found[name]) else inner


def parts(formula: str) -> Iterator[Part]:
    """The pieces of a formula from left to right. A true minus sign becomes the ordinary one."""
    formula = formula.replace("−", "-")
    return _function_parts(formula) if has_variable(formula) else _number_parts(formula)


def _function_parts(formula: str) -> Iterator[Part]:
    """The quotients, brackets and powers that hold the parameter, and the numbers between them."""
    end = 0
    for found in _FUNCTION_STRUCTURE.finditer(_outline(formula)):
        if not has_variable(formula[found.start() : found.end()]):
            continue
        yield from _number_parts(formula[end : found.start()])
        if found["above"]:
            above, below = (_content(found, side, formula) for side in ("above", "below"))
            yield Part("quotient", above, below)
        else:
            kind = "variable" if has_variable(found["base"]) else "brackets"
            yield Part(kind, _content(found, "base", formula))
        if found["exponent"]:
            yield Part("exponent", found["exponent"])
        end = found.end()
    yield from _number_parts(formula[end:])


def _number_parts(formula: str) -> Iterator[Part]:
    """The pieces of a formula with no parameter. One without irrational numbers is all plain."""
    end = 0
    for found in _STRUCTURE.finditer(_outline(formula)) if is_irrational(formula) else ():
        kind = next(kind for kind in _KINDS if found[kind])
        inner = _content(found, kind, formula)
        if kind in ("quotient", "brackets") and not is_irrational(inner):
            continue
        if found.start() > end:
            yield Part("plain", formula[end : found.start()])
        yield Part(kind, inner, found["denominator"] or "")
        end = found.end()
    if end < len(formula):
        yield Part("plain", formula[end:])


def _breakable(formula: str) -> str:
    """The outline, but showing what is in plain brackets, such as those of a vector."""
    outline = _outline(formula)
    characters = list(outline)
    for found in _STRUCTURE.finditer(outline):
        start, end = found.span()
        if found["brackets"] and not outline.startswith("^", end):
            characters[start + 1 : end - 1] = _breakable(formula[start + 1 : end - 1])
    return "".join(characters)


def pieces_at(formula: str, breaks: re.Pattern[str]) -> list[str]:
    """The formula, cut at those of the breaks that are not under a root or over a fraction bar."""
    if not (is_irrational(formula) or has_variable(formula)):
        return breaks.split(formula)
    cuts = [found.span() for found in breaks.finditer(_breakable(formula))]
    starts = [0, *(end for _, end in cuts)]
    ends = [*(start for start, _ in cuts), len(formula)]
    return [formula[start:end] for start, end in zip(starts, ends, strict=True)]


def width(entry: str) -> int:
    """About how many digits wide an entry is set. The parts of a fraction are stacked."""
    entry = unsealed(entry)
    if not is_irrational(entry):
        return max(map(len, entry.split("/")))
    numerator, _, denominator = _outline(entry).partition("/")
    return max(len(numerator), len(denominator))
