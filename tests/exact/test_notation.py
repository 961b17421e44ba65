"""Each way of writing a number of a field is that same number, and is as a person would have it."""

from fractions import Fraction
from functools import cache

import mpmath
import pytest
import sympy
from hypothesis import given
from hypothesis import strategies as st

from latticenmf_exact._exact.algebraic import notation
from latticenmf_exact._exact.algebraic.common import as_elements
from latticenmf_exact._exact.algebraic.decimals import decimal, stand_in, telling_decimal
from latticenmf_exact._exact.algebraic.expression import as_expression
from latticenmf_exact._exact.algebraic.functions import cosine
from latticenmf_exact._exact.algebraic.given import with_coefficients
from latticenmf_exact._exact.document_field import written_in_one_field
from latticenmf_exact._exact.symbolic import number
from latticenmf_exact._formats.numbers.radicals import read_radical
from latticenmf_exact._formats.numbers.values import read_number
from latticenmf_exact._formats.options import Limits

X = sympy.Symbol("x")
GENERATORS = [
    "sqrt(5)",
    "sqrt(2)+sqrt(3)+sqrt(5)",
    "cos(pi/7)",
    "cos(pi/12)",
    "cos(pi/13)",
    "cos(pi/14)",
    "cos(pi/15)",
    "cos(pi/21)",
    "cos(pi/40)",
    "cos(pi/9)+sqrt(2)",
    "cos(pi/8)+sqrt(6)",
    "cos(pi/7)+2^(1/3)",
    "sqrt(2+sqrt(2))+sqrt(3)",
    "sqrt(3+2*sqrt(2))",
    sympy.CRootOf(X**2 - 3 * X + 1, 0),
    sympy.CRootOf(X**2 - X - 1, 0) + sympy.sqrt(3),
    sympy.CRootOf(X**5 - X - 1, 0) + sympy.sqrt(2),
]


def read(cell):
    written = read_radical(cell, Limits())
    return as_expression(read_number(cell, "x")) if written is None else written


def elements(*cells):
    return as_elements(list(map(read, cells)), 64)


@cache
def field_of(generator):
    return elements(generator)[0].field


@st.composite
def numbers(draw):
    field = field_of(draw(st.sampled_from(GENERATORS)))
    small = st.sampled_from([0, 0, 1, -1, 2, Fraction(1, 2), Fraction(-7, 3)])
    return with_coefficients(field, [Fraction(draw(small)) for _ in range(field.degree)])


def is_same(x, written):
    theta, value = as_elements([x.field.written, written], 64)
    numerators, denominator = x.over_common_denominator()
    return sum(c * theta**k for k, c in enumerate(numerators)) == value * denominator


@given(numbers())
def test_every_form_reads_back_as_the_same_number(x):
    assert is_same(x, read(number(x)))
    typed = notation.typed(x)
    assert typed is None or is_same(x, read(typed))
    if not notation.uses_theta(x.field):
        assert is_same(x, read(str(x)))


@given(numbers())
def test_a_polynomial_in_theta_is_the_same_number(x):
    if notation.uses_theta(x.field):
        text = str(x).replace("θ", "t")
        parsed = sympy.parse_expr(text, transformations="all")
        assert parsed == sympy.sympify(notation.stored(x).replace("theta", "t"))
    stored = sympy.sympify(notation.stored(x)).subs("theta", number(x.field.generator).evalf(90))
    assert abs(stored - number(x).evalf(90)) < 1e-50


@pytest.mark.parametrize(
    ("cells", "shown"),
    [
        (["2*cos(pi/5)"], "(1 + √5)/2"),
        ([sympy.CRootOf(X**2 - X - 1, 1)], "(1 + √5)/2"),
        ([sympy.CRootOf(X**2 - X - 1, 0), "sqrt(3)"], "(1 - √5)/2"),
        (["1/(1+sqrt(2))"], "√2 - 1"),
        (["sqrt(3+2*sqrt(2))"], "1 + √2"),
        (["sqrt(3/2)*3", "sqrt(2)", "sqrt(3)"], "3√6/2"),
        (["cos(pi/7)-cos(3*pi/7)"], "cos(π/7) - cos(3π/7)"),
        (["cos(3*pi/8)"], "cos(3π/8)"),
        (["cos(pi/15)-cos(7*pi/15)"], "cos(π/15) - cos(7π/15)"),
        (["sqrt(2)*cos(3*pi/7)+1"], "1 + √2·cos(3π/7)"),
        (["sqrt(7)+cos(pi/14)"], "√7 + cos(π/14)"),
        (["sqrt(2)", "cos(pi/16)"], "√2"),
        (["cos(2*pi/9)", "cos(pi/7)"], "cos(2π/9)"),
        (["1-4^(1/3)/3", "2^(1/3)"], None),
    ],
)
def test_a_number_prints_as_a_person_would_write_it(cells, shown):
    x = elements(*cells)[0]
    assert str(x) == shown if shown else "θ" in str(x)


@pytest.mark.parametrize("sides", range(7, 33))
def test_the_slacks_of_a_regular_polygon_come_back_no_longer(sides):
    first = cosine(Fraction(1, sides), 64)
    slacks = [first - cosine(Fraction(2 * k + 1, sides), 64) for k in range(sides)]
    for slack, x in zip(slacks, as_elements(slacks, 64), strict=True):
        assert len(notation.expression(x).terms) <= len(slack.terms)


def test_decimals_are_rounded_from_the_number_and_not_from_an_approximation():
    above, below = elements("1.25+sqrt(2)/10^60", "1.35-sqrt(2)/10^60")
    assert (decimal(above, 2), decimal(below, 2)) == ("1.3", "1.3")
    # Halfway between 1 and the next double, but for a hair.
    (tie,) = elements("1+1/2^53+sqrt(2)/10^60")
    assert float(stand_in(tie)) == 1 + 2**-52


def test_theta_gets_the_digits_that_tell_it_from_a_close_root():
    # Two of its roots are within 10^-14 of 1/10^4.
    field = field_of(sympy.CRootOf(X**5 - 2 * (10**4 * X - 1) ** 2, 0))
    with mpmath.workdps(60):
        root = mpmath.mpf(str(number(field.generator).evalf(60)))
        assert abs(mpmath.mpf(telling_decimal(field, 10)) - root) < 1e-17


def test_numbers_of_two_fields_are_written_with_one_theta():
    (x,), (y,) = elements("2^(1/3)"), elements("sqrt(3)")
    texts, field = written_in_one_field(lambda: [notation.stored(x), notation.stored(y)])
    theta = number(field.generator).evalf(50)
    values = [sympy.sympify(text).subs("theta", theta) for text in texts]
    assert abs(values[0] ** 3 - 2) < 1e-40
    assert abs(values[1] ** 2 - 3) < 1e-40
    assert notation.stored(x) == "theta"
