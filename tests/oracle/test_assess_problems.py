"""Fixed factors, β-divergences, masks and sparse data, against independent minimisers."""

import json
import math
import pickle
import tracemalloc
from dataclasses import replace
from fractions import Fraction
from itertools import product
from unittest.mock import patch

import mpmath
import numpy as np
import pandas as pd
import pytest
from flint import arb
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy import sparse
from scipy.optimize import minimize
from sklearn.decomposition import NMF
from sklearn.decomposition._nmf import _beta_divergence

import latticenmf_exact as lx
from latticenmf_exact._exact.divergence_objective import BallFactor, Objective
from latticenmf_exact.oracle import assert_converged, assert_optimal, assess

pytestmark = pytest.mark.filterwarnings("ignore::UserWarning:sklearn")
BETAS = [-1, 0, 0.5, 1, 1.5, 2, 3]


def positive_fit(seed, n=4, m=5, k=2):
    rng = np.random.default_rng(seed)
    return tuple(rng.random(shape) + 0.1 for shape in ((n, m), (n, k), (k, m)))


def term(a, p, beta, log=np.log):
    if beta == 0:
        return a / p - log(a / p) - 1
    if beta == 1:
        return a * log((a + (a == 0)) / p) - a + p
    return (a**beta + (beta - 1) * p**beta - beta * a * p ** (beta - 1)) / (beta * (beta - 1))


@pytest.mark.parametrize("beta", BETAS)
def test_the_objective_and_the_gradient(beta):
    a, w, h = positive_fit(0)
    report = assess(a, w, h, beta)
    assert float(report.objective) == pytest.approx(_beta_divergence(a, w, h, beta), rel=1e-12)
    with mpmath.workdps(60):
        fitted = mpmath.matrix(w) * mpmath.matrix(h)
        pairs = zip(mpmath.matrix(a), fitted, strict=True)
        value = Fraction(str(sum(term(x, p, mpmath.mpf(beta), mpmath.log) for x, p in pairs)))
    low, high = report.enclosure
    slack = Fraction(1, 10**50)
    assert low - slack <= value <= high + slack
    assert high - low <= (0 if beta >= 2 else low / 10**30)
    slopes = (w @ h - a) * (w @ h) ** (beta - 2)
    assert np.array(report.gradient_h, float) == pytest.approx(w.T @ slopes)
    assert np.array(report.gradient_w, float) == pytest.approx(slopes @ h.T)
    assert pickle.loads(pickle.dumps(report)).to_dict() == report.to_dict()


@given(st.integers(0, 9999), st.integers(1, 4), st.sampled_from([0, 0.1]))
def test_the_rough_gain_encloses_the_exact_one(seed, k, alpha):
    a, w, h = positive_fit(seed, k=k)
    report = assess(a - 0.3, w, h * (h > 0.4), alpha_W=alpha, l1_ratio=0.5)
    for subproblem in report._plain.subproblems.values():
        (low, high), (gain, _) = subproblem.rough_gain(), subproblem.tight_gain()
        assert low <= gain <= high


def test_two_is_half_of_frobenius():
    fit, penalty = positive_fit(1), {"alpha_W": 0.1, "l1_ratio": 0.5}
    half, whole = assess(*fit, 2, **penalty), assess(*fit, **penalty)
    for name in ("objective", "penalty", "gain_w", "gain_h", "lower_bound"):
        assert 2 * getattr(half, name) == getattr(whole, name)


@settings(max_examples=20)
@given(
    st.integers(0, 999),
    st.sampled_from([1, 1.02, 1.5, 2]),
    st.sampled_from([1e-9, 1, 1e9]),
    st.sampled_from([(0, 0), (0.05, 0), (0.05, 1)]),
)
def test_everything_at_once_agrees_with_another_minimiser(seed, beta, scale, penalty):
    a, w, h = positive_fit(seed, n=2)
    a[a < 0.4] = 0
    seen = np.random.default_rng(seed + 1).random(a.shape) < 0.8
    seen[0, 0] = True
    alpha, ratio = penalty

    def objective(x):
        added = 5 * alpha * (ratio * x.sum() + (1 - ratio) * (x**2).sum() / 2)
        return term(a, x.reshape(w.shape) @ h, beta)[seen].sum() + added

    def judged(x):
        options = {"fixed": "H", "mask": seen, "alpha_W": alpha * scale**beta, "l1_ratio": ratio}
        return assess(sparse.csr_array(a * scale), x, h * scale, beta, exact_rtol=1e-9, **options)

    least = minimize(objective, w.ravel(), bounds=[(1e-13, None)] * w.size, tol=1e-14).fun
    report = judged(w)
    assert float(report.objective) / scale**beta == pytest.approx(objective(w))
    assert float(report.gain_w) / scale**beta == pytest.approx(objective(w) - least, abs=1e-5)
    assert float(report.lower_bound) / scale**beta <= least + 1e-12
    assert report.is_optimal is False
    assert judged(report.best_w).is_optimal is True
    assert (report.gain_h, report.gradient_h, report.best_h) == (None, None, None)


