import json
import pickle
import subprocess
import sys
from fractions import Fraction

import numpy as np
import pytest
import sympy
from hypothesis import given, settings
from hypothesis import strategies as st

import latticenmf_exact as lx
from latticenmf_exact._exact.matrix import Matrix
from latticenmf_exact._factors.budget import Budget
from latticenmf_exact._rank import folding
from latticenmf_exact._rank.interval import rank_interval
from latticenmf_exact._runtime.work import SERIAL
from latticenmf_exact._search.rational import Rationalizer
from latticenmf_exact._search.reflections import Mirror, reflection
from latticenmf_exact._search.rounds import Search
from latticenmf_exact._search.strategies import Round
from latticenmf_exact.gallery import example, slack_matrix
from tests.helpers import SQUARE, disguised, fractions, integer_factors, product, root_polytope

HEPTAGON = fractions(slack_matrix([[t, t * t] for t in (-4, -2, -1, 0, 1, 2, 5)]))
# The figures of Chistikov, Kiefer, Marušić, Shirmohammadi and Worrell: size 5 needs √2.
IRRATIONAL = """
5/44 5/11 85/121 0 0 0 0 133/165 640/2233 0 0
0 0 0 2/11 3/11 7/33 1/111540 0 0 17209/58047 997/5082
1/11 1/44 2/121 1/44 15/88 17/88 114721/892320 1/146850 17/506 385/1759 2921/203280
1/44 1/44 8/121 1/44 19/88 5/24 47/1248 413/5874 1/102718 2915/10554 4381/203280
3/11 3/11 12/121 8/11 2/11 2/33 36/169 22/267 18674/51359 1/116094 3252/4235
1/2 5/22 14/121 1/22 7/44 43/132 276953/446160 1009/24475 16239/51359 1100/5277 1/101640
"""


def found(a, size, **options):
    result = lx.find_factorization(a, size, **options)
    f, v = map(fractions, result)
    assert product(f, v) == a
    assert min(map(min, f + v)) >= 0
    assert result.inner_dimension == len(v) <= size
    return result


@pytest.mark.parametrize(("order", "size"), [(6, 5), (8, 6), (9, 7), (12, 7), (16, 8), (32, 10)])
def test_folding_settles_the_distance_matrices_in_any_disguise(order, size):
    bounds = lx.nonnegative_rank(disguised(fractions(example(f"distance:{order}")), order))
    assert (bounds.lower, bounds.upper, bounds.upper_method) == (size, size, "folding")


def test_the_24_cell_has_factors_of_size_12_with_one_digit():
    result = found(root_polytope(4), 12, budget=400_000)
    assert all(len(str(x)) == 1 for x in [*result.F, *result.V])


def test_a_symmetry_that_is_only_almost_there_is_not_believed():
    a = fractions(example("distance:6"))
    for change in (1, -1):
        a[1][3] = 4 + Fraction(change, 10**30)
        assert lx.nonnegative_rank(a, budget=20_000).upper == 6


@pytest.mark.parametrize("image", [[1, 0, 2, 3], [3, 2, 1, 0], [0, 1, 2, 3]])
def test_a_wrong_mirror_gives_nothing_false(image, monkeypatch):
    a = Matrix.from_rows([[0, 1, 5, 9], [1, 0, 1, 4], [4, 1, 0, 1], [9, 4, 1, 0]])
    mirror = Mirror(image, [i for i in range(4) if i <= image[i]], [])
    monkeypatch.setattr(folding, "reflection", lambda *_: (mirror, mirror))
    upper = folding.folded(a, 4, Budget(10**6), lambda half: (half, half.solve(half)))
    assert upper is None or a.is_product(upper.f, upper.v)


@settings(max_examples=20)
@given(st.integers(4, 7), st.sampled_from([0.3, 0.5, 0.8, 1]), st.integers(0, 10**6))
def test_products_of_integer_factors_are_recovered(k, density, seed):
    found(disguised(product(*integer_factors(4 * k, k, 3 * k, density, seed)), seed), k)


