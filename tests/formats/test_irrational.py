"""Real algebraic entries as ordinary input: how they are read, and who refuses them."""

import warnings

import pytest
import sympy
from hypothesis import given
from hypothesis import strategies as st
from sympy import CRootOf, E, Matrix, Rational, cos, exp, log, pi, sqrt

import latticenmf_exact as lx
from latticenmf_exact import oracle
from latticenmf_exact._results.inputs import WITH_ROOTS, read_table

X = sympy.Symbol("x")
PRIMES = (2, 3, 5, 7, 11, 13, 17)
COSINES = "cos(pi/5) 1 0\ncos(pi/7) 0 1"
ONE_IN_DISGUISE = "sqrt(3+2*sqrt(2))-sqrt(2)"


def near(got, want):
    return got.shape == want.shape and (got - want).evalf(40).norm() < 1e-30


def degree(source):
    matrix = read_table(source, WITH_ROOTS).matrix
    return 1 if matrix.is_rational else matrix.field.degree


def read_with_doubts(text):
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        matrix = lx.read_matrix(text)
    return matrix, " ".join(str(warning.message) for warning in caught)


@pytest.mark.parametrize(
    "write", [Matrix, str, sympy.latex, sympy.mathematica_code, sympy.octave_code, Matrix.tolist]
)
def test_roots_are_read_as_sympy_writes_them(write):
    a = Matrix([[cos(pi / 7), (1 + sqrt(5)) / 2], [cos(2 * pi / 7), 2 - sqrt(2)]])
    assert near(lx.read_matrix(write(a)), a)


def test_a_pretty_printout_with_square_roots():
    a = Matrix([[1 + sqrt(2), sqrt(2) / 2], [3, 2 - sqrt(2)]])
    assert near(lx.read_matrix(sympy.pretty(a, use_unicode=True)), a)


def test_roots_of_polynomials():
    a = Matrix([[CRootOf(X**3 - X - 1, 0), sympy.AlgebraicNumber(sqrt(2), [3, 1])]])
    assert near(lx.read_matrix(a), a)


def test_a_first_column_of_cosines_is_data_in_a_sheet_and_a_web_page(tmp_path):
    openpyxl = pytest.importorskip("openpyxl")
    rows = [["cos(pi/5)", 1], ["cos(pi/7)", 2]]
    book = openpyxl.Workbook()
    for row in rows:
        book.active.append(row)
    book.save(tmp_path / "a.xlsx")
    page = "<table>" + "".join(f"<tr><td>{x}</td><td>{y}</td></tr>" for x, y in rows) + "</table>"
    for source in (tmp_path / "a.xlsx", page):
        assert near(lx.read_matrix(source), Matrix(sympy.sympify(rows)))