@pytest.mark.parametrize("beta", BETAS)
@pytest.mark.parametrize("alpha", [0, 0.05])
def test_scikit_learns_converged_fit_passes_at_every_scale(beta, alpha):
    a = positive_fit(2, 5, 4)[0] + 0.5
    penalty = {"alpha_W": alpha, "alpha_H": 2 * alpha, "l1_ratio": 0.5}
    model = NMF(2, solver="mu", beta_loss=beta, tol=0, max_iter=1500, random_state=0, **penalty)
    w, h = model.fit_transform(a), model.components_
    report = assess(a, w, h, beta, **penalty)
    assert report.is_stationary is True
    printed = str(report).partition("reconstruction_err_")[2].split()[0]
    assert float(printed) == pytest.approx(model.reconstruction_err_, rel=1e-8)
    assert assess(a, w * 1.02, h, beta, **penalty).is_stationary is False
    for scale in [] if alpha else [1e-9, 1e9]:
        assert_converged(a * scale, w * scale, h, beta)
        assert not assess(a * scale, w * scale * 1.02, h, beta)


def test_the_penalised_transform_shows_its_minimiser():
    options = {"fixed": "H", "alpha_W": 0.5, "l1_ratio": 1}
    with pytest.raises(AssertionError, match="In the best W it is 8/3, or 2.66666667"):
        assert_optimal([[4, 4]], [[8 / 202]], [[1, 1]], "kl", **options)
    assert_optimal([[4, 4]], [[8 / 3]], [[1, 1]], "kl", **options)
    # The divergence is infinite at W = 0, and the best W is found all the same.
    assert assess([[4, 4]], [[0]], [[1, 1]], "kl", **options).best_w.tolist() == [[8 / 3]]


def test_the_penalty_of_a_fixed_factor_excuses_nothing():
    report = assess("4 4", "3", "1 1", fixed="H", alpha_H=10**9)
    assert (report.objective, report.penalty, report.is_optimal) == (2, 0, False)


def test_a_fixed_factor_is_data():
    assert_optimal("1 -2", "1", "1 -2", fixed="H")
    # Zero is the best W here, and so is no collapse.
    assert_optimal("1 0", "0", "0 1", fixed="H")


@pytest.mark.parametrize("beta", [0, 0.5, 3])
def test_a_loss_that_is_not_convex_is_never_called_optimal(beta):
    a, w, h = positive_fit(3)
    report = assess(a, assess(a, w, h, beta, fixed="H").best_w, h, beta, fixed="H")
    assert (report.is_stationary, report.is_optimal) == (True, None)
    assert "not convex" in str(report)


@pytest.mark.parametrize("beta", [-1, 0.5, 3])
@pytest.mark.parametrize("seed", range(3))
def test_the_gap_bounds_the_convex_majorant_from_any_point(beta, seed):
    a, w, h = positive_fit(seed, m=1)
    a, h = a[:, 0], h[:, 0]

    def majorant(x):
        if beta < 1:
            return (w @ h) ** (beta - 1) @ (w @ x) - a @ (w @ x) ** (beta - 1) / (beta - 1)
        return ((w @ x) ** beta).sum() / beta - (a * (w @ h) ** (beta - 2)) @ (w @ x)

    best = minimize(majorant, h, bounds=[(1e-13, None)] * 2, tol=1e-15)
    factor = BallFactor([list(map(arb, row)) for row in w])
    f = Objective(Fraction(beta), factor, list(map(arb, a)), [arb(0)] * 2, arb(0), True)
    convex = f.majorant(list(map(arb, h)))
    for x in (h, best.x / 100, best.x * 10):
        assert float(convex.value(list(map(arb, x)))) == pytest.approx(majorant(x))
        assert float(convex.gap(list(map(arb, x)))) >= majorant(x) - best.fun
    assert float(convex.gap(list(map(arb, best.x)))) < 1e-4


