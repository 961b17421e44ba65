"""An exact referee for floating-point NMF code.

>>> from latticenmf_exact import oracle
>>> oracle.compare([[1, 2], [2, 4]], [[0.5], [1.0]], [[2.0, 4.0]]).ok
True
"""

from ._assessment.api import Assessment, assert_converged, assert_optimal, assess
from ._comparison.api.comparison import Comparison, assert_factorization, compare
from ._comparison.api.reference import FloatFactors, entry_ranges, float_factors
from ._least_squares.api import NnlsAssessment, assert_nnls, assess_nnls, nnls
from ._suites.api.cases import ApproximateCase, Case, SolverCase, make_approximate_case, make_case
from ._suites.api.suite import SuiteReport, run_suite, suite

__all__ = [
    "ApproximateCase",
    "Assessment",
    "Case",
    "Comparison",
    "FloatFactors",
    "NnlsAssessment",
    "SolverCase",
    "SuiteReport",
    "assert_converged",
    "assert_factorization",
    "assert_nnls",
    "assert_optimal",
    "assess",
    "assess_nnls",
    "compare",
    "entry_ranges",
    "float_factors",
    "make_approximate_case",
    "make_case",
    "nnls",
    "run_suite",
    "suite",
]
