"""Refuses a printed result whose numbers lie in a number field.

Its entries may be polynomials in a θ that only a sentence defines, and a column of those would pass
for labels. Such a document is known by that sentence, whose first words are alike in every format.
"""

from __future__ import annotations

from ...._errors import InputError

FIELD_OPENING = "The numbers here lie in the field"


def refuse_printed_field(text: str) -> None:
    """Raise InputError if the text is such a result, as text, Markdown, HTML or LaTeX."""
    if FIELD_OPENING in text:
        raise InputError(
            "this is a printed result with irrational numbers, which is for people to read; save "
            "the result as JSON, and give that file"
        )
