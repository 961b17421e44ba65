"""`assess_nnls` passes correct solvers, fails faulty ones, and says why."""

import json
import pickle
from fractions import Fraction

import numpy as np
import pytest
import sympy
from hypothesis import given, settings
from hypothesis import strategies as st

import latticenmf_exact as lx
from latticenmf_exact.oracle import assert_nnls, assess_nnls, nnls

WIDE, SIDE = [[4, 3, 3], [2, 2, 1]], [1, 1]
BEST = [0, 5 / 13, 0]
KINDS = ["plain", "rounded rank", "exact rank", "ill-conditioned", "hilbert"]


def problem(seed, kind, solvable):
    """A and b of any shape, sign and scale, often with columns of very different sizes."""
    rng = np.random.default_rng(seed)
    n, k = rng.integers(2, 9, 2)
    draw = rng.standard_normal if seed % 2 else rng.random
    rank = max(1, min(n, k) // 2)
    a = draw((n, k))
    if kind == "rounded rank":
        a = draw((n, rank)) @ draw((rank, k))
    elif kind == "exact rank":
        a = np.round(4 * draw((n, rank))) @ np.round(4 * draw((rank, k)))
    elif kind == "ill-conditioned":
        u, s, v = np.linalg.svd(a, full_matrices=False)
        a = u * np.logspace(0, -rng.integers(3, 13), len(s)) @ v
    elif kind == "hilbert":
        a = 1 / (1 + np.add.outer(range(n), range(k)))
    b = a @ (rng.random(k) * (rng.random(k) < 0.7)) if solvable else draw(n)
    a = a * 10.0 ** (rng.integers(-6, 7, k) * rng.integers(2))
    return a * 10.0 ** rng.integers(-9, 10), b * 10.0 ** rng.integers(-9, 10)


def rounded_minimizer(a, b):
    return np.array(nnls(a, b), float).ravel()


def textbook(a, b):
    """Lawson and Hanson's method on unit columns, in the type of A."""
    lengths = np.linalg.norm(a.astype(float), axis=0).astype(a.dtype)
    lengths[lengths == 0] = 1
    a, epsilon = a / lengths, np.finfo(a.dtype).eps
    x = np.zeros_like(lengths)
    for _ in range(30 * len(x)):
        falls = np.where(x > 0, -np.inf, a.T @ (b - a @ x))
        if falls.max() <= 10 * epsilon * np.linalg.norm(b):
            break
        free = x > 0
        free[falls.argmax()] = True
        while True:
            z = np.zeros_like(x)
            z[free] = np.linalg.lstsq(a[:, free], b, rcond=epsilon)[0]
            falling = np.flatnonzero(z < 0)
            if not len(falling):
                break
            shares = x[falling] / (x[falling] - z[falling])
            x = (x + shares.min() * (z - x)).clip(0)
            free[falling[shares.argmin()]] = False
        x = z
    return x / lengths


problems = st.builds(problem, st.integers(0, 9999), st.sampled_from(KINDS), st.booleans())


@settings(max_examples=60)
@given(problems)
def test_correct_solvers_pass(case):
    a, b = case
    best = rounded_minimizer(a, b)
    for x in (best, textbook(a, b)):
        assert_nnls(a, b, x, np.linalg.norm(a @ x - b))
    assert_nnls(a, b, textbook(a.astype("float32"), b.astype("float32")))


@given(st.integers(0, 9999), st.booleans())
def test_a_small_error_fails_at_any_scale(seed, solvable):
    a, b = problem(seed, "plain", solvable)
    x = rounded_minimizer(a, b)
    if np.linalg.norm(a @ x) > np.linalg.norm(b) / 10:
        assert not assess_nnls(a, b, x * 1.001)
        assert not assess_nnls(a, b, x * 0)
        assert not assess_nnls(a, b, (x * 1.2).astype("float32"))


@given(problems, st.integers(-16, -2), st.randoms())
def test_scaling_changes_no_verdict(case, exponent, rng):
    a, b = case
    x = rounded_minimizer(a, b) * (1 + 10.0**exponent)
    units = 2.0 ** np.array([rng.randint(-60, 60) for _ in x])
    unit = 2.0 ** rng.randint(-60, 60)
    assert assess_nnls(a * units, b * unit, x / units * unit).ok == assess_nnls(a, b, x).ok


def test_the_report_holds_exact_figures():
    report = assess_nnls(WIDE, SIDE, [0.25, 0, 0])
    assert (report.ok, report.is_optimal, report.failed) == (False, False, (0,))
    assert (report.objective, report.minimum) == (Fraction(1, 4), Fraction(1, 13))
    assert report.minimizer == sympy.Matrix([0, sympy.Rational(5, 13), 0])
    assert report.best_x.tolist() == BEST
    assert "0, 5/13, 0" in str(report)
    data = json.loads(report.export("json"))
    assert (data["objective"], data["minimizer"]) == ("0.25", [["0"], ["5/13"], ["0"]])
    assert pickle.loads(pickle.dumps(report)).to_dict() == data


def test_any_minimizer_passes():
    for x in ([0.4, 1.0], [1.4, 0], ["7/10", "7/10"]):
        assert_nnls([[1, 1], [2, 2]], [1, 3], x)
    assert_nnls([[0, 0], [0, 0]], [1, -3], [5, 1e300], 10**0.5)
    assert_nnls([[1, 2]], 0, [0, 0], 0)
    assert not assess_nnls([[1, 2]], 0, [1e-300, 0])


def test_huge_entries_excuse_a_residual_only_if_they_are_needed():
    assert not assess_nnls([[1, -1]], [1], [1e20, 1e20])
    assert_nnls([[1, -1]], [1], [1e9 + 1, 1e9])
    # Here the one minimizer is near (1e10, 1e10), and rounding it leaves a residual of 4e-7.
    a, b = [[1, -1], [0, 1e-10]], [0.1, 1]
    assert assess_nnls(a, b, rounded_minimizer(a, b)).objective > 1e-14
    assert_nnls(a, b, rounded_minimizer(a, b))
    assert not assess_nnls(a, b, [0.1, 0])


def test_a_minimum_that_rounding_made_need_not_be_reached():
    # The columns are opposite but for one bit, so entries of 1e16 reach any b on one side.
    a, b = [[1, -1], [1, -1 + 2**-53]], [1, 3]
    report = assess_nnls(a, b, [2, 0])
    assert (report.ok, report.objective, report.minimum) == (True, 2, 0)
    assert not assess_nnls(a, b, [2.001, 0])


@pytest.mark.parametrize(
    ("a", "b", "x"),
    [
        ([[1, -1], [1, -1 + 2**-53]], [1, 3], [2.0**60, 2.0**60]),
        # This one is worse than (2, 0), but better than 0.
        ([[1, -1], [1, -1 + 2**-53]], [1, 3], [2.0**53, 2.0**53]),
        # Here x has gone too far along a slope that floats cannot see.
        ([[1, -1], [0, 1e-18]], [0, 1], [1e21, 1e21]),
    ],
)
def test_huge_minimizers_do_not_excuse_losing_to_a_modest_point(a, b, x):
    report = assess_nnls(a, b, x)
    assert report.objective >= 5
    assert not report.ok


@pytest.mark.parametrize(
    ("rnorm", "words"),
    [
        (0.0, "rnorm is 0, but ‖Ax - b‖ is 0.277350098113"),
        (1 / 13, "the square of the norm"),
        (-(13**-0.5), "rnorm is -0.277"),
        (13**-0.5 * (1 + 1e-8), "rnorm is 0.2773501"),
        (np.float64("nan"), "rnorm is NaN or infinite"),
        (np.array(np.inf), "rnorm is NaN or infinite"),
    ],
)
def test_a_wrong_norm_fails(rnorm, words):
    report = assess_nnls(WIDE, SIDE, BEST, rnorm)
    assert (report.ok, report.is_optimal) == (False, True)
    assert words in report.reasons[0]


@pytest.mark.parametrize(
    ("entry", "words"),
    [
        (-1e-30, "x has 1 negative entry; the worst is -1e-30, at row 3"),
        (np.nan, "NaN or infinite, first at row 3"),
        (-np.inf, "NaN or infinite, first at row 3"),
    ],
)
def test_a_bad_entry_is_a_named_failure(entry, words):
    x = [0, 5 / 13, entry]
    for form in (x, np.array(x), np.array([x]), np.array([x]).T):
        report = assess_nnls(WIDE, SIDE, form, 13**-0.5)
        assert (report.ok, report.is_optimal, report.failed) == (False, False, (0,))
        assert words in report.to_dict()["reasons"][0]
        assert str(report).startswith("FAILED")
        with pytest.raises(AssertionError, match=words):
            assert_nnls(WIDE, SIDE, form)


def test_each_right_hand_side_is_judged_by_itself():
    b = np.array([[1e9, 1e-9, -1], [1e9, 1e-9, -1]])
    x = np.array(nnls(WIDE, b), float)
    assert_nnls(WIDE, b, x, np.linalg.norm(WIDE @ x - b, axis=0))
    report = assess_nnls(WIDE, b, x * [1, 0, 1])
    assert report.failed == (1,)
    assert report.reasons[0].startswith("For column 2 of b, x is not a minimiser")
    assert np.array_equal(report.best_x, x)


def test_the_tolerances_can_be_set():
    near = [0, 0.385, 0]
    assert not assess_nnls(WIDE, SIDE, near)
    assert_nnls(WIDE, SIDE, near, rtol=1e-4)
    assert not assess_nnls([[2]], [1], [0.5 + 1e-9], rtol=1)
    assert_nnls([[2]], [1], [0.5 + 1e-9], exact_rtol=1e-8)
    assert not assess_nnls(WIDE, SIDE, BEST, rtol=0, exact_rtol=0)
    assert_nnls(WIDE, SIDE, "0 5/13 0", rtol=0, exact_rtol=0)


def test_the_message_reproduces_the_failure():
    a, b = problem(3, "plain", True)
    with pytest.raises(AssertionError) as failure:
        assert_nnls(a, np.column_stack([b * 0, b]), np.zeros((a.shape[1], 2)))
    case = {}
    exec(str(failure.value).split("\n\n")[1], case)
    assert (case["A"], case["b"]) == (a.tolist(), b.tolist())
    assert not assess_nnls(case["A"], case["b"], case["x"])
    assert_nnls(case["A"], case["b"], case["minimiser"])
    with pytest.raises(AssertionError, match="30 × 30, too large to show"):
        assert_nnls(np.eye(30), np.ones(30), np.zeros(30))


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        (([1, 1, 1], BEST), "b has 3 entries, but A has 2 rows"),
        ((np.ones((3, 2)), BEST), "b is 3 × 2, but A has 2 rows"),
        ((SIDE, [0, 1]), "x has 2 entries, but it must be 3 × 1"),
        ((np.ones((2, 2)), np.ones((2, 3))), "x is 2 × 3, but it must be 3 × 2"),
        ((SIDE, BEST, [1, 2]), "rnorm has 2 entries, but b has 1 column"),
        (([1, np.nan], BEST), "b: row 2"),
        ((SIDE, (np.array(BEST), 0.3)), "x"),
        ((SIDE, None), "x"),
    ],
)
def test_what_does_not_fit_is_an_error(arguments, words):
    with pytest.raises(lx.InputError, match=words):
        assert_nnls(WIDE, *arguments)
