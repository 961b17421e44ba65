import json

import openpyxl
import pytest
import sympy
from hypothesis import given
from hypothesis import strategies as st
from sympy import Matrix, Rational, cos, pi, sin, sqrt

import latticenmf_exact as lx
from latticenmf_exact._formats.numbers.numerals import MINUS_SIGNS

PHI = (1 + sqrt(5)) / 2


def read(text):
    """The entries of one row, as the differences from a row of zeros."""
    width = next(
        k for k in range(1, 9) if not lx.check_factors([[0] * k], "1", text).shape_mismatch
    )
    found = {j: x for _, j, x in lx.check_factors([[0] * width], "1", text).wrong_entries}
    return [found.get(j, 0) for j in range(width)]


@pytest.mark.parametrize(
    ("text", "row"),
    [
        ("sqrt(2) √2 2√2 2 √2", [sqrt(2), sqrt(2), 2 * sqrt(2), 2, sqrt(2)]),
        ("(1+sqrt(5))/2 (1 + √5)/2", [PHI, PHI]),
        ("[1 + sqrt(2) 1 +sqrt(2) -√2]", [1 + sqrt(2), 1, sqrt(2), -sqrt(2)]),
        ("Matrix([[1/2 + sqrt(5)/2, 2 - sqrt(2)]])", [PHI, 2 - sqrt(2)]),
        ("1/2·√2,√2/2,1/√2", [sqrt(2) / 2] * 3),
        ("np.array([[np.sqrt(3), 0.5*np.sqrt(8)]])", [sqrt(3), sqrt(2)]),
        ("{{Sqrt[2], 1/Sqrt[2]}}", [sqrt(2), sqrt(2) / 2]),
        ("[2^(1/3) cbrt(2) ∛2 2**(3/2)]", [*[sympy.cbrt(2)] * 3, sqrt(8)]),
        ("cos(pi/7) 2*sin(2*pi/9)", [cos(pi / 7), 2 * sin(2 * pi / 9)]),
        (
            r"\begin{pmatrix}\frac{1+\sqrt5}{2} & 2 \sqrt{3} & \tfrac12\sqrt[3]{2}&1\end{pmatrix}",
            [PHI, 2 * sqrt(3), sympy.cbrt(2) / 2, 1],
        ),
        (r"\frac{1}{\sqrt{2}}\begin{bmatrix}2 & \sqrt{2}\end{bmatrix}", [sqrt(2), 1]),
        (r"\begin{matrix}\frac{1+\sqrt5}{2}\quad\end{matrix}", [PHI]),
        ("(1 √2 -1)", [1, sqrt(2), -1]),
        ("((√2 √3))", [sqrt(2), sqrt(3)]),
        (
            "{{2 Sqrt[2], 1/2 (1 + Sqrt[5]), 1/(2 Sqrt[2]), Cos[Pi/7]}}",
            [sqrt(8), PHI, 1 / sqrt(8), cos(pi / 7)],
        ),
        (
            "2cos(2pi/7) 2^0.5 ½√2 SQRT(2)./2 cbrt(-8)",
            [2 * cos(2 * pi / 7), sqrt(2), *[sqrt(2) / 2] * 2, -2],
        ),
        (
            r"2^{\frac{1}{2}} & \cos \tfrac{\pi}{7} & \displaystyle\frac1{\sqrt2} \\",
            [sqrt(2), cos(pi / 7), 1 / sqrt(2)],
        ),
        (r"\sqrt{2}\cdot\begin{pmatrix}1\end{pmatrix}", [sqrt(2)]),
        (r"\sqrt{2}\,\left(\begin{matrix}1\end{matrix}\right)", [sqrt(2)]),
        (",a,b √2 c\nx,1 - √2,3", [1 - sqrt(2), 3]),
        ([["√2 + 1", sympy.GoldenRatio, 0.5]], [1 + sqrt(2), PHI, Rational(1, 2)]),
    ],
)
def test_the_ways_to_write_roots(text, row):
    assert [sympy.expand(x - y) for x, y in zip(read(text), row, strict=True)] == [0] * len(row)


