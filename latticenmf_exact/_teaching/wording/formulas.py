"""Numbers, vectors and sums as a worked solution writes them, cut short where they are long."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterable, Sequence
from dataclasses import replace
from typing import TypeVar

from ..._exact.matrix import Matrix
from ..._exact.numbers import Scalar, is_rational, scientific, text
from ..._formats.grid import Labelled
from ..._present.document import ELLIPSIS, Display, Items, shortened

Item = TypeVar("Item")
# A coefficient, and the name of what it multiplies.
Term = tuple[Scalar, str]

# How much is written before dots stand for the rest. These are chosen to keep a step readable.
_MOST_ITEMS = 16
MOST_TERMS = 10
_MOST_ROW_NAMES = 4
# The significant digits of a decimal that stands beside an irrational number.
_DECIMAL_DIGITS = 4
# In a sentence, only the decimal is given of one with more characters than this: about two lines.
_LONGEST_IN_SENTENCE = 150
# Beside a picture, an irrational entry with more characters than this gets so many digits instead.
_LONGEST_AT_A_GLANCE, _DIGITS_AT_A_GLANCE = 7, 3

# An irrational factor that needs no brackets: θ, one root or one cosine.
_ONE_SYMBOL = re.compile(r"θ|√\d+|cos\([^()]*\)")


def number(x: Scalar) -> str:
    """x exactly, where it stands alone. It may be a sum."""
    return shortened(text(x))


def operand(x: Scalar) -> str:
    """A nonnegative x as a factor or a divisor: in brackets, unless it reads as one piece."""
    written = number(x)
    if is_rational(x) or _ONE_SYMBOL.fullmatch(written):
        return written
    return f"({written})"


def decimal(x: Scalar, digits: int = _DECIMAL_DIGITS) -> str:
    """x to a few digits. An exponent is spelled out, since e could be a name in a formula."""
    mantissa, _, exponent = scientific(x, digits).partition("e")
    return f"{mantissa} · 10^{{{exponent}}}" if exponent else mantissa


def are_too_long(numbers: Iterable[Scalar]) -> bool:
    """Whether one of the numbers is irrational, and too long to be read in a sentence."""
    return any(not is_rational(x) and len(number(x)) > _LONGEST_IN_SENTENCE for x in numbers)


def equation(sides: Sequence[str], numbers: Sequence[Scalar], exact: str, rounded: str) -> str:
    """The chain "sides = exact ≈ rounded", where the last two are one formula in these numbers.

    Rational numbers are not rounded, and those that are too long are given only so.
    """
    if all(map(is_rational, numbers)):
        return " = ".join([*sides, exact])
    equal = sides if are_too_long(numbers) else [*sides, exact]
    return f"{' = '.join(equal)} ≈ {rounded}".lstrip()


def equals_number(sides: Sequence[str], x: Scalar) -> str:
    """The `equation` that ends with x."""
    return equation(sides, [x], number(x), decimal(x))


def subscripted(letter: str, k: int) -> str:
    """Such as "P_{1}" for k = 0: the code counts from 0, and the text from 1."""
    return f"{letter}_{{{k + 1}}}"


def first_terms(terms: list[str], dots: str = ELLIPSIS) -> list[str]:
    """All the terms; or, if they are many, the first few and then the dots."""
    if len(terms) <= MOST_TERMS:
        return terms
    return [*terms[:MOST_TERMS], dots]


def vector(entries: Sequence[Scalar], write: Callable[[Scalar], str] = number) -> str:
    written = list(map(write, entries[:MOST_TERMS]))
    if len(entries) > MOST_TERMS:
        written.append(ELLIPSIS)
    return f"({', '.join(written)})"


def equals_vector(sides: Sequence[str], entries: Sequence[Scalar]) -> str:
    """The `equation` that ends with this vector."""
    return equation(sides, entries[:MOST_TERMS], vector(entries), vector(entries, decimal))


def combination(terms: Iterable[Term], write: Callable[[Scalar], str] = operand) -> str:
    """The sum of the pairs (coefficient, name), such as "x - 1/2 y", without its zero terms."""
    written = []
    for coefficient, name in terms:
        if coefficient == 0:
            continue
        sign, size = ("-", -coefficient) if coefficient < 0 else ("+", coefficient)
        written.append(f"{sign} {name}" if size == 1 else f"{sign} {write(size)} {name}")
    if not written:
        return "0"
    return " ".join(first_terms(written, f"+ {ELLIPSIS}")).removeprefix("+ ")


def equals_combination(sides: Sequence[str], terms: Sequence[Term]) -> str:
    """The `equation` that ends with this combination."""
    coefficients = [x for x, _ in terms]
    return equation(sides, coefficients, combination(terms), combination(terms, decimal))


def terms_in(letter: str, coefficients: Iterable[Scalar]) -> list[Term]:
    """The terms of "2 y_{1} + y_{3}", for the letter y and the coefficients 2, 0, 1."""
    return [(x, subscripted(letter, k)) for k, x in enumerate(coefficients)]


def bullets(items: Sequence[Item], sentence: Callable[[Item], str]) -> Items:
    """A sentence for each item. Of many items only the first are worded, and the rest counted."""
    sentences = list(map(sentence, items[:_MOST_ITEMS]))
    if len(items) > _MOST_ITEMS:
        sentences.append(f"{ELLIPSIS} and {len(items) - _MOST_ITEMS} more")
    return Items(sentences)


def show(name: str, table: Labelled | Matrix, role: str = "") -> Display:
    """A named matrix, which every format abridges if it is large. `role` is the `Display`'s."""
    if not isinstance(table, Labelled):
        table = Labelled(table)
    return Display(name, table, always_abridged=True, role=role)


def at_a_glance(display: Display) -> Display:
    """The display with decimals for its long irrational entries, to fit beside a picture."""
    matrix = display.table.matrix

    def entry(i: int, j: int) -> str:
        x = matrix[i, j]
        if is_rational(x) or len(number(x)) <= _LONGEST_AT_A_GLANCE:
            return number(x)
        return f"≈{decimal(x, _DIGITS_AT_A_GLANCE)}"

    return display if matrix.is_rational else replace(display, entry=entry)


def stacked(letter: str, first: int, last: int) -> str:
    """The name of a matrix by its rows, such as "(y_{1}; y_{2})". Both ends count from 1."""
    names = [f"{letter}_{{{k}}}" for k in range(first, last + 1)]
    if len(names) == 1:
        return names[0]
    if len(names) > _MOST_ROW_NAMES:
        names = [names[0], ELLIPSIS, names[-1]]
    return f"({'; '.join(names)})"
