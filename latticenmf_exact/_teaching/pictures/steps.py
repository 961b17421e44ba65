"""Draws an answer against a family's parameter with matplotlib, as steps on the axes `ax`."""

from __future__ import annotations

from collections.abc import Sequence
from fractions import Fraction
from itertools import accumulate, pairwise
from typing import Any, NamedTuple

# All of these are chosen for appearance. The colours are those of the other pictures.
_BLUE, _SKY, _GREY = "#0072B2", "#56B4E9", "#777777"
_LINE = {"color": _BLUE, "linewidth": 2.2}
_DOT = {"marker": "o", "markersize": 7, "markeredgecolor": _BLUE, "markeredgewidth": 1.6}
_BAND = {"facecolor": _SKY, "alpha": 0.35, "linewidth": 0}
_HATCHING = {"facecolor": "none", "edgecolor": _GREY, "hatch": "///", "linewidth": 0}
_GUIDE = {"color": _GREY, "linewidth": 0.6, "linestyle": ":", "zorder": 0}
_FONT_SIZE = 9
# The finite ends are spread from 0 to 1. In that unit: the least distance between two of them, the
# length of an unbounded piece, the margin at each side, and half the width of a point's band.
_LEAST_GAP = 0.06
_UNBOUNDED_LENGTH = 0.35
_MARGIN = 0.05
_HALF_POINT = 0.008
# The room above and below the levels, which are 1 apart.
_HEADROOM = 0.6
# The legend stands above them, in this share of their height.
_LEGEND_SHARE = 0.15
# About how many characters of a label fit in an inch, and how many labels fit if they slant.
_CHARACTERS_PER_INCH = 13
_MOST_SLANTED = 16

_BOUNDS_DIFFER, _NOT_DECIDED = "between the bounds", "not decided"


class Mark(NamedTuple):
    """A finite end: a fraction that is nearer to it than to any other, and its lines of text."""

    value: Fraction
    label: Sequence[str]


class Step(NamedTuple):
    """A piece, from one mark to another by their indices. None stands for an infinite end."""

    start: int | None
    end: int | None
    includes_start: bool
    includes_end: bool
    # The least and the greatest level that the answer may have, or None if it is not decided.
    levels: tuple[int, int] | None


class Chart(NamedTuple):
    """What the picture holds. The marks ascend, and `notes` define the names in their labels."""

    answer: str
    parameter: str
    level_names: dict[int, str]
    marks: Sequence[Mark]
    steps: Sequence[Step]
    notes: Sequence[str]


def _positions(marks: Sequence[Mark]) -> tuple[list[float], bool]:
    """Where the marks lie from 0 to 1, and whether that is to scale: near ones are moved apart."""
    if len(marks) < 2:
        return [0.0] * len(marks), True
    span = marks[-1].value - marks[0].value
    shares = [float((right.value - left.value) / span) for left, right in pairwise(marks)]
    least = min(_LEAST_GAP, 1 / len(marks))
    gaps = [max(share, least) for share in shares]
    return [x / sum(gaps) for x in accumulate(gaps, initial=0.0)], gaps == shares


def _draw_end(ax: Any, x: float, level: int, is_included: bool) -> None:
    """A full dot or an empty one. Where both fall on one spot, the full one shows."""
    face, zorder = (_BLUE, 5) if is_included else ("white", 4)
    ax.plot([x], [level], linestyle="none", markerfacecolor=face, zorder=zorder, **_DOT)


def _draw_step(ax: Any, step: Step, left: float, right: float) -> None:
    """A line at each bound, with its ends, and a band between the two; or else hatching."""
    across = (left, right) if left < right else (left - _HALF_POINT, right + _HALF_POINT)
    ends = [
        (left, step.start, step.includes_start, "<"),
        (right, step.end, step.includes_end, ">"),
    ]
    if step.levels is None:
        ax.axvspan(*across, label=_NOT_DECIDED, **_HATCHING)
        for x, mark, _, arrow in ends:
            if mark is None:
                ax.plot([x], [0.5], marker=arrow, color=_GREY, transform=ax.get_xaxis_transform())
        return
    lower, upper = step.levels
    if lower < upper:
        ax.fill_between(across, lower, upper, label=_BOUNDS_DIFFER, **_BAND)
    for level in {lower, upper}:
        ax.plot([left, right], [level, level], **_LINE)
        for x, mark, is_included, arrow in ends:
            if mark is None:
                ax.plot([x], [level], marker=arrow, markersize=8, color=_BLUE)
            else:
                _draw_end(ax, x, level, is_included)


def _label_marks(ax: Any, marks: Sequence[Mark], positions: list[float]) -> None:
    """Put each label under its mark: level if they all fit so, and else slanted on one line."""
    low, high = ax.get_xlim()
    inches = ax.get_position().width * ax.figure.get_figwidth() / (high - low)
    widths = [(max(map(len, mark.label)) + 1) / _CHARACTERS_PER_INCH for mark in marks]
    neighbours = zip(pairwise(positions), pairwise(widths), strict=True)
    if all((y - x) * inches >= (one + other) / 2 for (x, y), (one, other) in neighbours):
        between, style = "\n", {}
    else:
        angle = 45 if len(marks) <= _MOST_SLANTED else 90
        between, style = " ", {"rotation": angle, "ha": "right", "rotation_mode": "anchor"}
    labels = [between.join(mark.label) for mark in marks]
    ax.set_xticks(positions, labels, fontsize=_FONT_SIZE, parse_math=False, **style)


def draw_steps(ax: Any, chart: Chart) -> None:
    """The steps, with a dotted line and an exact label at each finite end."""
    positions, is_to_scale = _positions(chart.marks)
    far_left, far_right = -_UNBOUNDED_LENGTH, max(positions, default=0) + _UNBOUNDED_LENGTH
    reached = []
    for step in chart.steps:
        left = far_left if step.start is None else positions[step.start]
        right = far_right if step.end is None else positions[step.end]
        _draw_step(ax, step, left, right)
        reached += [left, right]
    for x in positions:
        ax.axvline(x, **_GUIDE)

    ax.set_xlim(min(reached) - _MARGIN, max(reached) + _MARGIN)
    _label_marks(ax, chart.marks, positions)
    name = chart.parameter if is_to_scale else f"{chart.parameter} (not to scale)"
    ax.set_xlabel("\n".join([name, *chart.notes]), parse_math=False)
    levels = chart.level_names
    ax.set_ylim(min(levels, default=0) - _HEADROOM, max(levels, default=0) + _HEADROOM)
    ax.set_yticks(list(levels), list(levels.values()))
    ax.set_title(f"{chart.answer}, for each {chart.parameter}", parse_math=False)

    keys = {label: handle for handle, label in zip(*ax.get_legend_handles_labels(), strict=True)}
    if keys:
        low, high = ax.get_ylim()
        ax.set_ylim(low, high + _LEGEND_SHARE * (high - low))
        ax.legend(keys.values(), keys, loc="upper left", ncol=2, fontsize=_FONT_SIZE, framealpha=1)
