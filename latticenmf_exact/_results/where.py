"""Reads the argument `where`: the interval in which a family's parameter lies.

Whatever its form, it is taken as a list of comparisons, each between the parameter and a number.
The interval is where they all hold.
"""

from __future__ import annotations

import re
from math import inf
from typing import Any, NamedTuple

from .._errors import InputError
from .._exact.numbers import Scalar
from .._exact.parametric.line import End, Interval, Point
from .._formats.grid import shown
from .._formats.numbers.letters import standard_name, symbol_name
from .._formats.numbers.numerals import MINUS
from .._formats.numbers.radicals import LONGEST_ENTRY
from .._formats.numbers.values import read_numbers
from .._formats.options import Limits
from .._formats.text.latex import plain_cell

_FORMS = 'write an interval such as "0 < a <= 1", "a >= 1/2" or "a in (0, 1]"'
# Other spellings, by what stands for them here.
_SPELLINGS = {
    " ": r"\$|\\(?:left|right)(?![a-z])|\\[,;! ]|\\q?quad",
    "<=": r"[≤⩽≦]|\\le(?:q|qslant)?(?![a-z])",
    ">=": r"[≥⩾≧]|\\ge(?:q|qslant)?(?![a-z])",
    "<": r"\\lt(?![a-z])",
    ">": r"\\gt(?![a-z])",
    "=": "==",
    " in ": r"∈|\\in(?![a-z])",
    " and ": r"&&?|∧|\\(?:land|wedge)(?![a-z])",
}
_NOT_AN_INTERVAL = re.compile(r"!=|≠|\\neq?(?![a-z])|\bor\b|\||∪|\\cup")
# In some countries ]0, 1[ is the open interval, and a semicolon parts the ends.
_BRACKETS = re.compile(
    r"(?:(?P<name>\S+) in ?)?(?P<open>[\[(\]])(?P<low>[^,;<>=]+)[,;](?P<high>[^,;<>=]+)"
    r"(?P<close>[\])\[])"
)
_RELATION = re.compile(r"(<=|>=|<|>|=)")
_INFINITY = re.compile(rf"(?:(?P<minus>{MINUS})|\+)? ?(?i:inf|infinity|oo|∞|\\infty)")
_MIRRORED = {"<": ">", "<=": ">=", "=": "=", ">=": "<=", ">": "<"}
# Stands for the parameter in an interval that does not name it.
_UNNAMED = object()


class Where(NamedTuple):
    """What a caller said of the parameter.

    Attributes:
        name: Its name, as `symbol_name` gives it, or None.
        interval: None for all values at which A is defined and nonnegative.
        symbol: The caller's own sympy symbol, if `where` had one.
    """

    name: str | None = None
    interval: Interval | None = None
    symbol: Any = None


class _Comparison(NamedTuple):
    """Two sides as they were given, in text or from sympy, and a key of `_MIRRORED`."""

    left: Any
    relation: str
    right: Any


def _is_parameter(side: Any) -> bool:
    """Whether a side is a name. It may be any word, since a sympy symbol may be called so."""
    if not isinstance(side, str):
        return side is _UNNAMED or getattr(side, "is_Symbol", False) is True
    if _INFINITY.fullmatch(side) or side.lower() in ("pi", "π", "nan"):
        return False
    return side.isidentifier() or standard_name(side) is not None


def _between(
    name: Any, low: Any, high: Any, includes_low: bool, includes_high: bool
) -> list[_Comparison]:
    return [
        _Comparison(name, ">=" if includes_low else ">", low),
        _Comparison(name, "<=" if includes_high else "<", high),
    ]


def _of_condition(text: str) -> list[_Comparison]:
    """The comparisons in an interval between brackets, or in chains such as 0 < a <= 1."""
    if found := _BRACKETS.fullmatch(text):
        low, high = found["low"].strip(), found["high"].strip()
        name = found["name"] or _UNNAMED
        return _between(name, low, high, found["open"] == "[", found["close"] == "]")
    comparisons = []
    for chain in text.split(","):
        if chain.strip().startswith("(") and _RELATION.search(chain.partition(")")[0]):
            chain = chain.strip()[1:].removesuffix(")")  # sympy prints (a > 0) & (a < 1).
        parts = [part.strip() for part in _RELATION.split(chain)]
        directions = {relation[0] for relation in parts[1::2]}
        if len(directions) != 1 or not all(parts):
            raise InputError(f"{shown(text)} is not read; {_FORMS}")
        comparisons += [_Comparison(*parts[k : k + 3]) for k in range(0, len(parts) - 1, 2)]
    return comparisons


def _of_text(text: str) -> list[_Comparison]:
    if _NOT_AN_INTERVAL.search(text):
        raise InputError(f"{shown(text)} is not one interval; {_FORMS}")
    return [x for condition in text.split(" and ") for x in _of_condition(condition.strip())]


