"""The interval for the nonnegative rank of a whole matrix.

A block is a connected part of the graph that joins row i to column j where A[i, j] > 0. A `Block`
holds its best `lower` and `upper` bounds yet, and `take` runs a step that may tighten them.
Each component of a factorization lies within one independent block of A. So the blocks are solved
apart, their bounds are summed, and their factors are set side by side.
See proofs/nonnegative-rank.md, "Submatrices, blocks and the rank".
"""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from functools import partial

from .._exact.any_field import in_one_field
from .._exact.matrix import Matrix
from .._factors.blocks import block_factors, independent_blocks, join_blocks
from .._factors.verify import verify
from .._runtime.work import Work
from .block import REAL_STEP, STEPS, Block, Effort, Step
from .evidence import Upper


@dataclass(frozen=True)
class PlacedBlock:
    """The bounds on one independent block, with its rows and columns in A."""

    rows: list[int]
    columns: list[int]
    block: Block


@dataclass(frozen=True)
class Interval:
    """`lower` ≤ the nonnegative rank of A ≤ the size of the verified factors F and V."""

    a: Matrix
    f: Matrix
    v: Matrix
    # A zero matrix has none.
    parts: list[PlacedBlock]

    @property
    def lower(self) -> int:
        return sum(part.block.lower.bound for part in self.parts)

    @property
    def rank(self) -> int:
        return sum(part.block.rank for part in self.parts)

    @property
    def is_settled(self) -> bool:
        return self.lower == self.f.width

    @property
    def cut_short(self) -> list[str]:
        """The steps that stopped early on a block that is still open, each with its reason."""
        return list(dict.fromkeys(step for part in self.parts for step in part.block.cut_short))

    @property
    def may_gain_from_reals(self) -> bool:
        """Whether floats gave smaller factors, which have yet to be sought outside A's field."""
        return any(part.block.may_gain_from_reals for part in self.parts)

    @property
    def lower_method(self) -> str:
        return _overall_method([part.block.lower.method for part in self.parts], "rank")

    @property
    def upper_method(self) -> str:
        return _overall_method([part.block.upper.method for part in self.parts], "lattice-subspace")


def _overall_method(methods: list[str], for_zero_matrix: str) -> str:
    """The name of the method for a whole matrix, from those of its blocks."""
    if not methods:
        return for_zero_matrix
    return methods[0] if len(methods) == 1 else "blocks"


def rank_interval(
    a: Matrix,
    budget: int,
    work: Work,
    seed: int = 0,
    given: Upper | None = None,
    size: int | None = None,
    steps: Sequence[Step] = STEPS,
    over_reals: bool = False,
) -> Interval:
    """Bounds on the nonnegative rank of A, tightened until they meet or the steps are used up.

    `given` holds factors of A that are already known. With a `size`, the work ends as soon as that
    is reached or refuted. Each step runs on all blocks before the next, so that what is cheap on
    one block can spare what is costly on another. With `over_reals`, the search may end outside
    A's field.
    """
    effort = Effort(budget, seed, work, partial(_smallest_factors, steps))
    if over_reals:
        steps = [*steps, REAL_STEP]
    parts = [
        PlacedBlock(rows, columns, Block(a.take_columns(columns).take_rows(rows), effort))
        for rows, columns in independent_blocks(a)
    ]
    if given is not None:
        for part in parts:
            _, f, v = block_factors(given.f, given.v, part.rows, part.columns)
            part.block.offer(Upper(given.method, f.narrowed(), v.narrowed()))

    blocks = [part.block for part in parts]
    unsettled = [block for block in blocks if block.lower.bound < block.upper.bound]
    if unsettled:
        for done, step in enumerate(steps):
            work.report("bounds", done, len(steps))
            for block in unsettled:
                if size is not None:
                    _aim_at(size, blocks)
                block.take(step)

    places = [(part.rows, part.columns) for part in parts]
    f, v = join_blocks(a.shape, places, [(block.upper.f, block.upper.v) for block in blocks])
    # Each block may have a field of its own, but a result has one for all its numbers.
    _, f, v = in_one_field(a, f, v)
    verify(a, f, v)
    return Interval(a, f, v, parts)


def _aim_at(size: int, blocks: list[Block]) -> None:
    """Tell each block what a factorization of this total size needs of it.

    A block can have at most what is left when all others meet their lower bounds. And it has done
    enough when it fits beside the factors that the others have now.
    `Block.take` then skips a block whose lower bound is above `largest_wanted`, or whose factors
    are `small_enough`. If the size is refuted or reached, that is every block.
    """
    slack = size - sum(block.lower.bound for block in blocks)
    excess = sum(block.upper.bound for block in blocks) - size
    for block in blocks:
        block.largest_wanted = block.lower.bound + slack
        block.small_enough = block.upper.bound - excess


def _smallest_factors(steps: Sequence[Step], effort: Effort, a: Matrix) -> tuple[Matrix, Matrix]:
    """The smallest factors that these steps find. Through this, folding can fold again."""
    found = rank_interval(a, effort.budget, effort.work, effort.seed, steps=steps)
    return found.f, found.v