@pytest.mark.parametrize(
    ("entry", "cause"),
    [
        ("1/2√2", "not in a form"),
        ("sqrt(-2)", "not written in real"),
        ("sqrt(1-sqrt(2))", "negative|real"),
        ("1/(sqrt(4)-2)", "divides by zero"),
        ("1/(sqrt(3+2*sqrt(2))-1-sqrt(2))", "divides by zero"),
        ("sqrt(pi)", "not algebraic"),
        ("cos(pi+1)", "not in a form"),
        ("-sqrt(-1)*sqrt(-1)", "real"),
        ("((sqrt(2)+1)^64)^64", "power above"),
        ("2^(1/1000)", "limit degree"),
        ("cos(pi/100003)", "limit degree"),
        ("sqrt(" * 40 + "2" + ")" * 40, "limit nesting"),
        ("sqrt(x)", "not in a form"),
        (pi, "not algebraic"),
        (sqrt(2) * sympy.Float(1.5), "has a float inside"),
    ],
)
def test_what_is_refused(entry, cause):
    with pytest.raises(lx.InputError, match=f"F: row 2, column 1.*({cause})"):
        lx.check_factors("1; 1", [[1], [entry]], "1")


def test_a_result_and_its_matrices_are_checked():
    result = lx.factorize("1 sqrt(2) 1+sqrt(2); sqrt(3) 1 1+sqrt(3)")
    assert lx.check_factors(result, result.F, result.V).ok
    assert lx.check_factors(lx.gallery.example("rectangles:1,1"), "1;1;1;1", "1").shape_mismatch
    one = lx.factorize("sqrt(2)")
    assert lx.check_factors(one, "2", "sqrt(3)").wrong_entries == ((0, 0, 2 * sqrt(3) - sqrt(2)),)
    assert lx.check_factors(one, "1.414", "1").within_rounding
    negated = lx.check_factors(one, "-sqrt(2)", "-1")
    assert negated.is_exact
    assert negated.negative_entries == (("F", 0, 0, -sqrt(2)), ("V", 0, 0, -1))


def test_no_field_need_hold_all_the_entries():
    row = lx.read_matrix([[sqrt(p) for p in (2, 3, 5, 7, 11, 13, 17)]])
    assert lx.check_factors(row, "1", row).ok
    assert lx.check_factors(lx.factorize("sqrt(19)"), row, row.T).wrong_entries == (
        (0, 0, 58 - sqrt(19)),
    )


@pytest.mark.parametrize(
    ("a", "f", "v", "exact", "negative"),
    [
        ("2", "2-sqrt(2)", "2+sqrt(2)", True, 0),
        ("1+√2", "sqrt(3+2*sqrt(2))", "1", True, 0),
        ("0", "sqrt(3+2*sqrt(2))-1-√2", "1", True, 0),
        ("1", "1/(√2+√3)", "√2+√3", True, 0),
        ("0", "sqrt(2)-665857/470832", "0", True, 1),
        ("sin(3*pi/13)+sin(pi/13)", "2*sin(2*pi/13)", "cos(pi/13)", True, 0),
        ("sin(2*pi/17)", "2*cos(pi/17)", "sin(pi/17)", True, 0),
        ("sin(pi/7)", "tan(pi/7)", "cos(pi/7)", True, 0),
        ("cbrt(2+sqrt(5))+cbrt(2-sqrt(5))", "1", "1", True, 0),
        ("cbrt(2)", [[sympy.CRootOf(sympy.Symbol("x") ** 3 - 2, 0)]], "1", True, 0),
        ("1", [[sympy.sec(pi / 7)]], "cos(pi/7)", True, 0),
        ("1e400", "sqrt(1e800+1)", "1", False, 0),
        ("1/2", [[cos(pi / 7), cos(3 * pi / 7), cos(5 * pi / 7)]], "1; 1; 1", True, 1),
        ("1", [[cos(pi / 11), sin(pi / 11)]], [[cos(pi / 11)], [sin(pi / 11)]], True, 0),
    ],
)
def test_equality_and_sign_are_exact(a, f, v, exact, negative):
    check = lx.check_factors(a, f, v)
    assert (check.is_exact, len(check.negative_entries)) == (exact, negative)
    assert json.loads(check.export("json"))["ok"] == ("Not" not in str(check))


