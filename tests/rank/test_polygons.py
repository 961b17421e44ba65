"""The nonnegative rank over number fields: regular polygons, and the nested squares."""

import pytest
import sympy
from hypothesis import given, settings

import latticenmf_exact as lx
from latticenmf_exact._exact.matrix import Matrix
from latticenmf_exact._rank.block import EXACT_STEPS
from latticenmf_exact._rank.interval import rank_interval
from latticenmf_exact._runtime.work import SERIAL
from tests.helpers import in_number_field, matrices


@pytest.mark.parametrize(
    ("sides", "lower", "upper"),
    [(5, 5, 5), (6, 5, 5), (7, 6, 6), (9, 7, 7), (11, 7, 7), (15, 8, 8), (22, 9, 9), (25, 9, 10)],
)
def test_a_regular_polygon_reaches_its_least_known_size(sides, lower, upper):
    bounds = lx.nonnegative_rank(lx.gallery.example(f"polygon:{sides}"), budget=100_000)
    assert (bounds.lower, bounds.upper) == (lower, upper)


def test_folding_finds_a_mirror_whatever_the_scales():
    scales = sympy.diag(*(k + sympy.sqrt(2) for k in range(8)))
    bounds = lx.nonnegative_rank(scales * lx.gallery.example("distance:8") * scales**2)
    assert (bounds.lower, bounds.upper, bounds.upper_method) == (6, 6, "folding")


@pytest.mark.parametrize(("shift", "size"), [("-1/10^30", 3), ("", 3), ("+1/10^30", 4)])
def test_the_nested_squares_need_a_fourth_component_just_past_the_threshold(shift, size):
    bounds = lx.nonnegative_rank(lx.gallery.example(f"rectangles:sqrt(2)-1{shift},sqrt(2)-1"))
    assert (bounds.lower, bounds.upper) == (size, size)


@settings(max_examples=40)
@given(matrices(most_rank=4, most_columns=7))
def test_a_rational_matrix_gets_the_same_bounds_over_a_field(rows):
    a = Matrix.from_rows(rows)
    rational, lifted = (
        rank_interval(x, 10**6, SERIAL, steps=EXACT_STEPS) for x in (a, in_number_field(a))
    )
    assert (lifted.lower, lifted.f.width) == (rational.lower, rational.f.width)
