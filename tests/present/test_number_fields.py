"""A result over a number field prints, converts, exports and opens again without loss."""

import json
import pickle
import shutil
import subprocess
from xml.etree import ElementTree

import pytest
import sympy
from sympy import QQ, CRootOf, Matrix, cos, pi, sqrt

import latticenmf_exact as lx
from latticenmf_exact._present.latex import formula
from latticenmf_exact._present.terminal import encodable
from latticenmf_exact._present.web.mathml import sentence
from latticenmf_exact._results.inputs import WITH_ROOTS, read_nonnegative
from latticenmf_exact._results.report import Factors
from latticenmf_exact._results.tables import displays

X = sympy.Symbol("x")
PLASTIC = CRootOf(X**3 - X - 1, 0)
WITH_CLOSED_FORMS = [
    "1 cos(pi/5) 2; sqrt(5) 1 1+sqrt(5)",
    "sqrt(2) 1 3; sqrt(3) 1 sqrt(6)",
    "cos(pi/7)-cos(3*pi/7) 1; sqrt(2) cos(2*pi/7)",
    "1 sqrt(1/2+2^(1/3)/3) 5; 2^(1/3) 1 1",
    ",b,c\nu,1,sqrt(2)\nv,cos(pi/8),3",
]
WITHOUT = Matrix([[1, CRootOf(X**13 - X - 1, 0)], [2, 1]])
every_matrix = pytest.mark.parametrize("a", [*WITH_CLOSED_FORMS, WITHOUT])
DOCUMENTS = ("text", "markdown", "html", "latex")


class Pair(Factors):
    _NAME = "pair"

    def __init__(self, a, f, v):
        super().__init__(a, {"F": f, "V": v})

    def _document(self, abridge):
        return displays({"A": self._a, **self._tables})


def is_close(left, right):
    return all(abs(x) < 1e-40 for x in left.evalf(60) - right.evalf(60))


def test_sympy_entries_are_those_that_one_would_type():
    a = Matrix([[1, sqrt(2), 1 + sqrt(6) / 2], [cos(pi / 7), cos(pi / 14), PLASTIC**2]])
    for row in (a[0, :], a[1, :2], a[1, 1:]):
        assert row == lx.factorize(row).A
    result = lx.factorize("1 sqrt(2); sqrt(2) 2")
    assert (result.F * result.V - result.A).expand().is_zero_matrix


@every_matrix
def test_sympy_entries_are_exact_and_can_be_handed_back(a):
    result = lx.factorize(a)
    assert not any(x.has(sympy.Float) for x in (result.A, result.F, result.V))
    assert is_close(result.F.evalf(60) * result.V.evalf(60), result.A)
    assert lx.check_factors(result, result.F, result.V).is_exact
    assert is_close(lx.factorize(result).V, result.V)
    assert str(pickle.loads(pickle.dumps(result))) == str(result)


def test_the_field_is_one_of_sympy():
    rational = lx.factorize("1 2; 3 4")
    assert rational.field == QQ
    assert "field" not in rational.to_dict()
    assert lx.factorize("1 cos(pi/5)").field == QQ.algebraic_field(sqrt(5))
    assert lx.factorize("1 cos(pi/128)").field.ext.minpoly.degree() == 64


def test_factors_in_other_fields_than_a_share_one_theta():
    f, v = "2^(1/3) 0; 0 sqrt(3)", "2^(-1/3) 0; 0 1/sqrt(3)"
    result = Pair(*(read_nonnegative(x, WITH_ROOTS) for x in ("1 0; 0 1", f, v)))
    assert result.field.ext.minpoly.degree() == 6
    assert "A =\n  1  0\n  0  1\n" in result.export()
    stored = result.export("json")
    assert lx.check_factors(stored, stored, stored).is_exact


@every_matrix
@pytest.mark.parametrize("format", DOCUMENTS)
def test_a_document_names_its_field_once_and_is_not_read_back(a, format):
    document = lx.factorize(a).export(format)
    assert document.count("lie in the field") == 1
    with pytest.raises(lx.InputError, match="save the result as JSON"):
        lx.read_matrix(document, "F")


def test_theta_is_defined():
    text = " ".join(lx.factorize("1 2^(1/3) 1+4^(1/3)").export().split())
    assert "ℚ(θ), of degree 3. Here θ = 2^(1/3) ≈ 1.25992105 is a root of x^3 - 2." in text
    assert "Q(theta)" in encodable(text, "ascii")
    assert "Here θ ≈ 1.324717957 is a root of\nx^3 - x - 1." in str(lx.factorize([[1, PLASTIC]]))