@given(st.lists(st.integers(-9, 9), min_size=4, max_size=4), st.integers(0, 300))
def test_a_tiny_change_is_seen(c, digits):
    x = c[0] + c[1] * sqrt(2) + c[2] * sqrt(3) + c[3] * sqrt(5 + 2 * sqrt(6))
    square = sympy.expand(x.subs(sqrt(5 + 2 * sqrt(6)), sqrt(2) + sqrt(3)) ** 2)
    assert lx.check_factors([[square]], [[x]], [[x]]).is_exact
    assert not lx.check_factors([[square + Rational(1, 10**digits)]], [[x]], [[x]]).is_exact


def test_rounding_beside_roots():
    assert lx.check_factors("√2", "1.414", "1").within_rounding is True
    assert lx.check_factors("√2", "1.413", "1").within_rounding is False
    assert lx.check_factors("3", "√2", "2.1").within_rounding is True
    assert lx.check_factors("1.25*√2", "√2", "1.2").within_rounding is True
    assert lx.check_factors("2", "√3", "1").within_rounding is None


def test_the_degree_is_limited():
    f, v = "sqrt(3+2*sqrt(2)) sqrt(4+2*sqrt(3))", "1; 1"
    assert lx.check_factors("2+√2+√3", f, v).ok
    with pytest.raises(lx.InputError, match="limit degree = 2"):
        lx.check_factors("√2+√3", "sqrt(5+2√6)", "1", limits=lx.Limits(degree=2))


def test_the_regular_octagon(cli):
    """The factors of size 6 in Gillis's book, Nonnegative Matrix Factorization."""
    first = ["0", "0", "1", "1+√2", "2+√2", "2+√2", "1+√2", "1"]
    a = ";".join(" ".join(first[(j - i + 1) % 8] for j in range(8)) for i in range(8))
    f = """1 0 0 1 0 s; s 0 0 0 1 t; 1 1 0 0 0 s; 0 √2 1 0 0 1;
        0 1 s 0 1 0; 1 0 t 0 s 0; 0 0 s 1 1 0; 0 0 1 √2 0 1"""
    v = """0 0 0 1 0 0 1 0; 1 0 0 0 0 1 s s; 1 1 0 0 0 0 0 0;
        0 1 s s 1 0 0 0; 0 0 1 0 0 0 0 1; 0 0 0 0 1 1 0 0"""
    f, v = (" ".join(x.split()).replace("s", "1+√2").replace("t", "2+√2") for x in (f, v))
    assert cli("verify", a, f, v)[:2] == (0, "Exact: FV = A, with F ≥ 0 and V ≥ 0.\n")
    assert cli("verify", a, f.replace("√2", "√3", 1), v)[0] == 1


@pytest.mark.parametrize(
    ("text", "labels"),
    [
        ("cos(0),sin(0)\n1,2\n3,4", ("cos(0)", "sin(0)")),
        ("name,sin(30),cos(30)\na,1,2\nb,3,4", ("sin(30)", "cos(30)")),
        ('{"column_labels": ["sqrt(2)", "b"], "A": [[1, 2], [3, 4]]}', ("sqrt(2)", "b")),
        (r"\begin{tabular}{cc}\textbf{Pakistan}&x\\1&2\\3&4\end{tabular}", ("Pakistan", "x")),
    ],
)
def test_labels_that_look_like_roots_stay_labels(text, labels):
    assert lx.read_matrix(text).column_labels == labels
    assert lx.check_factors(text, "1 0; 0 1", text).ok


@pytest.mark.parametrize("form", [r"M\sqrt{2}", r"M\frac12", r"\sqrt{M}"])
def test_a_root_around_a_matrix_is_not_dropped(form):
    with pytest.raises(lx.InputError, match="not evaluated"):
        lx.check_factors("1", form.replace("M", r"\begin{pmatrix}1\end{pmatrix}"), "1")


@pytest.mark.parametrize(
    ("text", "row"),
    [
        (r"\begin{matrix}\sqrt{10\,201} & 1\,000\sqrt{2}\end{matrix}", [101, 1000 * sqrt(2)]),
        (r"\begin{matrix}\sqrt{2} 3\end{matrix}", [3 * sqrt(2)]),
        ("{{2 2^(1/3), 1}}", [2 * sympy.cbrt(2), 1]),
        ("% {{x}}\n[2 2^(1/3)]", [2, sympy.cbrt(2)]),
        ("{2 √2; }", [2, sqrt(2)]),
        ("Matrix{Float64}([2 2^(1/3)])", [2, sympy.cbrt(2)]),
    ],
)
def test_digit_groups_and_products_are_told_apart(text, row):
    assert read(text) == row


