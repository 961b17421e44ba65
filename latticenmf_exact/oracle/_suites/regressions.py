"""Seeded cases for "nnls" and "transform". Both fit targets by nonnegative sums of given columns.

A *regression* is a design matrix M (n × k) and targets B (n × p), to be fitted by MX with X ≥ 0.
For "nnls", A is M and b is the one target. For "transform", H is Mᵀ and A is Bᵀ, and no entry is
negative. The entries are small integers times powers of two, so floats hold them exactly.

The cases must be fair to a stable method in floats. So where columns are dependent, their cone
holds no line: else x could grow without bound along a null vector, and rounding would decide Ax.
The shapes and the ranges of the draws were chosen. The order of the draws fixes what a seed gives.
"""

from __future__ import annotations

import random
from collections.abc import Iterator
from dataclasses import dataclass
from fractions import Fraction
from itertools import product
from typing import NamedTuple

from ..._exact.matrix import Matrix
from ..._exact.nnls import least_squares
from .posed import LeastSquares, Transform, Weights, reachable_part
from .scales import FAR, at_scale, with_uneven_columns, with_zero_column, with_zero_row

_LARGEST_ENTRY = 9
# The rows of A in a case of "transform".
_SAMPLES = 3
# Faults of an active set show on only some wide matrices, so each of these shapes is drawn often.
_WIDE_SHAPES = [(2, 3), (2, 4), (2, 6), (3, 5)]
_WIDE_DRAWS = 6
# By family: the exponents of the scales of the design and of the targets.
_SCALES = {
    "tiny": {"both": (-FAR, -FAR), "matrix": (-FAR, 0), "target": (0, -FAR)},
    "huge": {"both": (FAR, FAR), "matrix": (FAR, 0), "target": (0, FAR)},
}
# By hardness: columns differ in length by 2^±this, or in direction by about 2^−this. The slope
# that tells such columns apart is about the square of that, and must stay well above rounding.
_BITS = {"float64": {2: 8, 3: 16}, "float32": {2: 3, 3: 5}}
# By family: the share of the penalty that is L1.
_L1_RATIOS = {"l1": Fraction(1), "l2": Fraction(0), "elastic-net": Fraction(1, 2)}
# With each alpha_W, a shape of the design. The last is heavy enough to put entries of W at 0.
_PENALIZED = [(Fraction(1, 2), (2, 1)), (Fraction(1, 8), (3, 5)), (Fraction(16), (6, 3))]


class Regression(NamedTuple):
    design: Matrix
    targets: Matrix

    def at_scales(self, design_exponent: int, target_exponent: int) -> Regression:
        return Regression(
            at_scale(self.design, design_exponent), at_scale(self.targets, target_exponent)
        )


# A family, a label within it, and the regression.
_Named = tuple[str, str, Regression]


