"""Isolating the real roots of a polynomial."""

import json

import pytest
import sympy
from flint import fmpz_poly
from hypothesis import assume, given
from hypothesis import strategies as st

import latticenmf_exact as lx
from latticenmf_exact._exact.algebraic.enclosures import isolated
from latticenmf_exact._exact.algebraic.expression import PolynomialRoot
from latticenmf_exact._exact.algebraic.functions import polynomial_root
from latticenmf_exact._exact.algebraic.isolation import isolating_intervals

x = sympy.Symbol("x")


@given(st.lists(st.integers(-30, 30), min_size=3, max_size=9))
def test_the_roots_are_those_that_flint_finds(coefficients):
    assume(any(coefficients))
    for factor, _ in fmpz_poly(coefficients).factor()[1]:
        own = tuple(map(int, factor.coeffs()))
        wanted = sorted(z.real for z, _ in factor.complex_roots() if z.imag.is_zero())
        assert len(isolating_intervals(own)) == len(wanted)
        for index, ball in enumerate(wanted):
            assert isolated(PolynomialRoot(own, index)).ball(200).overlaps(ball)


def mignotte(degree, bits):
    """xⁿ − 2(2^bits·x − 1)², which has two roots very near 2^−bits."""
    return (-2, 2 ** (bits + 2), -(2 ** (2 * bits + 1)), *[0] * (degree - 3), 1)


def test_two_roots_that_agree_to_over_a_thousand_bits_are_parted():
    one, other, _ = (isolated(PolynomialRoot(mignotte(3, 1000), k)).ball(3000) for k in range(3))
    assert one < other


def test_roots_that_would_take_hours_to_part_are_refused():
    with pytest.raises(lx.InputError, match="too long"):
        polynomial_root(mignotte(64, 1000), 0, 64)


def test_a_result_whose_generator_has_close_conjugates_opens_again():
    result = lx.factorize([[sympy.sqrt(10**120 + 1), sympy.CRootOf(x**3 - x - 1, 0)]])
    assert lx.load_factorization(result.export("json")).to_dict() == json.loads(
        result.export("json")
    )
