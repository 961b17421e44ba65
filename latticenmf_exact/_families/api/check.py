"""`FamilyCheck`, the verdict on claimed factors of a whole family."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from typing import TYPE_CHECKING, Any

from ..._exact.matrix import Matrix
from ..._exact.parametric.line import Point
from ..._present.document import Document
from ..._results.report import Report
from .. import wording
from ..validity import Verdict, faultless, plainest_fault
from ..wording.data import check_as_json
from .parameter import Parameter
from .shown import OfFamily

if TYPE_CHECKING:
    from sympy import Expr, Set


class FamilyCheck(OfFamily, Report):
    """The verdict on claimed factors, for every value of the parameter. It is true when `ok` is.

    Example:
        >>> from latticenmf_exact import Family
        >>> check = Family("a 1", "a > 0").check_factors("1", "a a")
        >>> check.ok, check.is_identity, check.holds_where
        (False, False, {1})
    """

    _NAME = "family-check"

    def __init__(
        self,
        parameter: Parameter,
        matrices: Mapping[str, Matrix],
        mismatch: str | None,
        verdicts: Sequence[Verdict],
        doubts: tuple[str, ...],
    ) -> None:
        self._parameter, self._mismatch, self._doubts = parameter, mismatch, doubts
        # A, F and V by name, and FV if the shapes fit.
        self._matrices = matrices
        self._fault, self._holds = plainest_fault(verdicts), faultless(verdicts)

    @property
    def ok(self) -> bool:
        """Whether F and V are defined and nonnegative with FV = A, for every value in `where`."""
        return self._mismatch is None and self._fault is None

    @property
    def is_identity(self) -> bool:
        """Whether the shapes fit, and FV = A as rational functions."""
        return self._mismatch is None and self._matrices["FV"] == self._matrices["A"]

    @property
    def shape_mismatch(self) -> str | None:
        """What is wrong with the shapes, or None."""
        return self._mismatch

    @property
    def counterexample(self) -> Expr | None:
        """A value in `where` at which the factors fail, or None. It is rational if any such is."""
        point = self._failing_point
        return None if point is None else self._parameter.end(point)

    @property
    def _failing_point(self) -> Point | None:
        if self._mismatch is not None:
            return self._parameter.domain[0].simplest()
        return None if self._fault is None else self._fault.point

    @property
    def holds_where(self) -> Set:
        """The values in `where` at which the factors do hold, as a sympy set."""
        return self._parameter.set(self._holds)

    def __bool__(self) -> bool:
        return self.ok

    def _document(self, abridge: bool) -> Document:
        if self._mismatch is not None:
            return wording.describe_mismatch(self._mismatch)
        domain = self._parameter.domain
        return wording.describe_check(self._matrices, domain, self._fault, self._holds)

    def _data(self) -> dict[str, Any]:
        """The verdicts, and then what they are about."""
        verdicts = {
            "ok": self.ok,
            "is_identity": self.is_identity,
            "shape_mismatch": self._mismatch,
        }
        domain, point = self._parameter.domain, self._failing_point
        return verdicts | check_as_json(self._matrices, domain, point, self._fault, self._holds)
