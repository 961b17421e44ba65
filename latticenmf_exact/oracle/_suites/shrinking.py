"""Shrinks a case that a solver fails to a small one with short numbers, which it still fails.

The search is greedy. It drops rows and columns, takes out scales, and moves entries towards 0, and
keeps each change after which the solver still fails. Floats hold every case on the way exactly,
since no change gives an entry more significant bits. The result is small, but need not be least.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from fractions import Fraction

from ..._exact.matrix import Matrix
from .planted import Inputs
from .posed import Posed
from .scales import binary_unit, largest_entry, times

# The changes that are tried, and so the most calls of the solver. Chosen to take about a second.
MOST_TRIES = 400
# Entries up to this many units are short. They go down by one, and longer ones are rounded.
_SHORT = 8


def _without(case: Posed, axis: str, dropped: Sequence[int]) -> Inputs:
    """The inputs without these lines along one axis, in every input that has it."""
    inputs = {}
    for name, matrix in case.inputs.items():
        row_axis, column_axis = tuple(case.AXES[name])
        if row_axis == axis:
            matrix = matrix.take_rows([i for i in range(matrix.height) if i not in dropped])
        if column_axis == axis:
            matrix = matrix.take_columns([j for j in range(matrix.width) if j not in dropped])
        inputs[name] = matrix
    return inputs


def _fewer_lines(case: Posed) -> Iterator[Inputs]:
    """Without half the lines along an axis, then without a quarter, and so on down to one line."""
    lengths = {
        axis: length
        for name, matrix in case.inputs.items()
        for axis, length in zip(case.AXES[name], matrix.shape, strict=True)
    }
    run = max(lengths.values()) // 2
    while run:
        for axis, length in lengths.items():
            if run < length:
                for start in range(0, length, run):
                    yield _without(case, axis, range(start, start + run))
        run //= 2


def _in_units(matrix: Matrix, unit: Fraction) -> Matrix:
    return times(matrix, 1 / unit)


def _rounded(matrix: Matrix) -> Matrix:
    """With each entry rounded to a multiple of a power of two, and at most `_SHORT` times that."""
    unit, largest = binary_unit(matrix), largest_entry(matrix)
    while largest > _SHORT * unit:
        unit *= 2
    return Matrix.from_rows([[round(x / unit) * unit for x in row] for row in matrix.rows()])


def _plainer_matrices(case: Posed) -> Iterator[Inputs]:
    """Without the scales of all inputs; then with one input unscaled, evened out, or rounded."""
    inputs = case.inputs
    unscaled = {name: _in_units(matrix, binary_unit(matrix)) for name, matrix in inputs.items()}
    yield unscaled
    for name, matrix in inputs.items():
        yield inputs | {name: unscaled[name]}
        units = [binary_unit(matrix.take_columns([j])) for j in range(matrix.width)]
        yield inputs | {name: matrix.scale_columns([1 / unit for unit in units])}
        yield inputs | {name: _rounded(matrix)}


def _nearer_zero(count: int) -> list[int]:
    """Whole numbers to try in place of one, the simplest first. None is negative unless it is."""
    if count == 0:
        return []
    sign, size = (1 if count > 0 else -1), abs(count)
    sizes = [0, 1, size // 2]
    if size <= _SHORT:
        sizes.append(size - 1)
    return [sign * smaller for smaller in dict.fromkeys(sizes) if smaller < size]


def _smaller_entries(case: Posed) -> Iterator[Inputs]:
    """With one entry nearer to 0, by a whole number of its matrix's units."""
    for name, matrix in case.inputs.items():
        unit = binary_unit(matrix)
        for i, j, x in matrix.nonzero_entries():
            for count in _nearer_zero(int(x / unit)):
                rows = matrix.rows()
                rows[i][j] = count * unit
                yield case.inputs | {name: Matrix.from_rows(rows)}


def shrunk(case: Posed, fails: Callable[[Posed], bool]) -> Posed:
    """The last case that `fails`, or else the given one. It is asked at most MOST_TRIES times."""
    tried = {tuple(case.inputs.values())}

    def first_to_fail(candidates: Iterator[Inputs]) -> Posed | None:
        """Among those not tried before, while tries are left."""
        for inputs in candidates:
            if len(tried) > MOST_TRIES:
                break
            if tuple(inputs.values()) in tried:
                continue
            tried.add(tuple(inputs.values()))
            candidate = case.with_inputs(inputs)
            if candidate is not None and fails(candidate):
                return candidate
        return None

    while True:
        before = case
        for changes in (_fewer_lines, _plainer_matrices, _smaller_entries):
            while smaller := first_to_fail(changes(case)):
                case = smaller
        if case is before:
            return case
