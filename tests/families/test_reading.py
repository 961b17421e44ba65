"""Reading a family: its formulas, its letter, its labels, its interval and its factors."""

import io
import re
import warnings
from fractions import Fraction

import pytest
import sympy
from hypothesis import given, settings
from hypothesis import strategies as st
from sympy import FiniteSet, Interval, Matrix, Rational, Symbol, oo, sqrt

import latticenmf_exact as lx
from latticenmf_exact._cli.messages import with_flags
from latticenmf_exact._formats.options import Options
from latticenmf_exact._results.family_inputs import read_family
from latticenmf_exact._results.where import Where

pytestmark = pytest.mark.filterwarnings("error::latticenmf_exact.ReadingWarning")

a, b, t = sympy.symbols("a b t")
SAMPLE = Matrix([[1 + a, 2 * a], [(1 - a) / 2, 3]])


def assert_reads(source, expected, where=None, **options):
    family = lx.Family(source, where, **options)
    expected = Matrix(expected)
    assert family.A.shape == expected.shape
    assert (family.A - expected).applyfunc(sympy.cancel).is_zero_matrix
    return family


def assert_refused(source, words, where=None):
    with pytest.raises(lx.InputError, match=re.escape(words)):
        lx.Family(source, where)


@pytest.mark.parametrize(
    ("entry", "value"),
    [
        ("a", a),
        ("2a-1", 2 * a - 1),
        ("2*a", 2 * a),
        ("a**2", a**2),
        ("a²", a**2),
        ("a^-1", 1 / a),
        ("-a^2+1", 1 - a**2),
        ("a(1-a)", a * (1 - a)),
        ("(1-a)(1+a)a", a - a**3),
        ("0.1a", a / 10),
        ("1−a", 1 - a),
        ("1 + a", 1 + a),
        ("1+ a", 1 + a),
        ("a/2/3", a / 6),
        ("sqrt(4)a", 2 * a),
        (r"\frac1a", 1 / a),
        (r"2\frac{a}{3}", 2 * a / 3),
    ],
)
def test_an_entry_in_any_place(entry, value):
    rows = [[value, 1], [2, value]]
    for layout in ("X 1; 2 X", "X 1\n2 X", "X,1\n2,X", "[[X, 1], [2, X]]", r"X & 1 \\ 2 & X"):
        assert_reads(layout.replace("X", entry), rows)
    assert_reads([[entry, 1], ["2", entry]], rows)


@pytest.mark.parametrize(
    "source",
    [
        "1 + a, 2 a\n(1 - a) / 2, 3",
        '"1+a","2a"\n"(1-a)/2",3',
        "1+a 2a  # the first row\n(1-a)/2 3",
        "1+a;2a\n(1-a)/2;3",
        "1 + a\t2a\n(1-a)/2\t3",
        "[[1+a 2a], [(1-a)/2 3]]",
        "A = [1+a 2*a; (1-a)/2 3]",
        "{{1 + a, 2 a}, {(1 - a)/2, 3}}",
        '{"A": [["1+a", "2a"], ["(1-a)/2", 3]]}',
        r"A(a) = \frac12\begin{pmatrix}2+2a&4\,a\\1-a&6\end{pmatrix}, \quad a \ge 0",
        "Slacks of a square\n1+a 2a\n(1-a)/2 3",
        "<table><tr><td>1+a</td><td>2 a</td></tr><tr><td>(1-a)/2</td><td>3</td></tr></table>",
        "⎡a + 1  2⋅a⎤\n⎢          ⎥\n⎢1 - a     ⎥\n⎢─────   3 ⎥\n⎣  2       ⎦",
        repr(SAMPLE),
        sympy.latex(SAMPLE),
        sympy.mathematica_code(SAMPLE),
        SAMPLE,
        [["1+a", 2.0 * a], [0.5 - a / 2, 3]],
    ],
)
def test_dialects(source):
    assert_reads(source, SAMPLE)


def test_files_sheets_and_streams(tmp_path):
    openpyxl = pytest.importorskip("openpyxl")
    book = openpyxl.Workbook()
    for row in (["", "p", "q"], ["x", "1+a", "2 a"], ["y", "(1-a)/2", 3]):
        book.active.append(row)
    book.save(tmp_path / "a.xlsx")
    assert assert_reads(tmp_path / "a.xlsx", SAMPLE).row_labels == ("x", "y")
    assert_reads(io.StringIO("1+a 2a\n(1-a)/2 3"), SAMPLE)
    assert_refused("a.csv", "a.csv: ")