def test_sums_stand_well_apart_and_a_pasted_matrix_is_read():
    result = lx.factorize("1+sqrt(2) 2-sqrt(2) 3*cos(pi/7)/2")
    pasted = result.export().split("V =\n")[1].split("\n")[0]
    assert pasted == "  1 + √2     2 - √2     3cos(π/7)/2"
    assert lx.factorize(pasted + "\n").A == result.V


def test_a_long_entry_gives_way_to_its_value_only_when_abridged():
    result = lx.factorize([[1, 10**70 * sqrt(2) + 1]])
    assert "(1 × 2, abridged)\n  1  ≈1.41421e70" in repr(result)
    assert f"1 + {10**70}√2" in result.export()
    with pytest.raises(lx.InputError, match="save the result as JSON"):
        lx.factorize("F =  (2 × 2, abridged)\n  ≈0.35  1\n  ≈0.65  2\n")


@pytest.mark.parametrize(
    ("markup", "latex"),
    [
        ("(1 + √5)/2", r"\frac{1+\sqrt{5}}{2}"),
        ("-3√2·cos(3π/8)/4", r"-\frac{3\sqrt{2}\cdot\cos(3\pi/8)}{4}"),
        ("(θ^2 - 3θ^12)/7", r"\frac{\theta^2-3\theta^{12}}{7}"),
        ("√((1 + 2^(1/3))/2)", r"\sqrt{\frac{1+2^{1/3}}{2}}"),
        ("(1 + √2)^(1/3)/2", r"\frac{(1+\sqrt{2})^{1/3}}{2}"),
        ("cos(π/7)^2 - 1/2", r"\cos(\pi/7)^2-\frac{1}{2}"),
        ("β(2) = ((1 + √5)/2) P_1", r"\beta(2)=(\frac{1+\sqrt{5}}{2})P_1"),
        ("(0, √2/2]", r"(0,\frac{\sqrt{2}}{2}]"),
    ],
)
def test_formulas_are_set(markup, latex):
    assert formula(markup).replace(" ", "") == latex
    tree = ElementTree.fromstring(f"<p>{sentence(f'${markup}$')}</p>")
    assert len(tree.findall(".//msqrt")) == latex.count("sqrt")
    assert len(tree.findall(".//msup")) == latex.count("^")
    assert len(tree.findall(".//mfrac")) >= latex.count("frac")


@pytest.mark.skipif(not shutil.which("pdflatex"), reason="needs pdflatex")
@pytest.mark.parametrize("a", [WITH_CLOSED_FORMS[2], WITH_CLOSED_FORMS[3], WITHOUT])
def test_latex_compiles_within_the_page(a, tmp_path):
    lx.factorize(a).save(tmp_path / "a.tex")
    command = ["pdflatex", "-interaction=nonstopmode", "a.tex"]
    log = subprocess.run(command, cwd=tmp_path, capture_output=True, check=True).stdout
    assert b"Overfull" not in log
    assert "U+" not in (tmp_path / "a.tex").read_text()


@every_matrix
@pytest.mark.parametrize("side", [None, "columns", "rows"])
def test_json_opens_again(a, side):
    result = lx.factorize(a)
    if side:
        result._normalize(side)
    stored = result.export("json")
    assert json.loads(stored)["version"] == 2
    again = lx.load_factorization(stored)
    assert (again.export("json"), again.export()) == (stored, result.export())
    assert lx.check_factors(stored, stored, stored).is_exact
    assert is_close(lx.read_matrix(stored, "V"), result.V)


def test_json_with_an_own_expansion_opens_again():
    # The last column is inside the quadrilateral of the others.
    a = "2 1 0 1 sqrt(2); 0 1 2 1 sqrt(2); 1 2 1 0 sqrt(2); 1 0 1 2 sqrt(2)"
    weights = lx.factorize(a, "least-norm").xi[:, 4]
    data = lx.factorize(a, {4: weights}).to_dict()
    assert data["V"] != lx.factorize(a).to_dict()["V"]
    assert lx.load_factorization(data).to_dict() == data


