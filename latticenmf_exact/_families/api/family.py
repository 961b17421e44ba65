"""The public class `Family`: a matrix with one parameter, and the questions about it."""

from __future__ import annotations

from collections.abc import Callable
from functools import cached_property, partial
from typing import TYPE_CHECKING, Any

from ..._errors import InputError
from ..._exact.parametric.costs import ChargedFunctions
from ..._exact.parametric.functions import matrix_at
from ..._exact.parametric.line import WHOLE_LINE, Interval
from ..._factors.arrangements import shape_mismatch
from ..._formats.grid import Labelled, Labels, Table
from ..._formats.lazy_rows import MatrixRows
from ..._formats.options import Limits, Options
from ..._method.choices import Choices, check_rule
from ..._present.document import Document
from ..._results.family_inputs import WrittenFamily, read_family, read_family_factors
from ..._results.inputs import read_budget, read_matrix
from ..._results.where import read_where
from ..._runtime.work import Progress, working
from .. import questions, wording
from ..sweep import Case, Sweep
from ..validity import allowance, faultless, plainest_fault, verdicts
from .cases import Cases
from .check import FamilyCheck
from .parameter import Parameter
from .shown import OfFamily

if TYPE_CHECKING:
    from sympy import ImmutableMatrix, Set, Symbol

# About a minute's work. It was simply chosen.
DEFAULT_BUDGET = 60_000_000


def _domain(family: WrittenFamily, interval: Interval | None) -> list[Interval]:
    """The caller's interval, on all of which A must be defined and nonnegative; or where it is."""
    task = "find where A is defined and nonnegative"
    found = verdicts([interval or WHOLE_LINE], {"A": family.formulas}, allowance(task))
    fault = plainest_fault(found)
    domain = faultless(found)
    if fault and (interval or not domain):
        valid = faultless(verdicts([WHOLE_LINE], {"A": family.formulas}, allowance(task)))
        raise InputError(wording.invalid(family.formulas.matrix, fault, valid))
    return domain


