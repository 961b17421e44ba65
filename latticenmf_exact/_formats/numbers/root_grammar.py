"""The grammar of an entry with roots, in plain text, LaTeX and the usual languages.

It is parsed by recursive descent, with one method for each rule:

    expression = [sign] term {sign term}
    term       = power {[times or divided by] power}
    power      = atom [^ (numeral or bracketed expression)]
    atom       = numeral, π, GoldenRatio, a root, cos, sin or tan, a LaTeX fraction, (expression)
"""

from __future__ import annotations

import re
from functools import cache
from typing import Any

from ..options import Limits, check_limit
from .numerals import MINUS_SIGNS

_SIGN = f"[{MINUS_SIGNS}+]"
# White space, with LaTeX's.
_GAP = r"(?:\s|\\[,;! ]|\\displaystyle)*"
# What may stand before the name of a function: a module of Python, or LaTeX's backslash.
MODULE = r"(?:(?:np|numpy|math|sp|sym|sympy)\.|\\)?"
# In Matlab's 2.*x, 2./x and 2.^x, the point belongs to the operator.
_NUMERAL = rf"(?:[0-9]+(?:\.(?![*/^])[0-9]*)?|\.[0-9]+)(?:[eE]{_SIGN}?[0-9]+)?"
_TIMES_OR_DIVIDED = r"\.?[*/]|[·×⋅]|\\cdot|\\times"
# Only the thin space parts groups: {,} may be a decimal comma.
_GROUPED = r"[1-9][0-9]{0,2}(?:\\,[0-9]{3})+(?:\.[0-9]+)?(?![0-9])"
# What may follow a factor with no sign between them.
_ADJACENT = r"(?i:[√∛(π]|\\left\(|\\\[pi|goldenratio|\\?(?:sqrt|cbrt|cos|sin|tan|pi))"
# Digits after digits may be one number in groups, unless they begin a root in Mathematica's way.
_SPACE_AS_PRODUCT = rf"\s+(?={_ADJACENT}|[1-9]\d*\^\()|(?<![\d.])\s+(?=\d)"
_BRACKETS = {"(": ")", "{": "}", "[": "]"}

# A numeral's text, or a tuple: ("+", *terms), ("*", *factors), ("^", base, exponent),
# ("root", radicand, index), ("pi",), or "cos", "sin" or "tan" with an angle.
# A negation is a product with "-1", and a quotient is a product with a power "-1".
Tree = Any
_GOLDEN_RATIO = ("*", ("+", "1", ("root", "5", 2)), ("^", "2", "-1"))


@cache
def _compiled(pattern: str, skip_spaces: bool) -> re.Pattern[str]:
    gap = _GAP if skip_spaces else ""
    return re.compile(f"{gap}({pattern})")


class NoExpressionError(Exception):
    """The text here is something else."""


