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