@pytest.mark.parametrize(
    ("text", "shape", "row_labels", "column_labels", "doubt"),
    [
        (COSINES, (2, 3), None, None, None),
        ("cos(pi/5) cos(pi/7)\n1 2", (2, 2), None, None, None),
        ("a sqrt(2) sqrt(3)\nb 1 sqrt(3)", (2, 2), ("a", "b"), None, None),
        ("x,y\nsqrt(2),1\nsqrt(3),2", (2, 2), None, ("x", "y"), None),
        ("x,sqrt(x),cos,e,pi\n1,2,3,4,5", (1, 5), None, ("x", "sqrt(x)", "cos", "e", "pi"), None),
        ("e 1 2\nf 3 4", (2, 2), ("e", "f"), None, None),
        ("E-1 1 2\nE-2 3 4", (2, 2), ("E-1", "E-2"), None, None),
        ("log2 1\nln2 3", (2, 1), ("log2", "ln2"), None, None),
        ("e 1 2\n", (1, 2), ("e",), None, None),
        (",dose √2 mg\nx,1", (1, 1), ("x",), ("dose √2 mg",), None),
        ("x,cos(pi/5),2^0.5\n1,2,3", (1, 3), None, ("x", "cos(pi/5)", "2^0.5"), None),
        (",x\ncos(pi/5),1\ncos(pi/7),2", (2, 1), ("cos(pi/5)", "cos(pi/7)"), ("x",), None),
        ('"cos(pi/5)",1\n"cos(pi/7)",2', (2, 1), ("cos(pi/5)", "cos(pi/7)"), None, None),
        ("a 1 2\nb 3 4\nsqrt(2) 5 6", (3, 2), ("a", "b", "sqrt(2)"), None, None),
        ("sin 1 2\ncos(pi/5) 3 4", (2, 2), ("sin", "cos(pi/5)"), None, "holds the number"),
        ("name,a\n2^(1/2),1\n2^(1/3),3", (2, 2), None, ("name", "a"), "label_column=True"),
        ("x y\n" + COSINES, (2, 3), None, None, "label_column=True"),
        ("id2,cos(pi/5),cos(pi/7)\na,1,2", (2, 2), ("id2", "a"), None, "header=True"),
        ("exp(1) log(2)\n1 2", (1, 2), None, ("exp(1)", "log(2)"), "taken as a header"),
    ],
)
def test_roots_and_labels(text, shape, row_labels, column_labels, doubt):
    a, doubts = read_with_doubts(text)
    assert (a.shape, a.row_labels, a.column_labels) == (shape, row_labels, column_labels)
    assert doubt in doubts if doubt else not doubts


def test_the_option_of_a_doubt_makes_roots_labels():
    a = lx.read_matrix(COSINES, label_column=True)
    assert (a.row_labels, a.tolist()) == (("cos(pi/5)", "cos(pi/7)"), [[1, 0], [0, 1]])


def test_a_mistyped_root_does_not_turn_its_column_into_labels():
    with pytest.raises(lx.InputError, match="row 1, column 1: 'cos.pi/5' is not"):
        lx.read_matrix("cos(pi/5 1\ncos(pi/7) 2")
    with pytest.raises(lx.InputError, match="row 3, column 1: 'Total' is not"):
        lx.read_matrix(COSINES + "\nTotal 1 1")


@pytest.mark.parametrize("form", ["1 2\n3 {}", "[1 2; 3 {}]", "[[1, 2], [3, {}]]"])
@pytest.mark.parametrize("entry", ["pi", "π", "e", "2*pi", "exp(1)", "log(2)", "cos(1)", "1+e^2"])
def test_text_that_is_not_algebraic_is_named(form, entry):
    with pytest.raises(lx.InputError) as caught:
        lx.read_matrix(form.format(entry))
    assert f"row 2, column 2: '{entry}' is not algebraic" in str(caught.value)


@pytest.mark.parametrize(
    "entry", [pi, E, 2 * pi, sqrt(2) + exp(2), log(2), cos(1), sqrt(pi), 1 / pi]
)
def test_a_sympy_number_that_is_not_algebraic_is_named(entry):
    with pytest.raises(lx.InputError, match="row 1, column 2: .* is not algebraic"):
        lx.factorize([[1, entry]])


@pytest.mark.parametrize(
    "entry",
    ["pi+e", "pi-pi", "0*pi", "pi^0", "log(1)", "exp(0)", "exp(log(2))", pi * E, sympy.EulerGamma],
)
def test_nothing_is_called_transcendental_without_a_theorem(entry):
    with pytest.raises(lx.InputError, match="row 1, column 2: .* is not in a form that is read"):
        lx.read_matrix([[1, entry]])


@pytest.mark.parametrize("text", ["exp(1) 1 0\nlog(2) 0 1", "1 log(2)\n2 log(3)", "e 1\n√2 2"])
def test_a_column_of_such_numbers_is_not_dropped_as_labels(text):
    with pytest.raises(lx.InputError, match="is not algebraic"):
        lx.read_matrix(text)


