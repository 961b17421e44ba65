import json
import math
from fractions import Fraction
from itertools import combinations

import numpy as np
import pytest
import sympy
from hypothesis import given
from hypothesis import strategies as st
from scipy.optimize import minimize
from sklearn.datasets import load_iris
from sklearn.decomposition import NMF

import latticenmf_exact as lx
from latticenmf_exact.oracle import assert_converged, assess, compare

pytestmark = pytest.mark.filterwarnings("ignore::UserWarning:sklearn")
IRIS = load_iris().data[::5]


def fitted(loss="frobenius", **settings):
    long_name = {"kl": "kullback-leibler"}.get(loss, loss)
    model = NMF(2, beta_loss=long_name, random_state=0, **settings)
    return model.fit_transform(IRIS), model.components_, model


def random_fit(seed, k=2):
    rng = np.random.default_rng(seed)
    return rng.integers(0, 4, (5, 4)) / 10, rng.random((5, k)), rng.random((k, 4))


def least_squared_error(w, b):
    """Over all supports. SciPy's nnls is no reference: that of 1.15 misses some minima."""
    errors = [b @ b]
    for size in range(1, w.shape[1] + 1):
        for support in combinations(range(w.shape[1]), size):
            x = np.linalg.lstsq(w[:, support], b, rcond=None)[0]
            errors.append(((w[:, support] @ x.clip(0) - b) ** 2).sum())
    return min(errors)


@given(st.integers(0, 999), st.integers(1, 5))
def test_the_figures_agree_with_floats(seed, k):
    a, w, h = random_fit(seed, k)
    report = assess(a, w, h)
    exact = [sympy.Matrix(x).applyfunc(sympy.Rational) for x in (a, w, h)]
    residual = exact[1] * exact[2] - exact[0]
    assert report.objective == Fraction(*sum(x**2 for x in residual).as_numer_denom())
    assert sympy.Matrix(report.gradient_w) == 2 * residual * exact[2].T
    assert sympy.Matrix(report.gradient_h) == 2 * exact[1].T * residual
    for gain, target, fixed in ((report.gain_h, a, w), (report.gain_w, a.T, h.T)):
        best = sum(least_squared_error(fixed, column) for column in target.T)
        assert float(report.objective - gain) == pytest.approx(best, abs=1e-12)
    tail = (np.linalg.svd(a)[1][k:] ** 2).sum()
    assert float(report.lower_bound) == pytest.approx(tail, rel=1e-9, abs=1e-20)


def test_the_four_verdicts():
    def verdicts(*fit, **options):
        report = assess(*fit, **options)
        return report.is_stationary, report.is_optimal, bool(report), str(report).split(":")[0]

    a = "2 1; 1 2"
    assert verdicts(a, "1; 1", "1.5 1.5") == (True, True, True, "OPTIMAL")
    assert verdicts(a, "1 0; 1 0", "1.5 1.5; 0 0") == (True, None, True, "CONVERGED")
    assert verdicts(a, "1; 1", "1 1") == (False, False, False, "NOT CONVERGED")
    assert verdicts(a, "-1; -1", "-1.5 -1.5") == (True, False, False, "FAILED")
    assert "add nothing to WH: 2." in str(assess(a, "1 0; 1 0", "1.5 1.5; 0 0"))


def test_a_gain_at_the_tolerance_is_decided_exactly():
    fit, share = ("1 0; 0 1", "1; 0", "2/3 0"), Fraction(1, 10)
    assert assess(*fit).gain_h == assess(*fit).gain_w == share * assess(*fit).objective
    assert assess(*fit, rtol=share).is_stationary
    assert not assess(*fit, rtol=share - Fraction(1, 10**60)).is_stationary


@pytest.mark.parametrize("loss", ["frobenius", "kl"])
def test_a_fit_that_is_exact_up_to_rounding_is_optimal(loss):
    _, w, h = random_fit(1)
    assert assess(w @ h, w, h, loss).is_optimal is True
    assert assess(w @ h, w, h, loss, alpha_W=1).is_optimal is False
    assert "EXACT" in str(assess(np.zeros((2, 2)), np.zeros((2, 0)), np.zeros((0, 2)), loss))


@pytest.mark.parametrize("loss", ["frobenius", "kl"])
@pytest.mark.parametrize("l1_ratio", [0, 0.3, 1])
def test_scikit_learn_converges_to_our_stationary_points(loss, l1_ratio):
    penalty = {"alpha_W": 0.01, "alpha_H": 0.03, "l1_ratio": l1_ratio}
    solver = "mu" if loss == "kl" else "cd"
    w, h, model = fitted(loss, solver=solver, tol=0, max_iter=3000, **penalty)
    report = assess(IRIS, w, h, loss, rtol=1e-7, **penalty)
    assert report.is_stationary
    assert not assess(IRIS, w, h, loss, **{**penalty, "alpha_H": "same"}).is_stationary
    loss_alone = (report.objective - report.penalty) * (2 if loss == "kl" else 1)
    assert math.sqrt(loss_alone) == pytest.approx(model.reconstruction_err_, rel=1e-9)
    printed = str(report).partition("reconstruction_err_")[2].split()[0]
    assert float(printed) == pytest.approx(model.reconstruction_err_, rel=1e-8)


