from fractions import Fraction
from fractions import Fraction as Q

import numpy as np
import pandas as pd
import pytest
import sympy
from hypothesis import given, settings
from hypothesis import strategies as st

import latticenmf_exact as lx
from tests.helpers import fractions, grids

pytestmark = pytest.mark.filterwarnings(
    "ignore::latticenmf_exact.RoundingWarning", "ignore::latticenmf_exact.ReadingWarning"
)
WANTED = [[1, Q(1, 2), 0], [4, 5, 60]]


def read(text, **options):
    return fractions(lx.read_matrix(text.encode(), **options))


@pytest.mark.parametrize(
    ("written", "value"),
    [
        ("+7", 7),
        ("007", 7),
        ("7.", 7),
        (".5", Q(1, 2)),
        ("−2", -2),
        ("1.5/2", Q(3, 4)),
        ("3 / 4", Q(3, 4)),
        ("3//4", Q(3, 4)),
        ("1 1/2", Q(3, 2)),
        ("-1 1/2", Q(-3, 2)),
        ("½", Q(1, 2)),
        ("-⅔", Q(-2, 3)),
        ("2¾", Q(11, 4)),
        ("³⁄₁₆", Q(3, 16)),
        ("12.5%", Q(1, 8)),
        ("50 %", Q(1, 2)),
        ("1E+3", 1000),
        ("2.5D-01", Q(1, 4)),
        ("1.5*^-3", Q(3, 2000)),
        ("2×10⁻³", Q(1, 500)),
        ("10²", 100),
        ("2 x 10^3", 2000),
        ("１２", 12),
        ("1_000", 1000),
        ("0.1000000000000000000000001", Q(10**24 + 1, 10**25)),
    ],
)
def test_numerals(written, value):
    assert fractions(lx.read_matrix([[written]])) == [[value]]


@pytest.mark.parametrize(
    "written", ["2²", "1 2", "1.2.3", "1e", "0x10", "2^3", "--1", "½½", "1.5½"]
)
def test_near_numerals_are_refused(written):
    with pytest.raises(lx.InputError, match="row 1, column 1"):
        lx.read_matrix([[written]])


