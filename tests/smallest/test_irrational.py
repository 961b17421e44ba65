"""The search where A, or the factors that it needs, are irrational."""

import random
import subprocess
import sys
from fractions import Fraction

import numpy as np
import pytest
import sympy
from hypothesis import given, settings
from hypothesis import strategies as st
from sympy import cbrt, cos, pi, sqrt

import latticenmf_exact as lx
from latticenmf_exact._factors.budget import Budget
from latticenmf_exact._results.inputs import WITH_ROOTS, read_nonnegative
from latticenmf_exact._runtime.work import SERIAL
from latticenmf_exact._search.algebraic import as_algebraic
from latticenmf_exact._search.rational import Rationalizer
from latticenmf_exact._search.rounds import Search
from latticenmf_exact._search.scaling import BalancedMatrix
from latticenmf_exact.gallery import example
from tests.helpers import disguised, fractions
from tests.smallest.test_search import HEPTAGON, IRRATIONAL

NEEDS_ROOT_2 = sympy.Matrix(
    [list(map(sympy.Rational, row.split())) for row in IRRATIONAL.strip().splitlines()]
)
# Enough for the floats to converge on that matrix, and soon spent.
SMALL = 100_000


def exact(matrix):
    return read_nonnegative(sympy.Matrix(matrix).expand(), WITH_ROOTS).matrix


def degree_of_factors(result, a, size):
    """The degree of the result's field, once its factors are checked against A to 40 digits."""
    f, v = result._interval.f, result._interval.v
    assert f.width <= size
    left, right = (sympy.Matrix(factor).evalf(60) for factor in result)
    assert min([*left, *right]) >= 0
    assert (left * right - sympy.Matrix(a).evalf(60)).norm() < 1e-40
    assert f.is_rational == v.is_rational
    return 1 if f.is_rational else f.field.degree


def on_parabola(ts):
    """The slack matrix of the polygon with the vertices (t, t²), for ascending t."""
    sides = zip(ts, [*ts[1:], ts[0]], strict=True)
    return sympy.Matrix([[abs((t - p) * (t - q)) for t in ts] for p, q in sides]).expand()


@pytest.fixture(scope="module")
def root_2_factors():
    return lx.find_factorization(NEEDS_ROOT_2, 5, budget=SMALL, over="reals")


def test_the_matrix_that_needs_root_2_gets_it(root_2_factors):
    assert degree_of_factors(root_2_factors, NEEDS_ROOT_2, 5) == 2
    assert root_2_factors._interval.f.field.generator**2 == 2
    assert "real but not rational" in str(root_2_factors)


@pytest.mark.parametrize(
    ("a", "size", "degree"),
    [
        (disguised(fractions(NEEDS_ROOT_2.T), 3), 5, 2),
        (sympy.diag(example("distance:6"), 0, NEEDS_ROOT_2), 10, 2),
        (NEEDS_ROOT_2 * sympy.diag(*[sqrt(3)] * 4, *[1] * 7), 5, 4),
        (NEEDS_ROOT_2.col_join(sympy.zeros(1, 11)).row_join(sympy.ones(7, 1)), 6, 2),
    ],
    ids=["disguised", "beside a block", "over another field", "with a row of one entry"],
)
def test_so_do_its_variants(a, size, degree):
    result = lx.find_factorization(a, size, budget=SMALL, over="reals")
    assert degree_of_factors(result, a, size) == degree


def test_the_workers_do_not_change_real_factors(root_2_factors):
    shared = lx.find_factorization(NEEDS_ROOT_2, 5, budget=SMALL, over="reals", jobs=2)
    assert shared._interval.v.strings() == root_2_factors._interval.v.strings()


def test_rational_factors_are_preferred():
    over_reals = lx.find_factorization(HEPTAGON, 6, over="reals")
    assert over_reals.to_dict() == lx.find_factorization(HEPTAGON, 6).to_dict()


def test_the_option_is_named_only_where_it_could_help():
    assert 'which over="reals" allows' in " ".join(
        str(lx.nonnegative_rank(NEEDS_ROOT_2, budget=SMALL)).split()
    )
    with pytest.raises(lx.NotFoundError, match='irrational entries, which over="reals" allows'):
        lx.find_factorization(NEEDS_ROOT_2, 5, budget=SMALL)
    assert "reals" not in str(lx.nonnegative_rank(example("distance:13"), budget=SMALL))
    with pytest.raises(lx.NotFoundError, match="did not converge") as caught:
        lx.find_factorization(example("distance:13"), 7, budget=SMALL)
    assert "reals" not in str(caught.value)


def test_nor_is_it_named_once_it_has_been_tried(monkeypatch):
    monkeypatch.setattr(Rationalizer, "exact", lambda *_: None)
    with pytest.raises(lx.NotFoundError, match="even with irrational entries") as caught:
        lx.find_factorization(NEEDS_ROOT_2, 5, budget=SMALL, over="reals")
    assert "reals" not in str(caught.value)


def test_the_commands_name_and_take_the_flag(cli):
    words = (IRRATIONAL, "--budget", SMALL)
    assert "--over reals allows" in " ".join(cli("rank", *words)[1].split())
    assert "--over reals allows" in cli("factor", *words, "--size", 5)[2]
    assert "At most 5" in cli("rank", *words, "--over", "reals")[1]
    assert cli("factor", *words, "--size", 5, "--over", "reals")[0] == 0
    assert "--over needs --size" in cli("factor", "1 2", "--over", "reals")[2]