ONES = [[1, 1], [1, 1]]
RATIONAL_ONLY = {
    "symmetric": lx.symmetric_factorization,
    "diagonal": lx.diagonal_factorization,
    "exactify": lambda a: lx.exactify(a, ONES, ONES),
    "exactify's factor": lambda a: lx.exactify(ONES, a, ONES),
    "compare": lambda a: oracle.compare(a, ONES, ONES),
    "compare's factor": lambda a: oracle.compare(ONES, ONES, a),
    "assess": lambda a: oracle.assess(a, ONES, ONES),
    "float_factors": oracle.float_factors,
    "entry_ranges": oracle.entry_ranges,
    "nnls": lambda a: oracle.nnls(a, [1, 1]),
}


@pytest.mark.parametrize("call", RATIONAL_ONLY)
@pytest.mark.parametrize(
    "form", [str, lx.read_matrix, lx.factorize, lambda a: Matrix(lx.read_matrix(a))]
)
def test_a_call_that_needs_rationals_says_so(call, form):
    message = r"row 1, column 2: 'sqrt\(2\)' is irrational.*factorize.*verify"
    with pytest.raises(lx.InputError, match=message):
        RATIONAL_ONLY[call](form("2 sqrt(2); sqrt(2) 2"))


@pytest.mark.parametrize(
    "words",
    [
        ["factor", "--route", "symmetric", "2 sqrt(2); sqrt(2) 2"],
        ["factor", "--route", "diagonal", "--example", "polygon:5"],
        ["exactify", "1 sqrt(2)", "1", "1 1.4"],
        ["compare", "--example", "polygon:5", "1", "1"],
        ["assess", "1 1", "1", "1 sqrt(2)"],
    ],
)
def test_a_command_that_needs_rationals_says_so(cli, words):
    status, _, errors = cli(*words)
    assert status == 2
    assert "row 1, column" in errors
    assert "irrational" in errors


def test_a_tolerance_must_be_rational():
    with pytest.raises(lx.InputError, match="tolerance: .* is irrational, and only a rational"):
        lx.read_matrix("0.5", tolerance="sqrt(2)/1000")
    assert lx.read_matrix("0.6", tolerance=ONE_IN_DISGUISE)[0] == 0


@pytest.mark.parametrize("one", [ONE_IN_DISGUISE, "sqrt(8)/sqrt(2)/2", "(sqrt(2)+1)*(sqrt(2)-1)"])
def test_a_rational_in_disguise_is_rational(one):
    assert lx.read_matrix([[one]]).tolist() == [[1]]
    assert lx.symmetric_factorization([[one]]).A.tolist() == [[1]]
    long = [[f"({one})/10^60"]]
    for source in (long, lx.read_matrix(long)):
        assert lx.diagonal_factorization(source).A[0] == Rational(1, 10**60)
        assert degree(source) == 1


def test_disguised_rationals_need_no_common_field():
    assert degree([[f"sqrt({p + 1}+2*sqrt({p}))-sqrt({p})" for p in PRIMES]]) == 1


def test_a_negative_root_gets_the_usual_message():
    with pytest.raises(
        lx.InputError, match=r"row 1, column 2 is negative, .*nonnegative \(1 entry"
    ):
        lx.factorize("1 1-sqrt(2)")


@pytest.mark.parametrize(
    ("row", "expected"),
    [
        ([sqrt(6)], 2),
        ([sqrt(2) + sqrt(3)], 4),
        (["sqrt(3+2*sqrt(2))", "sqrt(5+2*sqrt(6))-sqrt(3)", 1], 2),
        (["cos(pi/16)^2"], 4),
        ([cos(pi / 7), cos(pi / 9)], 9),
        ([cos(pi / 7), cos(pi / 11), sqrt(2), sqrt(3)], 60),
        ([sqrt(p) for p in PRIMES[:6]], 64),
        ([CRootOf(X**3 - 4 * X + 1, k) for k in range(3)], 6),
    ],
)
def test_the_field_is_the_one_that_the_entries_generate(row, expected):
    matrix = read_table([row], WITH_ROOTS).matrix
    assert matrix.field.degree == expected
    values = [float(sympy.sympify(x)) for x in row]
    assert list(map(float, matrix.approximation().row(0))) == pytest.approx(values, rel=1e-12)


