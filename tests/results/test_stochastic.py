import json

import pytest
import sympy
from hypothesis import given
from hypothesis import strategies as st

import latticenmf_exact as lx
from tests.helpers import grids

ENTRIES = st.sampled_from([0, 0, 0, 1, 2, 5])


@given(grids(2, 3, ENTRIES), grids(3, 2, ENTRIES), st.sampled_from(["columns", "rows"]))
def test_the_product_stays_and_one_factor_is_stochastic(f, v, by):
    left, right = lx.normalize(f, v, by=by)
    assert left * right == sympy.Matrix(f) * sympy.Matrix(v)
    if by == "rows":
        left, right = right.T, left.T
    ones = sympy.ones(1, 2)
    assert ones * left == sympy.ones(1, 3)
    assert sympy.ones(1, 3) * right == ones * left * right


def test_labels_stay_and_faults_are_named():
    f, v = lx.normalize(",p,q\nx,1,0\ny,1,4", ",s\nq,1\np,3")
    assert (f.row_labels, v.row_labels, list(v)) == (("x", "y"), ("p", "q"), [6, 4])
    assert lx.normalize(*lx.factorize("0 0"))[1].shape == (0, 2)
    for arguments, cause in [
        (("1", "1", "both"), "by must be"),
        (("1 2", "1"), "F has 2 columns, but V has 1 rows"),
        (("1", "-1"), "V: row 1, column 1 is negative"),
    ]:
        with pytest.raises(lx.InputError, match=cause):
            lx.normalize(*arguments)


A = "2 1 3; 1 2 3"


@pytest.mark.parametrize(
    "words",
    [
        ["factor", "--normalize", A],
        ["factor", A, "--size", 2, "--normalize", "columns"],
        ["rank", A, "--normalize"],
        ["unique", "--normalize", A],
        ["exactify", A, "2 1; 1 2.001", "1 0 1; 0 1 1", "--normalize"],
    ],
)
def test_every_command_that_prints_factors(cli, words):
    data = json.loads(cli(*words, "-f", "json")[1])
    assert lx.check_factors(A, data["F"], data["V"]).ok
    for name in {"F", "F2"} & set(data):
        assert sympy.ones(1, 2) * lx.read_matrix(data[name]) == sympy.ones(1, 2)
    assert "the columns of F sum to 1" in cli(*words)[1]


def test_a_normalized_result_opens_again(cli):
    words = "factor", "--example", 1, "--own-expansion", "2=3/4,0,0,1/4"
    for side in ("rows", "columns"):
        stored = cli(*words, "--normalize", side, "-f", "json")[1]
        assert lx.load_factorization(stored).export("json") == stored
    proof = json.loads(cli(*words, "--normalize", "-f", "certificate")[1])
    assert proof["F"] == json.loads(stored)["F"]
    assert "leave out --only" in cli(*words, "--only", "F", "-f", "certificate")[2]


def test_the_methods_steps_keep_their_scale_in_a_normalized_result(cli):
    a = "1 2 3; 3 2 1; 4 4 4"
    cli("factor", a, "--normalize", "-o", "normalized.json")
    result = lx.load_factorization("normalized.json")
    assert result.positive_basis != result.V
    assert result.L * result.positive_basis == result.basic_set
    assert str(lx.explain(result)) == str(lx.explain(a))


@pytest.mark.parametrize("by", ["columns", "rows"])
@pytest.mark.parametrize("left", ["1", "sqrt(2)", "1+sqrt(3)"])
@pytest.mark.parametrize("right", ["2", "sqrt(3)"])
def test_the_factors_may_lie_in_different_number_fields(by, left, right):
    f, v = sympy.Matrix([[left, 0], [1, 0]]), sympy.Matrix([[1, right], [right, 3]])
    new_f, new_v = lx.normalize(f, v, by)
    assert (new_f * new_v - f * v).expand().is_zero_matrix
    stochastic = new_f if by == "columns" else new_v.T
    assert (sympy.ones(1, 2) * stochastic).expand() == sympy.ones(1, 2)


def test_irrational_factors_keep_their_labels_and_can_be_read_again():
    f, v = lx.normalize(",p,q\nx,1,0\ny,sqrt(2),4", ",s\nq,1\np,3")
    assert (f.row_labels, v.row_labels) == (("x", "y"), ("p", "q"))
    assert list(v.expand()) == [3 + 3 * sympy.sqrt(2), 4]
    assert lx.normalize(v.T, f.T, "rows") == (v.T, f.T)
    with pytest.raises(lx.InputError, match="F: row 1, column 1 is negative"):
        lx.normalize("1-sqrt(2)", "1")
