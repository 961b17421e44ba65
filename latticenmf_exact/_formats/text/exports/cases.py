"""Refuses a printed table of a family's cases, whose answers would pass for a column of entries.

It is known by a sentence under the table. A table with factors lacks that, so they can be read.
"""

from __future__ import annotations

import re

from ...._errors import InputError

SWEPT = "was found in exact arithmetic for the whole of its piece, and not from samples"
_WRAPPED = re.compile(SWEPT.replace(" ", r"\s+"))


def refuse_printed_cases(text: str) -> None:
    """Raise InputError if the text is such a table, as text, Markdown, HTML or LaTeX."""
    if _WRAPPED.search(text):
        raise InputError(
            "this is a printed table of a family's cases, and holds no matrix; saved as JSON, the "
            "cases have A with them"
        )
