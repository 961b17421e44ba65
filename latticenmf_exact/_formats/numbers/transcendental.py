"""Recognises some numbers that are known not to be algebraic, so that a refusal can say so.

By the theorem of Hermite and Lindemann, these are not: π; e^x, cos x, sin x and tan x for an
algebraic x ≠ 0; and log x for a positive algebraic x ≠ 1. Nor is the sum of one such number with
algebraic ones, its product with nonzero ones, or a power of it with a rational exponent other than
0. Of anything else, such as π + e, nothing is said.

Text and sympy numbers are both taken as trees (root_grammar.py), with exp and log as two more
operations. In the tree of a sympy number, an algebraic part stays as it is.
"""

from __future__ import annotations

import re
from fractions import Fraction
from typing import Any

from ..._errors import InputError
from ..grid import shown
from ..options import Limits
from .root_grammar import MODULE, NoExpressionError, Parser, Tree

# Text without any of these holds no such number. The e of a numeral such as 1e9 does not count.
_MARK = re.compile(r"(?i:pi|π|exp|log|ln|cos|sin|tan|(?<![a-z\d])(?<!\d\.)e(?![a-z]))")
_E = rf"{MODULE}[eE](?![a-zA-Z])|\\mathrm\{{e\}}|ℯ"
_FUNCTIONS = ("exp", "log", "cos", "sin", "tan")
# Longer text is not looked at. Chosen to be more than such an entry is typed with.
_LONGEST = 200
_LIMITS = Limits()

_WHAT_IS_READ = "an entry is made of rationals, roots, and cos, sin or tan of a fraction of pi"
UNKNOWN_FORM = f"is not in a form that is read; {_WHAT_IS_READ}"


class _ParserWithE(Parser):
    """The grammar of roots, with e, exp and the natural logarithm as further atoms."""

    def _atom(self) -> Tree:
        """One of those three, or an atom of the plain grammar."""
        if self._take(rf"{MODULE}(?i:exp)"):
            return "exp", self._bracketed()
        if self._take(r"\\(?:log|ln)"):
            return "log", self._latex_argument()
        if self._take(rf"{MODULE}(?i:log|ln)"):
            return "log", self._bracketed()
        if self._take(_E):
            return "exp", "1"
        return super()._atom()


def _tree_of_sympy(x: Any) -> Tree:
    """The tree of a sympy number, down to the parts that are algebraic or unknown."""
    import sympy

    if x is sympy.pi:
        return ("pi",)
    if x is sympy.E:
        return "exp", "1"
    operations = {"Add": "+", "Mul": "*", "Pow": "^"} | {name: name for name in _FUNCTIONS}
    operation = operations.get(type(x).__name__)
    if operation is None or _algebraic_value(x) is not None:
        return x
    return operation, *map(_tree_of_sympy, x.args)


def _is_all_text(tree: Tree) -> bool:
    """Whether the tree has no part of a sympy number, as all trees from the grammar."""
    if isinstance(tree, tuple):
        return all(map(_is_all_text, tree))
    return isinstance(tree, str | int)


def _algebraic_value(tree: Tree) -> Any:
    """The tree's `Expression`, or None if it is not read as an algebraic number."""
    from .root_values import from_sympy, from_tree

    if isinstance(tree, tuple) and not _is_all_text(tree):
        return None  # `_tree_of_sympy` takes apart only what is not read.
    read = from_tree if isinstance(tree, str | tuple) else from_sympy
    try:
        return read(tree, _LIMITS)
    except InputError:
        return None


def _is_transcendental(tree: Tree) -> bool:
    """Whether the rules above apply. An InputError leaves a sign undecided."""
    from ..._exact.algebraic.signs import sign

    if not isinstance(tree, tuple):
        return False
    operation, *operands = tree
    if operation == "pi":
        return True
    if operation == "root":
        return operands[1] != 0 and _is_transcendental(operands[0])
    values = list(map(_algebraic_value, operands))
    if operation == "^":
        base, _ = operands
        exponent: Fraction | None = values[1] and values[1].as_rational()
        return bool(exponent) and _is_transcendental(base)
    if operation in _FUNCTIONS:
        x = values[0]
        if x is None or len(values) > 1:
            return False
        if operation == "log":
            return sign(x, _LIMITS.degree) > 0 and sign(x - 1, _LIMITS.degree) != 0
        return sign(x, _LIMITS.degree) != 0
    others = [operand for operand, x in zip(operands, values, strict=True) if x is None]
    if operation == "*" and any(sign(x, _LIMITS.degree) == 0 for x in values if x is not None):
        return False
    return len(others) == 1 and _is_transcendental(others[0])


def _tree_of_text(text: str) -> Tree | None:
    """The tree of a formula that may hold such a number, or None for any other text."""
    if len(text) > _LONGEST or not _MARK.search(text):
        return None
    parser = _ParserWithE(text, 0, spaces_inside=True, limits=_LIMITS)
    try:
        tree = parser.expression()
    except (NoExpressionError, InputError):
        return None
    return tree if parser.position == len(text) else None


def is_formula(text: str) -> bool:
    """Whether the text is one formula with π, e or their like, whatever its value."""
    return _tree_of_text(text) is not None


def is_transcendental(cell: Any) -> bool:
    """Whether this text, or this sympy number, is known not to be algebraic."""
    tree = _tree_of_text(cell) if isinstance(cell, str) else _tree_of_sympy(cell)
    try:
        return tree is not None and _is_transcendental(tree)
    except InputError:
        return False


def not_algebraic(cell: Any) -> str:
    """The message for a cell that is known not to be algebraic."""
    return f"{shown(cell)} is not algebraic; {_WHAT_IS_READ}"


def fault_of_formula(text: str) -> str | None:
    """Why a formula with π, e or their like is no entry; or None, if the text is no formula."""
    if is_transcendental(text):
        return not_algebraic(text)
    return f"{shown(text)} {UNKNOWN_FORM}" if is_formula(text) else None
