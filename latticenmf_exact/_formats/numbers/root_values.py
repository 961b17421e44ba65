"""The value of an entry with roots, from the grammar's tree or from a sympy number.

The value is an `Expression`: an exact sum of products of powers (proofs/roots.md, "Expressions").
A tree is a numeral's text, or a tuple of an operation and its operands (root_grammar.py).

A sympy number is only walked: asked anything, sympy may answer by a numerical guess. An
InputError's text goes on from the entry, which the caller puts first.
"""

from __future__ import annotations

from fractions import Fraction
from functools import lru_cache
from typing import Any

from ..._errors import InputError
from ..._exact.algebraic.expression import Expression, as_expression, product, total
from ..._exact.algebraic.functions import polynomial_root, power, real_root, trigonometric
from ..._exact.algebraic.signs import rational_value
from ..options import Limits, check_limit
from .numerals import read_numeral
from .root_grammar import Tree
from .transcendental import UNKNOWN_FORM

# Bounds on typed entries, which keep a short text from standing for a huge number. They were
# chosen by hand, like the next two, and docs/reading.md states all four.
MOST_DIGITS = 2000
HIGHEST_POWER = 64
# Bounds on sympy numbers, which keep within Python's depth of recursion, and to seconds.
_DEEPEST = 120
_MOST_PARTS = 100_000

_TRIGONOMETRIC = ("cos", "sin", "tan", "cot", "sec", "csc")


@lru_cache(maxsize=4096)
def from_tree(tree: Tree, limits: Limits, outer_power: int = 1) -> Expression:
    """The value of a tree, which stands under powers that multiply to `outer_power`.

    Those powers will make each number in it about that many times longer. So a value that would be
    too long is refused before it is computed. It is remembered, since entries share their parts.
    """
    if isinstance(tree, str):
        x = Fraction(read_numeral(tree.strip(), limits).value)
        if _digits(x) * outer_power > MOST_DIGITS:
            raise InputError(f"has numbers of more than {MOST_DIGITS:,} digits")
        return as_expression(x)
    operation, *operands = tree
    if operation == "+":
        return total(from_tree(x, limits, outer_power) for x in operands)
    if operation == "*":
        value = product(from_tree(x, limits, outer_power) for x in operands)
        longest = max((_digits(coefficient) for _, coefficient in value.terms), default=0)
        check_limit(limits, "digits", longest * outer_power, "has a product that")
        return value
    if operation == "root":
        radicand, index = operands
        return real_root(from_tree(radicand, limits, outer_power), index, limits.degree)
    if operation == "^":
        base, written_exponent = operands
        exponent = rational_of_tree(written_exponent, limits, "has a power that is not rational")
        outer_power *= max(abs(exponent.numerator), 1)
        if outer_power > HIGHEST_POWER:
            raise InputError(f"has a power above {HIGHEST_POWER}")
        return power(from_tree(base, limits, outer_power), exponent, limits.degree)
    if operation in _TRIGONOMETRIC:
        return trigonometric(operation, _multiple_of_pi(operands[0], limits), limits.degree)
    raise InputError(UNKNOWN_FORM)


def _digits(x: Fraction) -> int:
    """About the digits of the numerator or denominator, if longer. A bit is 3/10 of a digit."""
    return max(abs(x.numerator), x.denominator).bit_length() * 3 // 10


def rational_of_tree(tree: Tree, limits: Limits, otherwise: str) -> Fraction:
    """The value of a tree that must be rational. `otherwise` is the text of the error."""
    value = rational_value(from_tree(tree, limits), limits.degree)
    if value is None:
        raise InputError(otherwise)
    return value


def _has_pi(tree: Tree) -> bool:
    return isinstance(tree, tuple) and (tree[0] == "pi" or any(map(_has_pi, tree[1:])))


