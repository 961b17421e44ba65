import json
import random
from fractions import Fraction
from itertools import combinations
from math import isqrt

import pytest
import sympy
from hypothesis import given
from hypothesis import strategies as st

import latticenmf_exact as lx
from latticenmf_exact._exact.matrix import Matrix
from latticenmf_exact._geometry.chords import Chords
from latticenmf_exact._method.steps import factor
from latticenmf_exact._rank.cover import Cover, maximal_rectangles
from latticenmf_exact._rank.outer import nested_polygons
from latticenmf_exact._rank.sections import fewest_polytope_vertices
from latticenmf_exact.gallery import example
from tests.helpers import CUBOCTAHEDRON, SQUARE, fractions, matrices, product, transposed

HAIR = Fraction(1, 10**30)
ROOT_2 = Fraction(isqrt(2 * 10**60), 10**30)


def interval(a, budget=30_000):
    bounds = lx.nonnegative_rank(a, budget=budget)
    assert bounds.F * bounds.V == bounds.A
    assert bounds.certificate()["claims"]["lower-bound"]["bound"] == str(bounds.lower)
    return bounds.lower, bounds.upper


def random_product(n, k, m, rng):
    top, zeros = rng.choice([1, 3, 50]), rng.choice([0, 0.3, 0.5])
    f, v = (
        [[rng.randint(1, top) * (rng.random() >= zeros) for _ in range(w)] for _ in range(h)]
        for h, w in ((n, k), (k, m))
    )
    return product(f, v)


@given(st.integers(1, 6), st.integers(0, 10**6))
def test_no_lower_bound_exceeds_a_known_inner_dimension(k, seed):
    lower, upper = interval(random_product(7, k, 8, random.Random(seed)))
    assert lower <= min(k, upper)


def test_nor_does_one_that_is_above_the_rank():
    above = 0
    for seed in range(40):
        rng = random.Random(seed)
        core = fractions(
            example(rng.choice(["cube:2", "cube:3", "distance:5", "rectangles:2/3,2/3"]))
        )
        # More rows and columns, mixed from those of the core, need no more components.
        for _ in range(2):
            core = transposed(
                core + product([[rng.randint(0, 2) for _ in core] for _ in range(2)], core)
            )
        lower, _ = interval(core)
        assert lower <= len(core) - 2
        above += lower == len(core) - 2 > sympy.Matrix(core).rank()
    assert above >= 20


@given(st.integers(3, 14), st.integers(3, 14), st.integers(0, 10**6))
def test_products_through_three_dimensions_always_close(n, m, seed):
    a = random_product(n, 3, m, random.Random(seed))
    assert interval(a) == (sympy.Matrix(a).rank(),) * 2


@given(matrices(most_rank=4))
def test_the_bounds_are_at_least_as_good_as_the_method(a):
    lower, upper = interval(a)
    assert (
        sympy.Matrix(a).rank() <= lower <= upper <= min(map(lx.inner_dimension, (a, transposed(a))))
    )


@given(st.integers(0, 10**6))
def test_the_smallest_polygon_is_proved_smallest(seed):
    # The chords are found by another route than the polygon, and can only be found if it is best.
    rng = random.Random(seed)
    points = [(rng.randint(-6, 6), rng.randint(-6, 6)) for _ in range(25)]
    points = [(x, y) for x, y in points if x * x + y * y <= 40] + [(1, 0), (0, 1), (-1, -1)]
    normals = [(rng.randint(-5, 5), rng.randint(-5, 5)) for _ in range(14)] + points[-3:]
    gap = rng.choice([0, 1, 8])
    rows = [
        [max(s * x + t * y for x, y in points) + lift - s * u - t * v for u, v in points]
        for s, t in normals
        for lift in [rng.randint(0, gap)]
    ]
    polygons = nested_polygons(factor(Matrix.from_rows(rows)))
    fewest = len(polygons.smallest())
    assert fewest == 3 or Chords(polygons).ruling_out(fewest - 1, 20_000)
    assert interval(rows)[1] <= fewest


@pytest.mark.parametrize(
    ("a", "b", "rank"),
    [
        (Fraction(1, 3), Fraction(1, 2), 3),
        (Fraction(1, 3), Fraction(1, 2) - HAIR, 3),
        (Fraction(1, 3), Fraction(1, 2) + HAIR, 4),
        (ROOT_2 - 1, ROOT_2 - 1, 3),
        (ROOT_2 - 1 + HAIR, ROOT_2 - 1 + HAIR, 4),
        (1, HAIR, 4),
    ],
    ids=range(6),
)
def test_nested_rectangles_on_the_boundary_and_a_hair_to_either_side(a, b, rank):
    assert rank == (3 if (1 + a) * (1 + b) <= 2 else 4)
    bounds = lx.nonnegative_rank(example(f"rectangles:{a},{b}"))
    assert (bounds.lower, bounds.upper) == (rank, rank)


@given(
    st.fractions(0, 1, max_denominator=12).filter(bool),
    st.fractions(0, 1, max_denominator=12).filter(bool),
)
def test_nested_rectangles_follow_their_formula(a, b):
    assert interval(example(f"rectangles:{a},{b}")) == (3 if (1 + a) * (1 + b) <= 2 else 4,) * 2


