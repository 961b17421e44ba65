"""The grammar of a *formula*: an entry with a letter in it, such as 2a-1 or (1-a)/2.

It is the grammar of roots (root_grammar.py), in which a name is one more atom, with the tree
("name", its standard form). Much that no family may hold, such as sqrt(a) and 2^a, is parsed too,
so that it counts as an entry and its refusal can say what is wrong.
"""

from __future__ import annotations

import re
from functools import lru_cache

from ..._errors import InputError
from ..options import Limits, check_limit
from .letters import LETTER, NAME, standard_name
from .numerals import MINUS, MINUS_SIGNS, SUPERSCRIPTS
from .radicals import LONGEST_ENTRY
from .root_grammar import MODULE, NoExpressionError, Parser, Tree

_FRACTION = r"\\[dt]?frac"
_FUNCTION = rf"{MODULE}(?i:exp|log|ln|abs)"
# 1\frac{1}{2} is a mixed number, and no product.
_MIXED_NUMBER = re.compile(rf"(?<=\d)\s*{_FRACTION}(?:\d|\{{\d+\}})(?:\d|\{{\d+\}})")
_FACTOR = rf"(?={NAME}|{_FRACTION}|{_FUNCTION})"
# A space is no product in "a 2" or "1 a". Those are two entries that have lost their separator.
_TWO_ENTRIES = re.compile(rf"\s+[\d.]|(?<=1)(?<![\d.^/]1) +{NAME}")
# With a wide gap on both sides, a dash is a cell: a missing value, or a printed fraction's bar.
_LONE_DASH = re.compile(rf"  +{MINUS}  ")
# What a formula has and a label such as 2a, A-1 or m/s has not.
_ARITHMETIC = re.compile(rf"[+*^²³·⋅]|{_FRACTION}|[\d)] ?[{MINUS_SIGNS}/]|[\da-z]\(.*{MINUS}")
_LIMITS = Limits()


class FormulaParser(Parser):
    """Parses the longest expression that begins at `start`, with any names in it."""

    def _operator(self, pattern: str) -> str:
        """Also take one that has a space on one side only, unless it is the minus of "1 -a"."""
        if not self._spaces_inside and _LONE_DASH.match(self._text, self.position):
            return ""
        lopsided = f"(?:{pattern}) +| +(?!{MINUS})(?:{pattern})(?! )"
        found = self._take(lopsided, skip_spaces=False)
        return found.strip() if found else super()._operator(pattern)

    def _latex_argument(self) -> Tree:
        letter = self._take(rf" ?{LETTER}")
        return ("name", standard_name(letter.strip())) if letter else super()._latex_argument()

    def _name(self) -> Tree | None:
        written = self._take(NAME)
        return None if written is None else ("name", standard_name(written))

    def _tex_fraction(self) -> Tree | None:
        r"""Plain TeX's {p \over q}."""
        if not self._take(r"\{"):
            return None
        self._depth += 1
        check_limit(self._limits, "nesting", self._depth, "the depth of brackets")
        numerator = self.expression()
        self._need(r"\\over(?![A-Za-z])")
        denominator = self.expression()
        self._need(r"\}")
        self._depth -= 1
        return "*", numerator, ("^", denominator, "-1")

    def _atom(self) -> Tree:
        """A name, a function that no family may hold, a fraction, or an atom of the plain kind."""
        if self._take(_FUNCTION):
            return "function", self._name() or self._bracketed()
        if self._take(f"√(?={NAME})"):
            return "root", self._name(), 2
        return self._name() or self._tex_fraction() or super()._atom()

    def _power(self) -> Tree:
        """An atom with any exponent, which may also be raised, negative or a name."""
        base = self._atom()
        if raised := self._take("⁻?[⁰¹²³⁴⁵⁶⁷⁸⁹]+", skip_spaces=False):
            return "^", base, raised.translate(SUPERSCRIPTS)
        if not self._take(r"\.?\^|\*\*"):
            return base
        numeral = self._take(rf"{MINUS}?[0-9]*\.?[0-9]+")
        return "^", base, numeral or self._name() or self._bracketed("({")

    def _next_operation(self, previous: str) -> str | None:
        """As in the plain grammar, where a name or a LaTeX fraction may also follow a factor."""
        if _TWO_ENTRIES.match(self._text, self.position):
            return None
        if operation := super()._next_operation(previous):
            return operation
        is_spaced = self._text[self.position : self.position + 1].isspace()
        if is_spaced and not self._spaces_inside:
            return None
        if previous == "/" and not is_spaced:
            return None  # 1/2a can be read in two ways, so it is not read at all.
        if _MIXED_NUMBER.match(self._text, self.position):
            return None
        return None if self._take(_FACTOR) is None else "*"


def names_in(tree: Tree) -> tuple[str, ...]:
    """The distinct names in a tree, from the left."""
    if not isinstance(tree, tuple):
        return ()
    if tree[0] == "name":
        return (tree[1],)
    return tuple(dict.fromkeys(name for part in tree[1:] for name in names_in(part)))


@lru_cache(maxsize=4096)
def formula_tree(text: str, limits: Limits) -> Tree | None:
    """The parsed text, or None unless it is one formula and nothing else."""
    parser = FormulaParser(text, 0, spaces_inside=True, limits=limits)
    try:
        tree = parser.expression()
    except NoExpressionError:
        return None
    return tree if parser.position == len(text) and names_in(tree) else None


def names_in_text(text: str) -> tuple[str, ...]:
    """The names in a text that is one formula within the default limits. Other text has none."""
    if len(text) > LONGEST_ENTRY:
        return ()
    try:
        return names_in(formula_tree(text.strip(), _LIMITS))
    except InputError:
        return ()


def is_arithmetic(text: str) -> bool:
    """Whether the text is a formula that hardly passes for a label, as 1+a and 1-a are."""
    return bool(_ARITHMETIC.search(text[:LONGEST_ENTRY]) and names_in_text(text))
