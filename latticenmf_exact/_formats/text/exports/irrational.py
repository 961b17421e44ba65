"""Refuses a printed result whose numbers lie in a number field.

Its entries may be polynomials in a θ that only a sentence defines, and a column of those would pass
for labels. Such a document is known by that sentence, whose first words are alike in every format.
"""

from __future__ import annotations

import re

from ...._errors import InputError

FIELD_OPENING = "The numbers here lie in the field"
# A matrix that was copied from one, in which a decimal stands for a long entry.
_WITH_DECIMALS = re.compile(r", abridged\)\r?\n(?:  .*\n){0,21}?  .*≈-?[0-9]")


def refuse_printed_field(text: str) -> None:
    """Raise InputError if the text is such a result, as text, Markdown, HTML or LaTeX."""
    if FIELD_OPENING in text or ("≈" in text and _WITH_DECIMALS.search(text)):
        raise InputError(
            "this is a printed result with irrational numbers, which is for people to read; save "
            "the result as JSON, and give that file"
        )