def test_the_gap_pays_for_the_tangent_at_a_corner():
    # f(x) = x^1.5/1.5 − x/10 is least at x = 1/100, where it is −1/3000.
    f = Objective(Fraction(3, 2), BallFactor([[arb(1)]]), [arb(0)], [arb(-0.1)], arb(0), True)
    assert 1 / 3000 < replace(f, corner=arb(0.02)).gap([arb(0)]) < 0.003


def test_a_flat_start_is_left():
    # For β = 3 the slope at 0 is 0, but that is a local maximum.
    report = assess("1 1", "0", "1 1", 3, fixed="H")
    assert float(report.gain_w) == pytest.approx(1 / 3)


@pytest.mark.parametrize(("beta", "entry"), [(10, 1e-3), (10, 0), (20, 0.1)])
def test_the_flat_is_wider_for_a_larger_beta(beta, entry):
    w = [[1, 0], [0, 1], [0, 0.1]]
    assert assess([1, 1, 0], w, [1, entry], beta, fixed="W").is_stationary is False


@pytest.mark.parametrize("beta", [-2, -0.5])
def test_a_fit_far_too_high_is_not_stationary_though_the_loss_is_flat_there(beta):
    report = assess([1, 3], [[1, 1], [1, 2]], [1e150, 1e150], beta, fixed="W")
    assert report.is_stationary is False


@pytest.mark.parametrize(
    ("beta", "large"), [(-2, 1e15), (0.5, 1e50), (1, 1e30), (1.5, 1e20), (10, 1e3)]
)
def test_the_best_factor_is_right_in_its_small_entries_too(beta, large):
    a = [large, 1 / large]
    assert assess(a, np.eye(2), [1, 1], beta, fixed="W").best_h == pytest.approx(a, 1e-12, 0)


@pytest.mark.parametrize(("l1_ratio", "best"), [(1, 1e-300), (0, 1e-150)])
def test_the_best_factor_under_a_penalty_that_dwarfs_the_loss(l1_ratio, best):
    # The derivative is 1 or x, less about √(1e-300/x) or √(1e-450/x).
    w = [[1e-300 if l1_ratio else 1e-225]]
    a = [1.0 if l1_ratio else 1e-225**0.5]
    report = assess(a, w, [1], 1.5, fixed="W", alpha_H=1, l1_ratio=l1_ratio)
    assert report.best_h == pytest.approx([best], 1e-12, 0)


def test_infinite_slopes():
    falling = assess("1 1", "0", "1 1", 1.5, fixed="H")
    assert (falling.gradient_w, falling.ok, falling.best_w.tolist()) == (None, False, [[1]])
    # For β < 1 a zero that fits a zero is a local minimum, whatever the other entries want.
    assert assess("0 1 3", "0 2", "1 0 1; 0 1 1", 0.5, fixed="H").is_stationary is True


@pytest.mark.parametrize("beta", [1.01, 1.5])
def test_a_minimiser_next_to_a_sharp_corner(beta):
    a, h = [[0, 1, 1.1]], [[1, 0, 1], [0, 1, 1]]
    best = assess(a, [[1, 1]], h, beta, fixed="H").best_w
    assert assess(a, best, h, beta, fixed="H").is_optimal is True


@pytest.mark.parametrize("shapes", list(product([(-1,), (1, -1), (-1, 1)], repeat=2)))
def test_vectors(shapes):
    b, x = np.reshape([1, 0, 5], shapes[0]), np.reshape([1, 1], shapes[1])
    spectra = np.array([[1, 2], [1, 1], [0, 2]])
    best = np.reshape([0, 4 / 3], shapes[1]).tolist()
    assert assess(b, spectra, x, fixed="W").best_h.tolist() == best
    assert assess(b, x, spectra.T, fixed="H").best_w.tolist() == best
    masked = assess(b, spectra, x, fixed="W", mask=[False, True, True])
    assert masked.best_h.ravel().tolist() == [0, 2]