@given(st.lists(st.tuples(*[st.integers(-3, 3)] * 3), min_size=1, max_size=4))
def test_entries_of_a_subfield_keep_their_values(weights):
    # The brackets are √2 and √3, written with roots that generate a field of degree 8.
    row = [
        f"({a})+({b})*(sqrt(7+2*sqrt(10))-sqrt(5))+({c})*(sqrt(8+2*sqrt(15))-sqrt(5))"
        for a, b, c in weights
    ]
    matrix = read_table([row], WITH_ROOTS).matrix
    values = [a + b * 2**0.5 + c * 3**0.5 for a, b, c in weights]
    assert list(map(float, matrix.approximation().row(0))) == pytest.approx(values)
    has_two, has_three = (any(weight[k] for weight in weights) for k in (1, 2))
    assert degree([row]) == (2 if has_two else 1) * (2 if has_three else 1)


@pytest.mark.parametrize("n", range(5, 33))
def test_sympy_s_regular_polygons_get_the_field_of_their_cosine(n):
    row = [cos(pi / n) - cos((2 * k + 1) * pi / n) for k in range(n)]
    assert degree([row]) == sympy.totient(2 * n) // 2


@pytest.mark.parametrize(
    ("row", "named"),
    [
        ([1, *map(sqrt, PRIMES)], "column 8: 'sqrt(17)', together with the other entries,"),
        ([1, "cos(pi/257)"], "column 2: 'cos(pi/257)' takes"),
        ([cos(pi / n) for n in (7, 11, 13, 17)], "column 3: 'cos(pi/13)'"),
        (["2^(1/3)", "3^(1/3)", "5^(1/5)", "7^(1/5)"], "column 4: '7**(1/5)'"),
        ([CRootOf(X**5 - X - k, 0) for k in (1, 3, 4)], "column 3: 'CRootOf(x**5 - x - 4, 0)'"),
        ([1, "sqrt(3+" * 7 + "2" + ")" * 7], "column 2: 'sqrt(3 + sqrt("),
    ],
)
def test_a_field_past_the_limit_names_the_entry(row, named):
    with pytest.raises(lx.InputError, match="past the limit degree = 64") as caught:
        lx.factorize([row])
    assert f"row 1, {named}" in str(caught.value)


def test_the_limit_on_the_degree_reaches_every_call(cli):
    text, tight = "sqrt(2) sqrt(3)", lx.Limits(degree=2)
    for source in (text, lx.read_matrix(text)):
        with pytest.raises(lx.InputError, match="limit degree = 2"):
            lx.inner_dimension(lx.read_matrix(source, limits=tight).T)
    assert degree(lx.read_matrix([list(map(sqrt, PRIMES))], limits=lx.Limits(degree=128))) == 128
    status, _, errors = cli("factor", text, "--limit", "degree=2")
    assert status == 2
    assert "--limit degree=N" in errors
    assert cli("factor", text)[0] == 0


def test_given_factors_may_lie_in_other_fields():
    factors = "sqrt(2) 0; 0 sqrt(3)", "1/sqrt(2) 0; 0 1/sqrt(3)"
    assert lx.nonnegative_rank("1 0; 0 1", factors=factors).upper == 2
    assert lx.nonnegative_rank("sqrt(6)", factors=("sqrt(2)", "sqrt(3)")).upper == 1


