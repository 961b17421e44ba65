"""What a problem provides: its cases, the call of a solver, the verdict, and its files."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any, ClassVar, Generic, NamedTuple, TypeVar

from ....._errors import InputError
from ....._exact.matrix import Matrix
from ....._exact.rounding import nearest_floats
from ....._formats.grid import Table
from ....._formats.lazy_rows import MatrixRows
from ....._results.inputs import read_flag, read_tolerance, whole_number
from ...._comparison.api.reference import to_array
from ...outcomes import CaseFault, SolverRaised
from ...planted import Inputs, Planted

HARDEST = 3
_FLOAT_BYTES = {"float64": 8, "float32": 4}

CaseType = TypeVar("CaseType", bound=Planted)
Solver = Callable[..., Any]


def as_table(matrix: Matrix, dtype: str) -> Table:
    """The matrix as if it had been read from floats of this type."""
    return Table(MatrixRows(matrix), float_bytes=_FLOAT_BYTES[dtype])


def as_array(matrix: Matrix, dtype: str) -> Any:
    rows, _ = nearest_floats(matrix, "the case", dtype)
    return to_array(rows, matrix.shape, dtype)


class Selection(NamedTuple):
    """Which cases the caller asks for, as `suite` takes it."""

    seed: Any
    hardness: Any
    loss: Any
    penalties: Any


class Standards(NamedTuple):
    """What the caller lets pass, as `run_suite` takes it."""

    require_method: Any = False
    rtol: Any = None
    negative_rtol: Any = 0


class Attempt(NamedTuple):
    """What a solver returned, which is None if it raised, and the faults of that."""

    answer: Any
    faults: Sequence[CaseFault]


_DEFAULT_STANDARDS = Standards()


@dataclass(frozen=True)
class Problem(ABC, Generic[CaseType]):
    """A kind of solver, with the floats that it works in and the standards that it is held to."""

    NAME: ClassVar[str]
    CASE: ClassVar[type[Planted]]
    # The solver's arguments, for messages.
    PARAMETERS: ClassVar[str]
    # Those fields of `Selection` and `Standards`, beside the seed, that apply.
    OPTIONS: ClassVar[tuple[str, ...]]
    # In a folder: the matrices of a case; for each part of an answer, the endings that its file's
    # name may have after the case's; the parts that may be left out; and all that in words.
    INPUTS: ClassVar[tuple[str, ...]] = ("A",)
    ANSWER_FILES: ClassVar[dict[str, tuple[str, ...]]]
    OPTIONAL_FILES: ClassVar[tuple[str, ...]] = ()
    ANSWERS: ClassVar[str]

    dtype: str
    standards: Standards = _DEFAULT_STANDARDS

    def __post_init__(self) -> None:
        # A slip in the options is the caller's error, and must not pass for the solver's.
        require_method, rtol, negative_rtol = self.standards
        if rtol is not None:
            read_tolerance(rtol, "rtol")
        self._refuse_foreign(
            require_method=read_flag(require_method, "require_method"),
            rtol=rtol is not None,
            negative_rtol=read_tolerance(negative_rtol, "negative_rtol") > 0,
        )

    def _refuse_foreign(self, **is_set: bool) -> None:
        """Raise if an option is set that would have no effect."""
        for option in is_set:
            if is_set[option] and option not in self.OPTIONS:
                raise InputError(self._refusal(option))

    def _refusal(self, option: str) -> str:
        return f"{option} does not apply to the problem {self.NAME}"

    def selected(self, selection: Selection) -> Sequence[CaseType]:
        """The cases, once the selection is checked."""
        seed = whole_number(selection.seed, "seed")
        hardness = whole_number(selection.hardness, "hardness", 1, HARDEST)
        penalties = read_flag(selection.penalties, "penalties")
        loss = selection.loss
        is_frobenius = isinstance(loss, str) and loss == "frobenius"
        self._refuse_foreign(hardness=hardness > 1, loss=not is_frobenius, penalties=penalties)
        return self.cases(Selection(seed, hardness, loss, penalties))

    @abstractmethod
    def cases(self, selection: Selection) -> Sequence[CaseType]:
        """The cases, with the easiest of each family first."""

    def arguments(self, case: CaseType) -> dict[str, Any]:
        """What the solver is called with, in order and by name. The arrays are new."""
        return {"A": as_array(case.a, self.dtype), "k": case.size}

    def keywords(self, case: CaseType) -> dict[str, float]:
        """The solver's keyword arguments."""
        return {}

    def run(self, case: CaseType, solver: Solver) -> Attempt:
        """Call the solver on one case, and find the faults of whatever it does."""
        if not callable(solver):
            raise InputError(
                f"function must be callable, as function({self.PARAMETERS}), not a "
                f"{type(solver).__name__}"
            )
        arguments = self.arguments(case)
        try:
            answer = solver(*arguments.values(), **self.keywords(case))
        except Exception as error:
            return Attempt(None, [SolverRaised(type(error).__name__, str(error))])
        return Attempt(answer, [*self.input_faults(case, arguments), *self.faults(case, answer)])

    def input_faults(self, case: CaseType, arguments: dict[str, Any]) -> Sequence[CaseFault]:
        """What the solver should not have done to its arguments, as they are after the call."""
        return []

    @abstractmethod
    def faults(self, case: CaseType, answer: Any) -> Sequence[CaseFault]:
        """The faults of what a solver returned. What cannot be read is a fault, and no error."""

    def reproduction(self, case: CaseType, solver: Solver) -> str | None:
        """Python that repeats the solver's failure on a shrunk case, if the problem has such."""
        return None

    @abstractmethod
    def index_entries(self, case: CaseType) -> dict[str, Any]:
        """What a folder's index says of a case beyond its name, by the heading of each column."""

    @abstractmethod
    def listed_case(self, row: dict[str, str], inputs: Inputs) -> CaseType:
        """The case from its row of the index and its matrices. A bad row raises ValueError."""

    @abstractmethod
    def saved_faults(self, case: CaseType, parts: dict[str, Table]) -> Sequence[CaseFault]:
        """The faults of an answer that was read from files."""