class Family(OfFamily):
    """A nonnegative matrix whose entries are rational functions of one real parameter.

    Each question is answered for every value at once, as `Cases` with exact thresholds.

    Args:
        A: The matrix, as text, LaTeX, a file or a sympy matrix. An entry is a polynomial or a
            rational function with rational coefficients, such as `1+a` or `(2*a-1)/a^2`.
        where: An interval for the parameter, such as "0 < a <= 1" or "a in [1, oo)", or one
            of sympy's. Without it, or with the name alone, all values are taken at which A is
            defined and nonnegative.
        select: The sheet, variable or caption to read, where there are several.
        header: Whether the first row holds column labels. None takes it for data if it can.
        label_column: Whether the first column holds labels, or how many columns do. Likewise.
        limits: The largest input to accept, and the highest degree of a threshold.

    Raises:
        InputError: A or `where` cannot be read, there is a second parameter, or an entry is
            negative or undefined somewhere in `where`. The message names the entry and a value.
            Also if it is too much work to find the signs of the entries.

    Example:
        >>> family = Family("1 a; a 3", where="a >= 0")
        >>> family.rank().breakpoints
        (sqrt(3),)
    """

    def __init__(
        self,
        A: Any,
        where: Any = None,
        *,
        select: str | None = None,
        header: bool | None = None,
        label_column: bool | int | None = None,
        limits: Limits | None = None,
    ) -> None:
        options = Options(
            select=select,
            header=header,
            label_column=label_column,
            limits=Limits() if limits is None else limits,
        )
        self._load(A, where, options)

    @classmethod
    def _read(cls, source: Any, where: Any, options: Options) -> Family:
        """The family in a source, under any of the reading options."""
        family = cls.__new__(cls)
        family._load(source, where, options)
        return family

    def _load(self, source: Any, where: Any, options: Options) -> None:
        """Read the matrix and the interval, and settle the values that the parameter takes."""
        given = read_where(where, options.limits)
        self._written = read_family(source, given, options)
        self._limits = options.limits
        self._doubts = self._written.doubts
        self._parameter = Parameter(
            self._written.functions,
            self._written.symbol,
            _domain(self._written, given.interval),
            options.limits,
        )

    @property
    def _a(self) -> Labelled:
        written = self._written
        return Labelled(
            written.formulas.matrix, written.row_labels, written.column_labels, written.doubts
        )

    @cached_property
    def A(self) -> ImmutableMatrix:
        """The matrix, with each entry in lowest terms."""
        return self._parameter.matrix(self._a.matrix)

    @property
    def parameter(self) -> Symbol:
        """The parameter, as a sympy symbol."""
        return self._parameter.symbol

    @property
    def where(self) -> Set:
        """The values of the parameter, as a sympy set."""
        return self._parameter.set(self._parameter.domain)

    @property
    def row_labels(self) -> Labels:
        """The names of the rows, or None."""
        return self._written.row_labels

    @property
    def column_labels(self) -> Labels:
        """The names of the columns, or None."""
        return self._written.column_labels

    def at(self, x: Any) -> ImmutableMatrix:
        """The single matrix at one value, with its labels. Every call that takes a matrix takes it.

        Args:
            x: A value in `where`: a rational or real algebraic number, in any form of an entry.

        Returns:
            The matrix, as `read_matrix` would give it.

        Example:
            >>> Family("1 a; a 3").at("sqrt(3)")
            Matrix([
            [      1, sqrt(3)],
            [sqrt(3),       3]])
        """
        number, _ = self._parameter.value(x)
        matrix = matrix_at(self._a.matrix, number).narrowed()
        table = Table(
            MatrixRows(matrix),
            self.row_labels,
            self.column_labels,
            has_roots=not matrix.is_rational,
            max_degree=self._limits.degree,
        )
        return read_matrix(table)

    def _cases(
        self,
        question: str,
        answer: Callable[[Sweep], list[Case[Any]]],
        budget: Any,
        progress: bool | Progress,
    ) -> Cases:
        functions, domain = self._parameter.functions, self._parameter.domain
        budget = read_budget(budget)
        with working(1, None, progress) as work:
            sweep = Sweep(self._a.matrix, functions, domain, budget, self._limits.degree, work)
            return Cases(question, self._a, self._parameter, answer(sweep))

    def rank(self, *, budget: int = DEFAULT_BUDGET, progress: bool | Progress = False) -> Cases:
        """The ordinary rank of A, for every value of the parameter.

        Args:
            budget: The work allowed in all, in counted steps of about a microsecond. If it runs
                out, the rest of `where` is a piece that is not decided.
            progress: As in `factorize`.

        Returns:
            The cases, whose answers are integers.

        Example:
            >>> cases = Family("1 a; a 4").rank()
            >>> cases.at(1), cases.at(2)
            (2, 1)
        """
        return self._cases("rank", questions.rank, budget, progress)

    def inner_dimension(
        self, *, budget: int = DEFAULT_BUDGET, progress: bool | Progress = False
    ) -> Cases:
        """d, the fewest columns of A that generate all the others, for every value.

        Args:
            budget: As in `rank`.
            progress: As in `factorize`.

        Returns:
            The cases, whose answers are integers.

        Example:
            >>> Family("1 1 1 1; 0 4 0 a^2; 0 0 4 2", "0 <= a <= 3").inner_dimension().breakpoints
            (sqrt(2),)
        """
        return self._cases("inner_dimension", questions.inner_dimension, budget, progress)

    def factorize(
        self,
        expansion: str = "auto",
        *,
        budget: int = DEFAULT_BUDGET,
        progress: bool | Progress = False,
    ) -> Cases:
        """The factors that `factorize` gives, as rational functions of the parameter on each piece.

        On the whole of its piece, each pair is verified to be nonnegative with FV = A.

        Args:
            expansion: The name of a rule, as in `factorize`.
            budget: As in `rank`.
            progress: As in `factorize`.

        Returns:
            The cases, whose answers are pairs (F, V).

        Example:
            >>> (piece,) = Family("1 a; 2 2*a", "a > 0").factorize().pieces
            >>> piece.answer[1]
            Matrix([[1, a]])
        """
        answer = partial(questions.factorization, choices=Choices(check_rule(expansion)))
        return self._cases("factorization", answer, budget, progress)

    def nonnegative_rank(
        self, *, budget: int = DEFAULT_BUDGET, progress: bool | Progress = False
    ) -> Cases:
        """Bounds on the nonnegative rank, for every value.

        They come from all the steps of `nonnegative_rank` but its search, which can end only at one
        matrix. So where they differ, that call may do better at a single value.

        Args:
            budget: As in `rank`.
            progress: As in `factorize`.

        Returns:
            The cases, whose answers are pairs (lower, upper). Each piece's `witnesses` are factors
            of the upper one's size, verified on the whole of it.

        Example:
            >>> squares = "1+a 1+a 1-a 1-a; 1-a 1-a 1+a 1+a; 1+a 1-a 1+a 1-a; 1-a 1+a 1-a 1+a"
            >>> cases = Family(squares, "0 < a <= 1").nonnegative_rank()
            >>> cases.breakpoints, cases.at("sqrt(2)-1"), cases.at("1/2")
            ((-1 + sqrt(2),), (3, 3), (4, 4))
        """
        return self._cases("nonnegative_rank", questions.nonnegative_rank, budget, progress)

    def uniqueness(
        self, *, budget: int = DEFAULT_BUDGET, progress: bool | Progress = False
    ) -> Cases:
        """Whether A has just one nonnegative factorization whose size is its rank, for every value.

        Args:
            budget: As in `rank`.
            progress: As in `factorize`.

        Returns:
            The cases, whose answers are True, False or None. None stands where A has no factors of
            that size, or where the question stays open above rank 3. A piece's `reason` says which.

        Example:
            >>> cases = Family("1 a; a 1", "0 <= a < 1").uniqueness()
            >>> cases.at(0), cases.at("1/2")
            (True, False)
        """
        return self._cases("uniqueness", questions.uniqueness, budget, progress)

    def check_factors(self, F: Any, V: Any) -> FamilyCheck:
        """Check claimed factors for every value in `where`: that FV = A, and that F, V ≥ 0.

        Args:
            F: The claimed left factor, in the same parameter and in any form that A may have.
            V: The claimed right factor, likewise. One file may hold both. Rows and columns with
                labels are matched by them.

        Returns:
            A `FamilyCheck`. Wrong factors, and shapes that do not fit, are reported there.

        Raises:
            InputError: A factor cannot be read, or the check is too much work.

        Example:
            >>> check = Family("1 a; 1 2*a-1", "a >= 1/2").check_factors("1 0; 1 a-1", "1 a; 0 1")
            >>> check.ok, check.counterexample, check.holds_where
            (False, 1/2, Interval(1, oo))
        """
        options = Options(limits=self._limits)
        return self._check(F, V, options, options)

    def _check(self, F: Any, V: Any, options_f: Options, options_v: Options) -> FamilyCheck:
        """`check_factors`, with any of the reading options for each factor."""
        f, v = read_family_factors(self._written, F, V, options_f, options_v)
        matrices = {"A": self._a.matrix, "F": f.formulas.matrix, "V": v.formulas.matrix}
        mismatch = shape_mismatch(matrices["A"], matrices["F"], matrices["V"])
        found = []
        if mismatch is None:
            charge = allowance("check F and V for every value")
            functions = self._parameter.functions
            charged = ChargedFunctions(functions.name, charge).matrix
            product = charged(matrices["F"]) @ charged(matrices["V"])
            residual = product - charged(matrices["A"])
            matrices["FV"] = functions.matrix(product)
            factors = {"F": f.formulas, "V": v.formulas}
            found = verdicts(self._parameter.domain, factors, charge, residual)
        doubts = self._doubts + f.doubts + v.doubts
        return FamilyCheck(self._parameter, matrices, mismatch, found, doubts)

    def _document(self, abridge: bool) -> Document:
        return wording.describe_family(self._a, self._parameter.domain)