@pytest.mark.parametrize("use_unicode", [True, False])
@pytest.mark.parametrize(
    "rows", [[[a**2, a**3]], [[a**2 + 1]], [[a, a / 2, 1]], [[1 / (a + 1), a]]]
)
def test_a_drawn_formula_is_read_rightly_or_refused(rows, use_unicode):
    try:
        family = lx.Family(sympy.pretty(Matrix(rows), use_unicode=use_unicode))
    except lx.InputError:
        return
    assert family.A.tolist() == rows


def test_a_factor_is_never_passed_over():
    assert_refused(r"A = 2b \begin{pmatrix}1&a\end{pmatrix}", "fix any other", "a > 0")
    for factor in (r"2\left[1+a\right]", r"\left|1-2a\right|"):
        assert_refused(rf"A = {factor}\begin{{pmatrix}}1&a\end{{pmatrix}}", "before the matrix")
    assert_refused("A = (1+a) *\n[1 2; 3 4]", "may give a sign or a factor")


@pytest.mark.parametrize(
    ("written", "value"),
    [
        (r"{1-a \over 2}", (1 - a) / 2),
        (r"{1\over1+a}", 1 / (1 + a)),
        (r"1\over1+a", 1 / (1 + a)),
        (r"\cfrac{1+2}{3}a", a),
        (r"\cfrac12\left(a+1\right)", (1 + a) / 2),
        (r"\big(1+2\big)a", 3 * a),
        (r"2\bigl(1+a\bigr)", 2 + 2 * a),
        (r"\nicefrac{1+a}{2}", (1 + a) / 2),
        (r"\frac{1}{1+a~}", 1 / (1 + a)),
        (r"{1\over2}\left(a+1\right)", (1 + a) / 2),
    ],
)
def test_a_latex_formula_keeps_its_parts_together(written, value):
    assert_reads(rf"\begin{{pmatrix}}{written}&1\end{{pmatrix}}", [[value, 1]])
    assert_reads(rf"A={written}\left[\begin{{matrix}}1&0\end{{matrix}}\right]", [[value, 0]])


def test_a_long_formula_is_refused_from_its_start():
    long = "7+" + r"\frac{a}{2}+" * 1000 + "1"
    assert_refused(rf"\begin{{pmatrix}}{long}&1\end{{pmatrix}}", "line 1: '7+")


def test_a_fraction_with_any_stray_character_is_refused():
    assert_refused("\\begin{pmatrix}a&\\frac{a}{2}\U00020000\\end{pmatrix}", "neither a number")


def test_the_fences_in_a_latex_formula_count():
    with pytest.raises(lx.InputError, match="row 1, column 1"):
        lx.read_matrix(r"\begin{pmatrix}2\left(3\right)&1\end{pmatrix}")
    assert_refused(r"\begin{pmatrix}\left|1-a\right|&a\end{pmatrix}", "not a polynomial")


def test_a_leading_factor_and_its_poles():
    family = assert_reads(r"\frac{1}{1+a}\begin{bmatrix}1+a&0\end{bmatrix}", [[1, 0]])
    assert family.where == sympy.Reals - FiniteSet(-1)


@pytest.mark.parametrize(
    ("entry", "poles"), [("a/a", [0]), ("1/(1/a^2)", [0]), ("0/(a^2-1)", [-1, 1])]
)
def test_written_divisors(entry, poles):
    assert lx.Family([[entry]]).where == sympy.Reals - FiniteSet(*poles)


def test_spellings_of_one_letter():
    assert_reads(r"\alpha alpha α \[Alpha]", [[Symbol("α")] * 4], r"\alpha > 0")
    assert_reads(r"\varepsilon & eps \\ ϵ & \epsilon", [[Symbol("ε")] * 2] * 2)
    assert_reads("t_1 t1 t₁ t_{1}", [[Symbol("t1")] * 4])


@pytest.mark.parametrize(("name", "printed"), [("alpha", "α"), ("rate", "r"), ("<b>$", "a")])
def test_the_callers_symbol_is_kept_and_printed_safely(name, printed):
    x = Symbol(name, positive=True)
    family = lx.Family(Matrix([[x, 1]]), Interval(1, 2))
    assert family.parameter is x
    assert family._parameter.functions.name == printed
    assert family.check_factors([[1]], [[x, 1]]).ok
    assert family.check_factors("1", f"{printed} 1").ok


def test_a_constant_family():
    assert lx.Family("1 2; 3 4").parameter == a
    assert lx.Family(lx.read_matrix("1 2"), "t > 0").parameter == t