@pytest.mark.parametrize(
    "text",
    [
        "1 1/2 0; 4 5 60",
        "1, .5, 0; 4, 5, 60;",
        "1 0.5 0;\n4 5 60;\n",
        "1 0.5 0;\n4 5 60\n",
        " 1.0e+00 5.0e-01 0.0e+00\n 4.0e+00 5.0e+00 6.0e+01\n",
        "# a comment\n  1   ½  0  # another\n\n% more\n4\t5 6e1 % last\n",
        "1\u00a00.5\u00a00\n4\u00a05\u00a060",
        "[1 1/2 0; 4 5 60]",
        "A = [1, 50%, 0   % first row\n     4, 5, ...\n 60];",
        "% data\nA = [\n 1 1 / 2 0;\n 4 5 60;\n]",
        ">> A = [1 4; .5 5; 0 60]'",
        "[[1, 0.5, 0], [4, 5, 60]]",
        '[["1", "1/2", "0"], [4, 5, 6e1]]',
        "A = [\n  [1, Fraction(1, 2), 0],  # first\n  [4, Decimal('5'), np.float64(60.0)],\n]",
        "((1, 0.5, 0), (4, 5, 60))",
        "[(1, 0.5, 0), (4, 5, 60)]",
        "import numpy as np\nA = np.array([[1, 4], [.5, 5], [0, 60]], dtype=np.float32).T",
        "[[ 1.   0.5\n   0. ]\n [ 4.   5.\n  60. ]]",
        "Out[3]:\narray([[ 1. ,  0.5,  0. ],\n       [ 4. ,  5. , 60. ]])",
        "Matrix([\n[1, S(1)/2, 0],\n[4, 5, Rational(120, 2)]])",
        "[  1 1/2   0]\n[  4   5  60]",
        "{{1, 1/2, 0}, {4, 5, 6*^1}}",
        "(* m *)\nm = {{1, 1/2, 0},\n {4, 5, 60}} // MatrixForm",
        "MatrixForm[{{1, 1/2, 0}, {4, 5, 60}}]",
        "A <- matrix(c(1, 4, 0.5, 5, 0, 60), nrow = 2)",
        "matrix(c(1, 0.5, 0, 4, 5, 60), 2, 3, byrow=TRUE)",
        "rbind(c(1, 0.5, 0), c(4, 5, 60))",
        "cbind(c(1, 4), c(0.5, 5), c(0, 60))",
        "     [,1] [,2] [,3]\n[1,]    1  0.5    0\n[2,]    4  5.0   60\n",
        "> A\n     [,1] [,2]\n[1,]    1  0.5\n[2,]    4  5.0\n     [,3]\n[1,]    0\n[2,]   60\n",
        "[,1] [,2] [,3]\n[1,]    1  0.5    0\n[2,]    4  5.0   60\n",
        "     a   b\n[1,] 1 0.5\n[2,] 4 5.0\n      c\n[1,]  0\n[2,] 60\n",
        "  a   b\nx 1 0.5\ny 4 5.0\n   c\nx  0\ny 60\n",
        "  a   b  c\n1 1 0.5  0\n2 4 5.0 60\n",
        "A =\n\n    1.0000    0.5000         0\n    4.0000    5.0000   60.0000\n\n",
        "ans =\n\n   1.0e+02 *\n\n    0.0100    0.0050         0\n    0.0400    0.0500    0.6000\n",
        "A =\n\n  Columns 1 through 2\n\n 1 0.5\n 4 5\n\n  Column 3\n\n 0\n 60\n",
        "A =\n\n Columns 1 and 2:\n\n 1 0.5\n 4 5\n\n Column 3:\n\n 0\n 60\n",
        ">> A = [1 .5 0; 4 5 60]\n\nA =\n\n 1 0.5 0\n 4 5 60\n\n>> ",
        ">>> A\narray([[1, 0.5, 0],\n       [4, 5, 60]])\n>>> ",
        "##      [,1] [,2] [,3]\n## [1,]    1  0.5    0\n## [2,]    4  5.0   60",
        "structure(c(1, 4, 0.5, 5, 0, 60), dim = 2:3)",
        "structure(c(1L, 4L, 0.5, 5L, 0L,\n60L), .Dim = c(2L, 3L))",
        "( {\n {1.`, 0.5`16., 0}, \\\n {4, 5, 60}\n} )",
        "A =\n⎛\n⎝\n1 50 % 0 %\n4 5 60\n⎞\n⎠",
        "1 & \\frac12 & 0 \\\\\n4 & 5 & 60",
        "+---+---+---+\n| a | b | c |\n+===+===+===+\n| 1 | .5 | 0 |\n+---+---+---+\n| 4 "
        "| 5 | 60 |",
        '{"a": [1, 4], "b": [0.5, 5], "c": [0, 60]}',
        "S =\n\nCompressed Column Sparse (rows = 2, cols = 3, nnz = 5 [83%])\n\n  (1, 1) -> 1\n  "
        "(2, 1) -> 4\n  (1, 2) -> 0.5\n  (2, 2) -> 5\n  (2, 3) -> 60\n",
        "2×3 Matrix{Rational{Int64}}:\n 1//1  1//2   0//1\n 4//1  5//1  60//1\n",
        r"\begin{pmatrix} 1 & \frac12 & 0 \\ 4 & 5 & 60 \end{pmatrix}",
        r"$$A=\left[\begin{array}{r|rr}1&\dfrac{1}{2}&0\\[2pt]\hline 4&5&6\times "
        r"10^{1}\\\end{array}\right],$$",
        "\\[ \\begin{bmatrix*}[r] 1 & {1 \\over 2} & 0 \\\\% note\n 4 & \\mathbf{5} & 60\\, "
        "\\end{bmatrix*} \\]",
        r"A = \frac{1}{2}\begin{bmatrix}2&1&0\\8&10&120\end{bmatrix}",
        r"\begin{smallmatrix}1&4\\ \nicefrac{1}{2}&5\\0&60\end{smallmatrix}^{\mathsf{T}}",
        r"\begin{tabular}{lrrr} & a & b & c \\ \hline x & 1 & $\tfrac 1 2$ & 0 \\ y & 4 & 5 & "
        r"6000\% \end{tabular}",
        "| a | b | c |\n|---|--:|:-:|\n| 1 | 1/2 | 0 |\n| 4 | **5** | 60 |\n",
        "Some words.\n\n1 | $\\frac{1}{2}$ | 0\n--|--|--\n4 | 5 | 60\n\nMore words.",
        "| | | |\n|-|-|-|\n|1|0.5|0|\n|4|5|60|",
        "```\n1 0.5 0\n4 5 60\n```\n",
        '{"matrix": [[1, 0.5, 0], [4, 5, 60]], "about": "x"}',
        '[{"a": 1, "b": 0.5, "c": 0}, {"a": 4, "c": 60, "b": 5}]',
        "%%MatrixMarket matrix array real general\n2 3\n1\n4\n.5\n5\n0\n60\n",
        "%%MatrixMarket matrix coordinate real general\n% c\n2 3 6\n1 1 1\n1 2 .5\n2 1 4\n2 2 2\n"
        "2 3 60\n2 2 3\n",
        "# Created by Octave\n# name: s\n# type: string\n# elements: 1\n# length: 1\nx\n\n# name: "
        "A\n# type: matrix\n# rows: 2\n# columns: 3\n 1 0.5 0\n 4 5 60\n",
        "# name: A\n# type: sparse matrix\n# nnz: 5\n# rows: 2\n# columns: 3\n1 1 1\n2 1 4\n1 2 "
        "0.5\n2 2 5\n2 3 60\n",
        "# name: A\n# type: float matrix\n# ndims: 2\n 2 3\n1\n4\n0.5\n5\n0\n60\n",
        "* note\nV-representation\nbegin\n3 2 rational\n1 4\n1/2 5\n0 60\nend\nincidence\n",
        "V-representation\nbegin\n***** 2 rational\n1 4\n1/2 5\n0 60\nend\n*Totals: 3\n",
    ],
)
def test_the_same_matrix_in_every_form(text):
    assert read(text) == WANTED


