"""What "nnls", "transform" and "separable" share: the answer is one array, and failures shrink."""

from __future__ import annotations

from abc import abstractmethod
from collections.abc import Sequence
from copy import deepcopy
from fractions import Fraction
from pathlib import Path
from typing import Any, ClassVar, TypeVar

from ....._errors import InputError
from ....._formats.grid import Table
from ....._results.inputs import read_tolerance
from ...._trials.faults import NegativeEntries, NonfiniteEntries
from ...outcomes import CaseFault, ChangedInput, SolverRaised, UnreadableAnswer, WrongShape
from ...planted import Inputs
from ...posed import Posed
from ...shrinking import shrunk
from ...wording import case_sentence
from . import snippets
from .answers import NotAnArray, needs_flattening, read_array, split
from .problem import Attempt, Problem, Solver, as_array

PosedType = TypeVar("PosedType", bound=Posed)

# A negative entry up to this share of the largest is said to be, perhaps, rounding noise. Chosen.
_NOISE = 1e-9


def _kind(faults: Sequence[CaseFault]) -> str | None:
    """The first fault's code or exception. Shrinking keeps it, so as not to slip to another bug."""
    if not faults:
        return None
    return faults[0].type_name if isinstance(faults[0], SolverRaised) else faults[0].code


def _kept(attempt: Attempt) -> Attempt:
    """With a copy of the answer, since the solver may write its next one into the same array."""
    try:
        return attempt._replace(answer=deepcopy(attempt.answer))
    # Copying runs the code of the answer's own class, which may raise anything.
    except Exception:
        return attempt


def saved_array(table: Table) -> Any:
    """A matrix from a file in doubles, with NaN for each entry that was not finite."""
    array = as_array(table.matrix, "float64")
    for place in table.nonfinite:
        array[place] = float("nan")
    return array


class OneArray(Problem[PosedType]):
    """A problem whose solver returns one array, perhaps with more after it in a tuple."""

    # The array's name.
    ANSWER: ClassVar[str]

    @abstractmethod
    def _shape(self, case: PosedType) -> tuple[int, ...]:
        """The shape that the answer must have."""

    @abstractmethod
    def _verdict(self, case: PosedType, array: Any, rest: Sequence[Any]) -> Sequence[CaseFault]:
        """The faults of an array of floats in the right shape, and of what came after it."""

    @abstractmethod
    def _assertions(self, case: PosedType, attempt: Attempt) -> list[str]:
        """Python that a right answer passes, and this one, though of the right shape, fails."""

    def input_faults(self, case: PosedType, arguments: dict[str, Any]) -> Sequence[CaseFault]:
        import numpy as np

        given = self.arguments(case)
        return [
            ChangedInput(name) for name in given if not np.array_equal(given[name], arguments[name])
        ]

    def _read(self, case: PosedType, answer: Any) -> tuple[Any, Sequence[Any]]:
        """The array in an answer, and what came after it. A vector may come as a row or column."""
        dimensions = len(self._shape(case))
        first, rest = split(answer, dimensions)
        array = read_array(first)
        return array.ravel() if needs_flattening(array, dimensions) else array, rest

    def faults(self, case: PosedType, answer: Any) -> Sequence[CaseFault]:
        """An answer is read, and its shape checked, before it is judged."""
        try:
            array, rest = self._read(case, answer)
            if array.shape != self._shape(case):
                return [WrongShape(self.ANSWER, array.shape, self._shape(case))]
            return self._verdict(case, array, rest)
        except NotAnArray as error:
            return [UnreadableAnswer(str(error))]

    def _entry_faults(self, array: Any) -> Sequence[CaseFault]:
        """NaNs, or else entries below 0 by more than negative_rtol of the largest."""
        import numpy as np

        matrix = array.reshape(len(array), -1)
        nonfinite = np.argwhere(~np.isfinite(matrix)).tolist()
        if nonfinite:
            return [NonfiniteEntries(self.ANSWER, len(nonfinite), *nonfinite[0])]
        largest = Fraction(float(abs(matrix).max()))
        limit = -read_tolerance(self.standards.negative_rtol) * largest
        entries = [(Fraction(float(x)), i, j) for (i, j), x in np.ndenumerate(matrix)]
        excessive = [entry for entry in entries if entry[0] < limit]
        if not excessive:
            return []
        worst, i, j = min(excessive)
        may_be_noise = -worst <= _NOISE * largest
        return [NegativeEntries(self.ANSWER, len(excessive), i, j, worst, may_be_noise, True)]

    def reproduction(self, case: PosedType, solver: Solver) -> str | None:
        """None only if the solver passes this time, as a random one may."""
        failed = {case: _kept(self.run(case, solver))}
        kind = _kind(failed[case].faults)
        if kind is None:
            return None

        def fails(candidate: Any) -> bool:
            attempt = self.run(candidate, solver)
            if _kind(attempt.faults) == kind:
                failed[candidate] = _kept(attempt)
            return candidate in failed

        small: Any = shrunk(case, fails)
        return self._snippet(small, failed[small], solver)

    def _snippet(self, case: PosedType, attempt: Attempt, solver: Solver) -> str:
        """A program that needs only NumPy and the solver, and raises while the fault is there."""
        arguments, fault = self.arguments(case), attempt.faults[0]
        lines = ["import numpy as np", snippets.solver_import(solver), ""]
        for name, value in arguments.items():
            lines.append(snippets.assignment(name, value, case.inputs.get(name)))
        keywords = [f"{name}={value}" for name, value in self.keywords(case).items()]
        call = f"solver({', '.join([*arguments, *keywords])})"

        remark = snippets.comment(case_sentence(fault))
        if isinstance(fault, SolverRaised):
            lines += [remark, call]
        elif isinstance(fault, ChangedInput):
            lines += [f"before = {fault.name}.copy()", call, remark]
            lines.append(f"assert np.array_equal({fault.name}, before)")
        else:
            lines += self._checked_call(case, attempt, call)
        return "\n".join(lines)

    def _checked_call(self, case: PosedType, attempt: Attempt, call: str) -> list[str]:
        """The call, with its answer taken as `_read` takes it, and assertions on that."""
        name, shape, fault = self.ANSWER, self._shape(case), attempt.faults[0]
        lines = snippets.taken(name, call, attempt.answer, len(shape))
        remark = snippets.comment(case_sentence(fault))
        if fault.code in ("nonfinite", "negative"):
            return [*lines, remark, f"assert np.isfinite({name}).all() and {name}.min() >= 0"]
        if isinstance(fault, WrongShape | UnreadableAnswer):
            return [
                *lines,
                remark,
                f'assert {name}.shape == {shape} and {name}.dtype.kind in "fiu"',
            ]
        return [*lines, *self._assertions(case, attempt)]

    def _listed_name(self, row: dict[str, str], inputs: Inputs) -> tuple[str, str]:
        """The family and the label in a row of an index, once its matrices are seen to fit."""
        assert issubclass(self.CASE, Posed)
        # The axis "1" is the width of a vector.
        lengths = {"1": 1}
        for name, matrix in inputs.items():
            for axis, length in zip(self.CASE.AXES[name], matrix.shape, strict=True):
                if lengths.setdefault(axis, length) != length:
                    raise InputError(f"the shape of {name} does not fit that of A")
        family = row["family"]
        return family, Path(row["file"]).stem.removeprefix(f"{family}-")
