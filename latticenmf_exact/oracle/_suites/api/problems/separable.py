"""The problem "separable": `solver(A, k)` gives the indices of k columns that generate them all."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any, ClassVar

from ....._errors import InputError
from ....._formats.grid import Table
from ...outcomes import CaseFault, NoIndex, selection_faults
from ...planted import Inputs
from ...posed import Separable, extreme_rays
from ...separable import separable_cases
from .one_array import OneArray, saved_array
from .problem import Attempt, Selection


def _index_faults(numbers: list[float], first: int, count: int) -> Sequence[CaseFault]:
    """The first of the numbers, if any, that is not one of `count` indices from `first` on."""
    last = first + count - 1
    return [NoIndex(x, first, last) for x in numbers if x not in range(first, last + 1)][:1]


class SeparableProblem(OneArray[Separable]):
    """Any column on an extreme ray stands for it, and the order does not matter."""

    NAME = "separable"
    CASE = Separable
    PARAMETERS = "A, k"
    OPTIONS = ("hardness",)
    ANSWER = "columns"
    ANSWER_FILES: ClassVar = {"columns": ("columns",)}
    ANSWERS = "NAME-columns, counted from 1"

    def cases(self, selection: Selection) -> Sequence[Separable]:
        return separable_cases(selection.seed, selection.hardness, self.dtype)

    def _shape(self, case: Separable) -> tuple[int, ...]:
        return (case.size,)

    def _verdict(self, case: Separable, array: Any, rest: Sequence[Any]) -> Sequence[CaseFault]:
        numbers = array.tolist()
        return _index_faults(numbers, 0, case.a.width) or selection_faults(
            case, [*map(int, numbers)]
        )

    def _assertions(self, case: Separable, attempt: Attempt) -> list[str]:
        """Each ray must have an index. As there are k of both, that leaves none over."""
        columns, _ = self._read(case, attempt.answer)
        given = ", ".join(f"{j:g}" for j in columns)
        return [
            f"# It gives the indices [{given}], counted from 0.",
            f"rays = {case.rays}  # the indices on each extreme ray",
            "assert all(np.isin(ray, columns).any() for ray in rays)",
        ]

    def index_entries(self, case: Separable) -> dict[str, Any]:
        nodes = " ".join(str(ray[0] + 1) for ray in case.rays)
        return {"problem": self.NAME, "components": case.size, "nodes_from_1": nodes}

    def listed_case(self, row: dict[str, str], inputs: Inputs) -> Separable:
        family, label = self._listed_name(row, inputs)
        a, k = inputs["A"], int(row["components"])
        if not a.is_nonnegative or len(extreme_rays(a)) != k:
            raise InputError(f"A is not a nonnegative matrix with {k} extreme rays")
        return Separable(family, None, a, k, label)

    def saved_faults(self, case: Separable, parts: dict[str, Table]) -> Sequence[CaseFault]:
        columns = saved_array(parts["columns"])
        return _index_faults(columns.ravel().tolist(), 1, case.a.width) or self.faults(
            case, columns - 1
        )