def _of_sympy(where: Any) -> list[_Comparison]:
    """The comparisons in a set or a condition of sympy's, which is only walked."""
    import sympy

    if isinstance(where, sympy.Interval):
        is_closed = not where.left_open, not where.right_open
        return _between(_UNNAMED, where.start, where.end, *is_closed)
    if isinstance(where, sympy.FiniteSet) and len(where.args) == 1:
        return [_Comparison(_UNNAMED, "=", where.args[0])]
    if isinstance(where, sympy.And):
        return [x for condition in where.args for x in _of_sympy(condition)]
    if isinstance(where, sympy.Rel) and where.rel_op != "!=":
        return [_Comparison(where.lhs, where.rel_op.replace("==", "="), where.rhs)]
    if where is sympy.EmptySet:
        raise InputError("the interval is empty")
    if where is sympy.true or where is sympy.false:
        raise InputError(
            f"sympy has already reduced the condition to {where}, as it may by a symbol's "
            'assumptions; write it as text, such as "a > 0"'
        )
    raise InputError(f"{shown(where)} is not one interval; {_FORMS}")


def read_value(x: Any, what: str, limits: Limits) -> Scalar:
    """A value of the parameter, in any form of an entry, LaTeX's too. `what` heads an error."""
    (number,) = read_numbers([plain_cell(x) if isinstance(x, str) else x], what, limits)
    return number


def _end(side: Any, limits: Limits) -> End:
    """The point for a real algebraic number, or ±∞."""
    is_word = isinstance(side, str) or getattr(side, "is_Number", False)
    if is_word and not getattr(side, "is_Rational", False):
        infinity = _INFINITY.fullmatch(str(side))
        if infinity:
            return -inf if infinity["minus"] else inf
    return Point.of(read_value(side, "an end of the interval", limits))


def _parameter_first(comparison: _Comparison) -> _Comparison:
    """The same comparison, with the parameter on its left and no name on its right."""
    left, relation, right = comparison
    if _is_parameter(left) and _is_parameter(right):
        raise InputError(
            f"{shown(right)} is not a number; a family has one parameter, so fix any other"
        )
    if _is_parameter(right):
        return _Comparison(right, _MIRRORED[relation], left)
    if not _is_parameter(left):
        raise InputError(
            f"of {shown(left)} and {shown(right)}, one must be the parameter alone; {_FORMS}"
        )
    return comparison


def _intersection(comparisons: list[_Comparison], limits: Limits) -> Interval:
    """Where all the comparisons hold. Each has the parameter on its left."""
    bounds = [(relation, _end(side, limits)) for _, relation, side in comparisons]
    start = max((end for relation, end in bounds if "<" not in relation), default=-inf)
    end = min((end for relation, end in bounds if ">" not in relation), default=inf)
    includes_start = isinstance(start, Point) and (">", start) not in bounds
    includes_end = isinstance(end, Point) and ("<", end) not in bounds
    if end < start:
        raise InputError("the interval is empty, as its lower end is above its upper end")
    if start == end and not (includes_start and includes_end):
        raise InputError("the interval is empty: no real number meets all its conditions")
    return Interval(start, end, includes_start, includes_end)


def _named(sides: list[Any], interval: Interval | None) -> Where:
    """The interval, with the one parameter that these sides name."""
    named = [side for side in sides if side is not _UNNAMED]
    names = list(dict.fromkeys(map(symbol_name, named)))
    if len(names) > 1:
        raise InputError(
            f"it names {names[0]} and {names[1]}; a family has one parameter, so fix any other at "
            "a number"
        )
    if not named:
        return Where(interval=interval)
    return Where(names[0], interval, None if isinstance(named[0], str) else named[0])


def _read(where: Any, limits: Limits) -> Where:
    """`read_where`, with errors that do not yet name the argument."""
    if isinstance(where, str):
        if len(where) > LONGEST_ENTRY:
            raise InputError(f"it may have at most {LONGEST_ENTRY:,} characters")
        for plain, spellings in _SPELLINGS.items():
            where = re.sub(spellings, plain, where)
        where = " ".join(where.split())
    if _is_parameter(where):
        return _named([where], None)
    given = _of_text(where) if isinstance(where, str) else _of_sympy(where)
    comparisons = list(map(_parameter_first, given))
    named = _named([comparison.left for comparison in comparisons], None)
    return named._replace(interval=_intersection(comparisons, limits))


def read_where(where: Any, limits: Limits | None = None) -> Where:
    """The argument `where`: None, a name, or an interval, each as text or from sympy."""
    if where is None:
        return Where()
    try:
        return _read(where, limits or Limits())
    except InputError as error:
        raise InputError(f"where: {error}") from None
