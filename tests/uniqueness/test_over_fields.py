"""Uniqueness where A or its factors have irrational entries."""

import json
from fractions import Fraction
from itertools import combinations
from math import inf

import pytest
import sympy
from hypothesis import assume, given, settings
from hypothesis import strategies as st
from sympy import Rational, sqrt

import latticenmf_exact as lx
from latticenmf_exact._exact.any_field import in_one_field, on_ray
from latticenmf_exact._exact.matrix import Matrix
from latticenmf_exact._exact.symbolic import from_sympy
from latticenmf_exact._factors.budget import DEFAULT_BUDGET, Budget
from latticenmf_exact._results.inputs import WITH_ROOTS, read_table
from latticenmf_exact._uniqueness import motions
from latticenmf_exact._uniqueness.decision import Decision
from latticenmf_exact._uniqueness.nested_supports import NestedSupports
from latticenmf_exact._uniqueness.pairs import FactorPair
from latticenmf_exact._uniqueness.projection import projected_direction
from latticenmf_exact._uniqueness.scatter import is_scattered
from tests.helpers import grids, in_number_field
from tests.uniqueness.test_uniqueness import HALF, TINY, pairs, sparse_factors

THRESHOLD = sqrt(2) - 1
SHAPES = st.sampled_from([(2, 0), (2, 1), (3, 1), (3, 1), (3, 1), (4, 1), (4, 2), (5, 3)])


def exact(matrix):
    return read_table(matrix, WITH_ROOTS).matrix


def decided(f, v, **options):
    """The result for these factors, once any second pair is checked in sympy's own arithmetic."""
    a = (f * v).expand()
    result = lx.uniqueness(a, factors=(f, v), **options)
    assert (result.other is not None) == (result.is_unique is False)
    if result.other:
        f2, v2 = (x.evalf(300) for x in result.other)
        assert min(*f2, *v2) >= 0
        assert (f2 * v2 - a.evalf(300)).norm() < 1e-200
        # F2 = FQ is new just if Q has more than one nonzero entry in some column.
        f = f.evalf(300)
        q = (f.T * f).LUsolve(f.T * f2)
        assert len([x for x in q if abs(x) > 1e-150]) > f.cols
    return result


def squares(a):
    return sympy.Matrix(
        [
            [1 + a] * 2 + [1 - a] * 2,
            [1 - a] * 2 + [1 + a] * 2,
            [1 + a, 1 - a] * 2,
            [1 - a, 1 + a] * 2,
        ]
    )


def scales(size, root, shift=0):
    return sympy.diag(*((k + shift) % 3 + (k % 2 + 1) * root for k in range(size)))


@pytest.mark.parametrize(("a", "count"), [(THRESHOLD, 8), (THRESHOLD - TINY, inf)])
def test_the_nested_squares_up_to_their_threshold(a, count):
    result = lx.uniqueness(squares(a))
    assert (result.count, result.is_unique) == (count, False)
    assert decided(*result.other).count == count


def test_no_factors_of_size_3():
    sides = [sympy.cos(sympy.pi / 5) - sympy.cos((2 * k + 1) * sympy.pi / 5) for k in range(5)]
    pentagon = sympy.Matrix(5, 5, lambda i, j: sides[(j - i) % 5])
    for a in (pentagon, squares(THRESHOLD + TINY)):
        with pytest.raises(lx.NotFoundError) as caught:
            lx.uniqueness(a)
        assert caught.value.impossible


@pytest.mark.parametrize(
    ("a", "count"),
    [(THRESHOLD, 1), (HALF - sqrt(2) * TINY, 1), (HALF + sqrt(2) * TINY, inf), (sqrt(3) - 1, inf)],
)
def test_laurbergs_family(a, count):
    h = pairs(3, a)
    result = decided(h, h.T)
    assert (result.count, result.is_rigid) == (count, True)
    assert lx.uniqueness((h * h.T).expand()).count == count


def findings(decision):
    """What the tests other than the search find. Above rank 3, the motions may differ."""
    methods = [block.quick_answer and block.quick_answer.method for block in decision.blocks]
    return methods, decision.count, decision.is_rigid


@settings(max_examples=40)
@given(SHAPES, st.integers(0, 9999))
def test_rational_factors_held_over_a_field_get_the_same_answers(shape, seed):
    f, v = map(from_sympy, sparse_factors(shape[0], seed, shape[1]))
    wanted = Decision(f @ v, FactorPair(f, v), DEFAULT_BUDGET)
    f, v = in_number_field(f), in_number_field(v)
    found = Decision(f @ v, FactorPair(f, v), DEFAULT_BUDGET)
    assert findings(found) == findings(wanted)
    if found.count is not None:
        assert found.is_unique == wanted.is_unique == (found.other is None)


@settings(max_examples=25)
@given(SHAPES, st.integers(0, 9999))
def test_irrational_scales_change_no_answer(shape, seed):
    f, v = sparse_factors(shape[0], seed, shape[1])
    scaled = scales(f.rows, sqrt(2), seed) * f, v * scales(v.cols, sqrt(3), seed)
    wanted, found = (
        Decision(exact(x) @ exact(y), FactorPair(exact(x), exact(y)), DEFAULT_BUDGET)
        for x, y in ((f, v), scaled)
    )
    assert findings(found) == findings(wanted)


