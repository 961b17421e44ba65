"""What the picture of a family's cases holds: its levels, its steps and their exact labels."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

from ..._exact.parametric.describing import stand_ins
from ..._exact.parametric.line import Point
from ..._families.questions import NO_FACTORS, NOT_UNIQUE, UNIQUE, Bounded, Factors
from ..._families.sweep import Case
from ..._families.wording import is_decided
from ..._families.wording.cases import ANSWERS
from ..._families.wording.notation import Notation
from ..._present.document import shortened
from ..._present.terminal import plain
from ..pictures.steps import Chart, Mark, Step

# The levels of the picture of uniqueness, from the bottom.
_VERDICTS = {NO_FACTORS: "none exist", NOT_UNIQUE: "not unique", UNIQUE: "unique"}
# So many definitions, each of so many characters, fit under a picture. Both are simply chosen.
_MOST_NOTES = 5
_LONGEST_NOTE = 80


def _levels(case: Case[Any]) -> tuple[int, int] | None:
    """The least and the greatest level that the answer may have."""
    if not is_decided(case):
        return None
    level: Any = case.answer
    match case.answer:
        case Bounded(lower, upper, _):
            return lower, upper
        case Factors(f, _):
            level = f.width
        case str():
            level = list(_VERDICTS).index(case.answer)
    return level, level


def _level_names(question: str, steps: Sequence[Step]) -> dict[int, str]:
    """The ticks of the upright axis. For uniqueness they always have both of its usual answers."""
    used = [level for step in steps for level in step.levels or ()]
    if question == "uniqueness":
        return {k: name for k, name in enumerate(_VERDICTS.values()) if k > 0 or k in used}
    return {k: str(k) for k in range(min(used), max(used) + 1)} if used else {}


def _label(point: Point, written: Notation) -> list[str]:
    exact = shortened(plain(f"${written.point(point)}$"))
    if point.degree == 1:
        return [exact]
    return [exact, f"≈ {written.decimal(point)}".replace("-", "−")]


def _notes(written: Notation) -> list[str]:
    """The definition of each name; or where to find them, if they would not fit."""
    notes = [plain(written.definition(point)) for point in written.names]
    if len(notes) > _MOST_NOTES or any(len(note) > _LONGEST_NOTE for note in notes):
        return ["The named points are defined under the table of the cases."]
    return notes


def chart_of(question: str, cases: Sequence[Case[Any]], written: Notation) -> Chart:
    """The picture of the answers to a question."""
    points = written.points
    index: dict[Any, int] = {point: k for k, point in enumerate(points)}
    steps = []
    for case in cases:
        start, end, includes_start, includes_end = case.interval
        place = index.get(start), index.get(end), includes_start, includes_end
        steps.append(Step(*place, _levels(case)))
    located = zip(stand_ins(points), points, strict=True)
    return Chart(
        answer=ANSWERS[question].capitalize(),
        parameter=plain(f"${written.parameter}$"),
        level_names=_level_names(question, steps),
        marks=[Mark(value, _label(point, written)) for value, point in located],
        steps=steps,
        notes=_notes(written),
    )
