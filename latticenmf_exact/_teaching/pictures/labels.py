"""What is written in the picture of K: the labels of its points, and its title."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from typing import NamedTuple

from .numbers import in_label
from .placement import Place, Placer, stacked
from .scene import Scene, Segment
from .views import Spot, simplex_corners

# More labels than these would crowd the picture. The first vertices are labelled in any case, but
# the inner points either all or not at all.
_MOST_VERTEX_LABELS = 40
_MOST_INNER_LABELS = 14
# A label names at most this many of the columns at its point, by the user's names or as β(i).
_MOST_NAMES = 2
_MOST_NUMBERS = 3
_LONGEST_NAME = 18
# With more vertices than this, they are drawn and labelled smaller.
FEW_VERTICES = 12
# Font sizes, in typographic points.
_LARGE, _MEDIUM, _SMALL = 10, 9, 8

_LEFT, _RIGHT = (-1, 0), (1, 0)
_SUBSCRIPTS = str.maketrans("0123456789", "₀₁₂₃₄₅₆₇₈₉")


class Label(NamedTuple):
    spot: Spot
    text: str
    # "vertex", "inner" or "axis"
    kind: str
    font_size: float
    # The direction from its spot in which it would best stand.
    towards: Spot
    # The index of the value of β that it names, if it names one.
    point: int | None = None


def printable(name: str) -> str:
    """A user's name for a row or a column, on one line and cut short if it is long."""
    name = "".join(c if c.isprintable() else " " for c in name)
    return name if len(name) <= _LONGEST_NAME else name[: _LONGEST_NAME - 1] + "…"


def _subscripted(letter: str, k: int) -> str:
    return letter + str(k + 1).translate(_SUBSCRIPTS)


def _columns_at(scene: Scene, point: int) -> str:
    """The columns of A at which β has this value: by their names, or as "β(1) = β(4)"."""
    columns = [i for i, p in enumerate(scene.solution.beta.point_of) if p == point]
    if names := scene.column_labels:
        most = _MOST_NAMES
        text = ", ".join(printable(names[i]) for i in columns[:most])
    else:
        most = _MOST_NUMBERS
        text = " = ".join(f"β({i + 1})" for i in columns[:most])
    return f"{text}, …" if len(columns) > most else text


def _labels(scene: Scene) -> Iterator[Label]:
    """The labels of the vertices, the inner points and the simplex, the most important first.

    On a number line, the names stand on the right, and the first coordinates on the left.
    """
    beta, d, spots = scene.solution.beta, scene.solution.d, scene.spots
    xs, ys = zip(*(spots[p] for p in scene.vertex_points), strict=True)
    centre_x, centre_y = sum(xs) / d, sum(ys) / d

    def outward(spot: Spot) -> Spot:
        return _RIGHT if scene.rank < 3 else (spot[0] - centre_x, spot[1] - centre_y)

    vertices = scene.vertex_points[:_MOST_VERTEX_LABELS]
    separator = ": " if scene.column_labels else " = "
    font_size = _LARGE if d <= FEW_VERTICES else _SMALL
    for k, p in enumerate(vertices):
        text = _subscripted("P", k) + separator + _columns_at(scene, p)
        yield Label(spots[p], text, "vertex", font_size, outward(spots[p]), p)

    inner = scene.inner_points if len(scene.inner_points) <= _MOST_INNER_LABELS else []
    for p in inner:
        yield Label(spots[p], _columns_at(scene, p), "inner", _MEDIUM, outward(spots[p]), p)

    if scene.rank == 2:
        for p in [*vertices, *inner]:
            first_coordinate = beta.values([beta.first_column[p]])[0, 0]
            yield Label(spots[p], in_label(first_coordinate), "axis", _MEDIUM, _LEFT, p)

    if scene.view.is_whole_simplex:
        for k, corner in enumerate(simplex_corners(scene.rank)):
            if corner in scene.vertices:
                continue
            spot = scene.view.spot(corner)
            if scene.rank == 2:
                yield Label(spot, str(corner[0]), "axis", _MEDIUM, _LEFT)
            else:
                yield Label(spot, _subscripted("e", k), "axis", _MEDIUM, outward(spot))


def _title(scene: Scene, all_found_room: bool) -> list[str]:
    """The lines of the title. They say whatever was changed or left out."""
    d = scene.solution.d
    lines = [f"K for rank r = {scene.rank}, with d = {d}"]
    if scene.view.remark:
        lines.append(scene.view.remark)
    if scene.rank == 2:
        lines.append("the height of a point is its first coordinate")
    if scene.has_too_many_cells:
        lines.append("the cells are too many to draw")
    if not all_found_room or d > _MOST_VERTEX_LABELS:
        lines.append("not every point is labelled")
    # Just past an irrational threshold, a picture would otherwise seem to refute its own verdict.
    if not scene.solution.a.is_rational and scene.merges_points:
        lines.append("some points are too close to tell apart")
    if scene.polygons:
        lines.append(scene.polygons.verdict)
    return lines


class Page(NamedTuple):
    """What placing labels must know of the surface that is drawn on. All is in its own units."""

    # Where a spot of the scene lies on it, with y upwards.
    position: Callable[[Spot], Sequence[float]]
    # The lower left and the upper right corner of the picture.
    room: Segment
    # The length of a typographic point.
    unit: float
    # The width and height of a label.
    measure: Callable[[Label], Sequence[float]]


def _beside_number_line(labels: list[Label], page: Page) -> list[tuple[Label, Place]]:
    """For rank 2: the labels in two stacks, one on each side of the upright line."""
    placed: list[tuple[Label, Place]] = []
    for towards in (_RIGHT, _LEFT):
        stack = [label for label in labels if label.towards == towards]
        heights = [page.position(label.spot)[1] for label in stack]
        sizes = list(map(page.measure, stack))
        places = stacked(heights, sizes, side=towards[0], unit=page.unit)
        placed += zip(stack, places, strict=True)
    return placed


def _in_free_places(labels: list[Label], scene: Scene, page: Page) -> list[tuple[Label, Place]]:
    """Each label in turn takes the best place that is still free, or is left out."""
    segments = [list(map(page.position, ends)) for kind in scene.lines.values() for ends in kind]
    dots = scene.spots
    if scene.has_many_inner_points:
        dots = [scene.spots[p] for p in scene.vertex_points]
    placer = Placer(page.room, segments, list(map(page.position, dots)), page.unit)
    placed = []
    for label in labels:
        if place := placer.place(page.position(label.spot), page.measure(label), label.towards):
            placed.append((label, place))
    return placed


def labels_and_title(scene: Scene, page: Page) -> tuple[list[tuple[Label, Place]], list[str]]:
    """The labels that find room, each with its place, and the lines of the title."""
    labels = list(_labels(scene))
    if scene.rank == 2:
        placed = _beside_number_line(labels, page)
    else:
        placed = _in_free_places(labels, scene, page)
    return placed, _title(scene, all_found_room=len(placed) == len(labels))
