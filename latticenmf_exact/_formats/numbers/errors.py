"""The faults of a cell that callers tell apart. They go by the type, and never by the words."""

from collections.abc import Iterator
from contextlib import contextmanager

from ..._errors import InputError


class NotFiniteError(InputError):
    """A NaN or an infinity, which the oracle reports and everything else refuses."""


class NoNumberError(InputError):
    """The cell is empty, or is no kind of number that we know. So it may belong to a label.

    A number that cannot be used, such as 1/0, π or NA, raises another `InputError`.
    """


class MissingValueError(InputError):
    """A mark such as NA, or an empty cell. Only a caller that has a mask can take it."""


class EmptyCellError(NoNumberError, MissingValueError):
    """A cell with nothing in it: a missing value, or a gap among labels."""


class SymbolicError(InputError):
    """A sympy expression with a symbol, which only a family takes."""


def empty_cell() -> NoNumberError:
    """The error for a cell with nothing in it."""
    return EmptyCellError("the cell is empty; write 0 if zero is meant")


@contextmanager
def asking(value: object, place: str = "") -> Iterator[None]:
    """Turns whatever a caller's object raises into an `InputError`, which begins with `place`."""
    try:
        yield
    except (InputError, MemoryError):
        raise
    except Exception as error:
        raise InputError(
            f"{place}an object of type {type(value).__name__} cannot be read: it raised "
            f"{type(error).__name__} ({error})"
        ) from error
