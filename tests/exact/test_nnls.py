import pickle
from fractions import Fraction
from itertools import combinations
from unittest.mock import patch

import numpy as np
import pytest
import sympy
from hypothesis import given, settings
from hypothesis import strategies as st

import latticenmf_exact as lx
from latticenmf_exact._exact import nnls
from latticenmf_exact._exact.definite import symmetric_pivots
from latticenmf_exact._exact.lifting import _prime, lifted_solution
from latticenmf_exact._exact.matrix import Matrix
from latticenmf_exact._exact.normal_equations import ColumnForm, GramForm
from latticenmf_exact._exact.numbers import Long, dot, long_sum, rescaled
from latticenmf_exact._exact.spectrum import squared_tail
from latticenmf_exact._exact.symbolic import to_sympy
from latticenmf_exact.oracle import nnls as solve


def grids(rows, columns, low=-3, high=3):
    return st.tuples(rows, columns).flatmap(
        lambda shape: st.lists(
            st.lists(st.integers(low, high), min_size=shape[1], max_size=shape[1]),
            min_size=shape[0],
            max_size=shape[0],
        )
    )


@given(grids(st.integers(1, 6), st.integers(2, 8)))
def test_the_optimality_conditions_hold_at_any_rank(rows):
    both = sympy.Matrix(rows)
    a, b = both[:, :-1] / 3, both[:, -1]
    x = solve(a, b)
    gradient = a.T * (a * x - b)
    assert min(x) >= 0
    assert min(gradient) >= 0
    assert gradient.dot(x) == 0


@given(grids(st.integers(1, 4), st.integers(2, 7), 0, 2), st.integers(0, 6), st.randoms())
def test_a_lasso_term_and_a_wrong_guess_change_nothing(rows, lasso, rng):
    a, b = Matrix.from_rows([r[:-1] for r in rows]), Matrix.from_rows([r[-1:] for r in rows])
    gram = a.transpose() @ a
    moment = tuple(4 * x - lasso for x in (a.transpose() @ b).columns[0])
    guess = rng.sample(range(a.width), rng.randint(0, a.width))
    x, q = nnls._minimizer(GramForm(gram), moment, guess, float_rounds=rng.randint(0, 2))
    slopes = [sum(gram[i, k] * y for k, y in x.items()) - q * c for i, c in enumerate(moment)]
    assert min(slopes) >= 0
    assert all(y > 0 and slopes[k] == 0 for k, y in x.items())


def test_floats_are_read_in_binary_and_may_propose():
    assert solve([[1.0]], [0.1]) == sympy.Matrix([sympy.Rational(0.1)])
    rng = np.random.default_rng(1)
    a, b = rng.integers(-9, 9, (60, 50)), rng.integers(-99, 99, 60)
    x = solve(a, b)
    gradient = sympy.Matrix(a).T * (sympy.Matrix(a) * x - sympy.Matrix(b))
    assert (min(x), min(gradient), gradient.dot(x)) == (0, 0, 0)
    with pytest.raises(lx.InputError, match="b has 3 entries, but A has 2 rows"):
        solve("1; 2", [1, 2, 3])


def binary(array):
    return Matrix.from_rows([list(map(Fraction, row)) for row in array.tolist()])


def assert_minimizes(a, b, x):
    slopes = a.transpose() @ (a @ x - b)
    assert x.is_nonnegative
    assert slopes.is_nonnegative
    assert all(dot(u, v) == 0 for u, v in zip(x.columns, slopes.columns, strict=True))


@given(grids(st.integers(1, 5), st.integers(2, 8)), st.integers(0, 2), st.randoms())
def test_the_columns_serve_as_well_as_their_gram_matrix(rows, float_rounds, rng):
    a, b = Matrix.from_rows([r[:-1] for r in rows]), Matrix.from_rows([r[-1:] for r in rows])
    guess = rng.sample(range(a.width), rng.randint(0, a.width))
    assert_minimizes(a, b, nnls._solutions(ColumnForm(a), a, b, [guess], float_rounds))


@pytest.mark.parametrize("shape", [(48, 60), (60, 48), (130, 48)])
@pytest.mark.parametrize("kind", ["signed", "nonnegative", "repeated", "scaled"])
def test_floats_leave_no_exact_step_to_take(shape, kind):
    rng = np.random.default_rng(0)
    a = rng.standard_normal(shape) if kind == "signed" else rng.random(shape)
    if kind == "repeated":
        a[:, :6] = a[:, 6:12] * [1, 2, 4, 1, 0, 0]
    x = rng.random(shape[1])
    # Outside the cone, inside it, rounded from one of its faces, and one of its columns.
    b = np.column_stack([rng.standard_normal(shape[0]), a @ x, a @ (x * (x < 0.3)), a[:, 7]])
    a, b = binary(a), binary(b)
    if kind == "scaled":
        a = a.scale_columns(Fraction(2) ** int(e) for e in rng.integers(-1200, 1200, shape[1]))
    with patch.object(nnls, "_support_after_raising", wraps=nnls._support_after_raising) as step:
        assert_minimizes(a, b, nnls.least_squares(a, b))
    assert not step.called


