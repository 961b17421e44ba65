"""A proved lower bound on the sum of the small squared singular values of a matrix A.

Those are the eigenvalues of G = AAᵀ. Floats propose its leading eigenvectors. Ball arithmetic then
proves that the leading eigenvalues are near the proposed ones, and splits them off. The rest starts
again at its own scale, so that a tiny sum is found to as many digits as a large one. Once k are
split off, the sum is the trace of the rest. See "The lower bound" in proofs/approximation.md.

A ball is FLINT's `arb`, which encloses a true value; `ends` gives its two rational ends. In an
expression with matrices of balls, a number stands for that multiple of the identity.
"""

from __future__ import annotations

from fractions import Fraction
from math import lcm
from operator import mul
from typing import Any, NamedTuple

import numpy as np
from flint import arb, arb_mat, fmpz_mat

from .._runtime.floats import quietly
from .balls import Ball, Enclosure, ends, precision
from .doubles import Array
from .integers import independent_coordinates
from .matrix import Matrix
from .numbers import rescaled
from .rounding import rounded_down

# These were set by hand. They affect the time and how tight the bound is, and never its truth.
# The first precision. It is enough where the small singular values are the rounding of doubles.
_FIRST_BITS = 192
# One round splits off the eigenvalues down to this share of the largest. Doubles know the smaller
# ones to fewer digits.
_LEADING_SHARE = 1e-4
# The ball of a trace must be narrower than this share of the sum that it serves: some 13 digits.
_RELATIVE_WIDTH = Fraction(1, 2**45)
# A factor θ should be close to 1. At this or below, the round is taken to have failed.
_POOR_THETA = 0.5
# The bits after the point to which a proposed square root is rounded.
_ROOT_BITS = 52
# The significant digits that the result keeps.
_DIGITS = 14

# An `arb_mat`.
_BallMatrix = Any


class _Spectrum(NamedTuple):
    """What floats propose for a symmetric matrix: eigenvalues in a unit, and eigenvectors."""

    unit: Ball
    values: Array
    vectors: Array


class _Split(NamedTuple):
    """The i-th eigenvalue of G is at least θ times the i-th of diag(leading) ⊕ rest."""

    leading: list[Ball]
    # Positive semidefinite, and of the size of G.
    rest: _BallMatrix
    theta: Ball
    # That of the rest. Floats know it only to the digits of the leading eigenvalues.
    spectrum: _Spectrum