def test_series_are_matched_by_label():
    spectra = pd.DataFrame([[1, 0], [0, 2]], index=["p", "q"], columns=["u", "v"])
    b, x = pd.Series({"q": 6, "p": 1}), pd.Series({"v": 3, "u": 1})
    assert assess(b, spectra, x, fixed="W").objective == 0


@pytest.mark.parametrize("beta", [0, 1, 2])
def test_the_ways_to_give_a_mask_agree(beta):
    a, w, h = positive_fit(4)
    seen = a > 0.4
    seen[:, 0] = False
    junk = np.where(seen, a, np.resize([np.nan, -1, 0, np.inf], a.shape))
    reports = [
        assess(junk, w, h, beta, mask=seen),
        assess(junk, w, h, beta, mask=seen.tolist()),
        assess(sparse.coo_array(junk), w, h, beta, mask=sparse.csr_array(seen)),
        assess(np.ma.array(junk, mask=~seen), w, h, beta),
        assess(pd.DataFrame(junk), w, h, beta, mask=pd.DataFrame(seen)),
    ]
    assert float(reports[0].objective) == pytest.approx(term(a, w @ h, beta)[seen].sum())
    assert all(report.to_dict() == reports[0].to_dict() for report in reports)
    assert assess(np.where(seen, w @ h, 9), w, h, beta, mask=seen).is_optimal is True


def test_noise_below_zero():
    assert_optimal("2 -0.1; -0.1 0", "1; 0", "2 0", fixed="W")
    assert assess("1 -1", "1", "1 0").objective == 1
    assert_converged("-1 -2", "0", "0 0")


@pytest.mark.parametrize("kind", [sparse.coo_array, sparse.coo_matrix])
@pytest.mark.parametrize("beta", [0.5, 1, 2])
def test_duplicates_and_stored_zeros(kind, beta):
    a = kind(([1.0, 2, 0, 5, -5, 0.1], ([0, 0, 1, 2, 2, 3], [1, 1, 0, 2, 2, 4])), (4, 5))
    _, w, h = positive_fit(5)
    wanted = assess(a.toarray(), w, h, beta).to_dict()
    assert assess(a, w, h, beta).to_dict() == wanted
    assert a.nnz == 6
    for form in (a.tolil(), a.todia()):
        assert assess(form, w, h, beta).to_dict() == wanted


@pytest.mark.parametrize("loss", ["frobenius", "kl"])
def test_a_sparse_matrix_is_not_filled_in(loss):
    n = 1000
    a = sparse.coo_array(([1.0, 2], ([0, 5], [1, 7])), (n, n))
    w, h = np.ones((n, 1)), np.ones((1, n))
    assess("1", "2", "1", "kl").to_dict()  # Its imports should not count.
    tracemalloc.start()
    try:
        report = assess(a, w, h, loss)
        assert not report.ok
        _, peak = tracemalloc.get_traced_memory()
    finally:
        tracemalloc.stop()
    assert peak < 4 * n * n
    assert float(report.objective) == pytest.approx(n * n, abs=2)


def test_the_singular_values_wait_until_asked_for():
    a = sparse.coo_array(([1.0, 2], ([0, 5], [1, 7])), (400, 300))
    w, h = np.eye(400)[:, [5]], 2 * np.eye(300)[[7]]
    with patch("latticenmf_exact._exact.spectrum.squared_tail", return_value=Fraction(1)) as tail:
        report = assess(a, w, h)
        assert "not computed" in str(report)
        assert_converged(a, w, h)
        assert not tail.called
        assert report.is_optimal is True


def test_exact_rtol():
    fit = "1 2; 2 4", "1; 2", "1 2.0000000005"
    with pytest.raises(AssertionError, match="within 2.5e-10 .* exact_rtol"):
        assert_converged(*fit)
    assert_optimal(*fit, exact_rtol="2.5e-10")
    assert not assess(*fit, exact_rtol="2.4e-10")
    assert not assess("1", np.array([[0.1]]), "10", exact_rtol=0)


def test_assert_optimal_needs_a_proof():
    twins = "2 1; 1 2", "1 1; 1 1", "0.75 0.75; 0.75 0.75"
    assert_converged(*twins)
    with pytest.raises(AssertionError, match="(?s)not proved optimal.*2 repeats 1"):
        assert_optimal(*twins)