class Parser:
    """Parses the longest expression that begins at `start`, and leaves `position` at its end.

    As in Matlab, a space outside brackets ends an entry, unless an operator has one on both sides.
    With `spaces_inside` it does not, and a space between factors is a product.
    """

    def __init__(self, text: str, start: int, spaces_inside: bool, limits: Limits) -> None:
        self.position = start
        self._text = text
        self._spaces_inside = spaces_inside
        self._limits = limits
        # How many brackets are open.
        self._depth = 0

    def _take(self, pattern: str, skip_spaces: bool | None = None) -> str | None:
        """Move past the pattern and return its text, or return None if it does not come next.

        By default, spaces before it are skipped wherever they cannot end the entry.
        """
        if skip_spaces is None:
            skip_spaces = self._spaces_inside or self._depth > 0
        found = _compiled(pattern, skip_spaces).match(self._text, self.position)
        if found is None:
            return None
        self.position = found.end()
        return found[1]

    def _need(self, pattern: str) -> str:
        """As `_take`, but without the pattern there is no expression here."""
        found = self._take(pattern)
        if found is None:
            raise NoExpressionError
        return found

    def _operator(self, pattern: str) -> str:
        """Take an operator that follows at once, or has spaces on both sides. Else return ""."""
        found = self._take(f"{pattern}| +(?:{pattern}) +", skip_spaces=self._spaces_inside)
        return "" if found is None else found.strip()

    def _bracketed(self, openers: str = "({[") -> Tree:
        """An expression between one of these brackets and its partner."""
        opener = self._need(rf"(?:\\left)?[{re.escape(openers)}]")[-1]
        self._depth += 1
        check_limit(self._limits, "nesting", self._depth, "the depth of brackets")
        inner = self.expression()
        self._need(rf"(?:\\right)?{re.escape(_BRACKETS[opener])}")
        self._depth -= 1
        return inner

    def _latex_argument(self) -> Tree:
        """The argument of a command. Without braces, LaTeX takes one digit."""
        return self._take(r" ?\d") or self._bracketed("({")

    def _latex_fraction(self) -> Tree | None:
        if not self._take(r" ?\\[dt]?frac"):
            return None
        numerator = self._latex_argument()
        denominator = self._latex_argument()
        return "*", numerator, ("^", denominator, "-1")

    def _root(self) -> Tree | None:
        """A root as LaTeX writes it, as a function, or under a radical sign."""
        if self._take(r"\\sqrt"):
            index = self._take(r"\[[0-9]+\]") or "[2]"
            return "root", self._latex_argument(), int(index.strip("[]"))
        name = self._take(rf"{MODULE}(?i:sqrt|cbrt)|[√∛]")
        if name is None:
            return None
        # Only a radical sign takes a number without brackets.
        bare = self._take(r"[0-9]+(?:\.[0-9]+)?") if name in ("√", "∛") else None
        radicand = bare or self._bracketed()
        is_cube_root = name.lower().endswith(("∛", "cbrt"))
        return "root", radicand, (3 if is_cube_root else 2)

    def _atom(self) -> Tree:
        """A numeral, π, a root, a trigonometric value, a fraction, or an expression in brackets."""
        if numeral := self._take(f"{_GROUPED}|{_NUMERAL}|[½⅓⅔¼¾]"):
            return numeral.replace("\\,", "")
        if self._take(rf"{MODULE}[pP]i(?![a-z])|π|\\\[Pi\]"):
            return ("pi",)
        if self._take(rf"{MODULE}GoldenRatio"):
            return _GOLDEN_RATIO
        if root := self._root():
            return root
        if name := self._take(rf"{MODULE}(?i:cos|sin|tan)"):
            function = name[-3:].lower()  # without its module
            # As in cos^2(x). With a negative exponent it would mean the inverse function.
            exponent = self._take(r"\^(?:[0-9]+|\{[0-9]+\})")
            value = function, self._latex_fraction() or self._bracketed()
            return ("^", value, exponent.strip("^{}")) if exponent else value
        return self._latex_fraction() or self._bracketed("(")

    def _power(self) -> Tree:
        base = self._atom()
        if not self._take(r"\.?\^|\*\*"):
            return base
        exponent = self._take(_NUMERAL) or self._bracketed("({")
        return "^", base, exponent

    def _next_operation(self, previous: str) -> str | None:
        """Take what joins the next factor to a term: "*", "/", or None if the term ends here."""
        if operator := self._operator(_TIMES_OR_DIVIDED):
            return "/" if operator.endswith("/") else "*"
        if self._spaces_inside and self._take(_SPACE_AS_PRODUCT, skip_spaces=False):
            return "*"
        if previous == "/":
            return None  # 1/2√2 can be read in two ways, so it is not read at all.
        adjacent = self._take(f"(?={_ADJACENT})", skip_spaces=self._spaces_inside)
        return None if adjacent is None else "*"

    def _term(self) -> Tree:
        """A product of powers, in which a divisor has the exponent −1."""
        factors = [self._power()]
        previous = "*"
        while True:
            position, depth = self.position, self._depth
            operation = self._next_operation(previous)
            if operation is None:
                break
            try:
                factor = self._power()
            except NoExpressionError:
                # The next factor may be the matrix itself. So the term ends before the operator.
                self.position, self._depth = position, depth
                break
            factors.append(("^", factor, "-1") if operation == "/" else factor)
            previous = operation
        return factors[0] if len(factors) == 1 else ("*", *factors)

    def expression(self) -> Tree:
        """A sum of terms with their signs. Raises `NoExpressionError` if there is none here."""
        terms = []
        sign = self._take(_SIGN) or "+"
        while sign:
            terms.append(self._term() if sign == "+" else ("*", "-1", self._term()))
            sign = self._operator(_SIGN)
        return "+", *terms