@pytest.mark.parametrize(
    ("entry", "words"),
    [
        ("a*b", "fix any other"),
        ("1+b", "fix any other"),
        (b, "fix any other"),
        ("sqrt(2)*a", "must be rational"),
        ("pi*a", "must be rational"),
        ("sqrt(2)", "must be rational"),
        (sqrt(2) * a, "must be rational"),
        ("π", "not algebraic"),
        *((x, "not a polynomial") for x in ("sqrt(a)", "2^a", "a^(1/2)", "|a|", "exp(a)")),
        *((x, "not a polynomial") for x in (sqrt(a), 2**a, abs(a))),
        ("1/2a", "neither a number nor a formula"),
        (r"1\frac{1}{2}a", "neither a number nor a formula"),
        ("n/a", "missing value"),
        ("1/(a-a)", "divides by zero"),
        ("a^1000000", "power above 64"),
        (a**1000000, "power above 64"),
        ("((a+1)^64)^64", "degree above 64"),
        ("+".join(f"1/(a+{k})" for k in range(150)), "degree above 64"),
        ("a*(9^64)^64", "2,000 digits"),
        ("a+" * 1000 + "a", "2,000 characters"),
        ("(" * 500 + "a" + ")" * 500, "nesting"),
    ],
    ids=lambda x: str(x)[:20],
)
def test_refusals_name_the_cause_and_the_place(entry, words):
    sources = [[[a, 1], [1, entry]]]
    if isinstance(entry, str):
        sources.append(f"a 1\n1 {entry}")
    for source in sources:
        with pytest.raises(lx.InputError, match=f"(row 2, column 2|line 2): .*{re.escape(words)}"):
            lx.Family(source)


def test_two_symbols_of_one_name():
    assert_refused([[a, Symbol("a", positive=True)]], "assumptions")


@pytest.mark.parametrize("source", ["a b; b a", "a b\nb a", "1+a 1\n1+b 2", "1+a b\n1 a"])
@pytest.mark.parametrize("where", [None, "a > 0"])
def test_a_second_parameter_is_no_label(source, where):
    assert_refused(source, "fix any other", where)


@pytest.mark.parametrize("source", ["1 b", "b 1\n2b 3", "1+b 1\n1-b 2", Matrix([[b]])])
def test_another_letter_than_wheres(source):
    assert_refused(source, "the parameter is a", "a > 0")


@pytest.mark.parametrize("slip", ["1O", "1l", "1e", "2O", "O", "l2", "3i", "1q"])
def test_a_slip_is_no_parameter(slip):
    for source in (f"1 {slip}; 2 3", f"{slip} 1\n2 3", [[1, slip]], f"a {slip}; 2 3"):
        assert_refused(source, f"'{slip}' is ")


def test_where_makes_any_letter_the_parameter():
    assert_reads("1 2l", [[1, 2 * Symbol("l")]], "l")
    assert_reads([["2d-1", "1e1"]], [[2 * Symbol("d") - 1, 10]], "d > 1")
    assert_refused("1 2e-1", "ambiguous", "e > 1")


def test_spaces_that_part_cells():
    assert_reads("2 a; 1 a", [[2, a], [1, a]])
    assert_reads("1 -a", [[1, -a]])
    assert_refused("1 +a 2; 1 +a 3", "ambiguous")


@pytest.mark.parametrize("where", [None, "0 < a < 1"])
@pytest.mark.parametrize(
    ("source", "rows", "row_labels", "column_labels"),
    [
        ("a 1 a\n1 2 3", [[a, 1, a], [1, 2, 3]], None, None),
        ("a a\n1 2", [[a, a], [1, 2]], None, None),
        ('"1+a",1\n"1-a",2', [[1 + a, 1], [1 - a, 2]], None, None),
        ("p,q\n1+a,1\n1-a,2", [[1 + a, 1], [1 - a, 2]], None, ("p", "q")),
        ("a b c\n1 a 2", [[1, a, 2]], None, ("a", "b", "c")),
        ("x 1 a\ny 2 3", [[1, a], [2, 3]], ("x", "y"), None),
        (",a,b\na,1,a\nb,a,1", [[1, a], [a, 1]], ("a", "b"), ("a", "b")),
    ],
)
def test_formulas_are_data_and_labels_are_labels(source, rows, row_labels, column_labels, where):
    family = assert_reads(source, rows, where)
    assert (family.row_labels, family.column_labels) == (row_labels, column_labels)


def test_options_overrule_that():
    assert assert_reads("a 2a\n1 a", [[1, a]], header=True).column_labels == ("a", "2a")
    assert assert_reads("1+a a\n1-a 2", [[a], [2]], label_column=True).row_labels == ("1+a", "1-a")
    family = lx.Family._read("Title\n1/a 2\n3 4", "a", Options(transpose=True, skip_rows=1))
    assert family.A.tolist() == [[1 / a, 3], [2, 4]]