@pytest.mark.parametrize(
    ("change", "cause"),
    [
        ({"interval": ["2", "3"]}, "0 roots|no root"),
        ({"interval": ["2", "1"]}, "0 roots|no root"),
        ({"interval": ["-2", "2"]}, "2 roots"),
        ({"interval": ["1"]}, "two ends"),
        ({"interval": ["1", "1e999999999"]}, "an exact number"),
        ({"interval": ["1", "2/0"]}, "zero"),
        ({"polynomial": ["0", "-2", "0", "1"]}, "not irreducible"),
        ({"polynomial": ["4", "0", "-4", "0", "1"]}, "not irreducible"),
        ({"polynomial": ["-3", "2"]}, "degree 2 or more"),
        ({"polynomial": ["-1", "0", "1/2"]}, "whole"),
        ({"polynomial": ["-2", *["0"] * 999, "1"]}, "limit degree"),
        ({"polynomial": None}, "no list"),
    ],
)
@pytest.mark.parametrize("has_closed_form", [True, False])
def test_a_damaged_field_is_refused(change, cause, has_closed_form):
    data = lx.factorize("1 sqrt(2)").to_dict()
    data["field"] |= change
    if not has_closed_form:
        del data["field"]["closed_form"]
    for read in (lx.load_factorization, lx.factorize):
        with pytest.raises(lx.InputError, match=f"stored field cannot be used.*({cause})"):
            read(json.dumps(data))


@pytest.mark.parametrize("closed_form", ["-sqrt(2)", "sqrt(2)+sqrt(3)/10^30", "sqrt(", 7])
def test_a_closed_form_is_not_trusted(closed_form):
    data = lx.factorize("1 sqrt(2)").to_dict()
    data["field"]["closed_form"] = closed_form
    with pytest.raises(lx.InputError, match="closed form"):
        lx.load_factorization(data)


def test_roots_that_are_too_close_to_part_are_refused():
    data = lx.factorize("1 sqrt(2)").to_dict()
    data["field"] = {"polynomial": [-2, 2**402, -(2**801), *[0] * 61, 1], "interval": [0, 1]}
    with pytest.raises(lx.InputError, match="limit degree"):
        lx.load_factorization(data)


@pytest.mark.parametrize("entry", ["theta^999999999", "theta + 1", "theta*2", "1 +", "", None])
def test_a_damaged_entry_is_refused_with_its_place(entry):
    data = lx.factorize("1 sqrt(2)").to_dict() | {"A": [["1", entry]]}
    with pytest.raises(lx.InputError, match="row 1, column 2"):
        lx.load_factorization(data)


@pytest.mark.parametrize("a", WITH_CLOSED_FORMS)
def test_csv_reads_back(a):
    result = lx.factorize(a)
    table = result.export("csv")
    assert lx.check_factors(result, table, table).is_exact


def test_labels_that_look_like_entries_come_back_from_csv():
    a = ',"sqrt(2)","x"\n"cos(pi/7)",sqrt(2),1\n"y",1,sqrt(3)\n'
    result = lx.factorize(a)
    again = lx.factorize(result.export("csv").split("\n\n")[0] + "\n")
    assert again.row_labels == result.row_labels == ("cos(pi/7)", "y")
    assert again.A == result.F


@pytest.mark.parametrize("a", [WITHOUT, [[1, 10**2001 * sqrt(2)]]])
def test_csv_refuses_what_it_could_not_give_back(a):
    with pytest.raises(lx.InputError, match="use JSON"):
        lx.factorize(a).export("csv")


@pytest.mark.parametrize("format", ["mat", "npz", "xlsx"])
def test_binary_formats_say_that_they_round(format, tmp_path):
    path = tmp_path / f"a.{format}"
    with pytest.warns(lx.RoundingWarning, match="rounded by up to.*JSON keeps them exact"):
        lx.factorize([[1, PLASTIC]]).save(path)
    assert float(lx.read_matrix(path, "V")[0, 1]) == pytest.approx(float(PLASTIC), rel=1e-14)


def test_a_workbook_has_exact_sheets(tmp_path):
    result = lx.factorize(WITH_CLOSED_FORMS[2])
    with pytest.warns(lx.RoundingWarning, match="sheets marked 'exact'"):
        result.save(tmp_path / "a.xlsx")
    assert lx.read_matrix(tmp_path / "a.xlsx", "F exact") == result.F


def test_a_long_vector_breaks_between_its_entries_but_not_in_one_that_is_stacked():
    written = sentence("$P = ((1 + √5)/2, √(2 + √2), (1 + √2)^(1/3), 1 - cos(π/7))$")
    pieces = ["".join(ElementTree.fromstring(x).itertext()) for x in written.split("<wbr>")]
    assert pieces == ["P=", "((1+√5)/2,", "√(2+√2),", "(1+√2)^(1/3),", "1−", "cos(π/7))"]
    assert written.split("<wbr>")[1].count("<mfrac>") == 1
