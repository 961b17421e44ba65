"""The picture of a family's cases."""

from dataclasses import replace

import pytest
import sympy
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.figure import Figure
from sympy import Matrix, Rational

import latticenmf_exact as lx
from tests.families.test_output import ROOT_3, SQUARES, a


def drawn(subject):
    return lx.plot(subject, Figure(figsize=(7, 4)).add_subplot())


def labels(ax):
    return [label.get_text() for label in ax.get_xticklabels()]


def dots(ax, is_full):
    """The full or the empty dots, each as the first line of its label and its level."""
    names = dict(zip(ax.get_xticks(), labels(ax), strict=True))
    return {
        (names[line.get_xdata()[0]].partition("\n")[0], line.get_ydata()[0])
        for line in ax.lines
        if line.get_marker() == "o" and (line.get_markerfacecolor() != "white") == is_full
    }


def legend(ax):
    return [text.get_text() for text in ax.get_legend().get_texts()]


def test_a_family_stands_for_its_nonnegative_rank():
    ax = drawn(lx.Family(SQUARES, "0 < a <= 1"))
    assert ax.get_title() == "Nonnegative rank, for each a"
    assert ax.get_xlabel() == "a"
    assert labels(ax) == ["0", "√2 − 1\n≈ 0.414214", "1"]
    assert ax.get_xticks()[1] == pytest.approx(2**0.5 - 1)
    assert dots(ax, is_full=True) == {("√2 − 1", 3), ("1", 4)}
    assert dots(ax, is_full=False) == {("0", 3), ("√2 − 1", 4)}


def test_an_isolated_point_and_an_unbounded_end():
    for cases in (lx.Family(ROOT_3).rank(), lx.Family(ROOT_3).factorize()):
        ax = drawn(cases)
        assert ("√3", 1) in dots(ax, is_full=True)
        assert ("√3", 2) in dots(ax, is_full=False)
        assert [line.get_marker() for line in ax.lines if line.get_marker() in "<>"] == [">"]


def test_uniqueness_has_words_for_levels():
    ax = drawn(lx.Family(Matrix([[1, a], [a, 1]]), "0 <= a < 1").uniqueness())
    levels = dict(zip((x.get_text() for x in ax.get_yticklabels()), ax.get_yticks(), strict=True))
    assert dots(ax, is_full=True) == {("0", levels["unique"])}
    assert ("0", levels["not unique"]) in dots(ax, is_full=False)


def test_very_near_thresholds_are_moved_apart_and_defined():
    blocks = [Matrix([[1, a], [a**2, 2 + x]]) for x in (0, Rational(1, 10**30))]
    ax = drawn(lx.Family(sympy.diag(*blocks)).rank())
    FigureCanvasAgg(ax.figure).draw()
    _, one, other = ax.get_xticks()
    assert other - one > 0.04
    assert len({label[2:] for label in labels(ax)}) == 3
    assert "not to scale" in ax.get_xlabel()
    assert "named points" in ax.get_xlabel()
    assert "is a root of a^3 − 2" in drawn(lx.Family(blocks[0]).rank()).get_xlabel()


def test_what_is_not_decided_is_hatched_and_bounds_that_differ_are_a_band():
    ax = drawn(lx.Family(ROOT_3).rank(budget=0))
    assert legend(ax) == ["not decided"]
    assert not dots(ax, is_full=True)
    assert [patch.get_hatch() for patch in ax.patches] == ["///"]
    cases = lx.Family(ROOT_3).nonnegative_rank()
    last = cases._cases[-1]
    cases._cases[-1] = replace(last, answer=last.answer._replace(upper=3))
    assert legend(drawn(cases)) == ["between the bounds"]


def test_what_belongs_to_one_matrix_is_refused():
    family = lx.Family(ROOT_3)
    with pytest.raises(lx.InputError, match="outer and cells"):
        lx.plot(family, outer=True)
    with pytest.raises(lx.InputError, match="single matrix"):
        lx.plot_factors(family)