@pytest.mark.parametrize(("a", "count"), [(Rational(2, 5), 1), (HALF, 2), (Rational(3, 5), inf)])
@pytest.mark.parametrize("outer", [1, sqrt(5)])
def test_the_factors_may_lie_in_another_field_than_a(a, count, outer):
    h = pairs(3, a)
    f, v = h * sympy.diag(sqrt(2), 1, sqrt(3)), sympy.diag(1 / sqrt(2), 1, 1 / sqrt(3)) * h.T
    assert decided(f, v * outer).count == count


def test_nested_supports_with_an_irrational_step():
    f = sympy.Matrix([[sqrt(2), 1], [1, 1]])
    result = decided(f, sympy.eye(2))
    assert (result.count, result.is_rigid) == (inf, False)


@pytest.mark.parametrize("a", [THRESHOLD, 1 - sqrt(2) * TINY])
def test_a_scale_is_found_for_irrational_factors_however_thin_its_margin(a):
    h, inner = pairs(4, a), sympy.diag(1, sqrt(2), 100, 7)
    assert "scattered" in decided((h * inner).expand(), (inner.inv() * h.T).expand()).reason


def test_a_proposed_scale_is_checked_on_the_exact_rays(monkeypatch):
    # Here the best margin is exactly 0.
    h = sympy.Matrix([[int(k in two) for k in range(4)] for two in combinations(range(4), 2)])
    f = exact(h * sympy.diag(1, sqrt(2), 1, 3))
    assert is_scattered(f, Budget(DEFAULT_BUDGET)) is False
    monkeypatch.setattr(
        "latticenmf_exact._uniqueness.scale._proposed_scale", lambda *_: (1, 1, 1, 3)
    )
    assert is_scattered(f, Budget(DEFAULT_BUDGET)) is False


@pytest.mark.parametrize("r", [3, 4, 6])
def test_a_motion_is_followed(r):
    f = sympy.Matrix(r, r, lambda i, j: 0 if i == j else 1 + (i + 2 * j) % 3 * sqrt(2))
    result = decided(f, f)
    assert (result.is_rigid, result.is_unique) == (False, False)
    assert "moved" in result.reason


@pytest.mark.parametrize("rows", [[[2, 1], [1, 2]], [[0, 1, 2], [2, 0, 1], [1, 2, 0]]])
def test_an_infinite_count_builds_no_second_pair(rows, monkeypatch):
    monkeypatch.delattr(motions.Motions, "other_pair")
    monkeypatch.delattr(NestedSupports, "other_pair")
    f = Matrix.from_rows(rows)
    decision = Decision(f @ f, FactorPair(f, f), 0)
    assert (decision.is_unique, decision.count) == (False, inf)


@settings(max_examples=40)
@given(st.lists(st.integers(-30, 30), min_size=18, max_size=18))
def test_in_rank_3_the_step_computed_from_the_entries_is_enough(exponents):
    sizes = iter(Fraction(3) ** k for k in exponents)
    f, v = ([[0 if i == j else next(sizes) for j in range(3)] for i in range(3)] for _ in "fv")
    # A positive row and column bound the step, and add no constraint on the motion.
    f, v = (Matrix.from_rows([*rows, [next(sizes) for _ in range(3)]]) for rows in (f, v))
    pair = FactorPair(in_number_field(f), in_number_field(v.transpose()))
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(motions, "_SPARE_STEP_BITS", -inf)
        found = motions.Motions(pair)
        assert found.is_rigid == (found.other_pair() is None)


@settings(max_examples=60)
@given(grids(6, 4, st.integers(-3, 3)), grids(1, 4, st.integers(-3, 3)))
def test_a_projection_over_a_field_is_that_over_the_rationals(constraints, x):
    wanted = projected_direction(tuple(x[0]), constraints)
    # Scaling the constraints keeps the cone, and makes their approximations inexact.
    root = exact("sqrt(2)")[0, 0]
    scaled = [[(k + root) * entry for entry in g] for k, g in enumerate(constraints)]
    found = projected_direction(tuple(x[0]), scaled)
    assume(found is not None)
    assert found == on_ray([root * entry for entry in wanted])


@pytest.mark.parametrize(("shift", "is_rigid"), [(-TINY, True), (0, False), (TINY, True)])
def test_rigidity_at_rank_6_is_decided_where_approximations_cannot_tell(shift, is_rigid):
    # Laurberg's factors, which are rigid except at a = 1, beside an identity.
    h, inner = pairs(3, 1 + sqrt(2) * shift), sympy.diag(1, sqrt(2), 1 + sqrt(2))
    f, v = (exact(sympy.diag(x, sympy.eye(3))) for x in (h * inner, inner.inv() * h.T))
    assert motions.Motions(FactorPair(*in_one_field(f, v))).is_rigid == is_rigid


@pytest.mark.parametrize("side", ["columns", "rows"])
def test_the_command_normalizes_irrational_factors_of_a_rational_matrix(cli, side):
    factors = "sqrt(8) 1; sqrt(2) 2", "sqrt(1/2) 0; 0 1"
    words = "unique", "2 1; 1 2", "--factors", *factors, "--normalize", side, "-f", "json"
    data = json.loads(cli(*words)[1])
    assert data["count"] == "infinite"
    # Normalizing undoes the irrational scale.
    wanted = lx.normalize("2 1; 1 2", "1 0; 0 1", side)
    assert (lx.read_matrix(data["F"]), lx.read_matrix(data["V"])) == wanted
