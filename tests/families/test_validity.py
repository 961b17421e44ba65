"""Where a family is defined and nonnegative, and where claimed factors hold."""

from fractions import Fraction
from math import inf

import pytest
import sympy
from hypothesis import given
from hypothesis import strategies as st
from sympy import Interval, Matrix, Rational, oo, sqrt

import latticenmf_exact as lx
from latticenmf_exact._exact.parametric import line
from latticenmf_exact._exact.parametric.functions import FunctionField
from latticenmf_exact._exact.parametric.germs import Germs
from latticenmf_exact._exact.parametric.symbolic import end_as_sympy
from latticenmf_exact._geometry.plane import convex_polygon, hull_by_insertion
from tests.helpers import grids

a = sympy.Symbol("a")
COEFFICIENTS = st.lists(st.integers(-3, 3), min_size=2, max_size=6).filter(any)


@given(COEFFICIENTS, COEFFICIENTS)
def test_roots_come_in_the_order_that_sympy_gives(one, other):
    field = FunctionField("a")
    product = field.polynomial(one) * field.polynomial(other)
    points = sorted(line.real_roots(product.numerator))
    wanted = (sympy.Poly(one[::-1], a) * sympy.Poly(other[::-1], a)).sqf_part().real_roots()
    assert [float(end_as_sympy(p)) for p in points] == pytest.approx(list(map(float, wanted)))
    assert [line.Point.of(point.number()) for point in points] == points


@given(st.lists(COEFFICIENTS, min_size=1, max_size=4))
def test_signs_near_a_point_last_as_far_as_the_field_says(polynomials):
    germs = Germs("a", line.Interval(line.Point.of(0), inf), lambda steps: None, {})
    signs = [germs.sign(germs.polynomial(coefficients)) for coefficients in polynomials]
    exact = [sympy.Poly(coefficients[::-1], a) for coefficients in polynomials]
    first_root = min((float(x) for p in exact for x in p.real_roots() if x > 0), default=inf)
    assert float(end_as_sympy(germs.interval.end)) == pytest.approx(first_root)
    assert signs == [sympy.sign(p(Rational(1, 1000))) for p in exact]


def test_a_set_of_functions_watches_where_two_of_them_agree():
    germs = Germs("a", line.Interval(line.Point.of(0), inf), lambda steps: None, {})
    assert len({germs.parameter, germs.number(Fraction(7, 2))}) == 2
    assert germs.interval.end == line.Point.of(Fraction(7, 2))


@given(grids(7, 2, st.integers(0, 3)))
def test_the_hull_by_insertion_is_the_hull(coordinates):
    points = [(0, 1, 9), (1, 0, 9), (1, 1, 8), *((x, y, 10 - x - y) for x, y in coordinates)]
    distinct = list(dict.fromkeys(points))
    wanted = [distinct[k] for k in convex_polygon(distinct)]
    found = hull_by_insertion([(0, 0, 0), *points[::-1]])
    start = found.index(wanted[0])
    assert found[start:] + found[:start] == wanted


@pytest.mark.parametrize(
    ("entry", "where", "fault"),
    [
        (1 - a, "0 <= a <= 2", "negative at a = 2"),
        (1 / a, "0 <= a <= 2", "undefined at a = 0"),
        (1 / (a**2 - 2) ** 2, "a > 0", "undefined at a = √2"),
        (-1 - a**2, None, "negative"),
    ],
)
def test_a_bad_entry_is_named_with_a_value(entry, where, fault):
    with pytest.raises(lx.InputError, match=f"row 1, column 2.*{fault}"):
        lx.Family(Matrix([[1, entry]]), where)


def test_a_dip_below_zero_is_found_however_narrow():
    with pytest.raises(lx.InputError, match="negative"):
        lx.Family(Matrix([[(a**2 - 2) ** 2 - Rational(1, 10**300)]]), "a > 0")


A = Matrix([[1, a], [1, 2 * a - 1]])
F, V = Matrix([[1, 0], [1, a - 1]]), Matrix([[1, a], [0, 1]])


def test_right_factors():
    check = lx.Family(A, "a >= 1").check_factors(F, V)
    assert (check.ok, check.counterexample, check.holds_where) == (True, None, Interval(1, oo))


def test_an_identity_whose_signs_fail_on_a_part():
    check = lx.Family(A, "a >= 1/2").check_factors(F, V)
    assert (check.ok, check.is_identity, check.holds_where) == (False, True, Interval(1, oo))
    assert check.counterexample == Rational(1, 2)


def test_factors_that_hold_only_at_a_point():
    check = lx.Family(Matrix([[2]]), "a > 0").check_factors(Matrix([[a]]), Matrix([[a]]))
    assert (check.is_identity, check.holds_where) == (False, sympy.FiniteSet(sqrt(2)))
    assert check.counterexample.is_Rational


def test_factors_that_fail_only_at_an_irrational_pole():
    square = (a**2 - 2) ** 2
    check = lx.Family(Matrix([[1]]), "a > 0").check_factors(
        Matrix([[square]]), Matrix([[1 / square]])
    )
    assert (check.ok, check.is_identity, check.counterexample) == (False, True, sqrt(2))


def test_shapes_that_do_not_fit():
    check = lx.Family(A, "a >= 1").check_factors(F, V[:, 0])
    assert (check.ok, check.holds_where) == (False, sympy.EmptySet)
    assert "columns" in check.shape_mismatch