@pytest.mark.parametrize("guess", [[], [0], list(range(46))])
def test_a_sabotaged_refinement_changes_no_minimum(guess):
    rng = np.random.default_rng(0)
    a, b = binary(rng.integers(-5, 9, (8, 46))), binary(rng.integers(-9, 9, (8, 2)))
    with patch("latticenmf_exact._exact.nnls_proposals.improved_support", return_value=guess):
        assert_minimizes(a, b, nnls.least_squares(a, b))


@settings(max_examples=40)
@given(
    st.integers(1, 9),
    st.sampled_from([2, 22, 64, 300]),
    st.sampled_from([0, 3, 2000]),
    st.randoms(),
)
def test_lifting_solves_whatever_is_not_singular(size, bits, right_bits, rng):
    def vector(bits):
        return tuple(rng.randint(1 - 2**bits, 2**bits - 1) for _ in range(size))

    # Factors of single columns give the unknowns different denominators.
    columns = [rescaled(vector(bits), rng.choice([1, 6, 2**40]), 1) for _ in range(size)]
    right, matrix = vector(right_bits), Matrix.from_columns(size, columns)
    found = lifted_solution(columns, right)
    if to_sympy(matrix).to_DM().det() % _prime(size) == 0:
        assert found is None
    else:
        wanted = matrix.solve(Matrix.from_columns(size, [right]))
        assert Matrix.from_scaled(size, [found]) == wanted


def test_an_unlucky_prime_only_costs_time():
    p, size = _prime(50), 50
    a = binary(np.diag([p] + [1] * (size - 1)))
    assert lifted_solution(a.columns, (1,) * size) is None
    assert nnls.least_squares(a, binary(np.ones((size, 1))))[0, 0] == Fraction(1, p)


def test_wrong_digits_are_not_believed():
    with patch("latticenmf_exact._exact.lifting._fractions", return_value=([1, 1], 2)):
        assert lifted_solution([(1, 0), (0, 1)], (1, 2)) is None


@pytest.mark.parametrize("seed", range(6))
def test_poor_eigenvectors_only_loosen_the_tail(seed):
    rng = np.random.default_rng(seed)
    a, eigh = rng.integers(-9, 9, (7, 9)), np.linalg.eigh

    def spoilt(gram):
        values, vectors = eigh(gram)
        if seed % 2:
            # The second eigenvector and the third change places.
            vectors[:, [-2, -3]] = vectors[:, [-3, -2]]
            values[-2] = values[-3]
        return values, vectors + 1e-3 * rng.standard_normal(vectors.shape)

    tail = (np.linalg.svd(a, compute_uv=False)[2:] ** 2).sum()
    with patch("numpy.linalg.eigh", spoilt):
        assert 0 < squared_tail(binary(a), 2) < tail


def orthogonal(size, seed):
    """By the Cayley transform, so that it is rational."""
    upper = sympy.Matrix(np.triu(np.random.default_rng(seed).integers(-2, 3, (size, size)), 1))
    skew, one = upper - upper.T, sympy.eye(size)
    return (one - skew) * (one + skew).inv()


@given(
    st.lists(st.sampled_from([0, 1, 1, 2, 3]), min_size=5, max_size=5),
    st.lists(st.sampled_from([0, 0, 1, 3, 9, 17, 40, 400]), min_size=5, max_size=5),
    st.integers(0, 5),
    st.integers(0, 9),
)
def test_the_tail_is_tight_for_ties_zeros_and_any_range(sizes, powers, k, seed):
    values = sorted((Fraction(x, 10**p) for x, p in zip(sizes, powers, strict=True)), reverse=True)
    a = orthogonal(5, seed) * sympy.diag(*values) * orthogonal(6, seed + 1)[:5, :]
    matrix = Matrix.from_rows([[Fraction(x.p, x.q) for x in row] for row in a.tolist()])
    tail = sum(x * x for x in values[k:])
    assert tail * (1 - Fraction(1, 10**10)) <= squared_tail(matrix, k) <= tail


@given(grids(st.just(4), st.just(4), -2, 2), st.integers(0, 2))
def test_definiteness_agrees_with_the_minors(rows, shift):
    b = Matrix.from_rows(rows).take_columns([0, 1, 2])
    a = b @ b.transpose() - Matrix.from_rows([[0, shift, 0, 0], [shift, 0, 0, 0], [0] * 4, [0] * 4])
    pivots, x = symmetric_pivots(a)
    whole = to_sympy(a)
    minors = (
        whole[list(s), list(s)].det() for k in (1, 2, 3, 4) for s in combinations(range(4), k)
    )
    assert (min(pivots) >= 0) == (min(minors) >= 0)
    assert (sympy.Matrix([x]) * whole * sympy.Matrix(x))[0] == pivots[-1]


def test_a_long_fraction_prints():
    x = Long(long_sum([(1, 3), (2, 2 * 10**5000)]))
    assert x == Fraction(1, 3) + Fraction(1, 10**5000)
    assert repr(x) == "<a long Fraction, about 0.33333333333333333>"
    assert len(str(x)) == 10003
    assert pickle.loads(pickle.dumps(x)) == x