@pytest.mark.parametrize(
    ("source", "option"), [("a b\n1 2", "header"), ("a 1\nb 2", "label_column")]
)
def test_the_parameter_as_a_label_of_numbers_is_doubted(source, option):
    with pytest.warns(lx.ReadingWarning, match=rf"Family\(…, {option}=True\)") as caught:
        lx.Family(source)
    assert with_flags(str(caught[0].message)).endswith("--" + option.replace("_", "-"))


@pytest.mark.parametrize(
    ("where", "values"),
    [
        ("0 < a <= 1", Interval.Lopen(0, 1)),
        ("1>a>0", Interval.open(0, 1)),
        ("a = 1/2", FiniteSet(Rational(1, 2))),
        ("1 ≤ a ≤ 1", FiniteSet(1)),
        (r"$0 \le a \leq 1$", Interval(0, 1)),
        ("a >= 0 and a > 0 and a < 1", Interval.open(0, 1)),
        ("(a > 0) & (a < 1)", Interval.open(0, 1)),
        ("a in (0, 1]", Interval.Lopen(0, 1)),
        ("]0; 1[", Interval.open(0, 1)),
        ("a ∈ [−1, ∞)", Interval(-1, oo)),
        ("-inf < a", sympy.Reals),
        ("a", sympy.Reals),
        ("(1+sqrt(5))/2 < a <= oo", Interval.open((1 + sqrt(5)) / 2, oo)),
        (Interval.open(-oo, sqrt(2)), Interval.open(-oo, sqrt(2))),
        ((a > 0) & (a <= 0.1), Interval.Lopen(0, Rational(1, 10))),
        (sympy.Eq(a, 2), FiniteSet(2)),
    ],
    ids=str,
)
def test_where(where, values):
    assert lx.Family("a^2", where).where == values


@pytest.mark.parametrize(
    ("where", "words"),
    [
        *((x, "empty") for x in ("1 < a < 0", "0 < a <= 0", "a > oo", "[1, 0]", Interval(1, 0))),
        *((x, "is not read") for x in ("", "a <", "0 < a > 1", "a => 1", "0 < a < 0,5")),
        *((x, "not one interval") for x in ("a != 0", "a < 0 or a > 1", (0, 1), 3)),
        *((x, "one parameter") for x in ("0 < a < b", "a > 0 and b > 0", a < b)),
        ("2a < 1", "the parameter alone"),
        ("a < pi", "not algebraic"),
        ("positive", "neither a letter"),
        (Symbol("a", positive=True) > 0, "assumptions"),
    ],
    ids=str,
)
def test_a_bad_where(where, words):
    with pytest.raises(lx.InputError, match=f"^where: .*{words}"):
        lx.Family("a^2", where)


def test_factors_are_matched_by_label():
    family = lx.Family(",p,q\nx,1,a\ny,1,2a-1", "a >= 1")
    assert family.check_factors(",u,v\ny,1,a-1\nx,1,0", ",q,p\nv,1,0\nu,a,1").ok
    with pytest.warns(lx.ReadingWarning, match="by position"):
        assert family.check_factors(",u,v\nx,1,0\nz,1,a-1", "1 a; 0 1").ok


def test_one_source_holds_both_factors(tmp_path):
    family = lx.Family("1 a; 1 2a-1", "a >= 1")
    text = "V =\n1 a\n0 1\n\nF =\n1 0\n1 a-1\n"
    (tmp_path / "factors.txt").write_text(text)
    for source in (text, tmp_path / "factors.txt", io.StringIO(text)):
        assert family.check_factors(source, source).ok
    with pytest.raises(lx.InputError, match="V: row 1, column 2: the parameter is a"):
        family.check_factors("1 0; 1 a-1", "1 t; 0 1")


@pytest.mark.parametrize("source", ["1 1+a; 2 3", "1 2a\n3 4", "[1 + a, 2; 3, 4]", Matrix([[a]])])
def test_other_calls_refuse_a_formula_and_name_the_family(source):
    with pytest.raises(lx.InputError, match="Family") as caught:
        lx.factorize(source)
    assert "use --where" in with_flags(str(caught.value))


@pytest.mark.parametrize("source", ["1+a 1\n1-a 2", "1+a,1-a\n1,2", "a 1\n1-a 2"])
def test_other_calls_doubt_formulas_as_labels(source):
    with pytest.warns(lx.ReadingWarning, match="if a is a parameter, use Family"):
        lx.read_matrix(source)


