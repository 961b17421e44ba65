import pytest
import sympy
from sympy import Rational

import latticenmf_exact as lx
from tests.helpers import fast, planted, transposed

A = lx.gallery.example(1)


def test_own_expansion_gives_the_papers_second_column():
    result = fast(A, {1: ["0.4", 0.175, "7/20", Rational(3, 40)]})
    assert list(result.V[:, 1] * 5) == [16, 7, 14, 6]
    assert result.V[:, 3] == fast(A).V[:, 3]
    assert (result.own_expansions, result.expansion) == ((1,), "sparsest")


def test_equal_columns_may_have_different_expansions():
    result = fast(A.row_join(A[:, 1]), {6: ["0.4", "0.175", "0.35", "0.075"]})
    assert result.V[:, 1] != result.V[:, 6]


def test_basic_rows_and_vertex_order_are_followed():
    result = fast(A, basic_rows=[4, 1, 0], vertex_order=[0, 5, 4, 2])
    assert (result.basic_rows, result.nodes) == ((4, 1, 0), (0, 5, 4, 2))
    assert result.basic_set == A[[4, 1, 0], :]
    assert result.basic_set.col_join(result.new_vectors) == result.L * result.V


@pytest.mark.parametrize(
    ("choice", "reason"),
    [
        ({"basic_rows": [0, 1, 3]}, "row 4 .* linear combination"),
        ({"basic_rows": [0, 0, 1]}, "row 1 .* linear combination"),
        ({"basic_rows": [0, 1]}, "rank 3"),
        ({"basic_rows": []}, "rank 3"),
        ({"basic_rows": [0, 1, 6]}, "no row 7"),
        ({"basic_rows": [0, 1, -1]}, "whole number"),
        ({"basic_rows": [0, 1, 2.0]}, "whole number"),
        ({"basic_rows": "012"}, "must be a list"),
        ({"vertex_order": [0, 1, 2, 4]}, "column 2 is not a vertex"),
        ({"vertex_order": [0, 0, 2, 4]}, "same vertex"),
        ({"vertex_order": [0, 2, 4]}, "only 3"),
        ({"expansion": "best"}, "sparsest, lexicographic"),
        ({"expansion": {1: [1, 0, 0]}}, "4 weights"),
        ({"expansion": {1: [2, -1, 0, 0]}}, "weight 2 is negative"),
        ({"expansion": {1: [3, 0, 0, 1]}}, "sum to 4"),
        ({"expansion": {1: [1, 0, 0, 0]}}, r"coordinate 1 .* β\(2\) is 1/4"),
        ({"expansion": {1: ["x", 0, 0, 0]}}, "column 2 .*'x'"),
        ({"expansion": {9: [1, 0, 0, 0]}}, "no column 10"),
    ],
)
def test_invalid_choices_are_refused_with_the_reason(choice, reason):
    with pytest.raises(lx.InputError, match=reason):
        fast(A, **choice)


def test_the_first_vertices_must_be_independent():
    pyramid = "1 1 1 1 1; 0 1 0 1 0; 0 0 1 1 0; 0 0 0 0 1"
    with pytest.raises(lx.InputError, match="first 4 vertices must be independent, but column 4"):
        fast(pyramid, vertex_order=range(5))


def test_a_zero_column_has_no_expansion():
    with pytest.raises(lx.InputError, match="zero column"):
        fast("0 1", {0: [1]})


def test_another_order_gets_its_own_lexicographic_expansions():
    a = planted(150, 5, 10, 0)
    order = fast(a).nodes[::-1]
    whole, columns = fast(a, vertex_order=order), transposed(a)
    for i in range(0, 150, 15):
        alone = transposed([columns[j] for j in (*order, i)])
        assert fast(alone, vertex_order=range(10)).xi[:, -1] == whole.xi[:, i]


# A rectangle, and its centre twice. Any mixture of the two diagonals expands that.
CENTRED = (
    "0 2 0 2 1 1; 0 0 sqrt(8) sqrt(8) sqrt(2) sqrt(2); 2+sqrt(8) sqrt(8) 2 0 1+sqrt(2) 1+sqrt(2)"
)


def diagonals(share):
    return [share / 2, (1 - share) / 2, (1 - share) / 2, share / 2]


@pytest.mark.parametrize("share", [sympy.Rational(1, 3), sympy.sqrt(2) - 1, sympy.sqrt(3) - 1])
def test_an_irrational_matrix_takes_weights_from_any_field(share):
    own = {4: diagonals(share), 5: diagonals(sympy.sqrt(5) - 2)}
    result = lx.factorize(CENTRED, own, vertex_order=range(4))
    for i, weights in own.items():
        assert (result.xi[:, i] - sympy.Matrix(weights)).expand().is_zero_matrix


@pytest.mark.parametrize(
    ("a", "weights", "reason"),
    [
        (CENTRED, diagonals(sympy.sqrt(3)), "weight 2 is negative"),
        (CENTRED, ["2^(1/3)", 0, 0, 0], "the weights sum to about 1.26"),
        (CENTRED, ["sqrt(3)-1", "2-sqrt(3)", 0, 0], "coordinate 1"),
        (CENTRED, [sympy.pi, 0, 0, 0], "column 5 .*pi"),
        (CENTRED, [], "needs 4 weights"),
        (
            "0 2 0 2 1; 0 0 2 2 1; 4 2 2 0 2",
            ["sqrt(2)"],
            "matrix is rational",
        ),
    ],
)
def test_bad_irrational_weights_are_refused(a, weights, reason):
    with pytest.raises(lx.InputError, match=reason):
        lx.factorize(a, {4: weights})
