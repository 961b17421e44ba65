"""The method for the other questions, which want factors and do not care by which engine.

Rational entries take the fast engine, and any others the one for ordered fields. Both give the
digits of the reference engine.
"""

from __future__ import annotations

from .._exact.matrix import Matrix
from .._runtime.work import SERIAL, Work
from . import fast
from .basic import BasicFunction, basic_function, basic_set, chosen_basic_function
from .choices import Choices
from .solution import Solution

_STANDARD_CHOICES = Choices()


def factor(a: Matrix, choices: Choices = _STANDARD_CHOICES, work: Work = SERIAL) -> Solution:
    """The verified factorization A = FV of a nonnegative matrix, with its intermediates.

    `choices` may overrule the basic set, the order of the vertices and the expansions. `work` holds
    the workers and takes the reports of progress, and has no effect on the result.
    """
    return factor_by(a, chosen_basic_function(a, choices), choices, work)


def factor_by(a: Matrix, beta: BasicFunction, choices: Choices, work: Work = SERIAL) -> Solution:
    """The same, from a basic function of A that is already known."""
    if a.is_rational:
        return fast.factor_by(a, beta, choices, work)
    from . import over_field

    return over_field.factor_by(a, beta, choices, work)


def extreme_columns(a: Matrix, work: Work = SERIAL) -> tuple[int, ...]:
    """The nodes in their standard order. Their number d depends on no choice.

    See "d is the fewest generating columns" in proofs/factorization.md.
    """
    beta = basic_function(a, basic_set(a))
    if a.is_rational:
        return fast.standard_nodes(a, beta, work)
    from . import over_field

    return over_field.standard_nodes(beta, work)