def test_dead_and_repeated_components_are_named_even_in_an_exact_fit():
    w = np.array([[1, 1e-200, 0.1, 0], [3, 0, 0.1 * 3, 1]])
    h = np.array([[1, 2], [1, 1], [2, 1], [0, 1]])
    report = assess(w @ h, w, h)
    assert (report.dead_components, report.repeated_components) == ((1,), ((0, 2),))
    assert "nothing to WH: 2." in str(report)
    assert "3 repeats 1" in str(report)
    assert assess("1 2", "1 2", "1 0; 0 1", fixed="H").repeated_components == ()


@pytest.mark.parametrize(
    ("a", "options", "cause"),
    [
        ([[1, math.nan]], {}, "row 1, column 2 is NaN"),
        ([[math.nan, math.nan]], {"mask": "0 1"}, "row 1, column 2 is NaN"),
        (sparse.csr_array([[0, math.inf]]), {}, "row 1, column 2 is NaN or infinite"),
        (sparse.csr_array([[0, 1j]]), {}, "real numbers"),
        (sparse.csr_array([[1, 2, 3]]), {}, "H has 2 columns, but A has 3"),
        (sparse.csr_array([[1, 0]]), {"loss": "itakura-saito"}, "row 1, column 2 of A is zero"),
        ("1 -1", {"loss": 1.5}, "row 1, column 2 of A is negative"),
        ("1 1", {"mask": "1 1 1"}, "mask is 1 × 3, but A is 1 × 2"),
        ("1 1", {"mask": "1 0.5"}, "only 0 and 1, but row 1, column 2"),
        ("1 1", {"mask": "0 0"}, "hides every entry"),
        ("1 1", {"fixed": "V"}, "fixed must be"),
        ("1 1", {"fixed": "H", "loss": 1}, "row 1, column 2 of the fixed H is negative"),
        ("1 1", {"loss": True}, "or a number"),
        ("1 1", {"loss": math.nan}, "or a number"),
        ("1 1", {"loss": 1e9}, "within ±100"),
        ("1 1", {"exact_rtol": -1}, "exact_rtol must not be negative"),
    ],
)
def test_bad_input(a, options, cause):
    with pytest.raises(lx.InputError, match=cause):
        assess(a, "1", "1 -1", **options)


def test_the_flags(cli):
    flags = "--fixed", "H", "--mask", "1 0 1", "--loss", "1.5", "-f", "json"
    status, output, _ = cli("assess", "1 nan 3", "2", "1 1 1", *flags)
    report = json.loads(output)
    assert (status, report["is_optimal"], report["loss"], report["fixed"]) == (0, True, "3/2", "H")
    assert cli("assess", "1 2", "1", "1 2.001", "--exact-rtol", "1e-3")[0] == 0
    assert cli("assess", "1 2", "1", "1 2", "--loss", "l1")[0] == 2


@pytest.mark.parametrize("gap", ["NA", "", "#N/A"])
@pytest.mark.parametrize("hidden", [0, 1, 3, 8])
def test_a_hidden_cell_of_a_file_need_hold_no_number(cli, tmp_path, gap, hidden):
    cells = [gap if i == hidden else x for i, x in enumerate("123246369")]
    path = tmp_path / "A.csv"
    path.write_text("{},{},{}\n{},{},{}\n{},{},{}\n".format(*cells))
    mask = "{} {} {}; {} {} {}; {} {} {}".format(*(0 if i == hidden else 1 for i in range(9)))
    words = "assess", str(path), "1; 2; 3", "1 2 3"
    if not cells[0]:
        # An empty corner is otherwise the sign of a table with labels.
        words += "--no-header", "--no-label-column"
    status, output, errors = cli(*words, "--mask", mask)
    assert (status, "8 of 9" in output) == (0, True), errors
    status, _, errors = cli(*words)
    assert (status, "give a mask" in errors) == (2, True)


def test_only_a_may_have_gaps():
    assert assess([[1, None], [2, 4]], [[1], [2]], [[1, 2]], mask=[[1, 0], [1, 1]]).objective == 0
    with pytest.raises(lx.InputError, match="the cell is empty"):
        assess([[1, 2]], [[1]], [[1, None]], mask=[[1, 0]])
    with pytest.raises(lx.InputError, match="only 0 and 1"):
        assess([[1, 2]], [[1]], [[1, 2]], mask=[[1, None]])
