"""Chooses between the two engines, or runs both and compares them step by step.

The reference engine follows the paper on sympy and pycddlib, and suits small matrices. The fast one
scales. They share no mathematics and must give the same digits, so each is a check on the other.

A is n×m and has rank r. β(i) is the nonzero column i on r independent rows, scaled to sum to 1. It
takes μ distinct values, whose convex hull has d vertices. The nodes are the first columns at those,
and "xi" is the d×m matrix of the convex weights that give each β(i) from the vertices.
"""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace

from .._errors import InputError, VerificationError
from .._exact.matrix import Matrix
from .._exact.symbolic import from_sympy, to_sympy
from .._factors.verify import verify
from .._runtime.work import Work
from .basic import basic_function, basic_set
from .choices import AUTO_SPARSEST_UP_TO, Choices
from .positive_basis import Expansions, as_weights
from .solution import INTERMEDIATES, Solution
from .steps import extreme_columns, factor

ENGINES = ("auto", "reference", "fast", "both")

# The largest input that `auto` gives to the reference engine. These are round numbers, set so that
# it takes about a second or less. They change no digit of a result. docs/factoring.md states them.
_MOST_ENTRIES = 400
_MOST_RANK = 6
_MOST_DIGITS = 9
# Its linear programs grow with the m·(r − 1) free coordinates of the points, and the m·d weights.
_MOST_COORDINATES = 200
_MOST_COORDINATES_FOR_LEAST_NORM = 100
_MOST_WEIGHTS = 800


def check_engine(engine: object) -> str:
    if not isinstance(engine, str) or engine not in ENGINES:
        raise InputError(f"engine must be one of {', '.join(ENGINES)}, not {engine!r}")
    return engine


def solve(a: Matrix, choices: Choices, engine: str, work: Work) -> Solution:
    """The verified factorization of a nonnegative matrix, by one of the `ENGINES`."""
    if not a.is_rational:
        if engine != "auto":
            raise InputError(
                f"A has irrational entries, which the engine {engine!r} cannot take; leave the "
                "engine at 'auto', which then works in their number field"
            )
        return factor(a, choices, work)
    if engine == "auto":
        engine = "reference" if _is_hand_sized(a, choices.rule) else "fast"
    run = {"reference": _by_reference, "fast": factor, "both": _by_both}[engine]
    return run(a, choices, work)


def _is_hand_sized(a: Matrix, rule: str) -> bool:
    """Whether A is within all the limits for the reference engine, under this expansion rule.

    The cheap tests come first, so a large matrix is turned away before its rank or d is computed.
    """
    if a.height * a.width > _MOST_ENTRIES:
        return False
    numerators = [x for column in a.columns for x in column]
    if max([*numerators, *a.denominators], default=0) >= 10**_MOST_DIGITS:
        return False
    r = len(basic_set(a))
    most = _MOST_COORDINATES_FOR_LEAST_NORM if rule == "least-norm" else _MOST_COORDINATES
    if r > _MOST_RANK or (r - 1) * a.width > most:
        return False
    d = len(extreme_columns(a))
    if rule == "sparsest" and d > AUTO_SPARSEST_UP_TO:
        # The reference engine would solve a linear program for each subset of the vertices.
        return False
    return d * a.width <= _MOST_WEIGHTS


def _by_reference(a: Matrix, choices: Choices, work: Work) -> Solution:
    """Run the reference engine, and convert its sympy matrices to a `Solution`."""
    # Imported late, because it needs sympy.
    from . import reference

    steps = reference.factor(to_sympy(a).as_mutable(), choices, work)
    built = {name: from_sympy(matrix) for name, matrix in steps.matrices.items()}
    f, v = built.pop("F"), built.pop("V")
    verify(a, f, v)

    # A solution takes μ, its zero columns and its kind from the fast engine's form of β. So that
    # must group the columns just as the reference engine did.
    beta = basic_function(a, steps.basic_rows)
    mu = len(set(steps.representatives) - {None})
    if beta.representatives() != steps.representatives or len(beta.points) != mu:
        raise VerificationError("the engines differ in the distinct values of β; this is a bug")

    # Weights are held only up to scale, so a column's integer numerators are enough.
    weights = [as_weights(column) for column in built["xi"].columns]
    expansions = Expansions(beta, steps.nodes, weights)
    own_columns = tuple(sorted(choices.own_expansions))
    return Solution(a, f, v, expansions, steps.rule, own_columns, "reference", built)


def _by_both(a: Matrix, choices: Choices, work: Work) -> Solution:
    """The reference engine's solution, once the fast one has agreed in every intermediate."""
    by_fast = factor(a, choices, work)
    by_reference = _by_reference(a, choices, work)
    side_by_side = zip(_findings(by_reference), _findings(by_fast), strict=True)
    for (what, reference_value), (_, fast_value) in side_by_side:
        if reference_value != fast_value:
            raise VerificationError(
                f"the engines first differ in {what} (counting from 1): the reference engine has "
                f"{reference_value}, and the fast one {fast_value}; this is a bug, so please "
                "report it with the matrix"
            )
    return replace(by_reference, engine="both")


def _findings(solution: Solution) -> Iterator[tuple[str, str]]:
    """(what, its value as exact text) for all that an engine finds, in the order of the method.

    A matrix's size comes before its entries, so two such lists stay in step until they differ.
    """
    yield "the basic rows", str([i + 1 for i in solution.beta.rows])
    yield "the nodes", str([i + 1 for i in solution.nodes])
    yield "the rule", solution.rule
    for name in INTERMEDIATES:
        matrix = solution.intermediate(name)
        yield f"the size of {name}", f"{matrix.height} × {matrix.width}"
        for i, row in enumerate(matrix.strings(), 1):
            for j, entry in enumerate(row, 1):
                yield f"row {i}, column {j} of {name}", entry
