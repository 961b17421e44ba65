import warnings
from decimal import Decimal
from fractions import Fraction

import flint
import gmpy2
import mpmath
import numpy as np
import pandas as pd
import pytest
import scipy.sparse
import sympy
from hypothesis import given
from hypothesis import strategies as st
from sympy.polys.matrices import DomainMatrix

import latticenmf_exact as lx
from latticenmf_exact._exact.rounding import simplest_between
from latticenmf_exact._formats.numbers.floats import shortest_decimal
from tests.helpers import fractions

TENTH = Fraction(1, 10)


def read(*arguments, **options):
    return fractions(lx.read_matrix(*arguments, **options))


@pytest.mark.parametrize(
    "tenth",
    [
        0.1,
        "0.1",
        " 1/10 ",
        TENTH,
        Decimal("0.10"),
        sympy.Rational(1, 10),
        sympy.Float(0.1),
        sympy.Float("0.1", 40),
        sympy.QQ(1, 10),
        np.float16("0.1"),
        np.float32(0.1),
        np.float64(0.1),
        np.longdouble("0.1"),
        flint.fmpq(1, 10),
        gmpy2.mpq(1, 10),
        gmpy2.mpfr("0.1"),
        gmpy2.mpfr("0.1", 200),
        mpmath.mpf("0.1"),
    ],
    ids=repr,
)
def test_one_tenth_in_every_type(tenth):
    assert read([[tenth, 2]]) == [[TENTH, 2]]


@pytest.mark.parametrize(
    "make",
    [
        *(
            lambda rows, dtype=dtype: np.array(rows, dtype)
            for dtype in ("i1", "u8", ">i4", "f2", "f4", ">f8", "g", object, str)
        ),
        lambda rows: tuple(map(tuple, rows)),
        lambda rows: (iter(row) for row in rows),
        lambda rows: list(np.array(rows)),
        lambda rows: scipy.sparse.csr_matrix(rows).todense(),
        lambda rows: [list(map(gmpy2.mpz, rows[0])), list(map(flint.fmpz, rows[1]))],
        lambda rows: [sympy.Matrix([row]) for row in rows],
        lambda rows: DomainMatrix.from_Matrix(sympy.Matrix(rows)),
        np.ma.array,
        sympy.Matrix,
        sympy.SparseMatrix,
        flint.fmpz_mat,
        flint.fmpq_mat,
        scipy.sparse.csr_matrix,
        scipy.sparse.coo_array,
        scipy.sparse.dok_array,
        pd.DataFrame,
    ],
)
def test_every_container(make):
    rows = [[1, 0, 3], [4, 5, 0]]
    assert read(make(rows)) == rows


def test_a_dataframe_keeps_labels_and_each_columns_precision():
    columns = {
        "big": [2**62 + 1, 1],
        "single": np.array([0.1, 2], "f4"),
        7: pd.array([1, 2], "Int64"),
    }
    matrix = lx.read_matrix(pd.DataFrame(columns, index=["x", "y"]))
    assert fractions(matrix) == [[2**62 + 1, TENTH, 1], [1, 2, 2]]
    assert (matrix.row_labels, matrix.column_labels) == (("x", "y"), ("big", "single", "7"))
    assert lx.factorize(matrix.T).column_labels == ("x", "y")
    assert lx.factorize(matrix * 2).A == 2 * lx.factorize(matrix).A


@pytest.mark.parametrize(
    ("entry", "cause"),
    [
        (-1, "negative"),
        (float("nan"), "not a finite"),
        (np.float32("inf"), "not a finite"),
        (Decimal("NaN"), "not a finite"),
        (sympy.oo, "not a finite"),
        (sympy.nan, "not a finite"),
        (gmpy2.inf(), "not a finite"),
        (1 + 2j, "complex"),
        (np.complex64(1), "complex"),
        (sympy.I, "complex"),
        (sympy.pi, "not algebraic"),
        (sympy.Symbol("x") + 1, "symbolic"),
        (None, "empty"),
        (pd.NA, "empty"),
        ("", "empty"),
        ("1/0", "divides by zero"),
        ("1,5", "not a number"),
        ("__import__('os')", "not a number"),
        ([1], "two dimensions"),
        (object(), "not a number"),
        (Decimal("1e999999999"), "limit exponent"),
    ],
    ids=lambda value: value if isinstance(value, str) else type(value).__name__,
)
def test_a_bad_entry_is_named_with_its_place(entry, cause):
    with pytest.raises(lx.InputError, match=f"row 2, column 3.*{cause}"):
        lx.factorize([[1, 2, 3], [4, 5, entry]])


