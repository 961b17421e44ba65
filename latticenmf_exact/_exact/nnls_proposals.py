"""Puts an exact least-squares problem into doubles, which propose its positive variables.

Scaling a variable, or a whole right-hand side, changes no support. So each is scaled by a power of
2 that keeps the doubles in range. The points and slopes are those of `normal_equations.py`.
"""

from __future__ import annotations

from collections.abc import Sequence
from contextlib import suppress
from functools import cached_property
from itertools import compress

import numpy as np

from .._runtime.floats import quietly
from .doubles import Array, quotient, scaled_columns, scaled_vector
from .float_nnls import block_minimizers, improved_support, independent_rows
from .matrix import Matrix
from .numbers import Vector

# An eigenvalue counts as 0 up to this share of the largest. It was set by hand, and affects only
# the time.
_NEGLIGIBLE_EIGENVALUE = 1e-14


class FloatColumns:
    """The integer columns of A, in doubles."""

    def __init__(self, columns: Sequence[Vector]) -> None:
        self._columns, self._exponents = scaled_columns(columns)

    def improved_support(self, x: dict[int, int], residual: Sequence[int]) -> list[int]:
        """The support of a better point than x, where Ax − b is `residual`, in the same unit."""
        floats, t = scaled_vector(residual, [0] * len(residual))
        start = [quotient(x.get(k, 0), 1, e - t) for k, e in enumerate(self._exponents)]
        with quietly():
            return improved_support(self._columns, np.array(start), -np.array(floats))


class FloatGram:
    """A positive semidefinite G in doubles, as G_ik / 2^(e_i + e_k), with a diagonal near 1."""

    def __init__(self, gram: Matrix) -> None:
        self._denominators = gram.denominators
        pairs = list(zip(gram.columns, gram.denominators, strict=True))
        self._exponents = [
            (column[k].bit_length() - q.bit_length()) // 2 for k, (column, q) in enumerate(pairs)
        ]
        self._gram = np.array(
            [
                [quotient(g, q, -e_i - e_k) for g, e_i in zip(column, self._exponents, strict=True)]
                for (column, q), e_k in zip(pairs, self._exponents, strict=True)
            ]
        )

    @cached_property
    def _root(self) -> tuple[Array, Array]:
        """Rᵀ for an R with RᵀR = G, and the squared lengths of the rows of R, which are orthogonal.

        If G = UΛUᵀ, then Rᵀ = U·√Λ, without the eigenvalues that are 0.
        """
        eigenvalues, eigenvectors = np.linalg.eigh(self._gram)
        kept = eigenvalues > _NEGLIGIBLE_EIGENVALUE * eigenvalues[-1]
        root = eigenvectors[:, kept] * np.sqrt(eigenvalues[kept])
        # What stands here is noise, which must not be taken for a short column.
        root[self._gram.diagonal() == 0] = 0
        return root, eigenvalues[kept]

    def supports(self, moments: Sequence[Vector]) -> list[list[int]]:
        """For each c, the variables that seem positive, among some that are independent."""
        c = np.array([scaled_vector(column, self._exponents)[0] for column in moments])
        with quietly(), suppress(np.linalg.LinAlgError):
            if used := independent_rows(self._gram):
                x = block_minimizers(self._gram[np.ix_(used, used)], c[:, used], c[:, used] > 0)
                return [list(compress(used, row)) for row in x.tolist()]
        return [[] for _ in moments]

    def improved_support(self, x: dict[int, int], slopes: Sequence[int]) -> list[int]:
        """The support of a better point than x, which has these slopes, in the same unit.

        R stands in for A, with the residual r for which Rᵀr gives the slopes. If they are outside
        G's range, it gives only their projection, and the guess may be poor.
        """
        floats, t = scaled_vector(slopes, self._exponents)
        units = zip(self._denominators, self._exponents, strict=True)
        start = [quotient(x.get(k, 0) * q, 1, e - t) for k, (q, e) in enumerate(units)]
        with quietly(), suppress(np.linalg.LinAlgError):
            columns, eigenvalues = self._root
            return improved_support(columns, np.array(start), -(floats @ columns) / eigenvalues)
        return list(x)
