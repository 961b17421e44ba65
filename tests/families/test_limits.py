"""No family makes the work run without bound."""

from unittest import mock

import pytest
import sympy
from sympy import Matrix

import latticenmf_exact as lx
from latticenmf_exact._families import validity

a = sympy.Symbol("a")
# It has two roots near 10⁻¹⁰⁰ that agree to over 3,000 digits, and would take hours to part.
CLOSE_ROOTS = a**64 - 2 * (10**100 * a - 1) ** 2


@pytest.fixture
def small_allowance():
    with mock.patch.object(validity, "_ALLOWANCE", 200_000):
        yield


def test_an_entry_whose_roots_cannot_be_parted_is_refused(small_allowance):
    with pytest.raises(lx.InputError, match="too much work to find where A is defined"):
        lx.Family(Matrix([[CLOSE_ROOTS, 1]]))


def test_so_are_too_many_different_roots(small_allowance):
    with pytest.raises(lx.InputError, match="too much work"):
        lx.Family(Matrix(12, 12, lambda i, j: (a - 12 * i - j) ** 2))


def test_so_are_factors_whose_product_is_too_long(small_allowance):
    f = Matrix(6, 6, lambda i, j: 1 / (a**64 + 6 * i + j + 1))
    family = lx.Family(sympy.ones(6, 6) * a)
    with pytest.raises(lx.InputError, match="too much work to check F and V"):
        family.check_factors(f, f)


def test_a_minor_whose_roots_cannot_be_parted_is_not_decided():
    family = lx.Family(Matrix([[a**32, 10**100 * a - 1], [2 * (10**100 * a - 1), a**32]]), "a > 1")
    (piece,) = family.rank(budget=1_000_000).pieces
    assert (piece.is_decided, piece.answer) == (False, None)


def test_an_end_whose_conjugates_cannot_be_parted_is_refused():
    with pytest.raises(lx.InputError, match="too long"):
        lx.Family("1 a", "a > 2^(1/16) + sqrt(3)*1e-300")


def test_arithmetic_in_a_number_field_counts_against_the_budget():
    family = lx.Family(Matrix(4, 4, lambda i, j: (a + 10**20 * i + j) ** (j + 1)), "a = 2^(1/16)")
    assert not family.rank(budget=10_000).is_decided
    cases = family.factorize()
    assert cases.is_decided
    assert cases.at("2^(1/16)")[0].shape == (4, 4)


def test_so_does_the_length_of_a_rational_value():
    family = lx.Family(Matrix(6, 6, lambda i, j: a**64 + (i + 1) ** j), f"a = {7**900}/{3**1500}")
    assert not family.factorize(budget=1_000_000).is_decided


@pytest.mark.parametrize("degree", [2, 3])
def test_a_threshold_with_very_long_coefficients_is_decided(degree):
    family = lx.Family(Matrix([[a**degree * 3**4000, 5**2700], [7**2201, 11**1800]]), "a > 0")
    assert [piece.answer for piece in family.rank().pieces] == [2, 1, 2]