def test_an_isolated_factorization_is_recognised():
    # Thirteen zeros hold these factors in place, so there is no room to round.
    f = [[0, 0, 3, 7], [0, 5, 0, 2], [9, 0, 4, 0], [2, 8, 0, 0], [6, 1, 7, 0]]
    v = [[0, 0, 5, 8, 3], [7, 0, 0, 2, 9], [4, 6, 0, 0, 1], [3, 9, 2, 5, 0]]
    found(product(f, v), 4)


def test_a_heptagon_without_symmetry_has_size_6():
    assert "by a search" in str(found(HEPTAGON, 6))


def test_entries_past_the_range_of_floats():
    scales = [Fraction(10) ** (300 * (k - 3)) for k in range(7)]
    found(
        [
            [x * s * t for x, s in zip(row, scales, strict=True)]
            for row, t in zip(HEPTAGON, scales, strict=True)
        ],
        6,
    )


def test_blocks_and_zero_lines_share_the_size():
    a = fractions(sympy.diag(sympy.Matrix(HEPTAGON), 0, example("distance:8"), 5))
    assert "No smaller one exists" in str(found(a, 13))
    with pytest.raises(lx.NotFoundError, match="3 independent blocks") as caught:
        lx.find_factorization(a, 12)
    assert caught.value.impossible


def test_the_seed_decides_and_the_workers_do_not():
    results = [
        found(HEPTAGON, 6, seed=seed, jobs=jobs).to_dict()
        for seed, jobs in ((0, 1), (0, 2), (1, 1))
    ]
    assert results[0] == results[1] != results[2]


@pytest.mark.parametrize(
    ("a", "size", "proof"),
    [(SQUARE, 2, "rank 3"), (SQUARE, 3, "no triangle fits"), (example("cube:3"), 5, "fooling set")],
    ids=range(3),
)
def test_impossible_comes_with_its_proof(a, size, proof):
    with pytest.raises(
        lx.NotApplicableError, match=f"size {size} is impossible.*{proof}"
    ) as caught:
        lx.find_factorization(a, size)
    assert pickle.loads(pickle.dumps(caught.value)).impossible is True


@pytest.mark.parametrize(
    ("a", "size", "budget", "reason"),
    [
        (
            IRRATIONAL,
            5,
            300_000,
            "converged, to a relative residual of .*would not become rational",
        ),
        (example("distance:13"), 7, 200_000, "did not converge: the best of .* residual of"),
        (HEPTAGON, 6, 0, "budget does not cover"),
    ],
    ids=range(3),
)
def test_not_found_is_never_worded_as_impossible(a, size, budget, reason):
    with pytest.raises(lx.NotFoundError, match=f"not found.*{reason}") as caught:
        lx.find_factorization(a, size, budget=budget)
    assert caught.value.impossible is False
    assert "impossible" not in str(caught.value)


def test_a_false_candidate_is_never_returned(monkeypatch):
    def nearly(self, x, reach):
        ones = Matrix.from_rows([[1] * len(x)] * 7)
        yield ones, ones.transpose()

    monkeypatch.setattr(Rationalizer, "_proposals", nearly)
    with pytest.raises(lx.NotFoundError):
        lx.find_factorization(HEPTAGON, 6, budget=200_000)


def test_given_factors_go_into_the_certificate():
    f, v = integer_factors(12, 6, 12, 0.6, 3)
    bounds = lx.nonnegative_rank(product(f, v), factors=(f, v), budget=0)
    assert (bounds.upper, bounds.upper_method, fractions(bounds.F)) == (6, "given", f)
    assert bounds.certificate()["V"] == [list(map(str, row)) for row in v]
    assert lx.nonnegative_rank(bounds, factors=bounds, budget=0).upper == 6


@pytest.mark.parametrize(
    ("factors", "cause"),
    [
        (("1; 2", "1 2.001"), "is 1/1000 at row 1, column 2.*exactify"),
        (("-1; -2", "-1 -2"), "F: row 1, column 1 is negative"),
        (("1; 2; 3", "1 2"), "F has 3 rows"),
        ("1 2", "a pair"),
    ],
)
def test_wrong_given_factors_are_refused_with_their_place(factors, cause):
    with pytest.raises(lx.InputError, match=cause):
        lx.nonnegative_rank("1 2; 2 4", factors=factors)


