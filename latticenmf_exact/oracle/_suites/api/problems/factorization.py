"""The problems `W, H = solver(A, k)`: an exact factorization, or a best approximation.

Their failures are not shrunk: each family is a series that already shows where a solver gives way.
"""

from __future__ import annotations

import random
from abc import abstractmethod
from collections.abc import Iterable, Iterator, Sequence
from typing import Any, ClassVar

from ....._errors import InputError
from ....._exact.numbers import text
from ....._formats.grid import Table
from ....._formats.numbers.values import read_number
from ...._assessment.api import NonfiniteError, assess
from ...._comparison.api.comparison import compare
from ...noisy import NOISY_FAMILIES, WithOptimum, plant_optimum
from ...outcomes import CaseFault, NonfiniteAnswer, NoPair, UnreadableAnswer, approximation_faults
from ...planted import (
    FAMILIES,
    LEAST_BITS,
    Inputs,
    Planted,
    WithVertices,
    default_size,
    plant_vertices,
)
from .problem import CaseType, Problem, Selection, as_table

# By dtype, the series of bits for ε = 2^−bits. Each ends while the type still holds the cases.
_BITS = {"float64": range(4, 41, 4), "float32": range(2, 13, 2)}
# Beyond these, rounding the best factors to floats would itself miss the optimum.
_NOISY_BITS = {"float64": range(4, 25, 4), "float32": range(2, 7, 2)}
# The defaults of `make_case`, and those of `make_approximate_case`.
_SHAPE, _RANK = (8, 24), 4
_NOISY_SHAPE, _COMPONENTS = (12, 24), 3


def _graded(families: dict[str, bool], series: range) -> Iterator[tuple[str, int]]:
    """Each family with each number of bits. One without an ε comes once, and ignores them."""
    for family, has_epsilon in families.items():
        for bits in series if has_epsilon else [LEAST_BITS]:
            yield family, bits


def _listed_bits(row: dict[str, str]) -> int | None:
    return int(row["bits"]) if row["bits"] else None


class _TwoFactors(Problem[CaseType]):
    """What the two share: the answer is a pair of matrices."""

    NAME = "factorization"
    PARAMETERS = "A, d"
    ANSWER_FILES: ClassVar = {"W": ("W", "WH"), "H": ("H", "WH")}
    ANSWERS = "NAME-W and NAME-H, or NAME-WH with both, in any format"

    @abstractmethod
    def _verdict(self, case: CaseType, W: Any, H: Any) -> Sequence[CaseFault]:
        """The faults of these factors. It raises InputError if they cannot be read."""

    def _factor_faults(self, case: CaseType, W: Any, H: Any) -> Sequence[CaseFault]:
        try:
            return self._verdict(case, W, H)
        except NonfiniteError as error:
            return [NonfiniteAnswer(str(error))]
        except InputError as error:
            return [UnreadableAnswer(str(error))]

    def faults(self, case: CaseType, answer: Any) -> Sequence[CaseFault]:
        factors = list(answer) if isinstance(answer, Iterable) else []
        if len(factors) != 2:
            return [NoPair()]
        return self._factor_faults(case, *factors)

    def saved_faults(self, case: CaseType, parts: dict[str, Table]) -> Sequence[CaseFault]:
        return self._factor_faults(case, parts["W"], parts["H"])


class Factorization(_TwoFactors[Planted]):
    """WH must be A, as `compare` judges it."""

    CASE = Planted
    OPTIONS = ("require_method", "rtol", "negative_rtol")

    def cases(self, selection: Selection) -> Sequence[Planted]:
        cases = []
        for family, bits in _graded(FAMILIES, _BITS[self.dtype]):
            d, rng = default_size(family, _RANK), random.Random(selection.seed)
            cases.append(plant_vertices(family, _SHAPE, _RANK, d, bits, rng))
        return cases

    def _verdict(self, case: Planted, W: Any, H: Any) -> Sequence[CaseFault]:
        a = as_table(case.a, self.dtype)
        return compare(a, W, H, **self.standards._asdict())._plain.faults

    def index_entries(self, case: Planted) -> dict[str, Any]:
        assert isinstance(case, WithVertices)
        nodes = " ".join(str(node + 1) for node in case.nodes)
        return {"rank": case.rank, "inner_dimension": case.size, "nodes_from_1": nodes}

    def listed_case(self, row: dict[str, str], inputs: Inputs) -> Planted:
        return Planted(row["family"], _listed_bits(row), inputs["A"], int(row["inner_dimension"]))


class Approximation(_TwoFactors[WithOptimum]):
    """‖A − WH‖² must come within rtol of its known optimum."""

    CASE = WithOptimum
    OPTIONS = ("rtol",)

    def _refusal(self, option: str) -> str:
        if option in Factorization.OPTIONS:
            return "require_method and negative_rtol do not apply to approximate cases"
        return super()._refusal(option)

    def cases(self, selection: Selection) -> Sequence[WithOptimum]:
        return [
            plant_optimum(family, _NOISY_SHAPE, _COMPONENTS, bits, random.Random(selection.seed))
            for family, bits in _graded(NOISY_FAMILIES, _NOISY_BITS[self.dtype])
        ]

    def _verdict(self, case: WithOptimum, W: Any, H: Any) -> Sequence[CaseFault]:
        assessment = assess(as_table(case.a, self.dtype), W, H, rtol=self.standards.rtol)
        return approximation_faults(assessment._plain, case)

    def index_entries(self, case: WithOptimum) -> dict[str, Any]:
        return {"components": case.size, "optimum": text(case.optimum)}

    def listed_case(self, row: dict[str, str], inputs: Inputs) -> WithOptimum:
        optimum = read_number(row["optimum"], "the optimum")
        size = int(row["components"])
        return WithOptimum(row["family"], _listed_bits(row), inputs["A"], size, optimum)
