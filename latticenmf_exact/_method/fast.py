"""The fast engine: the method's steps on integer vectors, with the digits of `reference`.

A has rank r, and its basic set is r independent rows. On those rows, each nonzero column i is
scaled to sum to 1, which gives the point β(i). K is the convex hull of the points. The first
columns at K's d vertices, the nodes, generate all the others. Scaled, they are F. A point's
expansion ξ is convex weights that give it from the vertices; scaled, those are V.
See "A = FV" in proofs/factorization.md. The steps are numbered in __init__.py.
"""

from __future__ import annotations

from dataclasses import replace

from .._exact.matrix import Matrix
from .._geometry.expansions import expand
from .._runtime.work import Work
from .basic import BasicFunction, polytope
from .choices import Choices
from .solution import Solution, assembled


def standard_nodes(a: Matrix, beta: BasicFunction, work: Work) -> tuple[int, ...]:
    """The first column at each vertex of K, in the standard order of the vertices."""
    return tuple(beta.first_column[p] for p in polytope(a, beta, work).vertices)


def factor_by(a: Matrix, beta: BasicFunction, choices: Choices, work: Work) -> Solution:
    """The verified factorization of a rational A, from a basic function that is already known.

    Where ξ is not unique, the rule in `choices` picks one: the sparsest, the lexicographically
    least or the one of least norm.
    """
    hull = polytope(a, beta, work)
    # `hull.vertices` are indices into β's distinct values.
    vertex_at = {beta.first_column[p]: p for p in hull.vertices}
    nodes = beta.chosen_nodes(list(vertex_at), choices)
    if nodes != tuple(vertex_at):
        # `located` caches expansions from the vertex search, which hold only in the standard order.
        hull = replace(hull, vertices=[vertex_at[i] for i in nodes], located={})
    own = choices.checked_expansions(nodes, a.width, beta.value)
    rule = choices.rule_for(beta.rank, len(nodes), len(beta.points))
    return assembled(a, beta, nodes, expand(hull, rule, work), own, rule, "fast", work)