@pytest.mark.parametrize("entry", [r"1 000\sqrt{2}", r"\sqrt{10 201}", r"1 1/2+\sqrt2", r"2\;3√2"])
def test_two_numerals_side_by_side_are_not_multiplied(entry):
    with pytest.raises(lx.InputError, match="row 1, column 1"):
        lx.check_factors("0", rf"\begin{{matrix}}{entry}\end{{matrix}}", "1")


@pytest.mark.parametrize(
    "text",
    [
        r"\begin{matrix}\sqrt{1{,}250}\end{matrix}",
        "1.000√2;0,5\n1,5;2,5",
        "{{1/2 1/Sqrt[3], 1}}",
        "{2 3 Sqrt[2], 1}",
        "{{2\n Sqrt[2], 1}}",
        "1,5√2;1\n2,5√2;3",
        "1,5*2^(1/3);1\n2,5*2^(1/3);3",
        "$\\sqrt{2}$,1\n$\\sqrt{3}$,3",
    ],
)
def test_a_doubtful_root_is_neither_guessed_nor_split_nor_a_label(text):
    with pytest.raises(lx.InputError, match="V: row 1, column 1"):
        lx.check_factors("1", "1", text)


@pytest.mark.parametrize("row_end", ["\\\\", "\\\\[2pt]"])
@pytest.mark.parametrize("x", [sqrt(2) / 2, PHI, 1 + sqrt(2), 2 * sqrt(2), cos(pi / 7), sqrt(3)])
def test_sympys_latex_reads_back(x, row_end):
    a = Matrix([[1, x], [x, 2], [x, x]])
    assert lx.check_factors(a, sympy.latex(a).replace("\\\\", row_end), "1 0; 0 1").ok


def test_a_sheet_of_roots_is_a_matrix(tmp_path):
    book, path = openpyxl.Workbook(), tmp_path / "two.xlsx"
    book.active.title = "params"
    book.active.append([1])
    book.create_sheet("notes").append(["after the sqrt transform"])
    sheet = book.create_sheet("F")
    for entry in ("2^(1/3)", "cos(pi/7)", "sqrt(2)"):
        sheet.append([entry])
    book.save(path)
    assert lx.check_factors(Matrix([sympy.cbrt(2), cos(pi / 7), sqrt(2)]), path, "1").ok


@pytest.mark.parametrize(
    ("a", "entry", "status", "about"),
    [
        ("0", "1e9*sqrt((sqrt(sqrt(1e40+1)-1e20)-1e-9)^2)", 1, "0.929"),
        ("0", "1e700*(sqrt(2)-sqrt(1+sqrt(1+2e-700*sqrt(2)+2e-1400)+1e-700*sqrt(2)))", 1, " -1\n"),
        ("1", "sqrt(cos(pi/7)^2+sin(pi/7)^2)", 0, "Exact"),
        ("1", "sqrt(sqrt(3+2*sqrt(2))-sqrt(2))", 0, "Exact"),
        ("1+1e-700*sqrt(2)", "sqrt(1+2e-700*sqrt(2)+2e-1400)", 0, "Exact"),
    ],
)
def test_no_numerical_guess_decides(cli, a, entry, status, about):
    got, output, _ = cli("verify", a, entry, "1")
    assert got == status
    assert about in output


def test_a_root_with_a_rational_value_is_rational_input():
    a = lx.read_matrix("[sqrt(3+2*sqrt(2))-sqrt(2), cos(pi/8)^2-sqrt(2)/4, tan(pi/4)]")
    assert a == Matrix([[1, Rational(1, 2), 1]])


@pytest.mark.parametrize("dash", MINUS_SIGNS)
def test_every_minus_counts_in_an_entry_with_roots(dash):
    row = read("-√2 3-√2 2^(-1/2) √2*1e-1".replace("-", dash))
    assert row == [-sqrt(2), 3 - sqrt(2), sqrt(2) / 2, sqrt(2) / 10]
