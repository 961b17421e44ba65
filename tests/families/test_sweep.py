"""Every piece of a family's answer, against the answer for the single matrix."""

import random
from fractions import Fraction
from itertools import pairwise, permutations
from unittest import mock

import pytest
import sympy
from hypothesis import given, settings
from hypothesis import strategies as st
from sympy import Matrix, Rational, oo, sqrt

import latticenmf_exact as lx
from latticenmf_exact._families import questions, sweep

a = sympy.Symbol("a")
TINY = Rational(1, 10**30)
SQUARES = Matrix([[1 + a, 1 + a, 1 - a, 1 - a], [1 - a, 1 - a, 1 + a, 1 + a]]).col_join(
    Matrix([[1 + a, 1 - a] * 2, [1 - a, 1 + a] * 2])
)
MOVING = Matrix([[1, 1, 1, 1, 1], [0, 4, 0, a**2, 1], [0, 0, 4, 2, a]])
# All are nonnegative for 0 ≤ a ≤ 2, and they meet or vanish at simple and at irrational values.
ENTRIES = [0, 0, 1, 1, 2, 3, a, a, 2 - a, a**2, (a - 1) ** 2, 1 / (1 + a), (a**2 - 2) ** 2]


@st.composite
def families(draw, most_rank=3):
    """A few rows of such entries, and one or two sums and differences of those."""
    rng = random.Random(draw(st.integers(0, 10**6)))
    r, m = rng.randint(2, most_rank), rng.randint(3, 5)
    with_parameter = {(rng.randrange(r), rng.randrange(m)) for _ in range(3)}
    rows = Matrix(
        r, m, lambda i, j: rng.choice(ENTRIES[6:] if (i, j) in with_parameter else ENTRIES[:6])
    )
    mixed = Matrix([[rng.randint(0, 2) for _ in range(r)]]) * rows
    return lx.Family(rows.col_join(mixed), "0 <= a <= 2")


@st.composite
def nested_quadrilaterals(draw):
    """A quadrilateral that grows with a, in the square [−1, 1]², until it touches a side."""
    rng = random.Random(draw(st.integers(0, 10**6)))
    signs = [(1, 1), (-1, 1), (-1, -1), (1, -1)]
    corners = [[s * Rational(rng.randint(2, 4), 4) for s in pair] for pair in signs]
    rows = [[1 + side * a * corner[k] for corner in corners] for k in (0, 1) for side in (1, -1)]
    return lx.Family(Matrix(rows), "0 <= a <= 1")


def values_in(piece):
    """Its ends if it has them, a rational point near each end, and one in the middle."""
    if piece.start == piece.end:
        return [piece.start]
    start, end = (Rational(Fraction(str(x.evalf(50)))) for x in (piece.start, piece.end))
    ends = [piece.start] * piece.includes_start + [piece.end] * piece.includes_end
    return [*ends, start + TINY, (start + end) / 2, end - TINY]


def assert_agrees(family, cases, single):
    """The pieces cover the interval just once, and have the single matrix's answers."""
    pieces = cases.pieces
    assert (pieces[0].start, pieces[-1].end) == (family.where.start, family.where.end)
    assert (pieces[0].includes_start, pieces[-1].includes_end) == (True, True)
    for left, right in pairwise(pieces):
        assert left.end == right.start
        assert left.includes_end != right.includes_start
        assert (left.answer, left.reason) != (right.answer, right.reason)
    for x in [*cases.breakpoints, *(x for piece in pieces for x in values_in(piece))]:
        assert cases.at(x) == single(family.at(x)), x


def bounds(matrix):
    found = lx.nonnegative_rank(matrix)
    return found.lower, found.upper


def is_unique(matrix):
    try:
        return lx.uniqueness(matrix).is_unique
    except lx.NotFoundError as error:
        return None if error.impossible else "not found"


@settings(max_examples=25)
@given(families(most_rank=4))
def test_rank_and_inner_dimension(family):
    assert_agrees(family, family.rank(), lambda matrix: lx.factorize(matrix).rank)
    assert_agrees(family, family.inner_dimension(), lx.inner_dimension)


@settings(max_examples=20)
@given(families(most_rank=4), st.sampled_from(["auto", "lexicographic", "least-norm"]))
def test_factors_have_the_digits_of_factorize(family, rule):
    cases = family.factorize(rule)
    for piece in cases.pieces:
        for x in values_in(piece):
            wanted = lx.factorize(family.at(x), rule)
            for found, factor in zip(cases.at(x), wanted, strict=True):
                assert lx.check_factors(factor, found, sympy.eye(factor.cols)).ok, x
            if x.is_Rational:
                assert [factor.subs(a, x) for factor in piece.answer] == list(wanted)


@settings(max_examples=10)
@given(st.one_of(families(), nested_quadrilaterals()))
def test_nonnegative_rank_and_uniqueness(family):
    assert_agrees(family, family.nonnegative_rank(), bounds)
    assert_agrees(family, family.uniqueness(), is_unique)


def test_the_nested_squares():
    cases = lx.Family(SQUARES, "0 < a <= 1").nonnegative_rank()
    assert cases.breakpoints == (sqrt(2) - 1,)
    assert [cases.at(sqrt(2) - 1 + k * TINY) for k in (-1, 0, 1)] == [(3, 3), (3, 3), (4, 4)]


def test_each_upper_bound_has_factors_on_its_whole_piece():
    family = lx.Family(SQUARES, "0 < a <= 1")
    for piece in family.nonnegative_rank().pieces:
        assert sympy.Union(*(witness.where for witness in piece.witnesses)) == piece.where
        for witness in piece.witnesses:
            f, v = witness.answer
            assert f.cols == piece.answer[1]
            assert witness.where.is_subset(family.check_factors(f, v).holds_where)