@pytest.mark.parametrize(
    ("text", "rows"),
    [
        ("%%MatrixMarket matrix array integer symmetric\n2 2\n1\n2\n3", [[1, 2], [2, 3]]),
        ("%%MatrixMarket matrix array real skew-symmetric\n2 2\n5", [[0, -5], [5, 0]]),
        ("%%MatrixMarket matrix coordinate pattern symmetric\n2 2 1\n2 1", [[0, 1], [1, 0]]),
        ("%%MatrixMarket matrix coordinate real general\n1 2 0", [[0, 0]]),
        ("# name: D\n# type: diagonal matrix\n# rows: 2\n# columns: 2\n2\n3", [[2, 0], [0, 3]]),
        (
            "# name: P\n# type: permutation matrix\n# size: 3\n# orient: c\n2\n3\n1",
            [[0, 0, 1], [1, 0, 0], [0, 1, 0]],
        ),
        ("# name: x\n# type: scalar\n2.5", [[Q(5, 2)]]),
        ("{{-(1/2), 10^-3}}", [[Q(-1, 2), Q(1, 1000)]]),
        (repr(pd.Series([5, -7])), [[5], [-7]]),
        ("[1 2 3]", [[1, 2, 3]]),
        ("[1; 2]", [[1], [2]]),
        ("[1 -2]", [[1, -2]]),
        ("Matrix([1, 2])", [[1], [2]]),
    ],
)
def test_other_shapes(text, rows):
    assert read(text) == rows


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        (str(np.ones((50, 50))), "abridged"),
        (repr(np.ones((2000, 2))), "abridged"),
        (repr(pd.DataFrame(np.ones((100, 3)))), "abridged"),
        (repr(pd.DataFrame(np.ones((3, 100)))), "abridged"),
        ('     [,1]\n[1,]    1\n [ reached getOption("max.print") -- omitted 9 rows ]', "abridged"),
        (r"\begin{matrix}1&\cdots&2\\\vdots&&\vdots\end{matrix}", "abridged"),
        ("1 2 … 9\n3 4 … 9", "abridged"),
        ("[1 2 ... 9]", "abridged"),
        ("{{1, 2}, <<8>>, {3, 4}}", "abridged"),
        ("   (1,1)        1\n   (2,2)        3", "size|not evaluated"),
        ("A = 2*[1 2; 3 4]", "code is not run"),
        ("diag([1 2 3])", "code is not run"),
        (
            sympy.pretty(sympy.Matrix([range(60)]), num_columns=80, use_unicode=True),
            "wrapped|ragged",
        ),
        ("[1 2; 3 4]//3", "not evaluated"),
        ("[1 2; 3 4] * 2", "not evaluated"),
        ("[1 - 2]", "row 1, column 2"),
        ("[1:3; 4:6]", "row 1, column 1"),
        ("[[1, 2], [3,, 4]]", "missing|empty"),
        ("[[1, 2], [3, null]]", "row 2, column 2.*missing"),
        ("[[1, sqrt(pi)]]", "row 1, column 2.*not algebraic"),
        ("[[[1], [2]]]", "two dimensions"),
        ("[[1 2] [3 4]; [5 6] [7 8]]", "blocks"),
        ("[[1, 2], [3, 4]", "never closed"),
        ("[1 2)", "no partner"),
        ("array([[1, 2]], order=foo)", "code is not run"),
        ("[[__import__('os').system('true')]]", "row 1"),
        ("matrix(c(1, 2, 3), nrow = 2)", "nrow or ncol"),
        (r"\begin{bmatrix}1&&2\end{bmatrix}", "row 1, column 2.*empty"),
        (r"\begin{bmatrix}1&2\end{bmatrix}^{-1}", "not evaluated"),
        (r"I - \begin{bmatrix}1&2\end{bmatrix}", "not evaluated"),
        (r"\begin{bmatrix}1&\frac{1+2}{3}\end{bmatrix}", "row 1, column 2"),
        (r"\begin{bmatrix}1&2", "never closed"),
        (sympy.pretty(sympy.Matrix([[sympy.sympify("2**(2/3)")], [1]])), "draws powers"),
        ('{"a": [[1]], "a": [[2]]}', "twice"),
        ('{"a": [[1]', "line 1.*invalid JSON"),
        ('{"format": "latticenmf-factorization", "version": 3, "A": [[1]]}', "upgrade"),
        ("A = [1]\nB = [2]", "several matrices: 'A', 'B'"),
        ("%%MatrixMarket matrix coordinate real general\n2 2 2\n1 1 1", "promises 2"),
        ("%%MatrixMarket matrix coordinate real general\n2 2 1\n0 1 1", "line 3.*outside"),
        ("%%MatrixMarket matrix coordinate real symmetric\n2 2 2\n1 2 1\n2 1 1", "both sides"),
        ("%%MatrixMarket matrix array complex general\n1 1\n1 2", "complex"),
        ("H-representation\nbegin\n1 2 integer\n1 0\nend", "inequalities"),
        ("V-representation\nlinearity 1 1\nbegin\n1 2 integer\n0 1\nend", "linearity"),
        ("V-representation\nbegin\n2 2 integer\n1 0\n", "cut short"),
        ("", "empty"),
        ("# only a comment", "empty"),
        ("1 2\n3\x004", "line 2.*control character"),
    ],
    ids=lambda text: text[:30],
)
def test_refusals_name_the_cause(text, cause):
    with pytest.raises(lx.InputError, match=cause):
        read(text)