@dataclass(frozen=True)
class _Draws:
    """Random regressions with n rows, k columns and `count` targets. `signed` allows negatives."""

    rng: random.Random
    count: int
    signed: bool

    def integers(self, n: int, k: int, low: int = 1, high: int = _LARGEST_ENTRY) -> Matrix:
        """An n × k matrix of integers from `low` to `high`, not all 0."""
        while True:
            rows = [[self.rng.randint(low, high) for _ in range(k)] for _ in range(n)]
            if any(map(any, rows)):
                return Matrix.from_rows(rows)

    def positive(self, n: int, k: int) -> Regression:
        return Regression(self.integers(n, k), self.integers(n, self.count))

    def general(self, n: int, k: int) -> Regression:
        """With zeros, and with both signs if they are allowed."""
        low = -_LARGEST_ENTRY if self.signed else 0
        return Regression(self.integers(n, k, low), self.integers(n, self.count, low))

    def out_of_reach(self, n: int, k: int) -> Regression:
        """Positive, with a target outside the cone of the columns. It needs n ≥ 2."""
        while True:
            design, targets = self.positive(n, k)
            if design @ least_squares(design, targets) != targets:
                return Regression(design, targets)

    def exact_fit(self, n: int, k: int) -> Regression:
        """Every third column is not needed, so its variable and its slope are both 0."""
        design = self.integers(n, k)
        used = [0 if j % 3 == 1 else 1 for j in range(k)]
        return Regression(design, design.scale_columns(used) @ self.integers(k, self.count, 1, 4))

    def deficient(self, n: int, k: int) -> Regression:
        """The rank is at most half the smaller side, rounded up."""
        rank = (min(n, k) + 1) // 2
        design = self.integers(n, rank, 1, 3) @ self.integers(rank, k, 0, 3)
        return Regression(design, self.integers(n, self.count))

    def repeated(self, n: int, k: int) -> Regression:
        """Each of k/2 columns comes twice, the second time once or twice as long."""
        design, targets = self.positive(n, k // 2)
        lengths = [1 + j % 2 for j in range(design.width)]
        return Regression(design.beside(design.scale_columns(lengths)), targets)

    def symmetric(self, n: int) -> Regression:
        """The columns are the n rotations of one, and targets are constant: all slopes tie at 0."""
        first = self.rng.sample(range(_LARGEST_ENTRY + 1), n)
        design = Matrix.from_rows([first[i:] + first[:i] for i in range(n)])
        return Regression(design, self.integers(1, self.count).take_rows([0] * n))

    def nearly_parallel(self, n: int, k: int, bits: int) -> Regression:
        """Each column is a common one plus 2^−bits times its own. Targets are near their cone."""
        common = self.integers(n, 1).take_columns([0] * k)
        own = self.integers(n, k).scale_columns([Fraction(1, 2**bits)] * k)
        design = common + own
        noise = self.integers(n, self.count, 0, 1)
        return Regression(design, design @ self.integers(k, self.count, 1, 4) + noise)


def _sized(family: str, regression: Regression, suffix: str = "") -> _Named:
    """Labelled by the shape of the design."""
    n, k = regression.design.shape
    return family, f"{n}x{k}{suffix}", regression


def _zero_lines(draws: _Draws) -> Iterator[_Named]:
    design, targets = draws.exact_fit(4, 3)
    yield "zero-lines", "column", Regression(with_zero_column(design, 0), targets)
    yield "zero-lines", "row", Regression(with_zero_row(design, 1), draws.integers(5, draws.count))
    first_is_zero = targets.scale_columns([0] + [1] * (draws.count - 1))
    yield "zero-lines", "target", Regression(design, first_is_zero)


def _ordinary(draws: _Draws) -> Iterator[_Named]:
    """Hardness 1: one difficulty at a time, and the small cases of each family first."""
    for n, k in [(1, 1), (3, 1), (3, 2), (4, 4), (6, 3), (12, 6), (30, 16)]:
        yield _sized("tall", draws.positive(n, k))
        yield _sized("tall", draws.general(n, k), "-mixed")
    yield _sized("wide", draws.positive(1, 3))
    for (n, k), number in product(_WIDE_SHAPES, range(1, _WIDE_DRAWS + 1)):
        yield _sized("wide", draws.out_of_reach(n, k), f"-{number}")
    for n, k in [(3, 6), (5, 12), (8, 20)]:
        yield _sized("wide", draws.general(n, k), "-mixed")
    for n, k in [(3, 2), (5, 4), (3, 6), (30, 20)]:
        yield _sized("exact-fit", draws.exact_fit(n, k))
    for n, k in [(3, 2), (4, 4), (8, 5), (4, 7), (12, 8)]:
        yield _sized("deficient-rank", draws.deficient(n, k))
    for n, k in [(3, 2), (6, 4), (4, 8)]:
        yield _sized("ties", draws.repeated(n, k), "-repeated")
    for n in (2, 5):
        yield _sized("ties", draws.symmetric(n), "-symmetric")
    yield from _zero_lines(draws)
    for family, scales in _SCALES.items():
        for label, exponents in scales.items():
            yield _sized(family, draws.positive(6, 3).at_scales(*exponents), f"-{label}")
            yield _sized(family, draws.exact_fit(8, 4).at_scales(*exponents), f"-{label}")


def _combined(draws: _Draws) -> Iterator[_Named]:
    """Hardness 2: larger cases, and far scales together with dependent columns."""
    yield _sized("tall", draws.general(60, 30), "-mixed")
    yield _sized("wide", draws.general(20, 40), "-mixed")
    yield _sized("deficient-rank", draws.deficient(30, 24))
    for family, scales in _SCALES.items():
        exponents = scales["both"]
        yield _sized(family, draws.out_of_reach(4, 9).at_scales(*exponents), "-wide")
        yield _sized(family, draws.deficient(8, 6).at_scales(*exponents), "-deficient-rank")
        yield _sized(family, draws.repeated(6, 6).at_scales(*exponents), "-repeated")
    yield _sized("tiny", draws.positive(6, 3).at_scales(FAR, -FAR), "-answer")
    yield _sized("huge", draws.positive(6, 3).at_scales(-FAR, FAR), "-answer")


def _ill_conditioned(draws: _Draws, bits: int) -> Iterator[_Named]:
    for n, k in [(5, 3), (12, 6)]:
        design, targets = draws.exact_fit(n, k)
        uneven = Regression(with_uneven_columns(design, bits, draws.rng), targets)
        yield _sized("uneven-columns", uneven, f"-{bits}")
        yield _sized("nearly-parallel", draws.nearly_parallel(n, k, bits), f"-{bits}")


def _regressions(draws: _Draws, hardness: int, dtype: str) -> Iterator[_Named]:
    """Each hardness adds to the cases of the one before."""
    yield from _ordinary(draws)
    if hardness >= 2:
        yield from _combined(draws)
    for level in range(2, hardness + 1):
        yield from _ill_conditioned(draws, _BITS[dtype][level])


def least_squares_cases(seed: int, hardness: int, dtype: str) -> list[LeastSquares]:
    """The regressions with one target and any signs, and two cases whose answer is x = 0."""
    draws = _Draws(random.Random(seed), count=1, signed=True)
    named = list(_regressions(draws, hardness, dtype))
    design, target = _Draws(random.Random(seed), count=1, signed=True).positive(4, 3)
    # "transform" has no such case, since a library may fairly refuse a model that is all zeros.
    named.append(("zero-lines", "matrix", Regression(design.scale_columns([0] * 3), target)))
    # Every column points away from this target, so x = 0.
    named.append(("zero-lines", "answer", Regression(design, target.scale_columns([-1]))))
    return [
        LeastSquares(family, None, design, design.width, label, target)
        for family, label, (design, target) in named
    ]


def transform_cases(
    seed: int, hardness: int, dtype: str, loss: str, penalties: bool
) -> list[Transform]:
    """With `penalties`, the penalized cases are added, and all others have alpha_W = 0."""

    def case(family: str, label: str, regression: Regression, weights: Weights | None) -> Transform:
        a, h = regression.targets.transpose(), regression.design.transpose()
        if loss != "frobenius":
            a = reachable_part(a, h)
        return Transform(family, None, a, h.height, label, h, loss, weights)

    draws = _Draws(random.Random(seed), count=_SAMPLES, signed=False)
    unpenalized = Weights(Fraction(0), Fraction(0)) if penalties else None
    cases = [case(*named, unpenalized) for named in _regressions(draws, hardness, dtype)]
    if penalties:
        draws = _Draws(random.Random(seed), count=_SAMPLES, signed=False)
        for (family, ratio), (alpha, shape) in product(_L1_RATIOS.items(), _PENALIZED):
            cases.append(case(*_sized(family, draws.positive(*shape)), Weights(alpha, ratio)))
    return cases
