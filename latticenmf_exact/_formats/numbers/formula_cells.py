"""Turns one cell of a family into a number or a `Formula`, or says why it is neither."""

from __future__ import annotations

import re
from collections.abc import Sequence
from dataclasses import replace
from typing import TYPE_CHECKING, Any, cast

from ..._errors import InputError
from ..._exact.algebraic.signs import rational_value
from ..._exact.numbers import Number
from ..._exact.parametric.functions import FunctionField
from ..grid import is_sealed, shown, unsealed
from ..options import Options
from .errors import NoNumberError, asking
from .formula_grammar import formula_tree, names_in
from .formula_sealing import TOO_LONG
from .formula_values import NOT_A_QUOTIENT, NOT_RATIONAL, Formula, from_tree, tree_of_sympy
from .letters import may_be_a_slip, printed_name, symbol_name
from .numerals import MINUS_SIGNS, MISSING, is_numeral
from .radicals import LONGEST_ENTRY
from .root_grammar import Tree
from .root_values import check_size
from .values import Converter, Entry, Row

if TYPE_CHECKING:
    from ..._exact.algebraic.expression import Expression

_ONE_PARAMETER = "a family has one parameter, so fix any other at a number"
_ABSOLUTE_VALUE = re.compile(r"\|.*\||\\lvert")
# As many as the longest typed formula can have.
_MOST_PARTS = 2 * LONGEST_ENTRY


def symbols_in(cell: Any) -> list[Any]:
    """The symbols of a sympy expression, by name. Any other cell has none."""
    if not hasattr(type(cell), "free_symbols") or getattr(cell, "is_Matrix", False):
        return []
    check_size(cell, _MOST_PARTS)
    return sorted(cell.free_symbols, key=symbol_name)


class FormulaConverter(Converter):
    """Converts the cells of one family. Every entry counts as exact, so no half unit is kept."""

    def __init__(self, options: Options, decimal_mark: str | None = None) -> None:
        super().__init__(options, decimal_mark)
        assert options.parameter is not None
        self._name = printed_name(options.parameter)
        self._functions = FunctionField(self._name)
        # The first sympy symbol that was met.
        self._symbol: Any = None
        self._formulas: dict[str, Formula | None] = {}

    def whole_row(self, row: Sequence[Any]) -> Row | None:
        """None, since what looks like a plain 2e-1 may be a formula."""
        return None

    def entry(self, cell: Any) -> Entry:
        """The cell's number or `Formula`. An `InputError` says why it has neither."""
        if isinstance(cell, str):
            if cell not in self._formulas:
                self._formulas[cell] = self._from_formula(cell.strip())
            formula = self._formulas[cell]
        else:
            with asking(cell):
                formula = self._from_sympy(cell)
        return self._number(cell) if formula is None else cast("Number", formula), 0

    def _number(self, cell: Any) -> Number:
        """The value of a cell without the parameter."""
        try:
            return super().entry(cell)[0]
        except NoNumberError:
            if not isinstance(cell, str) or not re.search(r"[^\W\d]", unsealed(cell)):
                raise
        if _ABSOLUTE_VALUE.search(unsealed(cell)):
            raise InputError(f"{shown(cell)} {NOT_A_QUOTIENT}")
        a = self._name
        raise NoNumberError(
            f"{shown(cell)} is neither a number nor a formula in {a}, such as 2{a}-1, (1/2)*{a} or "
            f"1/(2{a}); {_ONE_PARAMETER}"
        )

    def _from_root(self, root: Expression) -> Entry:
        value = rational_value(root, self.options.limits.degree)
        if value is None:
            raise InputError(f"the entry {NOT_RATIONAL}")
        return value, 0

    def _from_formula(self, cell: str) -> Formula | None:
        """The value of a text with the parameter in it, or None if it is no formula."""
        written = unsealed(cell)
        # Around a sealed part, a dialect may have rewritten what held it together.
        if written != cell and not is_sealed(cell):
            return None
        if self._name in "eE" and re.search(rf"[\d.]{self._name}[{MINUS_SIGNS}+]?\d", written):
            raise InputError(
                f"{shown(written)} is ambiguous: {self._name} is the parameter, or marks a power "
                "of ten; write * before it, or write the number out"
            )
        is_number = is_numeral(written)
        if MISSING.fullmatch(written) or (is_number and self._name not in written):
            return None
        if len(written) > LONGEST_ENTRY:
            raise InputError(f"{shown(written)} is too long; {TOO_LONG}")
        tree = formula_tree(written, self.options.limits)
        if tree is None or (is_number and names_in(tree) != (self._name,)):
            return None
        for name in names_in(tree):
            if name != self._name:
                raise self._stranger(written, name, may_be_a_slip(written, name))
        if self.decimal_mark == "," and re.search(r"\d\.\d", written):
            raise InputError(
                f"{shown(written)} has a point, but this table's decimal mark is a comma"
            )
        try:
            return self._value(tree)
        except InputError as error:
            raise InputError(f"{shown(written)} {error}") from None

    def _from_sympy(self, cell: Any) -> Formula | None:
        """The value of a sympy expression with a symbol, or None for any other object."""
        symbols = symbols_in(cell)
        if not symbols:
            return None
        for symbol in symbols:
            if symbol_name(symbol) not in (self.options.parameter, self._name):
                raise self._stranger(cell, symbol_name(symbol), is_slip=False)
            if self._symbol is None:
                self._symbol = symbol
            if symbol != self._symbol:
                raise InputError(
                    f"sympy tells this {symbol} from the {self._symbol} before it, by its name or "
                    f"its assumptions; {_ONE_PARAMETER}"
                )
        try:
            expression = cell.as_expr() if cell.is_Poly else cell
            formula = self._value(tree_of_sympy(expression, self._coefficient))
        except InputError as error:
            raise InputError(f"{shown(cell)} {error}") from None
        return replace(formula, symbol=self._symbol)

    def _coefficient(self, number: Any) -> Number:
        """The value of a sympy number inside a formula."""
        try:
            return self._number(number)
        except InputError:
            raise InputError(
                f"holds {shown(number)}, and a family's coefficients must be rational"
            ) from None

    def _value(self, tree: Tree) -> Formula:
        return from_tree(tree, self._functions, self.options.limits)

    def _stranger(self, cell: Any, name: str, is_slip: bool) -> InputError:
        """The error for a cell with a name that is not the parameter's."""
        if is_slip:
            return NoNumberError(
                f"{shown(cell)} is not a number; mend it, or if {name} is the one parameter, name "
                f'it in where, as in "{name} >= 0"'
            )
        return NoNumberError(
            f"the parameter is {self.options.parameter}, so {name} in {shown(cell)} would be a "
            f"second one; {_ONE_PARAMETER}"
        )