def joined(rows, inside, between, opening="", closing=""):
    return between.join(opening + inside.join(map(str, row)) + closing for row in rows)


FORMS = {
    "spaces": lambda rows: joined(rows, " ", "\n"),
    "aligned": lambda rows: "\n".join("".join(f"{x!s:>12}" for x in row) for row in rows),
    "indented": lambda rows: joined(rows, " ", "\n", " "),
    "csv": lambda rows: joined(rows, ",", "\r\n"),
    "semicolons": lambda rows: joined(rows, ";", "\n"),
    "tsv": lambda rows: joined(rows, "\t", "\r"),
    "matlab": lambda rows: f"[{joined(rows, ' ', '; ')}]",
    "python": repr,
    "mathematica": lambda rows: sympy.mathematica_code(sympy.Matrix(rows)),
    "octave": lambda rows: sympy.octave_code(sympy.Matrix(rows)),
    "sympy": lambda rows: repr(sympy.Matrix(rows)),
    "pretty": lambda rows: sympy.pretty(sympy.Matrix(rows), use_unicode=True, wrap_line=False),
    "ascii": lambda rows: sympy.pretty(sympy.Matrix(rows), use_unicode=False, wrap_line=False),
    "latex": lambda rows: sympy.latex(sympy.Matrix(rows)),
    "markdown": lambda rows: (
        "|x" * len(rows[0])
        + "|\n"
        + "|--" * len(rows[0])
        + "|\n"
        + joined(rows, "|", "\n", "|", "|")
    ),
    "numpy": lambda rows: repr(np.array(rows, object)),
    "pandas": lambda rows: pd.DataFrame(rows).to_string(),
    "pandas csv": lambda rows: pd.DataFrame(rows).to_csv(),
}