@pytest.mark.parametrize(
    ("a", "f", "v", "message"),
    [
        ("1", "sqrt(2)", "1", r"not exact: FV - A is .* at row 1, column 1$"),
        ("sqrt(5)", "sqrt(2)", "sqrt(3)", r"not exact: FV - A is .* at row 1, column 1$"),
        ("2", "-sqrt(2)", "-sqrt(2)", "F: row 1, column 1 is negative"),
        ("1 sqrt(2); 0 1", "1 0; sqrt(2) 1", "1 0; 0 1", "is F transposed"),
        ("1", "1", "+".join(f"sqrt({p})" for p in PRIMES), "V: row 1, column 1: .* past the limit"),
        ("1", "2^(1/9)", "3^(1/9)", "these matrices together takes a field past the limit"),
    ],
)
def test_what_is_wrong_with_given_factors_is_said(a, f, v, message):
    with pytest.raises(lx.InputError, match=message):
        lx.nonnegative_rank(a, factors=(f, v))


@pytest.mark.parametrize("printer", [str, sympy.mathematica_code, sympy.octave_code])
def test_the_golden_ratio_is_read_as_it_is_printed(printer):
    read = lx.read_matrix(printer(Matrix([[sympy.GoldenRatio, 1], [2 * sympy.GoldenRatio, 3]])))
    assert read == Matrix([[(1 + sqrt(5)) / 2, 1], [1 + sqrt(5), 3]])


@pytest.mark.parametrize(
    ("pasted", "plain"),
    [
        (r"{{Cos[(2 \[Pi])/7], 2 GoldenRatio}}", "cos(2*pi/7) 1+sqrt(5)"),
        (sympy.latex(Matrix([[cos(pi / 7) ** 2, 1]])), "cos(pi/7)^2 1"),
        (r"\begin{pmatrix} 4\sin^2\frac{\pi}{5} & 1 \end{pmatrix}", "(5-sqrt(5))/2 1"),
        ("cos^2(pi/7),1\ncos^3(pi/7),2", "cos(pi/7)^2 1; cos(pi/7)^3 2"),
    ],
)
def test_cosines_are_read_as_latex_and_mathematica_write_them(pasted, plain):
    assert lx.read_matrix(pasted) == lx.read_matrix(plain)


def test_an_inverse_cosine_is_not_read_as_a_power():
    with pytest.raises(lx.InputError, match="row 1, column 2"):
        lx.read_matrix(r"\begin{pmatrix} 1 & \cos^{-1}(\pi/7) \end{pmatrix}")


def test_the_golden_ratio_among_words_is_a_name():
    assert lx.read_matrix("GoldenRatio,width\n1,2").column_labels == ("GoldenRatio", "width")


def test_a_float_inside_a_sympy_number_is_named_as_the_fault():
    with pytest.raises(lx.InputError, match=r"row 1, column 2: 0.5\*sqrt\(2\) has a float inside"):
        lx.read_matrix([[1, 1 / 2 * sqrt(2)]])


@pytest.mark.parametrize("form", ["sec(pi/{})", "cos({}°)", "COS(PI()/{})", "cos(pi/{})²"])
def test_a_first_column_of_cosines_that_are_not_read_is_not_dropped_in_silence(form):
    with pytest.warns(lx.ReadingWarning, match="column 1 was taken as labels, but it holds"):
        lx.read_matrix(f"{form.format(9)},1,2\n{form.format(18)},2,1")


@pytest.mark.parametrize(
    ("entry", "cause"),
    [
        (cos(pi / 131), "past the limit degree = 64"),
        (1 + 2 * pi, "is not algebraic"),
        (sqrt(1 + pi), "is not algebraic"),
        (exp(2 * pi), "is not in a form that is read"),
    ],
)
def test_a_sympy_number_with_pi_deep_inside_is_refused_for_its_own_fault(entry, cause):
    with pytest.raises(lx.InputError, match=f"row 1, column 2: .*{cause}"):
        lx.factorize([[1, entry]])
