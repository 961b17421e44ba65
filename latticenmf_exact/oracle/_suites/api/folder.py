"""The suite as a folder: cases go out to code in other languages, and answers come back."""

from __future__ import annotations

import csv
from collections.abc import Sequence
from dataclasses import replace
from decimal import Decimal
from pathlib import Path
from typing import Any

from ...._errors import InputError
from ...._exact.matrix import Matrix
from ...._exact.rounding import nearest_floats
from ...._formats.binary.write import encode
from ...._formats.files import read_file, write_file
from ...._formats.grid import Labelled
from ...._formats.options import Limits, Options
from ...._formats.text.decode import decode
from ..._comparison.api.reference import float_type
from ..._trials.api import as_given, read_binary
from ..outcomes import CaseFault, MissingFile, Outcome, SeveralFiles, UnreadableFile
from ..planted import Planted
from .cases import AnyCase
from .problems import named_problem, problem_of
from .problems.problem import Problem, Standards
from .suite import SuiteReport

INDEX = "index.csv"
# A case's file holds its entries alone, though the first of them may look like a size.
_BARE = Options(header=False)


def _input_file(case_file: str, name: str) -> str:
    """The name of the file for an input. That of A is the case's own, and b is in NAME-b."""
    path = Path(case_file)
    return path.name if name == "A" else f"{path.stem}-{name}{path.suffix}"


def _matrix_file(name: str, matrix: Matrix, format: str) -> bytes:
    if format != "csv":
        return encode({name: Labelled(matrix)}, format)
    # With all the digits of each float, exact and floating-point readers agree.
    rows, _ = nearest_floats(matrix, name)
    lines = (",".join(f"{Decimal(x):f}" for x in row) + "\n" for row in rows)
    return "".join(lines).encode()


def _index_file(cases: Sequence[AnyCase], format: str) -> bytes:
    """A line of headings, and one for each case. The dtype is listed unless it is float64."""
    rows = []
    for case in cases:
        row = {
            "file": f"{case.name}.{format}",
            "family": case.family,
            "bits": "" if case._plain.bits is None else case._plain.bits,
            **problem_of(case._plain)(case._dtype).index_entries(case._plain),
        }
        if case._dtype != "float64":
            row["dtype"] = case._dtype
        rows.append(row)
    lines = [",".join(rows[0]), *(",".join(map(str, row.values())) for row in rows)]
    return "".join(f"{line}\n" for line in lines).encode()


def write_suite(cases: Sequence[AnyCase], folder: Path, format: str) -> None:
    """Write a file for each input, and an index with the known answers, counted from 1.

    The cases are of one kind and one dtype. Either all files are written or none, and none that
    exists is overwritten.
    """
    files = {
        _input_file(f"{case.name}.{format}", name): _matrix_file(name, matrix, format)
        for case in cases
        for name, matrix in case._plain.inputs.items()
    }
    files[INDEX] = _index_file(cases, format)
    if taken := [name for name in files if (folder / name).exists()]:
        raise InputError(f"{folder / taken[0]} already exists; choose an empty folder")
    try:
        folder.mkdir(parents=True, exist_ok=True)
    except OSError as error:
        raise InputError(f"the folder {folder} cannot be made ({error.strerror})") from None
    try:
        for name, content in files.items():
            write_file(folder / name, content)
    except BaseException:
        # Part of a suite is of no use, and would stand in the way of the next try.
        for name in files:
            (folder / name).unlink(missing_ok=True)
        raise


def _listed_case(folder: Path, row: dict[str, str], dtype: str) -> AnyCase:
    """The case that a row of the index names. A dtype in the row overrides the one given."""
    dtype = float_type(row.get("dtype", dtype))
    # The index of a factorization does not name its problem.
    if "problem" in row:
        problem = named_problem(row["problem"], approximate=False)
    else:
        problem = named_problem("factorization", approximate="optimum" in row)
    inputs = {
        name: read_binary(folder / _input_file(row["file"], name), _BARE, name).matrix
        for name in problem.INPUTS
    }
    known = problem(dtype).listed_case(row, inputs)
    for matrix in inputs.values():
        _, rounding_error = nearest_floats(matrix, "the case", dtype)
        if rounding_error:
            raise InputError(
                f"{dtype} cannot hold {known.name}; write the cases with --dtype {dtype}"
            )
    return AnyCase(known, dtype)


def _read_index(folder: Path, dtype: str) -> list[AnyCase]:
    """The cases that the folder's index lists. There is at least one."""
    path = folder / INDEX
    try:
        lines = decode(read_file(path, Limits()), None, []).splitlines()
    except InputError as error:
        raise InputError(f"{path}: {error}; write the cases first, with suite --output") from None
    rows = csv.DictReader(lines)
    cases = []
    try:
        for row in rows:
            cases.append(_listed_case(folder, row, dtype))
    except InputError as error:
        raise InputError(f"{path}, line {rows.line_num}: {error}") from None
    except (KeyError, TypeError, ValueError, csv.Error):
        raise InputError(
            f"{path}, line {rows.line_num} is not as suite --output wrote it"
        ) from None
    if not cases:
        raise InputError(f"{path} lists no case")
    return cases


def _answer_faults(case: Planted, files: list[Path], problem: Problem[Any]) -> Sequence[CaseFault]:
    """Find the answer to a case among the files, read it, and give its faults."""
    path_of = {}
    for part, endings in problem.ANSWER_FILES.items():
        stems = [f"{case.name}-{ending}" for ending in endings]
        paths = [path for path in files if path.stem in stems]
        if len(paths) > 1:
            return [SeveralFiles(part, [path.name for path in paths])]
        if paths:
            path_of[part] = paths[0]
        elif part not in problem.OPTIONAL_FILES:
            return [MissingFile(stems)]
    # In a file that holds two parts, only their names tell them apart.
    is_shared = len(set(path_of.values())) < len(path_of)
    options = replace(as_given(Options()), by_name=is_shared)
    try:
        tables = {part: read_binary(path, options, part) for part, path in path_of.items()}
        return problem.saved_faults(case, tables)
    except InputError as error:
        return [UnreadableFile(str(error))]


def judge_folder(
    folder: Path, dtype: str, standards: Standards, problem_name: str | None = None
) -> SuiteReport:
    """Judge the answers that lie beside the cases in a folder that `write_suite` made.

    A case without an answer fails. If no case has one, that is an error. The index tells the
    problem, so `problem_name` is only checked against it.
    """
    cases = _read_index(folder, dtype)
    kind = problem_of(cases[0]._plain)
    if problem_name not in (None, kind.NAME):
        raise InputError(f"{folder} holds cases of {kind.NAME}, not of {problem_name}")
    files = sorted(folder.iterdir())
    outcomes = []
    for case in cases:
        problem = problem_of(case._plain)(case._dtype, standards)
        outcomes.append(Outcome(case._plain, _answer_faults(case._plain, files, problem)))
    if all(faults and isinstance(faults[0], MissingFile) for _, faults in outcomes):
        raise InputError(f"{folder} holds no answers: for each case NAME, save {kind.ANSWERS}")
    return SuiteReport(outcomes, cases)