def test_a_locked_zero_is_named():
    w, h, _ = fitted(solver="mu", init="nndsvd", tol=0, max_iter=300)
    name, i, j, entry, slope = assess(IRIS, w, h).locked_zeros[0]
    assert entry == {"W": w, "H": h}[name][i, j] == 0 > slope
    with pytest.raises(AssertionError, match=f"zero at row {i + 1}, column {j + 1} of {name}"):
        assert_converged(IRIS, w, h)
    assert_converged(IRIS, *fitted(tol=1e-9, max_iter=5000)[:2])
    assert "use assess" in " ".join(compare(IRIS, w, h).remarks)


@pytest.mark.parametrize("seed", range(8))
def test_the_divergence_its_gradient_and_its_gain(seed):
    a, w, h = random_fit(seed)
    report = assess(a, w, h, "kl")
    exact = [sympy.Matrix(x).applyfunc(sympy.Rational) for x in (a, w, h)]
    p = exact[1] * exact[2]
    terms = (y - x + (x and x * sympy.log(x / y).n(60)) for x, y in zip(exact[0], p, strict=True))
    low, high = report.enclosure
    assert low <= Fraction(str(sum(terms))) <= high <= low * (1 + Fraction(1, 10**29))
    rest = sympy.Matrix(5, 4, lambda i, j: 1 - exact[0][i, j] / p[i, j])
    assert sympy.Matrix(report.gradient_h) == exact[1].T * rest
    assert sympy.Matrix(report.gradient_w) == rest * exact[2].T

    def value(x):
        fit = w @ x.reshape(h.shape)
        return (fit - a).sum() + (a * np.log(np.where(a > 0, a, 1) / fit)).sum()

    best = minimize(value, h.ravel(), bounds=[(1e-12, None)] * h.size, tol=1e-13).fun
    least, most = report._plain.gains["H"]
    assert float(high) - best - 1e-9 <= least == report.gain_h <= most <= least + 1e-8


def test_zeros_under_the_divergence():
    infinite = assess("1 1; 1 1", "1; 0", "1 1", "kl")
    assert (infinite.objective, infinite.gain_w, infinite.is_optimal) == (math.inf, None, False)
    assert "row 2, column 1" in infinite.reasons[0]
    assert json.loads(infinite.export("json"))["objective"] is None
    finite = assess("1 0; 0 0", "1; 0", "1 2", "kl")
    assert float(finite.objective) == 2
    assert finite.gradient_w == ((2,), (3,))
    assert "not defined" in str(assess("1 0", "1", "1 -1", "kl"))
    assert assess("1 3; 3 1", "2; 2", "1 1", "kl").is_optimal is True


@pytest.mark.parametrize(
    ("fit", "options", "cause"),
    [
        (("1", [[math.nan]], "1"), {}, "W has 1 entry that is NaN"),
        (("1 2", "1", "1; 2"), {}, "is H transposed"),
        (("-1", "1", "1"), {"loss": "kl"}, "negative"),
        (("1", "1", "1"), {"loss": "l1"}, "one of frobenius, kl"),
        (("1", "1", "1"), {"l1_ratio": 2}, "at most 1"),
        (("1", "1", "1"), {"alpha_H": -1}, "alpha_H must not be negative"),
    ],
)
def test_bad_input(fit, options, cause):
    with pytest.raises(lx.InputError, match=cause):
        assess(*fit, **options)


def test_the_command(cli):
    assert cli("assess", "2 1; 1 2", "1; 1", "1.5 1.5")[0] == 0
    status, output, _ = cli("assess", "2 1; 1 2", "1; 1", "1 1", "--alpha-w", "1", "-f", "json")
    assert (status, json.loads(output)["penalty"]) == (1, "8")


def test_a_collapse_or_a_nan_fails_the_assertion():
    with pytest.raises(AssertionError, match="WH is zero"):
        assert_converged("1 2", "0", "0 0")
    with pytest.raises(AssertionError, match="NaN"):
        assert_converged("1", [[math.nan]], "1")


def test_a_long_gradient_prints():
    w, h = np.random.default_rng(0).random((2, 150, 4))
    assert "a long Fraction" in repr(assess(load_iris().data, w, h[:4], "kl").gradient_h)