def _multiple_of_pi(angle: Tree, limits: Limits) -> Fraction:
    """The rational q for which the angle is q·π.

    The angle must be 0, π, a sum of such angles, or a product of one with rational factors.
    """
    if not _has_pi(angle):
        if rational_of_tree(angle, limits, UNKNOWN_FORM) != 0:
            raise InputError(UNKNOWN_FORM)
        return Fraction(0)
    operation, *operands = angle
    if operation == "pi":
        return Fraction(1)
    if operation == "+":
        return sum((_multiple_of_pi(x, limits) for x in operands), Fraction(0))
    angles = [x for x in operands if _has_pi(x)]
    if operation != "*" or len(angles) > 1:
        raise InputError(UNKNOWN_FORM)
    scale = ("*", *(x for x in operands if not _has_pi(x)))
    return rational_of_tree(scale, limits, UNKNOWN_FORM) * _multiple_of_pi(angles[0], limits)


def check_size(x: Any, most_parts: int = _MOST_PARTS) -> None:
    """Refuse a sympy expression that is too large to walk, or even to print."""
    # Level by level, since recursion would fail on the very expressions that are too deep.
    level, parts = [x], 0
    for _ in range(_DEEPEST):
        level = [argument for part in level for argument in part.args]
        parts += len(level)
        if parts > most_parts:
            raise InputError(f"the entry has more than {most_parts:,} parts")
        if not level:
            return
    raise InputError(f"the entry is nested more than {_DEEPEST} deep")


def from_sympy(x: Any, limits: Limits, outer_power: int = 1) -> Expression:
    """The value of a sympy number, which stands under powers that multiply to `outer_power`."""
    import sympy

    def value(part: Any) -> Expression:
        return from_sympy(part, limits, outer_power)

    if outer_power > 1:
        digits = _digits(Fraction(int(x.p), int(x.q))) if x.is_Rational else 0
        check_limit(limits, "digits", max(digits, 1) * outer_power, "has a power that")
    if x.is_Rational:
        return as_expression(Fraction(int(x.p), int(x.q)))
    if x.is_Add:
        return total(map(value, x.args))
    if x.is_Mul:
        return product(map(value, x.args))
    if x.is_Pow:
        exponent = from_sympy(x.exp, limits).as_rational()
        if exponent is None:
            raise InputError(UNKNOWN_FORM)
        base = from_sympy(x.base, limits, outer_power * max(abs(exponent.numerator), 1))
        return power(base, exponent, limits.degree)
    if x.func in [getattr(sympy, name) for name in _TRIGONOMETRIC]:
        return trigonometric(
            x.func.__name__, _sympy_multiple_of_pi(x.args[0], limits), limits.degree
        )
    if isinstance(x, sympy.CRootOf):
        coefficients = [int(c) for c in reversed(x.poly.all_coeffs())]
        return polynomial_root(coefficients, int(x.index), limits.degree)
    if isinstance(x, sympy.AlgebraicNumber):
        # It is a polynomial in its root, which Horner's rule evaluates.
        root, polynomial = value(x.root), as_expression(0)
        for coefficient in x.coeffs():
            polynomial = polynomial * root + value(coefficient)
        return polynomial
    if x is sympy.GoldenRatio:
        return (real_root(as_expression(5), 2, limits.degree) + 1) * Fraction(1, 2)
    raise InputError(_fault(x))


def _fault(x: Any) -> str:
    """Why this part of a sympy number is not read."""
    import sympy

    if x.is_Float:
        return "has a float inside it; write that as a fraction, such as Rational(1, 2)"
    if x is sympy.I:
        return "is not written in real numbers: it holds the complex unit"
    return UNKNOWN_FORM


def _sympy_multiple_of_pi(angle: Any, limits: Limits) -> Fraction:
    """The rational q for which a sympy angle is q·π, by the rules of `_multiple_of_pi`."""
    import sympy

    if angle is sympy.pi:
        return Fraction(1)
    if angle.is_Add:
        return sum((_sympy_multiple_of_pi(x, limits) for x in angle.args), Fraction(0))
    factors = sympy.Mul.make_args(angle)
    angles = [x for x in factors if x.has(sympy.pi)]
    scale = product(from_sympy(x, limits) for x in factors if x not in angles).as_rational()
    if scale == 0 and not angles:
        return Fraction(0)
    if scale is None or len(angles) != 1 or not angle.is_Mul:
        raise InputError(UNKNOWN_FORM)
    return scale * _sympy_multiple_of_pi(angles[0], limits)
