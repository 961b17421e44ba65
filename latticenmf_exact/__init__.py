"""Exact nonnegative matrix factorization, by Polyrakis's lattice-subspace method.

For a matrix A ≥ 0 of rational or real algebraic numbers, it answers these questions in exact
arithmetic. Each has a folder.

    What are factors F, V ≥ 0 with FV = A?              _method
        factorize, inner_dimension, load_factorization
    How small can the factors be?                       _rank
        nonnegative_rank
    Are there factors of this size, or near these?      _smallest
        find_factorization, exactify
    Does a diagonal submatrix give factors?             _diagonal
        diagonal_factorization
    Is A = WWᵀ for some W ≥ 0?                          _symmetric
        symmetric_factorization
    Are these factors the only ones?                    _uniqueness
        uniqueness
    How does that depend on a parameter?                _families
        Family
    Are these factors, or this certificate, right?      _claims
        check_factors, check_certificate
    Is a span a sublattice or a lattice-subspace?       _subspaces
        Subspace
    How does the method work?                           _teaching
        explain, exercises, plot, plot_factors
    Is this floating-point solver right?                oracle
        oracle.compare, oracle.assess, oracle.run_suite
    Which matrices are worth trying?                    gallery
        gallery.example, gallery.slack_matrix

`read_matrix` reads a matrix as all of them do, and `normalize` makes a factor stochastic. The
public names are those in `__all__` here, in `oracle` and in `gallery`. To read the code, start at
`_method/__init__.py`.

Example:
    >>> import latticenmf_exact as lx
    >>> result = lx.factorize(lx.gallery.example(1))
    >>> result.rank, result.inner_dimension, result.F * result.V == result.A
    (3, 4, True)
"""

from typing import TYPE_CHECKING as _TYPE_CHECKING
from typing import Any as _Any

from . import gallery, oracle
from ._claims.api import CertificateCheck, FactorsCheck, check_certificate, check_factors
from ._diagonal.api import DiagonalFactorization, diagonal_factorization
from ._errors import (
    CertificateError,
    DependencyError,
    InputError,
    LatticeNMFError,
    MalformedCertificateError,
    NotApplicableError,
    NotFoundError,
    ReadingWarning,
    RoundingWarning,
    VerificationError,
)
from ._formats.options import Limits
from ._method.api import Factorization, factorize, inner_dimension
from ._method.stored import load_factorization
from ._rank.api import RankBounds, nonnegative_rank
from ._results.inputs import read_matrix
from ._results.stochastic import normalize
from ._smallest.api import FoundFactorization, exactify, find_factorization
from ._subspaces.api import Subspace
from ._symmetric.api import SymmetricFactorization, symmetric_factorization
from ._teaching.api import Exercises, Explanation, exercises, explain
from ._teaching.pictures.api import plot, plot_factors
from ._uniqueness.api import Uniqueness, uniqueness

if _TYPE_CHECKING:
    from ._families.api import Cases, Family, FamilyCheck, Piece

__version__ = "1.1.0"

__all__ = [
    "Cases",
    "CertificateCheck",
    "CertificateError",
    "DependencyError",
    "DiagonalFactorization",
    "Exercises",
    "Explanation",
    "Factorization",
    "FactorsCheck",
    "Family",
    "FamilyCheck",
    "FoundFactorization",
    "InputError",
    "LatticeNMFError",
    "Limits",
    "MalformedCertificateError",
    "NotApplicableError",
    "NotFoundError",
    "Piece",
    "RankBounds",
    "ReadingWarning",
    "RoundingWarning",
    "Subspace",
    "SymmetricFactorization",
    "Uniqueness",
    "VerificationError",
    "check_certificate",
    "check_factors",
    "diagonal_factorization",
    "exactify",
    "exercises",
    "explain",
    "factorize",
    "find_factorization",
    "gallery",
    "inner_dimension",
    "load_factorization",
    "nonnegative_rank",
    "normalize",
    "oracle",
    "plot",
    "plot_factors",
    "read_matrix",
    "symmetric_factorization",
    "uniqueness",
]


def __getattr__(name: str) -> _Any:
    # The classes for families bring in number fields, which rational work never loads.
    if name not in __all__:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    from ._families import api

    return getattr(api, name)


def __dir__() -> list[str]:
    return sorted({*globals(), *__all__})