@pytest.mark.parametrize("form", FORMS)
@given(data=st.data(), n=st.integers(1, 4), m=st.integers(1, 4))
def test_every_text_form_round_trips(form, data, n, m):
    rows = data.draw(grids(n, m, st.fractions(-300, 300, max_denominator=40)))
    assert read(FORMS[form](rows)) == rows


@pytest.mark.parametrize("orient", ["split", "records", "values", "columns"])
def test_json_from_pandas(orient):
    frame = pd.DataFrame([[1, 0.5, 0], [4, 5, 60]], index=["x", "y"], columns=["a", "b", "c"])
    assert read(frame.to_json(orient=orient)) == WANTED


@pytest.mark.parametrize("width", [None, 40])
@pytest.mark.parametrize("shape", [(1, 1), (1, 12), (3, 1), (3, 12)])
@pytest.mark.parametrize("columns", ["{}", "c{}", "Col {}", "20{:02}"])
@pytest.mark.parametrize("rows", ["r{}", "Row {}"])
@pytest.mark.parametrize("axis", [None, "g"])
def test_pandas_printouts_are_read_or_refused_as_wrapped(width, shape, columns, rows, axis):
    frame = pd.DataFrame(np.arange(shape[0] * shape[1]).reshape(shape) - 4)
    frame = frame.rename(index=rows.format, columns=columns.format).rename_axis(index=axis)
    try:
        outcome = read(frame.to_string(line_width=width))
    except lx.InputError as error:
        outcome = str(error)
    assert outcome == frame.to_numpy().tolist() or (width and "wrapped" in outcome)


PIECES = [
    *"0123456789 \n\t,;|/.-e%#\"'[](){}&=x½⎡⎤─\\",
    *[
        "\\\\",
        "\\begin{array}",
        "\\end{array}",
        "\\frac",
        "\\text{",
        "|--|\n",
        "[,1]",
        "[1,]",
        "A =\n",
    ],
    *[
        "%%MatrixMarket matrix ",
        "array real symmetric\n",
        "coordinate pattern general\n",
        "...",
        "1 2 3\n",
    ],
    *[
        "# name: a\n# type: matrix\n",
        "# rows: 1\n",
        "# columns: 1\n",
        "# ndims: 2\n",
        "sep=",
        '{"a":',
    ],
    *[
        "V-representation\nbegin\n",
        "\nend\n",
        "matrix(c(",
        "array(",
        "Columns 1 through 2\n",
        "1.0e+03 *\n",
    ],
]


@settings(max_examples=1500)
@given(
    st.binary(max_size=60)
    | st.lists(st.sampled_from(PIECES), max_size=25).map(lambda p: "".join(p).encode())
)
def test_any_bytes_give_a_matrix_or_an_input_error(data):
    try:
        outcome = min(lx.read_matrix(data).shape)
    except lx.InputError as error:
        outcome = len(str(error))
    assert outcome > 0


@pytest.mark.parametrize(
    ("written", "value"),
    [("1/2*10^3", 500), ("3/4×10^{-1}", Fraction(3, 40)), ("1/2e3", Fraction(1, 2000))],
)
def test_a_power_of_ten_after_a_fraction_multiplies_it(written, value):
    assert lx.read_matrix([[written]])[0, 0] == value