def test_the_nested_hexagons():
    hexagons = Matrix(6, 6, lambda i, j: [1, a, 2 * a - 1, 2 * a - 1, a, 1][(j - i) % 6])
    cases = lx.Family(hexagons, "a > 1").nonnegative_rank()
    assert [(piece.end, piece.answer) for piece in cases.pieces] == [
        (2, (3, 3)),
        (3, (4, 4)),
        (oo, (5, 5)),
    ]


def test_laurbergs_family():
    h = Matrix([[a, 1, 1, a, 0, 0], [1, a, 0, 0, a, 1], [0, 0, a, 1, 1, a]])
    cases = lx.Family(h.T * h, "0 < a < 1").uniqueness()
    assert [(piece.where, piece.answer) for piece in cases.pieces] == [
        (sympy.Interval.open(0, Rational(1, 2)), True),
        (sympy.Interval.Ropen(Rational(1, 2), 1), False),
    ]


def test_a_symmetric_family_of_rank_4_is_scattered_throughout():
    unit = sympy.eye(4)
    h = Matrix.hstack(*(unit[:, i] + a * unit[:, j] for i, j in permutations(range(4), 2)))
    (piece,) = lx.Family(h.T * h, "9/10 < a < 1").uniqueness(budget=5_000_000).pieces
    assert piece.answer is True


def test_a_block_keeps_its_threshold_beside_another():
    cases = lx.Family(
        sympy.diag(SQUARES, Matrix([[1, a], [a, 1]])), "0 < a <= 1"
    ).nonnegative_rank()
    assert [piece.answer for piece in cases.pieces] == [(5, 5), (6, 6), (5, 5)]


def test_a_change_at_one_irrational_point_alone_is_found():
    cases = lx.Family(Matrix([[1, a], [a**2, a + 1]]), "a >= 0").rank()
    (point,) = cases.breakpoints
    assert point == sympy.CRootOf(sympy.Symbol("x") ** 3 - sympy.Symbol("x") - 1, 0)
    assert [cases.at(point + k * TINY) for k in (-1, 0, 1)] == [2, 1, 2]


def test_thresholds_that_floats_cannot_tell_apart():
    gap = Rational(1, 10**400)
    family = lx.Family(sympy.diag((a**2 - 2) ** 2, (a**2 - 2 - gap) ** 2), "a > 0")
    assert [piece.answer for piece in family.rank().pieces] == [2, 1, 2, 1, 2]


def test_without_where_the_domain_may_have_several_parts():
    family = lx.Family(Matrix([[a**2 * (a - 1) * (a - 2), 1], [1 / (a - 3) ** 2, 0]]))
    assert family.where == sympy.Union(
        sympy.Interval(-oo, 1), sympy.Interval.Ropen(2, 3), sympy.Interval.open(3, oo)
    )
    cases = family.nonnegative_rank()
    assert [piece.answer for piece in cases.pieces] == [(2, 2)] * 3
    assert cases.breakpoints == ()
    with pytest.raises(lx.InputError, match="outside"):
        cases.at(3)


@pytest.mark.parametrize("question", ["rank", "factorize", "nonnegative_rank", "uniqueness"])
def test_the_zero_matrix_at_one_value(question):
    cases = getattr(lx.Family(Matrix([[a**2, 2 * a**2]])), question)()
    assert cases.is_decided
    assert cases.at(0) is not None


@pytest.mark.parametrize("budget", [0, 150_000])
def test_what_the_budget_does_not_reach_is_not_decided(budget):
    cases = lx.Family(SQUARES, "0 < a <= 1").nonnegative_rank(budget=budget)
    *decided, rest = cases.pieces
    assert [piece.answer for piece in decided] == ([(3, 3)] if budget else [])
    assert (rest.is_decided, rest.answer, rest.end, cases.at(1)) == (False, None, 1, None)
    assert "budget" in rest.reason
    assert (cases.breakpoints, cases.is_decided) == ((), False)


def test_a_point_past_the_limit_on_the_degree_is_not_decided():
    family = lx.Family(Matrix([[1, 2], [1, a**3]]), "a > 0", limits=lx.Limits(degree=2))
    cases = family.rank()
    assert [piece.answer for piece in cases.pieces] == [2, None, 2]
    assert "degree" in cases.pieces[1].reason
    assert cases.breakpoints == ()


def test_such_a_point_is_a_breakpoint_if_its_two_sides_differ():
    family = lx.Family("1 1 1 1; 0 4 0 a^3; 0 0 4 2", "0 <= a <= 3", limits=lx.Limits(degree=2))
    cases = family.inner_dimension()
    assert [piece.answer for piece in cases.pieces[:3]] == [3, None, 4]
    assert cases.breakpoints == (cases.pieces[1].start,)


def test_factors_that_fail_on_part_of_their_piece_are_never_returned():
    """A sweep that overlooks every zero takes its first answer for the whole interval."""
    family = lx.Family(MOVING, "0 < a < 3")
    with mock.patch.object(sweep.Germs, "_watch"), pytest.raises(lx.VerificationError):
        family.factorize()


def test_nor_are_factors_with_another_product():
    def doubled(matrix, choices):
        solution = factor(matrix, choices)
        return mock.Mock(f=solution.f + solution.f, v=solution.v)

    factor = questions.factor
    with mock.patch.object(questions, "factor", doubled), pytest.raises(lx.VerificationError):
        lx.Family(Matrix([[1, a]]), "a > 0").factorize()