@pytest.mark.parametrize(
    ("a", "bounds", "methods"),
    [
        ("0 0", (0, 0), ("rank", "lattice-subspace")),
        (example(3), (2, 2), ("rank", "lattice-subspace")),
        (SQUARE, (4, 4), ("nested-polygon", "lattice-subspace")),
        (example("rectangles:1/3,1/3"), (3, 3), ("rank", "nested-polygon")),
        (example("distance:16"), (8, 8), ("nested-polygon", "folding")),
        (example("distance:9"), (7, 7), ("balanced-polygon", "folding")),
        (example("correlation:3"), (8, 8), ("restricted-cover", "lattice-subspace")),
        (example("cube:4"), (8, 8), ("fooling-set", "lattice-subspace-of-rows")),
        (example("disjointness:5"), (18, 18), ("rank", "lattice-subspace")),
        (CUBOCTAHEDRON, (8, 8), ("integer-cover", "folding")),
        (sympy.diag(sympy.Matrix(SQUARE), 0, example("cross:3")), (10, 10), ("blocks", "blocks")),
    ],
    ids=range(11),
)
def test_each_method_is_named(a, bounds, methods):
    result = lx.nonnegative_rank(a, budget=400_000)
    assert (interval(a, 400_000), (result.lower_method, result.upper_method)) == (bounds, methods)
    assert ("not settled" in str(result)) != result.is_settled


def test_the_outer_cone_beats_both_the_columns_and_the_rows():
    pairs = [[int(k in pair) for k in range(4)] for pair in combinations(range(4), 2)]
    a = product([*pairs, [1, 0, 0, 0]], transposed(pairs))
    assert min(map(lx.inner_dimension, (a, transposed(a)))) > 4
    result = lx.nonnegative_rank(a)
    assert (result.lower, result.upper, result.upper_method) == (4, 4, "outer-cone")


def test_the_fractional_cover_of_a_known_matrix():
    # Off the diagonal of a 4 × 4 matrix lie 12 entries, and a rectangle holds at most 4.
    off_diagonal = Matrix.from_rows(fractions(sympy.ones(4) - sympy.eye(4)))
    assert sum(Cover(off_diagonal, maximal_rectangles(off_diagonal, 999), 999).weights) == 3


@pytest.mark.parametrize(
    ("method", "most"),
    [
        ("nested-polygon", [3, 4, 6, 9, 14, 20, 30]),
        ("balanced-polygon", [3, 4, 6, 8, 14, 20, 30, 42]),
    ],
)
def test_the_bound_from_the_upper_bound_theorem(method, most):
    for p, vertices in enumerate(most, 3):
        assert [fewest_polytope_vertices(vertices + k, method) for k in (0, 1)] == [p, p + 1]


@pytest.mark.parametrize("budget", [0, 300, 3000])
def test_a_small_budget_widens_the_interval_and_says_so(budget):
    result = lx.nonnegative_rank(CUBOCTAHEDRON, budget=budget)
    assert result.lower < 7
    assert {"rectangle cover", "search"} <= {step.split(":")[0] for step in result.cut_short}
    assert "ran out of budget" in str(result)
    assert result.to_dict() == lx.nonnegative_rank(CUBOCTAHEDRON, budget=budget).to_dict()


def test_the_command(cli):
    data = json.loads(cli("rank", "--example", "cube:3", "-f", "json")[1])
    assert (data["lower"], data["upper"], data["is_settled"]) == (6, 6, True)
    cli("rank", "--example", "distance:6", "-f", "certificate", "-o", "c.json")
    assert "at least 5" in cli("verify", "c.json")[1]
    assert cli("rank", "1", "--budget", "-1")[0] == 2


@pytest.mark.parametrize(
    "a",
    [
        "6 8 6 0; 6 10 2 1; 2 3 8 1; 7 12 7 2; 5 10 9 3",
        "7 4 6 15; 3 2 9 13; 8 16 12 10; 12 14 3 10; 17 16 2 16; 2 8 16 12",
    ],
    ids=["only along an inner edge", "only from an outer corner"],
)
def test_both_kinds_of_starting_point_are_needed(a):
    assert interval(a) == (3, 3)


def test_no_chords_are_found_against_a_polygon_that_exists():
    with pytest.raises(lx.VerificationError):
        Chords(nested_polygons(factor(Matrix.from_rows(SQUARE)))).ruling_out(5, 100)


def words(result):
    return " ".join(str(result).split())


def test_only_their_own_bound_is_credited_to_gillis_and_glineur():
    nested, balanced = (words(lx.nonnegative_rank(example(f"distance:{n}"))) for n in (8, 9))
    assert "5 vertices has that many (Gillis and Glineur)" in nested
    assert "6 vertices and at most 3 dimensions has that many; by Sylvester's" in balanced
    assert "Gillis" not in balanced


@pytest.mark.parametrize("budget", [0, 3000, 400_000])
@pytest.mark.parametrize("name", ["distance:9", "distance:17", "correlation:3", "cube:3"])
def test_a_larger_budget_is_advised_only_where_the_search_ran_out_of_it(name, budget):
    result = lx.nonnegative_rank(example(name), budget=budget)
    ran_out = any(step.startswith("search") for step in result.cut_short)
    assert ("larger budget" in words(result)) == ran_out == (not result.is_settled)


def test_a_fixed_limit_is_not_blamed_on_the_budget(monkeypatch):
    monkeypatch.setattr("latticenmf_exact._rank.cover._MOST_RECTANGLES", 5)
    text = words(lx.nonnegative_rank(CUBOCTAHEDRON, budget=30_000))
    assert "or met a fixed limit" in text
    assert "more than 5 maximal rectangles" in text


def test_nested_squares_a_hair_from_the_boundary_have_a_whole_certificate():
    side = ROOT_2 - 1 + HAIR
    assert interval(example(f"rectangles:{side},{side}")) == (4, 4)
