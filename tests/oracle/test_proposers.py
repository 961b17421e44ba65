"""No proposal in floats changes a verdict, and the stated widths hold."""

from fractions import Fraction
from unittest.mock import patch

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from sklearn.decomposition._nmf import _beta_divergence

from latticenmf_exact.oracle import assess, assess_nnls


def failing(gram, moments, is_free):
    raise np.linalg.LinAlgError


PROPOSER = "latticenmf_exact._exact.float_nnls._pivoted"
SABOTAGED = {
    "fails": failing,
    "zero": lambda gram, moments, is_free: np.zeros(moments.shape),
    "nan": lambda gram, moments, is_free: np.full(moments.shape, np.nan),
    "huge": lambda gram, moments, is_free: np.full(moments.shape, 1e300),
    "first only": lambda gram, moments, is_free: np.eye(len(gram))[[0] * len(moments)],
}


def updated(seed, steps):
    """A random fit after so many multiplicative updates."""
    rng = np.random.default_rng(seed)
    n, m, k = rng.integers(2, 6, 3)
    a, w, h = rng.integers(0, 4, (n, m)) / 10, rng.random((n, k)), rng.random((k, m))
    for _ in range(steps):
        h *= w.T @ (a / (w @ h + 1e-300)) / (w.sum(0)[:, None] + 1e-300)
        w *= (a / (w @ h + 1e-300)) @ h.T / (h.sum(1) + 1e-300)
    return a, w, h


def verdicts(report):
    return report.ok, report.is_stationary, report.is_optimal


@settings(max_examples=25)
@given(
    st.integers(0, 999),
    st.sampled_from([0, 30, 400]),
    st.sampled_from(list(SABOTAGED)),
    st.sampled_from([{}, {"rtol": 1e-12}, {"alpha_W": 1e-3}, {"alpha_W": 0.1, "l1_ratio": 1}]),
)
def test_a_sabotaged_proposer_changes_no_verdict(seed, steps, sabotage, options):
    fit = updated(seed, steps)
    honest = assess(*fit, "kl", **options)
    wanted, gain = verdicts(honest), honest.gain_h
    with patch(PROPOSER, SABOTAGED[sabotage]):
        report = assess(*fit, "kl", **options)
        assert verdicts(report) == wanted
        assert report.is_stationary is not None
        assert abs(report.gain_h - gain) <= report.objective / 10**7


@pytest.mark.parametrize("sabotage", SABOTAGED)
def test_a_converged_fit_stays_so(sabotage):
    with patch(PROPOSER, SABOTAGED[sabotage]):
        assert assess(*updated(50, 400), "kl").is_stationary is True


@pytest.mark.parametrize("sabotage", SABOTAGED)
def test_the_squared_norm_has_the_same_gains(sabotage):
    rng = np.random.default_rng(0)
    a, w, h = (rng.integers(0, 9, shape) for shape in ((9, 40), (9, 8), (8, 40)))
    wanted = assess(a, w, h).gain_h
    with patch(PROPOSER, side_effect=SABOTAGED[sabotage]) as proposer:
        assert assess(a, w, h).gain_h == wanted
    assert proposer.called


def test_scipys_nnls_is_never_called():
    rng = np.random.default_rng(0)
    a, w, h = (rng.random(shape) for shape in ((30, 50), (30, 8), (8, 50)))
    with patch("scipy.optimize.nnls") as scipys:
        assert not any(assess(a, w, h, loss) for loss in ("frobenius", "kl"))
        assert not assess_nnls(a, w[:, 0], h[0])
        assert not assess_nnls(w, a, h)
    assert not scipys.called


@pytest.mark.parametrize("seed", range(4))
def test_rows_of_any_size_are_enclosed_to_30_digits(seed):
    a, w, h = updated(seed, 0)
    sizes = 10.0 ** np.linspace(-30, 30, len(a))[:, None]
    report = assess(a * sizes, w * sizes, h, "kl")
    for subproblem in report._plain.subproblems.values():
        (low, high), (least, most) = subproblem.gain(), subproblem.tight_gain()
        assert max(low, least) <= min(high, most)
        assert high - low <= report.objective / 10**7
        assert most - least <= report.objective / 10**30


def test_a_known_gain_is_enclosed():
    # With W = (1, 1), the best H is 2, and the objective falls from 3·log 3 − 2 by 4·log 2 − 2.
    subproblem = assess("1; 3", "1; 1", "1", "kl")._plain.subproblems["H"]
    low, high = subproblem.tight_gain()
    gain = Fraction("0.7725887222397812376689284858327062723020")
    assert gain - Fraction(1, 10**29) < low <= gain + Fraction(1, 10**39)
    assert gain <= high < gain + Fraction(1, 10**29)


def test_the_ends_of_rtol_are_decided():
    a = "1 3; 3 1"
    assert assess(a, "2; 2", "1 1", "kl", 0).is_stationary is True
    nearly = assess(a, "2; 2", [[1, 1 + Fraction(1, 10**40)]], "kl", 0)
    assert nearly.is_stationary is False
    assert "between" in nearly.reasons[0]
    assert assess("1", "2", "1", "kl", 1).is_stationary is True


@pytest.mark.parametrize(("size", "agrees"), [(1, True), (1e-8, False)])
def test_scikit_learns_figure_is_printed_only_if_it_is_right(size, agrees):
    a, w, h = size * np.array([[1.0, 3], [3, 1]]), size * np.ones((2, 1)), np.ones((1, 2))
    report = assess(a, w, h, "kl")
    theirs = _beta_divergence(a, w, h, 1)
    assert (theirs == pytest.approx(float(report.objective), rel=1e-9, abs=0)) == agrees
    assert ("reconstruction_err_" in str(report)) == agrees
