"""The public calls `plot` and `plot_factors`. They import matplotlib only when they run."""

from __future__ import annotations

import sys
from collections.abc import Callable, Sequence
from typing import TYPE_CHECKING, Any

from ..._errors import DependencyError, InputError, NotApplicableError
from ..._formats.grid import Labelled
from ..._method.api import Factorization
from ..._results.report import Factors
from ..._runtime.extras import require
from ..._uniqueness.api import Uniqueness
from ..api import factorization_of, has_irrational_factors

if TYPE_CHECKING:
    from ..._families.api import Cases

# The sizes of new figures, in inches, chosen for appearance. A heat map gets a square for each
# entry and margins around them, but grows no taller after some rows.
_POLYTOPE_FIGURE = (7, 6.4)
_STEPS_FIGURE = (7, 4)
_ENTRY_SIDE = 0.45
_MARGINS_ACROSS, _MARGINS_DOWN = 2, 1.6
_MOST_FULL_ROWS = 12


def drawing_module(name: str) -> Any:
    """Import a part of matplotlib, which fails if it has no folder for its cache."""
    try:
        return require(name, "drawing pictures")
    except OSError as error:
        raise DependencyError(f"matplotlib cannot start: {error}") from None


def _drawable(A: Any) -> Factorization:
    """A's factorization. matplotlib is tried first, so that its absence wastes no long run."""
    drawing_module("matplotlib.figure")
    result = factorization_of(A)
    if result.rank == 0:
        raise NotApplicableError("A is zero, so there is nothing to draw")
    return result


def polytope_axes(new_figure: Callable[..., Any]) -> Any:
    """Axes for `plot`, on a figure that `new_figure` makes from matplotlib's arguments."""
    return new_figure(figsize=_POLYTOPE_FIGURE).add_subplot()


def steps_axes(new_figure: Callable[..., Any]) -> Any:
    """The same for the picture of a family."""
    return new_figure(figsize=_STEPS_FIGURE, layout="constrained").add_subplot()


def _check_axes(ax: Any) -> None:
    if ax is not None and getattr(ax, "name", None) != "rectilinear":
        raise InputError("ax must be ordinary two-dimensional matplotlib axes")


def _is_about_family(A: Any) -> bool:
    """Whether A is a `Family` or its `Cases`. None exists until their module has been imported."""
    api = sys.modules.get("latticenmf_exact._families.api")
    return api is not None and isinstance(A, api.Family | api.Cases)


def _plot_family(A: Any, ax: Any) -> Any:
    """Draw cases; or, for a family, those of its nonnegative rank."""
    drawing_module("matplotlib.figure")
    from ..._families.api import Family
    from ..wording.charts import chart_of
    from .steps import draw_steps

    cases: Cases = A.nonnegative_rank() if isinstance(A, Family) else A
    if ax is None:
        ax = steps_axes(drawing_module("matplotlib.pyplot").figure)
    draw_steps(ax, chart_of(cases._question, cases._cases, cases._notation))
    return ax


def _panels(result: Factors) -> dict[str, Labelled]:
    """The matrices of a heat map."""
    return {"A": result._a, "F": result._tables["F"], "V": result._tables["V"]}


def factor_axes(result: Factors, new_figure: Callable[..., Any]) -> Any:
    """Three axes for `plot_factors`, on a new figure whose size suits A, F and V."""
    from .heatmap import width_ratios

    panels = _panels(result)
    ratios = width_ratios(panels)
    rows = min(max(table.matrix.height for table in panels.values()), _MOST_FULL_ROWS)
    width = _MARGINS_ACROSS + _ENTRY_SIDE * sum(ratios)
    height = _MARGINS_DOWN + _ENTRY_SIDE * rows
    figure = new_figure(figsize=(width, height), layout="constrained")
    return figure.subplots(1, 3, width_ratios=ratios)


def plot(A: Any, ax: Any = None, *, outer: bool = False, cells: bool = True) -> Any:
    """Draw K in the simplex, with matplotlib. Above rank 4 it is a projection.

    If A has irrational entries, and both d and its number of rows exceed its rank of 3 or 4, K is
    shown in a perspective in which a regular polygon looks regular.

    For the `Cases` of a family, it draws the answer against the parameter instead, as steps with
    exact thresholds. A `Family` stands for the cases of its nonnegative rank.

    Args:
        A: A matrix or its `Factorization`; or, for rank 3, its `Uniqueness`, to see the triangles.
            Or a `Family`, or its `Cases`.
        ax: Ordinary two-dimensional axes to draw on. By default, those of a new figure.
        outer: For rank 3, add the outer polygon and the smallest polygon nested inside it.
        cells: Join the vertices that each expansion uses.

    Returns:
        The axes that were drawn on.

    Raises:
        InputError: A cannot be read as a nonnegative matrix, or `ax` is of another kind.
        NotApplicableError: A is zero, or polygons are asked for and its rank is not 3.
        DependencyError: matplotlib is missing, or cannot start.

    Example:
        >>> from matplotlib.figure import Figure
        >>> plot("1 0 0; 0 1 0; 0 0 1", Figure().add_subplot()).get_title()
        'K for rank r = 3, with d = 3'
    """
    _check_axes(ax)
    if _is_about_family(A):
        if outer or not cells:
            raise InputError("outer and cells belong to the picture of K, and not to a family's")
        return _plot_family(A, ax)
    result = _drawable(A)
    if (outer or isinstance(A, Uniqueness)) and result.rank != 3:
        raise NotApplicableError(
            f"the outer polygon exists only for rank 3, but A has rank {result.rank}"
        )
    from .polygons import with_smallest_nested, with_triangles
    from .polytope import draw_polytope
    from .scene import Scene

    polygons = None
    if isinstance(A, Uniqueness):
        left_factors = [table.matrix for name, table in A._tables.items() if name.startswith("F")]
        polygons = with_triangles(result._plain, left_factors)
        cells = False
    elif outer:
        polygons = with_smallest_nested(result._plain)

    if ax is None:
        ax = polytope_axes(drawing_module("matplotlib.pyplot").figure)
    draw_polytope(ax, Scene(result._plain, result.column_labels, polygons, cells))
    return ax


def plot_factors(A: Any, axes: Sequence[Any] | None = None) -> Any:
    """Draw A, F and V as heat maps, with matplotlib.

    Args:
        A: A matrix or its `Factorization`; or another result with irrational factors, to see those.
        axes: Three axes to draw on, for A, F and V. By default, those of a new figure.

    Returns:
        The three axes.

    Raises:
        InputError: A cannot be read as a nonnegative matrix, or `axes` are not three.
        NotApplicableError: A is zero.
        DependencyError: matplotlib is missing, or cannot start.

    Example:
        >>> from matplotlib.figure import Figure
        >>> len(plot_factors("1 0 1; 0 1 1", Figure().subplots(1, 3)))
        3
    """
    result: Factors = _drawable(A)
    if has_irrational_factors(A):
        result = A
    from .heatmap import draw_factors

    if axes is None:
        axes = factor_axes(result, drawing_module("matplotlib.pyplot").figure)
    if not hasattr(axes, "__len__") or len(axes) != 3:
        raise InputError("axes must be three matplotlib axes, for A, F and V")
    draw_factors(axes, _panels(result))
    return axes