@pytest.mark.parametrize(
    ("matrix", "cause"),
    [
        ([], "empty"),
        ([[]], "empty"),
        (np.zeros((0, 3)), "empty"),
        (sympy.zeros(2, 0), "empty"),
        ([[1, 2], [3]], "row 2, column 2 is missing.*ragged"),
        ([1, 2], "row 1 must be a list"),
        (["12", "34"], "row 1 must be a list"),
        ([{1, 2}], "row 1 must be a list"),
        (np.ones(3), "two dimensions"),
        (np.ones((2, 2, 2)), "two dimensions"),
        (None, "must be a list"),
        ({"a": [1]}, "must be a list"),
        (np.ma.array([[1, 2]], mask=[[0, 1]]), "row 1, column 2: the cell is empty"),
        (np.array([[1]], "datetime64[ns]"), "row 1, column 1"),
        (np.array([[1]], "timedelta64[ns]"), "row 1, column 1"),
        (scipy.sparse.coo_array((10**9, 10**9)), "limit entries"),
    ],
    ids=lambda value: value if isinstance(value, str) else type(value).__name__,
)
def test_a_bad_shape_is_named(matrix, cause):
    with pytest.raises(lx.InputError, match=cause):
        lx.factorize(matrix)


def test_negative_noise_is_counted_and_can_be_rounded_away():
    noisy = [[1, -1e-17], [-3e-17, 2]]
    with pytest.raises(lx.InputError, match="2 entries are negative; the smallest is about -3e-17"):
        lx.factorize(noisy)
    assert read(noisy, tolerance=1e-12) == [[1, 0], [0, 2]]


def test_float_policies(caplog):
    assert read(np.array([[0.1]], "f4"), floats="binary") == [[Fraction(13421773, 2**27)]]
    assert read("0.1", floats="binary") == [[TENTH]]
    assert read("0.3333 1/1001 3", tolerance="1e-4") == [[Fraction(1, 3), Fraction(1, 1001), 3]]
    assert read([[3.14159]], max_denominator=10) == [[Fraction(22, 7)]]
    assert "largest change was 3.33e-5" in caplog.text
    assert "largest change was 0.00127" in caplog.text


@pytest.mark.parametrize("written", ["{!r}", "{:.4f}", "{:.7g}"])
def test_rounded_entries_that_raise_the_rank_warn_once_and_the_advice_works(written):
    rows = [[1 / 3, 2 / 3, 1], [1 / 7, 3 / 7, 4 / 7], [10 / 21, 23 / 21, 11 / 7]]
    text = "\n".join(" ".join(map(written.format, row)) for row in rows)
    with pytest.warns(lx.RoundingWarning, match="rank 3, but its numerical rank is 2") as caught:
        assert lx.factorize(lx.read_matrix(text)).rank == 3
    assert len(caught) == 1
    assert caught[0].filename == __file__
    advice = str(caught[0].message).split('tolerance="')[1].split('"')[0]
    assert lx.factorize(lx.read_matrix(text, tolerance=advice)).rank == 2


def test_honest_floats_do_not_warn():
    with warnings.catch_warnings():
        warnings.simplefilter("error")
        assert lx.read_matrix(np.random.default_rng(0).random((70, 70))).shape == (70, 70)
        assert lx.factorize([[1e10, 0], [0, 0.1234]]).rank == 2


@given(st.floats(1e-300, 1e300))
def test_shortest_decimal_rounds_back(x):
    assert float(shortest_decimal(Fraction(x), 53)) == x


@given(st.fractions(-5, 5, max_denominator=500), st.fractions(0, "1/3", max_denominator=300))
def test_simplest_fraction_has_the_least_denominator(x, width):
    simplest = simplest_between(x, x + width)
    assert x <= simplest <= x + width
    assert all(-(-x * q // 1) > (x + width) * q for q in range(1, simplest.denominator))


def test_a_result_stands_for_its_matrix_and_a_list_of_matrices_is_refused():
    result = lx.factorize(lx.gallery.example(1))
    assert lx.nonnegative_rank(result).A == lx.read_matrix(result) == result.A
    assert lx.oracle.compare(result, *result)
    with pytest.raises(lx.InputError, match="row 1 .* itself a matrix"):
        lx.factorize([result.A])


def test_fractions_of_numpy_integers_do_not_overflow():
    big = np.int64(2**62)
    rows = [[Fraction(big, np.int64(3)), 1], [Fraction(np.int64(1), big), "2"]]
    assert fractions(lx.factorize(rows).A) == [[Fraction(2**62, 3), 1], [Fraction(1, 2**62), 2]]
