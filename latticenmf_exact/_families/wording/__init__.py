"""What a family, its cases and a check of its factors say.

`notation.py` writes points, intervals and functions, `cases.py` the answers, and `faults.py` what
is wrong with a family or with its claimed factors. `data.py` has the same as JSON and CSV.
"""

from .cases import describe_cases, describe_family, is_decided, plain_case, why_no_answer
from .faults import describe_check, describe_mismatch, invalid
from .notation import plain_condition

__all__ = [
    "describe_cases",
    "describe_check",
    "describe_family",
    "describe_mismatch",
    "invalid",
    "is_decided",
    "plain_case",
    "plain_condition",
    "why_no_answer",
]
