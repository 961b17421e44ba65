"""What a search says: the factors that it found, or why there are none."""

from __future__ import annotations

from fractions import Fraction

from .._exact.numbers import scientific
from .._rank.interval import Interval
from .._rank.wording import MOST_BLOCKS, try_reals, why_at_least, why_at_most
from .._search.attempts import Attempts

# A relative move past this is called far. The figure was chosen, and affects only the advice.
_FAR = Fraction(1, 10)


def describe_found(interval: Interval) -> str:
    """The size that was reached, by which methods, and whether it is the least."""
    size = interval.f.width
    found = f"Found a factorization of size {size}"
    ways = dict.fromkeys(why_at_most(part.block.upper) for part in interval.parts)
    if ways:
        found += f", by {'; and '.join(ways)}"
    if interval.lower == size:
        return f"{found}. No smaller one exists."
    return f"{found}. A smaller one may exist, but none below {interval.lower}."


def describe_moved(w_moved: Fraction, h_moved: Fraction, size: int) -> str:
    """How far the exact factors are from W and H, each relative to its largest entry."""
    opening = f"Exact factors of size {size}."
    if not w_moved and not h_moved:
        return f"{opening} $W$ and $H$ were exact already."
    said = f"{opening} {_change('F', 'W', w_moved)}, and {_change('V', 'H', h_moved)}."
    if max(w_moved, h_moved) > _FAR:
        said += " That is far: a solver that runs longer may give a nearer start."
    return said


def _change(found: str, given: str, moved: Fraction) -> str:
    if not moved:
        return f"${found}$ equals ${given}$"
    return (
        f"${found}$ differs from ${given}$ by up to about {scientific(moved, 2)} of "
        f"${given}$'s largest entry"
    )


def below_rank(size: int, rank: int) -> str:
    """The error for a size below the rank."""
    return _impossible(size, rank, f"Proof: A has rank {rank}")


def below_lower_bound(size: int, interval: Interval) -> str:
    """The error for a size below the lower bound, with each block's argument."""
    parts = interval.parts
    if len(parts) == 1:
        proof = f"Proof: {why_at_least(parts[0])}"
    else:
        needs = [
            f"block {k} needs {part.block.lower.bound} ({why_at_least(part)})"
            for k, part in enumerate(parts[:MOST_BLOCKS], 1)
        ]
        if len(parts) > MOST_BLOCKS:
            needs.append("and so on")
        proof = f"A falls into {len(parts)} independent blocks, whose bounds add up. Proof: "
        proof += "; ".join(needs)
    # An error is plain text, without the marks around mathematics.
    return _impossible(size, interval.lower, proof.replace("$", ""))


def _impossible(size: int, lower: int, proof: str) -> str:
    return (
        f"a factorization of size {size} is impossible: the nonnegative rank is at least {lower}. "
        f"{proof}"
    )


def none_nearby(reason: str, interval: Interval) -> str:
    """The error for W and H that did not become exact, at a size that is not ruled out."""
    advice = "A search for this size, from other starts, may succeed"
    return _not_found("an exact factorization near W and H", reason, interval, advice)


def search_failed(size: int, interval: Interval, has_option: bool) -> str:
    """The error for a size between the bounds. Each block that is still open has been searched.

    `has_option` says whether the call that failed takes `over`.
    """
    blocks = [part.block for part in interval.parts if part.block.is_open]
    reason = "; ".join(dict.fromkeys(block.why_not_found() for block in blocks))
    may_gain = interval.may_gain_from_reals
    only_rational = may_gain and interval.a.is_rational
    advice = _advice([block.attempts() for block in blocks], only_rational)
    if has_option and may_gain:
        advice = f"{try_reals(interval)}. {advice}"
    return _not_found(f"a factorization of size {size}", reason, interval, advice)


def _not_found(what: str, reason: str, interval: Interval, advice: str) -> str:
    lower, upper = interval.lower, interval.f.width
    known = lower if lower == upper else f"between {lower} and {upper}"
    return (
        f"{what} was not found, which does not rule one out: {reason}. The nonnegative rank is "
        f"{known}. {advice}"
    )


def _advice(searches: list[Attempts], only_rational: bool) -> str:
    """What could change the outcome, given how far the searches came, and what they sought."""
    if not any(search.starts for search in searches):
        return "The search needs a larger budget to start"
    if all(search.converged for search in searches):
        if only_rational:
            return "Another seed may help, unless there are no rational factors of this size"
        return "Recognising irrational entries is costly, so a larger budget may help"
    return "The search used up its budget, so a larger one or another seed may help"
