"""Seeded matrices A = FV + E whose best approximation with k components is known to be FV.

The noise E is orthogonal to the signal FV on both sides, and smaller than its least positive
singular value σ_k. So FV is the truncated singular value decomposition of A, and the optimum is
‖E‖². For that, F = S·F′, V = V′·Tᵀ and E = t·N·C·Mᵀ, where SᵀN = 0 and TᵀM = 0. See
proofs/approximation.md, "Cases with a known optimum".

S ≥ 0 and N come from `_orthogonal_pair` for the rows, and T ≥ 0 and M for the columns. F′, V′ and C
are random, and t > 0 scales the noise. ‖·‖ is the Frobenius norm, which is at least the spectral
norm ‖·‖₂. The order of the random draws fixes the case that a seed gives.
"""

from __future__ import annotations

import random
from dataclasses import dataclass
from fractions import Fraction

from ..._exact.definite import symmetric_pivots
from ..._exact.matrix import Matrix
from .planted import Planted
from .scales import times

# By family: whether it has an ε.
NOISY_FAMILIES = {"dense": False, "sparse": False, "faint-noise": True, "narrow-gap": True}

# These and the ranges of the draws were chosen. Small integers let floats hold a case exactly.
# The chance that an entry of a sparse factor is 0, where it is free to be.
_ZERO_CHANCE = 0.6
# Added to one entry in each row of a factor, to keep its columns far from dependent.
_BOOST = 4


@dataclass(frozen=True)
class WithOptimum(Planted):
    """A case, and the least ‖A − WH‖² over nonnegative factors of its size."""

    optimum: Fraction


@dataclass(frozen=True)
class WithFactors(WithOptimum):
    """The same, with factors F (n × k) and V (k × m) that attain the optimum."""

    f: Matrix
    v: Matrix


def _orthogonal_pair(count: int, rng: random.Random) -> tuple[Matrix, Matrix]:
    """S ≥ 0 and N, both count × ⌈count/2⌉, with SᵀN = 0.

    The rows are paired at random. On its own pair, a column of S is (x, y) and that of N is
    (y, −x), and elsewhere both are 0. A row left over gets a 1 in S, and a zero column in N.
    """
    rows = rng.sample(range(count), count)
    s_columns, n_columns = [], []
    for i, j in zip(rows[::2], rows[1::2], strict=False):
        x, y = rng.randint(1, 2), rng.randint(1, 2)
        s_columns.append({i: x, j: y})
        n_columns.append({i: y, j: -x})
    if count % 2:
        s_columns.append({rows[-1]: 1})
        n_columns.append({})
    return (
        Matrix.from_sparse(count, ((column, 1) for column in s_columns)),
        Matrix.from_sparse(count, ((column, 1) for column in n_columns)),
    )


def _random_factor(count: int, k: int, sparse: bool, floor: int, rng: random.Random) -> Matrix:
    """A count × k matrix of small integers ≥ 0, whose positive entries exceed `floor`.

    Row i has its largest entry in column i mod k. Only a sparse factor has zeros. Its first k rows
    are diagonal, so that it has rank k.
    """

    def entry(i: int, component: int) -> int:
        if component == i % k:
            return floor + rng.randint(1, 4) + _BOOST
        if sparse and (i < k or rng.random() < _ZERO_CHANCE):
            return 0
        return floor + rng.randint(1, 4)

    return Matrix.from_rows([[entry(i, component) for component in range(k)] for i in range(count)])


def _noise_core(signal_core: Matrix, rank_one: bool, rng: random.Random) -> Matrix:
    """C: small integers of both signs, in the shape of F′V′, and 0 just where that is.

    N and M are 0 wherever S and T are. So E is 0 wherever FV is, and a small enough multiple of E
    leaves A nonnegative. The signs are those of an outer product. With `rank_one` every size is 1,
    so C has rank 1 if F′V′ is positive.
    """
    row_signs = [rng.choice([-1, 1]) for _ in range(signal_core.height)]
    column_signs = [rng.choice([-1, 1]) for _ in range(signal_core.width)]

    def entry(i: int, j: int) -> int:
        size = 1 if rank_one else rng.randint(1, 3)
        return row_signs[i] * column_signs[j] * size if signal_core[i, j] > 0 else 0

    return Matrix.from_rows(
        [[entry(i, j) for j in range(signal_core.width)] for i in range(signal_core.height)]
    )


