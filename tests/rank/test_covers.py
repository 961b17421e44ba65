import random
from functools import reduce
from itertools import combinations, count
from operator import or_

import pytest
import sympy
from hypothesis import given
from hypothesis import strategies as st

import latticenmf_exact as lx
from latticenmf_exact._certificates import check_rank
from latticenmf_exact._certificates.entries import Entries
from latticenmf_exact._exact.matrix import Matrix
from latticenmf_exact._factors.budget import Budget
from latticenmf_exact._rank import branching
from latticenmf_exact._rank import certificate as rank
from latticenmf_exact._rank.branching import Branching
from latticenmf_exact._rank.cover import Cover, maximal_rectangles
from latticenmf_exact._rank.restricted import restricted_cover
from tests.helpers import CUBOCTAHEDRON, disguised, fractions, integer_factors, product


def cover_number(rows):
    """By trying every set of rectangles."""
    n, m = len(rows), len(rows[0])
    subsets = (s for k in range(1, n + 1) for s in combinations(range(n), k))
    rectangles = {
        frozenset((i, j) for j in range(m) if all(rows[t][j] for t in s) for i in s)
        for s in subsets
    }
    rectangles = [r for r in rectangles if not any(r < other for other in rectangles)]
    everything = reduce(or_, rectangles)
    return next(
        k
        for k in count(1)
        if any(reduce(or_, c) == everything for c in combinations(rectangles, k))
    )


def checked(a, lower):
    """The bound, once the checker has accepted it."""
    certificate = lx.nonnegative_rank(a.rows(), budget=0).certificate()
    rows, columns = ([str(k) for k in range(size)] for size in a.shape)
    block = {"method": lower.method, "bound": str(lower.bound), "rows": rows, "columns": columns}
    blocks = [{**block, "evidence": rank._evidence(lower, Entries(a, a, a))}]
    certificate["claims"]["lower-bound"] = {"bound": block["bound"], "blocks": blocks}
    check_rank.check({**certificate, "version": "2"})
    return lower.bound


@given(st.integers(0, 10**6), st.sampled_from([0, 10**6]))
def test_the_tree_refutes_just_the_sizes_below_the_cover_number(seed, for_weights):
    rng = random.Random(seed)
    rows = [[int(i == j or rng.random() < 0.6) for j in range(6)] for i in range(5)]
    a, least = Matrix.from_rows(rows), cover_number(rows)
    tree = Branching(Cover(a, maximal_rectangles(a, 10**6), for_weights), Budget(10**7))
    assert tree.refuted(least, "integer-cover") is None
    assert checked(a, tree.refuted(least - 1, "integer-cover")) == least


@pytest.mark.parametrize("weight", [0, 1, 128, 255])
@pytest.mark.parametrize("order", [4, 5])
def test_poor_weights_only_make_the_tree_longer(order, weight, monkeypatch):
    a = Matrix.from_rows([[int(i != j) for j in range(order)] for i in range(order)])
    poor = [1, weight, *[0] * (order * (order - 1) - 2)]
    monkeypatch.setattr(branching, "_whole_weights", lambda cover: poor)
    tree = Branching(Cover(a, maximal_rectangles(a, 10**6), 0), Budget(10**7))
    assert tree.refuted(4, "integer-cover") is None
    assert checked(a, tree.refuted(3, "integer-cover")) == 4


@given(st.integers(3, 6), st.integers(0, 10**6))
def test_the_restricted_cover_never_refutes_factors_that_exist(k, seed):
    rows = product(*integer_factors(8, k, 8, 0.4, seed))
    if sympy.Matrix(rows).rank() == k:
        a = Matrix.from_rows(rows)
        assert restricted_cover(a, k, maximal_rectangles(a, 10**7), 10**7) is None


def test_the_restricted_cover_proves_one_more_than_the_rank_and_no_more():
    a = Matrix.from_rows(CUBOCTAHEDRON)
    assert checked(a, restricted_cover(a, 4, maximal_rectangles(a, 10**7), 10**7)) == 5


@pytest.mark.parametrize(
    "a", [CUBOCTAHEDRON, fractions(lx.gallery.example("correlation:3"))], ids=range(2)
)
def test_the_covers_do_not_depend_on_order_or_scale(a):
    bounds = lx.nonnegative_rank(disguised(a, 1), budget=400_000)
    assert (bounds.lower, bounds.upper, bounds.certificate()["version"]) == (8, 8, "2")


def test_the_empty_rectangle_does_not_count_against_the_limit():
    triangle = Matrix.from_rows([[1, 1, 0], [0, 1, 1], [1, 0, 1]])
    assert len(maximal_rectangles(triangle, 18)) == 6
