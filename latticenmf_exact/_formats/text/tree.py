"""One grammar for the bracketed literals of all languages: words, marks, and groups of them."""

from __future__ import annotations

import re
from dataclasses import dataclass, field

from ..._errors import InputError
from ..grid import shown
from ..numbers.numerals import MINUS_SIGNS
from ..numbers.transcendental import is_transcendental
from ..options import Limits, check_limit
from .number_types import keeps

# What can stand before a bracket: np.array, Rational{Int64}, new Matrix<Rational>, "matrix ".
HEAD = r"(?:matrix\ (?=\{)|(?:new\ )?[A-Za-z_][\w.]*(?:\{[\w{},\ ]{1,60}\}(?=[\[(])|<\w+>)?)"
_TOKEN = re.compile(
    rf"""(?P<skip> \s+ | (?:\#|%|//\s*MatrixForm).* | \(\*.{{0,500}}?\*\) | (?<=,\ )\\$ )
      | (?P<continued> \.\.\.\s*(?:%.*)?$ )
      | (?P<ratio> (?:\w{{1,20}}\.)?(?:Fraction|Rational|fmpq|mpq|QQ)
            \(\s*(?P<p>-?\d+)\s*,\s*(?P<q>\d+)\s*\))
      | (?P<wrapped> (?:\w{{1,20}}\.)?
            (?:Fraction|Rational|Decimal|S|float\d\d|(?P<integer>Integer|fmpz|mpz|u?int\d+))
            \(\s*['"]?(?P<inside>[-+\w./]+)['"]?\s*\)(?P<over>/\d+)?)
      | -\((?P<negated> \d+/\d+)\)
      | (?<![\])}}])(?P<quoted> "(?:[^"\\]|\\.){{0,200000}}" | "[^"]{{0,200000}}"
            | '[^']{{0,200000}}' | `[^`]{{1,200}}`)
      | \[(?P<flat> [-+\d.eE/,\ ]*\d\.?)\ *\]
      | (?P<head> {HEAD})?(?P<open> [\[({{])
      | (?P<mark> <- | => | -> | (?<=["']):(?!=) | [\])}},;='] )
      | (?P<word> (?:[^\s\[\](){{}},;=\#%'"]|(?<=\d)%)+(?:\ /\ [\d.]+)? | ")""",
    re.VERBOSE,
)
# A line that continues a row after Matlab's three dots.
_GOES_ON = re.compile(rf"\s*[{MINUS_SIGNS}+.\d]")
# A line that goes on with a statement whose brackets are closed, as "/ 10" and ".T" do.
_OPERATES = re.compile(
    r"\s*(?:\.?[*/^]\s*[\d(]\S*\s*(?:[;#]|$)|\.[A-Za-z]\w*(?:\(|\s*$)|\|>|%[*/>]%)"
)
# After a matrix, % is an operator in R and Python. In Matlab it begins a comment.
_PERCENT_OPERATOR = re.compile(r"%(?:[*/>ox]|in)%|%%? *[\d.]+\s*(?:[;#]|$)")
MATLAB_CALLS = ("sparse", "full", "sym", "double", "single", "struct")
# An empty cell, or a fraction with spaces.
_ODD = re.compile(r"^ *,|, *,| / ")
_CLOSER = {"[": "]", "(": ")", "{": "}"}


@dataclass(eq=False)
class Group:
    """What stands between two brackets. `head` is the name before it."""

    opener: str
    line: int
    head: str = ""
    items: list[Item] = field(default_factory=list)
    # Its entries, if it is known to be one row of plain numbers.
    plain: list[str] | None = None
    # Whether spaces alone part those entries, as in a row of Matlab or Julia.
    spaced: bool = False


class Text(str):
    """What stood in quotes, and a space that keeps a comma or a bracket from acting as one."""

    __slots__ = ()


Item = str | Group


def _word(token: re.Match[str]) -> str:
    """The text of a token, with a number taken out of its wrapper or its quotes."""
    if token["word"]:
        # Mathematica marks precision with a backquote.
        return re.sub(r"(?<=[\d.])`+[\d.]*", "", token[0]) if "`" in token[0] else token[0]
    if token["ratio"]:
        return f"{token['p']}/{token['q']}"
    if token["wrapped"]:
        if token["integer"] and not keeps(token["integer"], token["inside"]):
            return token[0]  # The cast would change the number, so it stays code.
        return token["inside"] + (token["over"] or "")
    if token["quoted"]:
        return Text(re.sub(r'\\([/"\\])', r"\1", token[0][1:-1]) + " ")
    return f"-{token['negated']}" if token["negated"] else token[0]


