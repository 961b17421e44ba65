"""Exact nonnegative least squares, by an active-set method.

It minimises f(x) = xᵀGx − 2c·x over x ≥ 0, for a positive semidefinite G. The slopes at x are
Gx − c, half the gradient. As f is convex, x is a minimizer just if they are ≥ 0, and are 0 wherever
x is positive. Floats propose which variables are positive, and integers decide.
See "Nonnegative least squares" in proofs/approximation.md.

G and c come in one of the forms of `normal_equations.py`, which does the linear algebra.
"""

from __future__ import annotations

from fractions import Fraction

from .matrix import Matrix
from .normal_equations import ColumnForm, Form, GramForm, Point
from .numbers import Vector

# These three were set by hand. They affect the time, and never the least value.
# In variables squared times problems. Below this, floats save less than importing them costs.
_WORTHWHILE = 2000
# How often floats are asked to improve an exact point. Each time they see some 13 digits further.
_FLOAT_ROUNDS = 4
# With more rows than this for each column, AᵀA is so much smaller than A that it pays to form it.
_TALL = 2

# Stands in for a variable's index in the ratio test. Being the least, it wins a tie.
_SLOPE_VANISHES = -1


def _support_after_raising(form: Form, x: dict[int, int], j: int, slope: int) -> list[int]:
    """The positive variables, once x_j has risen from 0 until its slope is 0.

    `x` holds the positive variables, whose slopes are 0, and `slope` < 0 is that of x_j. Both are
    numerators over one denominator, which is not needed. While x_j rises the others move so that
    their slopes stay 0, and any that reaches 0 stays there. So f falls all the way.

    G is nonsingular on the variables of `x`. It is so on those returned too, as the last step has a
    positive curvature. The value of x_j is not tracked, since the caller solves for it again.
    """
    while True:
        # In a step of length t, x_j rises by t·unit and x_k falls by t·rates[k]. The slope of x_j
        # then rises by t·curvature, a multiple of the Schur complement of G at j.
        rates, unit = form.solve(list(x), form.column(j))
        curvature = -form.slopes((rates, unit), form.column(j))[j]

        # The ratio test. Something stops the step, because f is bounded below.
        stops = [(Fraction(x[k], rate), k) for k, rate in rates.items() if rate > 0]
        if curvature:
            stops.append((Fraction(-slope, curvature), _SLOPE_VANISHES))
        step, stopped_by = min(stops)

        # Take the step p/q, and multiply through by q to stay in integers.
        p, q = step.as_integer_ratio()
        moved = {k: x[k] * q - p * rate for k, rate in rates.items()}
        x = {k: value for k, value in moved.items() if value}
        if stopped_by == _SLOPE_VANISHES:
            return [*x, j]
        slope = slope * q + p * curvature


def _minimizer(form: Form, right: Vector, free: list[int], float_rounds: int) -> Point:
    """An x ≥ 0 at which the slopes Gx − c are ≥ 0, and are 0 wherever x is positive.

    `free` is any guess at the positive variables. It shrinks until its own solution is positive.
    If that is no minimizer, floats make a new guess from there, at most `float_rounds` times.
    From then on each round raises the variable with the most negative slope. That lowers f, and
    the positive variables determine x, so no set of them returns and the rounds end.
    A guess on which G is singular is dropped, and the method starts from x = 0. f must be
    bounded below on x ≥ 0, as it is in least squares.
    """
    while True:
        x, q = form.solve(free, right)
        free = [k for k in x if x[k] > 0]
        if len(free) < len(x):
            continue
        slopes = form.slopes((x, q), right)
        slope = min(slopes, default=0)
        if slope >= 0:
            return x, q
        if float_rounds:
            float_rounds -= 1
            guess = form.improved_support((x, q), right)
            if set(guess) != set(free):
                free = guess
                continue
        free = _support_after_raising(form, x, slopes.index(slope), slope)


def _solutions(
    form: Form, left: Matrix, right: Matrix, guesses: list[list[int]], float_rounds: int
) -> Matrix:
    """A minimizer for each column of `right`. The form holds the integer columns of `left`."""
    columns = []
    for side, p, guess in zip(right.columns, right.denominators, guesses, strict=True):
        x, q = _minimizer(form, side, guess, float_rounds)
        # That problem had its right side multiplied by p, and column k by its denominator.
        numerators = {k: value * left.denominators[k] for k, value in x.items()}
        columns.append((numerators, p * q))
    return Matrix.from_sparse(left.width, columns)


def minimizers(gram: Matrix, moments: Matrix, guesses: list[list[int]] | None = None) -> Matrix:
    """The k × m matrix that has, for each column c of `moments`, an x ≥ 0 with least xᵀGx − 2c·x.

    G = `gram` is k × k and positive semidefinite, `moments` is k × m, and each least value must
    exist. `guesses` names, for each column, the variables that are likely to be positive; by
    default floats propose them. A guess is only a start: any variable may end up positive.
    """
    form = GramForm(gram)
    if gram.width**2 * moments.width < _WORTHWHILE:
        return _solutions(form, gram, moments, guesses or [[]] * moments.width, float_rounds=0)
    guesses = guesses or form.floats.supports(moments.columns)
    return _solutions(form, gram, moments, guesses, _FLOAT_ROUNDS)


def least_squares(a: Matrix, b: Matrix) -> Matrix:
    """An X ≥ 0, k × m, at which the Frobenius norm ‖AX − B‖ is least. A is n × k, and B is n × m.

    For each column, ‖Ax − b‖² is xᵀ(AᵀA)x − 2(Aᵀb)·x plus a constant.
    """
    if a.width**2 >= _WORTHWHILE and 0 < a.height <= _TALL * a.width:
        return _solutions(ColumnForm(a), a, b, [[]] * b.width, _FLOAT_ROUNDS)
    a_transposed = a.transpose()
    return minimizers(a_transposed @ a, a_transposed @ b)