def _signal_and_noise(
    family: str, shape: tuple[int, int], k: int, floor: int, rng: random.Random
) -> tuple[Matrix, Matrix, Matrix]:
    """F = S·F′ (n × k), V = V′·Tᵀ (k × m), and the unscaled noise N·C·Mᵀ (n × m).

    Since SᵀN = 0 and TᵀM = 0, the noise is orthogonal to F's columns and to V's rows.
    """
    n, m = shape
    s_left, n_left = _orthogonal_pair(n, rng)
    t_right, m_right = _orthogonal_pair(m, rng)
    sparse = family == "sparse"
    f_core = _random_factor(s_left.width, k, sparse, floor, rng)
    v_core_transposed = _random_factor(t_right.width, k, sparse, floor, rng)
    # Noise of rank 1 has ‖E‖₂ = ‖E‖, so ‖E‖ near σ_k closes the gap in A's singular values.
    rank_one = family == "narrow-gap"
    core = _noise_core(f_core @ v_core_transposed.transpose(), rank_one, rng)
    noise = n_left @ core @ m_right.transpose()
    return s_left @ f_core, (t_right @ v_core_transposed).transpose(), noise


def _noise_scale(f: Matrix, v: Matrix, noise_squared_norm: Fraction, bits: int) -> Fraction:
    """A dyadic t with t·‖noise‖ < σ_k(FV), within a relative 2^−bits of the limit. 0 if σ_k is 0.

    With P = FᵀF, the nonzero σ² of FV are the eigenvalues of VVᵀP. So σ_k² exceeds s just if the
    k × k matrix P·VVᵀ·P − sP is positive definite: if all its pivots in exact symmetric
    elimination are positive. The noise must not be 0, or there would be no limit.
    """
    p = f.transpose() @ f
    signal = p @ v @ v.transpose() @ p

    def is_below_signal(t: Fraction) -> bool:
        pivots, _ = symmetric_pivots(signal - times(p, t * t * noise_squared_norm))
        return min(pivots) > 0

    if not is_below_signal(Fraction(0)):
        return Fraction(0)
    # Find the largest power of two that will do, and then one more binary digit at a time.
    t = Fraction(1)
    while is_below_signal(t):
        t *= 2
    while not is_below_signal(t):
        t /= 2
    step = t
    for _ in range(bits):
        step /= 2
        if is_below_signal(t + step):
            t += step
    return t


def plant_optimum(
    family: str, shape: tuple[int, int], k: int, bits: int, rng: random.Random
) -> WithFactors:
    """A case A = FV + t·noise ≥ 0 of this family and shape, with ε = 2^−bits.

    Any t > 0 with t·‖noise‖ < σ_k(FV) makes FV the best fit. In "narrow-gap", t is within a
    relative ε of that limit. In the others it is the largest power of two below it, times ε in
    "faint-noise", and then halved until A ≥ 0. A draw that gives no such case is repeated.
    """
    narrow_gap = family == "narrow-gap"
    floor = 0
    while True:
        f, v, noise = _signal_and_noise(family, shape, k, floor, rng)
        signal = f @ v
        t = _noise_scale(f, v, noise.squared_norm(), bits if narrow_gap else 0)
        if family == "faint-noise":
            t /= 2**bits
        a = signal + times(noise, t)
        while not narrow_gap and not a.is_nonnegative:
            t /= 2
            a = signal + times(noise, t)
        if t > 0 and a.is_nonnegative:
            return WithFactors(
                family=family,
                bits=bits if NOISY_FAMILIES[family] else None,
                a=a,
                size=k,
                optimum=t * t * noise.squared_norm(),
                f=f,
                v=v,
            )
        if narrow_gap:
            # Raising both factors makes room for the noise, and leaves σ_k about where it is.
            floor += 1
