"""Rewords the messages that name arguments in Python, for a user who has flags instead."""

from __future__ import annotations

import json
import re
import shlex
from itertools import groupby

from .._formats.options import FAMILY_CALL
from .._rank.wording import OVER_REALS
from .._results.report import ONE_MATRIX

# The two patterns in which a message names an argument.
_LIMIT = re.compile(r"limits=Limits\((?P<setting>\w+=N)\)")
_READING_OPTION = re.compile(r"(?:read_matrix|Family)\(…, (?P<name>\w+)=(?P<value>[^()]*)\)")


def _numbers(places: list[int]) -> str:
    """Places from 0 as a flag takes them: from 1, and with runs as in 2-5."""
    parts = []
    for _, pairs in groupby(enumerate(places), lambda pair: pair[1] - pair[0]):
        first, *others = (place + 1 for _, place in pairs)
        parts.append(f"{first}-{others[-1]}" if others else str(first))
    return ",".join(parts)


def _flag(option: re.Match[str]) -> str:
    """The flag for an option of `read_matrix`, such as --no-header for header=False."""
    name, value = option["name"].replace("_", "-"), option["value"]
    if name == "label-column" and value.isdecimal():
        name = "label-columns"
    if name in ("columns", "rows") and value != "…":
        return f"--{name} {_numbers(json.loads(value))}"
    if value in ("True", "…"):
        return f"--{name}"
    if value == "False":
        return f"--no-{name}"
    unquoted = value.strip('"')
    return f"--{name} {shlex.quote(unquoted)}"


def with_flags(message: str) -> str:
    """The message, with a flag in place of each argument that it names."""
    message = message.replace(OVER_REALS, "--over reals")
    message = message.replace(FAMILY_CALL, "--where")
    message = message.replace("budget=N", "--budget N")
    message = message.replace(ONE_MATRIX, "put that value for the parameter, and leave out --where")
    message = _LIMIT.sub(r"--limit \g<setting>", message)
    return _READING_OPTION.sub(_flag, message)
