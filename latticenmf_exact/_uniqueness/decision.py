"""The verdict on the whole of A, from those on its independent blocks.

A *block* is the rows and columns of one connected part of A's nonzero entries. A *component* is a
column of F with its row of V, in A = FV with F, V ≥ 0. Nothing can cancel, so each component lies
within one block. A block needs at least as many as its rank, and the ranks add up to A's, so it
takes just that many. So the factorizations of A are the choices of one for each block.

A `Block`'s `quick_answer` needs no search, is None if those tests do not decide, and alone gives
the `known_count` of its factorizations. Its `answer` goes on to search. In either, `has_other` says
that there is a second factorization, which the block's `other` then builds.

See proofs/uniqueness.md, "Blocks".
"""

from __future__ import annotations

from functools import cached_property
from math import inf, prod
from typing import cast

from .._exact.any_field import in_one_field
from .._exact.matrix import Matrix
from .._factors.blocks import block_factors, independent_blocks, join_blocks
from .._factors.verify import verify
from .._runtime.work import SERIAL, Work
from .block import Block
from .pairs import FactorPair


def _blocks(a: Matrix, pair: FactorPair, budget: int, seed: int, work: Work) -> list[Block]:
    """A's independent blocks, each with the components of the pair that lie in it."""
    places = independent_blocks(a)
    shares = [block_factors(pair.f, pair.v, rows, columns) for rows, columns in places]
    # Only a block of a rank above 3 may need a search. Those divide one budget among them.
    searches = sum(1 for components, _, _ in shares if len(components) > 3)
    return [
        Block(
            a=a.take_columns(columns).take_rows(rows),
            pair=FactorPair(f, v),
            rows=rows,
            columns=columns,
            components=components,
            scatter_budget=budget,
            search_budget=budget // max(1, searches),
            seed=seed,
            work=work,
        )
        for (rows, columns), (components, f, v) in zip(places, shares, strict=True)
    ]


class Decision:
    """Whether `pair`, exact factors of A whose size is its rank, are the only such factors.

    Order and scale of the components are set aside. Each test runs when its answer is first needed.
    A, F and V may each be over an ordered field of its own.
    """

    def __init__(
        self, a: Matrix, pair: FactorPair, budget: int, seed: int = 0, work: Work = SERIAL
    ) -> None:
        self.a = a
        self.rank = pair.f.width
        _, f, v = in_one_field(a, *pair)
        self.blocks = _blocks(a, FactorPair(f, v), budget, seed, work)

    @property
    def is_evidently_unique(self) -> bool:
        """Whether every block is proved unique. That never takes a search."""
        return all(block.known_count == 1 for block in self.blocks)

    @cached_property
    def block_with_other(self) -> Block | None:
        """A block for which a second factorization is proved to exist, or None.

        No search runs if a quick test gives one. A block with infinitely many is preferred, since
        it alone explains the count.
        """
        quick = [block for block in self.blocks if block.known_count not in (None, 1)]
        for block in quick:
            if block.known_count == inf:
                return block
        if quick:
            return quick[0]
        return next((block for block in self.blocks if block.answer.has_other), None)

    @property
    def is_unique(self) -> bool | None:
        """True or False where that is proved, and else None."""
        if self.block_with_other:
            return False
        if self.is_evidently_unique:
            return True
        return None

    @property
    def count(self) -> float | None:
        """The number of factorizations up to order and scale, or None if it is unknown.

        The blocks are independent, so their counts multiply, and one infinite count decides.
        """
        counts = [block.known_count for block in self.blocks]
        if inf in counts:
            return inf
        if None in counts:
            return None
        return prod(cast("list[float]", counts))

    @property
    def is_rigid(self) -> bool:
        """Whether only scalings keep the product and the signs of the pair, to first order.

        No such change mixes the components of two blocks, so each block is tested alone.
        """
        return all(block.is_rigid for block in self.blocks)

    @property
    def deciding_blocks(self) -> list[Block]:
        """The blocks that account for the verdict and the count.

        One with a second pair does so alone, unless the count is finite. Otherwise they are those
        not proved unique, or all if each is.
        """
        if self.block_with_other and self.count in (None, inf):
            return [self.block_with_other]
        return [block for block in self.blocks if block.known_count != 1] or self.blocks

    @cached_property
    def other(self) -> FactorPair | None:
        """A second, verified factorization of A that differs in one block, or None."""
        changed = self.block_with_other
        if changed is None:
            return None
        assert changed.other is not None, "what proves a second pair also builds one"
        replacement = changed.other.with_primitive_columns()
        pairs = [replacement if block is changed else block.pair for block in self.blocks]
        places = [(block.rows, block.columns) for block in self.blocks]
        f, v = join_blocks(self.a.shape, places, pairs)

        # `join_blocks` lists the components block by block. Each goes back to where it was.
        original_places = [k for block in self.blocks for k in block.components]
        order = sorted(range(self.rank), key=original_places.__getitem__)
        f, v = f.take_columns(order), v.take_rows(order)
        verify(self.a, f, v)
        return FactorPair(f, v)