@pytest.mark.parametrize("labels", ["a b", "x1 x2", "2a 3a", "A-1 A-2", "1-a 1-b", "1-a ctrl"])
def test_ordinary_labels_are_not_doubted(labels):
    first, second = labels.split()
    with warnings.catch_warnings():
        warnings.simplefilter("error")
        assert lx.read_matrix(f"{first},1\n{second},2").row_labels == (first, second)
        assert lx.read_matrix(f"{first},{second}\n1,2").column_labels == (first, second)


@pytest.mark.parametrize(
    ("name", "at_two"),
    [
        ("rectangles:t/4,1/3", "rectangles:1/2,1/3"),
        ("laurberg:1/t", "laurberg:1/2"),
        ("hexagons:t", "hexagons:2"),
    ],
)
def test_the_gallery_takes_a_letter(name, at_two):
    assert lx.Family(lx.gallery.example(name), "t >= 2 and t < 3").at(2) == lx.gallery.example(
        at_two
    )


def test_the_hexagons():
    assert lx.gallery.example("hexagons:a")[1, :] == Matrix([[1, 1, a, 2 * a - 1, 2 * a - 1, a]])


@pytest.mark.parametrize(
    ("name", "words"),
    [
        ("distance:a", "takes a size"),
        ("rectangles:a,b", "fix any other"),
        ("rectangles:a,2", "between 0 and 1"),
        ("hexagons:1/2", "at least 1"),
    ],
)
def test_the_gallery_refuses(name, words):
    with pytest.raises(lx.InputError, match=words):
        lx.gallery.example(name)


def _joined(parts):
    """Each is a text and its value, which sympy works out."""
    (left, x), operator, (right, y) = parts
    if operator == "/" and sympy.cancel(y) == 0:
        return left, x
    values = {"+": x + y, " - ": x - y, "*": x * y, "": x * y, "/": x / y}
    return f"({left}){operator}({right})", values[operator]


LEAVES = st.sampled_from([("a", a), ("2", sympy.S(2)), ("0.5a", a / 2), ("1-a²", 1 - a**2)])
OPERATORS = st.sampled_from(["+", " - ", "*", "", "/"])
FORMULAS = st.recursive(LEAVES, lambda x: st.tuples(x, OPERATORS, x).map(_joined), max_leaves=6)


@settings(max_examples=60, deadline=None, derandomize=True)
@given(FORMULAS)
def test_the_grammar_agrees_with_sympy(formula):
    text, value = formula
    matrix = Matrix([[value, a], [a, 1]])
    sources = [repr(matrix), sympy.latex(matrix), sympy.mathematica_code(matrix), matrix]
    if "a" in text:  # Arithmetic without the parameter is no entry.
        sources += [f"{text} a\na 1", f"{text},a\na,1"]
    for source in sources:
        read = read_family(source, Where(), Options()).formulas.matrix
        assert read.shape == (2, 2)
        top, bottom = (
            sympy.Poly(side[::-1], a).as_expr() for side in read.row(0)[0].coefficients()
        )
        assert sympy.cancel(top / bottom - value) == 0, source


def test_a_value_may_be_a_latex_fraction():
    family = lx.Family("1 a", r"0 < a \le \frac{1}{2}")
    assert family.where == Interval.Lopen(0, Rational(1, 2))
    assert family.at(r"\frac13") == Matrix([[1, Rational(1, 3)]])


def test_a_value_outside_is_named_as_a_number():
    with pytest.raises(lx.InputError, match="a = 3/2 is outside the family, which has 0 < a < 1"):
        lx.Family("1 a", "0 < a < 1").at(Fraction(3, 2))


@pytest.mark.parametrize("format", ["text", "markdown", "html", "latex"])
@pytest.mark.parametrize("question", ["rank", "nonnegative_rank"])
def test_a_table_of_cases_is_no_matrix(question, format):
    cases = getattr(lx.Family("1 a; a 4"), question)()
    with pytest.raises(lx.InputError, match="table of a family's cases"):
        lx.read_matrix(cases.export(format))


@pytest.mark.parametrize(
    ("read", "line"),
    [(lx.Family, "A = 1/(1+a)"), (lx.Family, "A(a) = a"), (lx.read_matrix, "M = 1/2")],
)
def test_a_factor_on_the_line_above_raises_a_doubt(read, line):
    with pytest.warns(lx.ReadingWarning, match="if it gives a factor"):
        read(f"{line}\n[[1, 2], [3, 4]]")


@pytest.mark.parametrize("line", ["N = 2", "p = 1/2"])
def test_another_value_on_the_line_above_raises_none(line):
    assert_reads(f"{line}\n[[1, a], [3, 4]]", [[1, a], [3, 4]])