def _flat_row(inside: str, line: int) -> Group:
    """A bracket that holds only digits, signs and separators."""
    if _ODD.search(inside):
        words = [_word(x) for x in _TOKEN.finditer(inside) if not x["skip"]]
        return Group("[", line, items=[*words])
    # The direct path: a row of plain numbers needs no further look.
    cells = inside.replace(",", " ").split()
    return Group(
        "[", line, items=[*cells], plain=cells, spaced=len(cells) > 1 and "," not in inside
    )


def _is_operator(comment: str, before: list[Item]) -> bool:
    """Whether what looks like a comment after a whole literal works on it."""
    if not comment.startswith("%") or not before:
        return False
    last = before[-1]
    is_call = (
        isinstance(last, Group) and last.opener == "(" and last.head not in ("", *MATLAB_CALLS)
    )
    return is_call or bool(_PERCENT_OPERATOR.match(comment))


def _check_depth(depth: int, line: int, limits: Limits) -> None:
    if depth > limits.nesting:
        check_limit(limits, "nesting", depth, f"line {line}: the depth of brackets")


def statement(pending: list[tuple[int, str]], limits: Limits) -> list[Item]:
    """Take one statement from the lines, which stand last to first. What follows it stays there."""
    stack = [Group("", 0)]
    while pending:
        (line, text), joined = pending.pop(), False
        for token in _TOKEN.finditer(text):
            if token["skip"]:
                if len(stack) == 1 and _is_operator(token[0], stack[0].items):
                    stack[0].items.append(token[0])
                continue
            if token["flat"]:
                _check_depth(len(stack), line, limits)
                stack[-1].items.append(_flat_row(token["flat"], line))
            elif token["open"]:
                group = Group(token["open"], line, token["head"] or "")
                stack[-1].items.append(group)
                stack.append(group)
                _check_depth(len(stack) - 1, line, limits)
            elif token[0] in (")", "]", "}"):
                if _CLOSER.get(stack.pop().opener) != token[0]:
                    raise InputError(f"line {line}: the bracket {token[0]} has no partner")
            elif token[0] == ";" and len(stack) == 1:
                if rest := text[token.end() :].strip():
                    pending.append((line, rest))
                return stack[0].items
            elif token["continued"] and pending and _GOES_ON.match(pending[-1][1]):
                joined = True
            else:
                stack[-1].items.append(_word(token))
        if len(stack) > 1 and not joined:
            stack[-1].items.append("\n")
        elif len(stack) == 1 and not (pending and _OPERATES.match(pending[-1][1])):
            return stack[0].items
    raise InputError(f"line {stack[-1].line}: the bracket {stack[-1].opener} is never closed")


def split(items: list[Item], *marks: str) -> list[list[Item]]:
    """The runs of items between these marks."""
    parts: list[list[Item]] = [[]]
    for item in items:
        if item in marks:
            parts.append([])
        else:
            parts[-1].append(item)
    return parts


def parts(group: Group) -> list[list[Item]]:
    """What stands between the commas of a group, over however many lines."""
    return split([item for item in group.items if item != "\n"], ",")


def written(item: Item) -> str:
    """The item as a cell or for a message. Dots stand for what a bracket holds."""
    if isinstance(item, str):
        return item
    opening, closing = f"{item.head}{item.opener}", _CLOSER[item.opener]
    inside = item.plain or item.items
    # A call such as exp(1) is spelled out, so that its refusal can say what it is.
    if len(inside) == 1 and is_transcendental(f"{opening}{inside[0]}{closing}"):
        return f"{opening}{inside[0]}{closing}"
    return f"{opening}…{closing}"


def entries(items: list[Item]) -> list[str]:
    """One row. Two commas with nothing between them leave an empty cell."""
    cells = split([item for item in items if item != "\n"], ",")
    if not cells[-1]:
        cells.pop()
    return [written(item) for cell in cells for item in cell or [""]]


def code_error(call: Group) -> InputError:
    return InputError(f"line {call.line}: {shown(written(call))} is code, and code is not run")


def listed(call: Group) -> list[tuple[str | None, Item]]:
    """A call's arguments in their order, each with its name if it has one."""
    found: list[tuple[str | None, Item]] = []
    given = parts(call)
    for part in given if given[-1] else given[:-1]:
        if len(part) == 3 and part[1] == "=":
            found.append((written(part[0]).strip(), part[2]))
        elif len(part) == 1:
            found.append((None, part[0]))
        else:
            raise code_error(call)
    return found


def arguments(call: Group) -> tuple[list[Item], dict[str, Item]]:
    """A call's positional and named arguments."""
    positional, named = [], {}
    for name, value in listed(call):
        if name is None:
            positional.append(value)
        elif name in named:
            raise InputError(f"line {call.line}: {written(call)} gives {shown(name)} twice")
        else:
            named[name] = value
    return positional, named