@pytest.mark.parametrize("over", ["real", None, True, ["reals"]])
def test_another_value_of_over_is_refused(over):
    with pytest.raises(lx.InputError, match='over must be "rationals" or "reals", not'):
        lx.nonnegative_rank("1 2", over=over)
    with pytest.raises(lx.InputError, match="over must be"):
        lx.find_factorization("1 2", 1, over=over)


@settings(max_examples=6)
@given(st.integers(4, 5), st.sampled_from([sqrt(2), cos(pi / 7)]), st.integers(0, 10**6))
def test_products_over_a_number_field_are_recovered(k, theta, seed):
    rng = random.Random(seed)

    def entry(i, j):
        # The diagonal keeps every row from being zero.
        is_used = i % k == j or rng.random() < 0.6
        return rng.randint(1, 5) + rng.randint(1, 3) * theta if is_used else 0

    f, vt = (exact(sympy.Matrix(2 * k, k, entry)) for _ in "FV")
    a = f @ vt.transpose()
    f, v = Search(a, k, 0, SERIAL, []).factors(k, k, Budget(10**7))
    assert a == f @ v
    assert f.is_nonnegative
    assert v.is_nonnegative


@pytest.mark.parametrize(
    ("a", "size", "degree"),
    [
        (on_parabola([-4, -2 * sqrt(2), -1, 0, sqrt(2), 2 + sqrt(2), 5]), 6, 2),
        (on_parabola([-4, -2, -1, 0, cos(pi / 7), 2, 5]), 6, 3),
        (sympy.diag(1, sqrt(2), 1, 1 + sqrt(2), 3, 1, 1) * sympy.Matrix(HEPTAGON), 6, 2),
        (NEEDS_ROOT_2 * sqrt(2), 5, 2),
    ],
    ids=["heptagon", "heptagon with a cosine", "rescaled heptagon", "its own field suffices"],
)
def test_above_the_rank_the_factors_lie_in_the_field_of_a(a, size, degree):
    result = lx.find_factorization(a, size)
    assert "by a search" in str(result)
    assert degree_of_factors(result, a, size) == degree


def test_a_failure_over_a_number_field_has_its_reason():
    with pytest.raises(lx.NotFoundError, match="rule one out: the floats did not converge"):
        lx.find_factorization(example("distance:13") * sqrt(2), 7, budget=SMALL)


def test_a_double_solution_is_recognised():
    # The circulants of (0, 1, s) and (0, 1, t) multiply to that of (s + t, st, 1). Here s = t.
    x = 2 * sqrt(2)
    a = BalancedMatrix(exact([[x, 2, 1], [1, x, 2], [2, 1, x]]))
    rationalizer = Rationalizer(a, 3, np.random.default_rng(0), Budget(10**6))
    pattern = np.hstack([1 - np.eye(3)] * 2)
    high = np.where(pattern > 0, np.inf, 0)
    solution = rationalizer.polisher(4).solution_within(pattern / 2, 0, high)
    f, v = rationalizer._at_singular_point(solution, 0.4)
    assert a.integers == f @ v


def estimates(numbers):
    error = Fraction(1, 10**400)
    return [(Fraction(str(x.evalf(420))), error) for x in numbers]


@pytest.mark.parametrize(
    ("numbers", "degree"),
    [
        ([sympy.Rational(3, 7), (5 + 1009 * sqrt(6)) / 11], 2),
        ([cbrt(2) + 1, cbrt(4) / 3], 3),
        ([sqrt(2), 1 + sqrt(3), sqrt(6) / 5], 4),
        ([cos(pi / 11), sqrt(2)], 10),
    ],
)
def test_the_field_grows_until_it_holds_every_entry(numbers, degree):
    near = estimates(numbers)
    found = as_algebraic(near, None, True, Budget(10**7))
    assert found[-1].field.degree == degree
    for x, (value, _) in zip(found, near, strict=True):
        assert abs(x - value) < Fraction(1, 10**390)


@pytest.mark.parametrize("number", [pi, sympy.root(2, 17)])
def test_a_number_of_no_low_degree_is_not_recognised(number):
    assert as_algebraic(estimates([number]), None, True, Budget(10**7)) is None


def test_given_irrational_factors_bound_their_own_block(root_2_factors):
    small = lx.find_factorization(HEPTAGON, 6)
    a = sympy.diag(small.A, NEEDS_ROOT_2)
    factors = [sympy.diag(*pair) for pair in zip(small, root_2_factors, strict=True)]
    bounds = lx.nonnegative_rank(a, factors=factors, budget=0)
    assert [block["upper"] for block in bounds.blocks] == [6, 5]
    assert "real but not rational" in str(bounds)


def test_irrational_factors_that_gain_nothing_leave_the_result_rational():
    f, v = lx.find_factorization(HEPTAGON, 6)
    factors = sympy.diag(f, sqrt(2)), sympy.diag(v, sqrt(2))
    bounds = lx.nonnegative_rank(sympy.diag(f * v, 2), factors=factors, budget=0)
    assert bounds.upper == 7
    assert "not rational" not in str(bounds)


def test_a_rational_search_imports_no_number_field():
    program = f"""
import sys, latticenmf_exact as lx
lx.nonnegative_rank({IRRATIONAL!r}, budget={SMALL})
print([name for name in sys.modules if "_exact.ordered" in name or "_exact.algebraic" in name])
"""
    assert subprocess.check_output([sys.executable, "-c", program], text=True) == "[]\n"
