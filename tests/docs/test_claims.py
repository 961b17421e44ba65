"""Limits and guarantees that the docs state in prose, where no other test holds them."""

import json
import re
import subprocess
import sys
from fractions import Fraction
from pathlib import Path

import pytest

import latticenmf_exact as lx
from latticenmf_exact._certificates import check_factorization
from latticenmf_exact.gallery import example, slack_matrix
from tests.helpers import CUBOCTAHEDRON, ROOT

PACKAGE = ROOT / "latticenmf_exact"
POLYTOPES = {
    "hexagon": lambda: slack_matrix([[1, 0], [1, 1], [0, 1], [-1, 0], [-1, -1], [0, -1]]),
    "heptagon": lambda: slack_matrix([[t, t * t] for t in (-4, -2, -1, 0, 1, 2, 5)]),
    "cuboctahedron": lambda: CUBOCTAHEDRON,
}


def read(path):
    return (ROOT / path).read_text(encoding="utf-8")


def settled_rows():
    """The rows of the table of classic families with one value. The others take seconds each."""
    row = r"(?m)^\| `?([^`| ]+)`? \| (\d+) \| (\d+) \| ([a-z-]+) \| ([a-z-]+) \|"
    rows = re.findall(row, read("docs/nonnegative-rank.md"))
    assert rows
    return rows


@pytest.mark.parametrize("row", settled_rows(), ids=lambda row: row[0])
def test_the_table_of_classic_families(row):
    name, rank, value, lower_method, upper_method = row
    found = lx.nonnegative_rank(POLYTOPES[name]() if name in POLYTOPES else example(name))
    assert (found.rank, found.lower, found.upper) == (int(rank), int(value), int(value))
    assert (found.lower_method, found.upper_method) == (lower_method, upper_method)
    assert found.certificate()["claims"]["lower-bound"]["bound"] == value


@pytest.mark.parametrize("sides", [5, 8, 10, 12, 16])
def test_the_table_of_regular_polygons(sides):
    found = lx.nonnegative_rank(example(f"polygon:{sides}"))
    degree = len(found.certificate()["field"]["polynomial"]) - 1
    row = f"| {sides} | {degree} | {found.upper} | {found.lower} |"
    assert row in read("docs/nonnegative-rank.md")


@pytest.mark.parametrize(
    ("a", "reduces"),
    [("1 2; 3 1", False), ("1 2 3; 3 2 1; 4 4 4", True), (example("cube:2"), False)],
)
def test_a_result_says_when_it_reduces_nothing(a, reduces):
    result = lx.factorize(a)
    assert result.reduces == reduces
    assert ("reduces nothing" in " ".join(str(result).split())) != reduces


@pytest.mark.parametrize(
    "result",
    [
        lambda: lx.diagonal_factorization(example(6)),
        lambda: lx.symmetric_factorization(example(6)),
        lambda: lx.find_factorization(example(1), 3),
        lambda: lx.exactify("2 1; 1 2", [[1.0, 0.0], [0.0, 1.0]], [[2.0, 1.0], [1.0, 2.0]]),
        lambda: lx.uniqueness("2 1; 1 2"),
    ],
    ids=["diagonal", "symmetric", "found", "exactified", "uniqueness"],
)
def test_other_factors_give_a_rank_certificate(result):
    certificate = result().certificate()
    assert certificate["format"] == "latticenmf-rank-certificate"
    assert lx.check_certificate(certificate).ok


def test_so_do_normalized_factors(cli):
    output = cli("factor", "--example", 1, "--normalize", "columns", "-f", "certificate")[1]
    assert json.loads(output)["format"] == "latticenmf-rank-certificate"


def test_a_certificate_past_the_limit_on_digits_is_written_but_refused():
    limit = check_factorization.MAX_DIGITS
    certificate = lx.factorize([[10**limit, 1]]).certificate()
    assert len(certificate["A"][0][0]) == limit + 1
    with pytest.raises(lx.MalformedCertificateError, match="limit of 100000 digits"):
        lx.check_certificate(certificate)


@pytest.mark.parametrize(
    ("entry", "abridged"),
    [(10**99, False), (10**100, True), (1 + Fraction(1, 10**50), True)],
    ids=range(3),
)
def test_latex_abridges_an_entry_of_over_100_characters(entry, abridged):
    assert ("abridged" in lx.factorize([[entry, 1]]).export("latex")) == abridged


@pytest.mark.parametrize(
    ("rank", "kind", "most"), [(2, None, 2), (3, None, 6), (4, None, 7), (4, "above-rank", 5)]
)
def test_the_largest_d_of_an_exercise(rank, kind, most):
    sheet = lx.exercises(1, rank=rank, inner_dimension=most, kind=kind)
    assert lx.inner_dimension(sheet.matrices[0]) == most
    with pytest.raises(lx.InputError, match="no exercise"):
        lx.exercises(1, rank=rank, inner_dimension=most + 1, kind=kind)


@pytest.mark.parametrize(("points", "turns"), [(60, True), (61, False)])
def test_a_picture_of_rank_4_turns_up_to_60_points(points, turns, cli):
    inner = [[1, 1, 1, t] for t in range(1, points - 3)]
    columns = [[int(i == j) for i in range(4)] for j in range(4)] + inner
    cli("explain", str([list(row) for row in zip(*columns, strict=True)]), "-o", "page.html")
    assert ('type="range"' in Path("page.html").read_text(encoding="utf-8")) == turns


def test_the_fast_engine_imports_no_sympy():
    program = "import sys, latticenmf_exact as lx"
    program += "; lx.factorize([[1, 2, 3], [3, 2, 1]], engine='fast').to_dict()"
    program += "; print({'sympy', 'numpy', 'scipy'} & set(sys.modules))"
    assert subprocess.check_output([sys.executable, "-c", program], text=True) == "set()\n"


def test_only_the_adapter_imports_pycddlib():
    imports = re.compile(r"""(?m)^\s*(import|from) cdd\b|import_module\(["']cdd""")
    found = [path.name for path in PACKAGE.rglob("*.py") if imports.search(read(path))]
    assert found == ["cdd_adapter.py"]


def test_the_code_that_a_proof_names_exists():
    sources = {path.as_posix(): read(path) for path in PACKAGE.rglob("*.py")}
    text = "".join(map(read, (ROOT / "proofs").glob("*.md")))
    named = re.findall(r"`([\w/]+\.py)(?:: (?:\w+\.)?(\w+))?`", text)
    assert named
    for file, function in named:
        candidates = [code for path, code in sources.items() if path.endswith(f"/{file}")]
        assert candidates, file
        if function:
            assert any(f"def {function}(" in code for code in candidates), (file, function)
