"""--seed, --budget, --over and --jobs, which mean the same in every command."""

from __future__ import annotations

import argparse
from typing import Any, Protocol

from .._factors.budget import DEFAULT_BUDGET
from .._rank.api import OVER

_DEFAULTS = {"seed": 0, "budget": DEFAULT_BUDGET, "over": OVER[0]}
FAMILY_BUDGET = "with --where, the work allowed in all (default: about a minute's)"


class ParserOrGroup(Protocol):
    """What flags can be added to. argparse has no public name for it."""

    def add_argument(self, *names: Any, **settings: Any) -> argparse.Action: ...


def _budget(written: str) -> int:
    """The value of --budget, which is naturally written as 1e7."""
    try:
        return int(float(written)) if "e" in written.lower() else int(written)
    except (ValueError, OverflowError):
        raise argparse.ArgumentTypeError(f"{written!r} is not a whole number") from None


def add_budget(parser: argparse.ArgumentParser, help: str, default: int | None = None) -> None:
    parser.add_argument("--budget", type=_budget, default=default, metavar="N", help=help)


def add_search(parser: argparse.ArgumentParser, takes_families: bool = False) -> None:
    """Add --budget and --seed."""
    help = "work allowed to each exponential step (default: %(default)s)"
    if takes_families:
        help += f"; {FAMILY_BUDGET}"
    add_budget(parser, help, DEFAULT_BUDGET)
    add_seed(parser)


def add_seed(parser: ParserOrGroup) -> None:
    parser.add_argument(
        "--seed", type=int, default=0, metavar="N", help="of all random choices (default: 0)"
    )


def add_over(parser: argparse.ArgumentParser) -> None:
    """Add --over, for the commands that search for small factors."""
    parser.add_argument(
        "--over",
        choices=OVER,
        default=OVER[0],
        help="with reals, the search may end at irrational factors (default: %(default)s, or the "
        "field of an irrational matrix)",
    )


def add_jobs(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "--jobs", "-j", type=int, default=1, metavar="N", help="worker processes (default: 1)"
    )


def non_defaults(arguments: argparse.Namespace) -> dict[str, Any]:
    """Those of `seed`, `budget` and `over` that differ from their defaults, as keywords."""
    values = {name: getattr(arguments, name) for name in _DEFAULTS if name in arguments}
    return {name: value for name, value in values.items() if value != _DEFAULTS[name]}
