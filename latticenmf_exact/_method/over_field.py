"""The method over any ordered field, for entries that are not rational.

Only steps 4 and 6, the vertices and the expansions, need arithmetic of their own: neither pycddlib
nor the fast engine's integer geometry can take such numbers. The other steps are those of
`basic.py` and `positive_basis.py`. proofs/ordered-fields.md says why the theorem still holds.
"""

from __future__ import annotations

from functools import partial

from .._exact.matrix import Matrix
from .._geometry import ordered
from .._geometry.points import standard_order
from .._runtime.work import Work
from .basic import BasicFunction
from .choices import Choices
from .positive_basis import as_weights
from .solution import Solution, assembled

# What a result gives as its engine. A caller cannot choose it: the entries do.
ENGINE = "field"


def standard_nodes(beta: BasicFunction, work: Work) -> tuple[int, ...]:
    """The first column at each vertex of K, in the standard order of the vertices."""
    vertices = standard_order(beta.points, ordered.vertices(beta.points, work))
    return tuple(beta.first_column[p] for p in vertices)


def factor_by(a: Matrix, beta: BasicFunction, choices: Choices, work: Work) -> Solution:
    """The verified factorization, from a basic function of A that is already known."""
    nodes = beta.chosen_nodes(standard_nodes(beta, work), choices)
    own = choices.checked_expansions(nodes, a.width, beta.value)
    rule = choices.rule_for(beta.rank, len(nodes), len(beta.points))
    expand = partial(ordered.expansion, rule, beta.values(nodes).columns)
    by_point = list(map(as_weights, work.map("expansions", expand, beta.points)))
    return assembled(a, beta, nodes, by_point, own, rule, ENGINE, work)
