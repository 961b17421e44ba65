"""Reads the options of `assess` that say what was minimised, and refuses bad ones."""

from __future__ import annotations

from fractions import Fraction
from typing import Any

from ...._errors import InputError
from ...._exact.numbers import brief
from ...._formats.grid import shown
from ...._formats.numbers.values import read_number
from ...._results.inputs import read_tolerance
from ..loss import NAMED_LOSSES, Loss

# The largest size of β. Chosen: it is far past any in use, and keeps the powers of floats short.
_LARGEST_BETA = 100


def read_loss(loss: Any) -> Loss:
    """A named loss, or the divergence of a number β. scikit-learn's name for "kl" is taken too."""
    if isinstance(loss, str):
        named = NAMED_LOSSES.get(loss.replace("kullback-leibler", "kl"))
        if named is not None:
            return named
    names = ", ".join(NAMED_LOSSES)
    refusal = InputError(f"loss must be one of {names}, or a number β, not {shown(loss)}")
    if isinstance(loss, bool):
        raise refusal
    try:
        beta = Fraction(read_number(loss, "loss"))
    except InputError:
        raise refusal from None
    if abs(beta) > _LARGEST_BETA:
        raise InputError(f"β must lie within ±{_LARGEST_BETA}, but loss is {brief(beta)}")
    return Loss(beta, beta)


def read_fixed(fixed: Any) -> str | None:
    if fixed is None or (isinstance(fixed, str) and fixed in ("W", "H")):
        return fixed
    raise InputError(f'fixed must be "W", "H" or None, not {shown(fixed)}')


def read_penalty_options(
    alpha_W: Any, alpha_H: Any, l1_ratio: Any
) -> tuple[Fraction, Fraction, Fraction]:
    """The three as exact numbers, in the same order."""
    ratio = read_tolerance(l1_ratio, "l1_ratio")
    if ratio > 1:
        raise InputError(f"l1_ratio must be at most 1, but it is {brief(ratio)}")
    alpha_w = read_tolerance(alpha_W, "alpha_W")
    if isinstance(alpha_H, str) and alpha_H == "same":
        return alpha_w, alpha_w, ratio
    return alpha_w, read_tolerance(alpha_H, "alpha_H"), ratio