def _gram(a: Matrix, bits: int) -> tuple[_BallMatrix, int]:
    """The smaller of AAᵀ and AᵀA, times a positive integer; and that integer.

    The two share their nonzero eigenvalues. If a common denominator is short, as it is for floats,
    the product is taken in integers, which is twice as quick.
    """
    pairs = zip(a.columns, a.denominators, strict=True)
    common = lcm(*a.denominators)
    if common.bit_length() <= bits:
        transposed = fmpz_mat([rescaled(column, common // q, 1) for column, q in pairs])
    else:
        common = 1
        transposed = arb_mat([[arb(x) / q for x in column] for column, q in pairs])
    if a.height > a.width:
        return arb_mat(transposed * transposed.transpose()), common**2
    return arb_mat(transposed.transpose() * transposed), common**2


def _diagonal(entries: list[Ball]) -> _BallMatrix:
    matrix = arb_mat(len(entries), len(entries))
    for k, x in enumerate(entries):
        matrix[k, k] = x
    return matrix


def _norm_bound(matrix: _BallMatrix) -> Ball:
    """An upper bound on the Frobenius norm, and so on the spectral norm."""
    entries = matrix.entries()
    return sum(map(mul, entries, entries), arb(0)).upper().sqrt().upper()


def _proposed_spectrum(gram: _BallMatrix) -> _Spectrum:
    """That of G, whose trace is positive. The eigenvalues ascend."""
    # Dividing by the trace keeps the entries within the range of floats.
    size, unit = gram.nrows(), gram.trace().mid()
    floats = np.fromiter(map(float, (gram * (1 / unit)).entries()), float).reshape(size, size)
    return _Spectrum(unit, *np.linalg.eigh(floats))


def _split(gram: _BallMatrix, most: int) -> _Split:
    """Split up to `most` leading eigenvalues off a positive semidefinite G with a positive trace.

    Floats give those eigenvalues D, and their eigenvectors Q. Let B = QᵀGQ and W = GQB⁻¹, which is
    near Q. Two steps each lose only a factor, and θ is their product:

    1. From G to B ⊕ S, with S = G − GQWᵀ. That is XᵀGX for X = [Q | I − QWᵀ], so its i-th
       eigenvalue is at most ‖X‖² times that of G; and ‖X‖ ≤ (1 + ‖QᵀQ − I‖)(1 + ‖W − Q‖).
    2. From B to D, where B − (1 − η)D is positive semidefinite for η = ‖D^(−½)·B·D^(−½) − I‖.
    """
    unit, eigenvalues, eigenvectors = _proposed_spectrum(gram)
    count = min(most, np.count_nonzero(eigenvalues >= _LEADING_SHARE * eigenvalues[-1]))
    leading = [unit * x for x in eigenvalues[-count:].tolist()]

    q = arb_mat(eigenvectors[:, -count:].tolist())
    gram_q = gram * q
    b = q.transpose() * gram_q
    # If B is not proved invertible, `nonstop` gives balls that are not finite, and so is θ.
    w_transposed = b.solve(gram_q.transpose(), nonstop=True)
    x_norm = 1 + _norm_bound(q.transpose() * q - 1)
    x_norm *= 1 + _norm_bound(w_transposed - q.transpose())
    inverse_root_d = _diagonal([x.rsqrt() for x in leading])
    eta = _norm_bound(inverse_root_d * b * inverse_root_d - 1)
    theta = (1 - eta) / x_norm**2
    remaining = np.concatenate([eigenvalues[:-count], np.zeros(count)])
    rest = gram - gram_q * w_transposed
    return _Split(leading, rest, theta, _Spectrum(unit, remaining, eigenvectors))


def _eigenvalue_ceiling(split: _Split) -> Fraction:
    """A number that no eigenvalue of the rest S exceeds.

    Floats give the largest eigenvalue λ, and an L with LLᵀ near I − S/λ. As LLᵀ is positive
    semidefinite, no eigenvalue of S/λ exceeds 1 + ‖S/λ + LLᵀ − I‖.
    """
    unit, eigenvalues, eigenvectors = split.spectrum
    largest = (unit * float(eigenvalues.max())).mid()
    root = eigenvectors * np.sqrt(1 - eigenvalues / eigenvalues.max())
    # Integers multiply far more quickly than balls, so all is scaled by `one`.
    whole_root = fmpz_mat(np.ldexp(root, _ROOT_BITS).astype(np.int64).tolist())
    one = arb(4) ** _ROOT_BITS
    error = split.rest * (one / largest) + arb_mat(whole_root * whole_root.transpose()) - one
    _, high = ends(largest * (1 + _norm_bound(error) / one))
    return high


def _known_trace(gram: _BallMatrix) -> Enclosure | None:
    """The ends of the trace, or None unless it is known to be positive, and to many digits."""
    low, high = ends(gram.trace())
    return (low, high) if low > 0 and high - low <= low * _RELATIVE_WIDTH else None


def _eigenvalue_tail(gram: _BallMatrix, k: int) -> Fraction | None:
    """A lower bound on the sum of all but the k largest eigenvalues of a positive semidefinite G.

    None if the balls are too wide for the sum to be known well, as they are when it is 0; or if
    the floats propose a split that loses too much.
    """
    # Throughout, G's eigenvalues are at least θ times those of diag(found) ⊕ rest. A later factor
    # belongs to the rest alone, but it is at most 1, so it may be applied to `found` too.
    found: list[Fraction] = []
    rest, theta = gram, arb(1)
    while len(found) < k:
        if _known_trace(rest) is None:
            return None
        split = _split(rest, k - len(found))
        if not split.theta > _POOR_THETA:
            return None
        rest, theta = split.rest, theta * split.theta
        found += [ends(x)[0] for x in split.leading]

    trace = _known_trace(rest)
    if trace is None:
        return None
    # No eigenvalue of the rest exceeds the ceiling. The trace will do, if it is low enough.
    low, ceiling = trace
    if any(x < ceiling for x in found):
        # The trace is then within `_LEADING_SHARE` of the last split, whose floats still see it.
        ceiling = _eigenvalue_ceiling(split)
    # An eigenvalue of the rest may be among the k largest, in place of a smaller one of `found`.
    tail = low - sum(ceiling - x for x in found if x < ceiling)
    return tail * ends(theta)[0] if tail > 0 else None


def squared_tail(a: Matrix, k: int) -> Fraction:
    """A proved lower bound on σ_{k+1}² + σ_{k+2}² + …, which is 0 only if that sum is.

    The σ are the singular values of A, descending. The precision doubles until the sum is known.
    How tight the bound is rests on the floats: they usually make each θ 1 to ten digits or so, but
    all that is checked is θ > `_POOR_THETA`.
    """
    if k >= min(a.shape):
        return Fraction(0)
    bits = _FIRST_BITS
    while True:
        with precision(bits), quietly():
            gram, scale = _gram(a, bits)
            tail = _eigenvalue_tail(gram, k)
        if tail is not None:
            return rounded_down(tail / scale, _DIGITS)
        # No precision can show that the sum is 0, so after the first failure the exact rank does.
        # That rank is the number of independent coordinates.
        if bits == _FIRST_BITS and len(independent_coordinates(a.columns)) <= k:
            return Fraction(0)
        bits *= 2