def test_the_search_reports_progress_and_can_be_stopped():
    def stop(stage, done, total):
        if stage == "search" and 0 < done <= total:
            raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt):
        lx.find_factorization(example("distance:13"), 7, progress=stop)


def test_what_needs_no_search_imports_no_numpy():
    program = "import sys, latticenmf_exact as lx; lx.nonnegative_rank('1 2; 3 4')"
    program += "; print('numpy' in sys.modules)"
    assert subprocess.check_output([sys.executable, "-c", program], text=True) == "False\n"


def test_the_commands(cli):
    assert cli("factor", "--example", "distance:8", "--size", 6, "-o", "f.json")[0] == 0
    data = json.loads(
        cli("rank", "f.json", "--budget", "0", "--factors", "f.json", "-f", "json")[1]
    )
    assert (data["upper"], data["upper_method"]) == (6, "given")
    cli("factor", "f.json", "--size", 6, "--seed", 3, "-f", "certificate", "-o", "c.json")
    assert "at most 6" in cli("verify", "c.json")[1]
    status, _, errors = cli("factor", "f.json", "--size", 5, "--budget", "1e5")
    assert (status, "impossible" in errors) == (1, True)
    for words in (["--seed", 1], ["--size", -1], ["--size", 6, "--engine", "fast"]):
        assert cli("factor", "f.json", *words)[0] == 2
    assert "before --factors" in cli("rank", "--factors", "f.json", "f.json")[2]
    assert (
        "overwrite"
        in cli("rank", "--example", "distance:8", "--factors", "f.json", "-o", "f.json")[2]
    )


@pytest.mark.parametrize("way", ["_reweighted", "_shaken"])
def test_each_way_on_from_a_near_miss_reaches_exact_factors(way, monkeypatch):
    def from_a_poor_start(self, number):
        start = self._rng.normal(size=(8, self._rank, sum(self._a.values.shape)))
        self._polished = self._rationalizer.polisher(self._rank).prepared(start)
        yield from getattr(self, way)(6)

    monkeypatch.setattr(Round, "_starts_at_rank", from_a_poor_start)
    a = product(*integer_factors(12, 5, 12, 0.8, 1))
    search = Search(Matrix.from_rows(a), 5, 0, SERIAL, [])
    f, v = search.factors(5, 5, Budget(10**6))
    assert product(f.rows(), v.rows()) == a
    assert min(map(min, f.rows() + v.rows())) >= 0


@pytest.mark.parametrize(
    ("a", "size", "budget", "advice"),
    [
        (HEPTAGON, 6, 0, "The search needs a larger budget to start"),
        (IRRATIONAL, 5, 300_000, "Another seed may help, unless there are no rational factors of"),
        (example("distance:13"), 7, 200_000, "The search used up its budget, so a larger one or"),
    ],
    ids=["no start", "converged", "cut short"],
)
def test_the_advice_follows_from_how_far_the_search_came(a, size, budget, advice):
    with pytest.raises(lx.NotFoundError) as caught:
        lx.find_factorization(a, size, budget=budget)
    assert str(caught.value).rpartition(". ")[2].startswith(advice)


@pytest.mark.parametrize("budget", [0, 30_000])
@pytest.mark.parametrize(("copies", "size"), [(1, 7), (2, 14), (2, 15)])
def test_a_size_stays_open_only_if_a_search_was_cut_short(copies, size, budget):
    a = Matrix.from_rows(fractions(sympy.diag(*[example("distance:13")] * copies)))
    interval = rank_interval(a, budget, SERIAL, size=size)
    assert interval.lower <= size < interval.f.width
    assert any(step.startswith("search") for step in interval.cut_short)


def test_columns_that_floats_cannot_tell_apart_give_no_mirror(monkeypatch):
    points = np.array([[0.6, 0.0], [0.6, 0.0], [0.1, 0.9]])
    monkeypatch.setattr(np.linalg, "svd", lambda *_, **__: (points, None, points.T))
    a = Matrix.from_rows([[1, 1, 2], [1, 1, 2], [2, 2, 1]])
    assert reflection(a, 2, Budget(10**6)) is None
