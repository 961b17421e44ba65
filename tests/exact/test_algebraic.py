"""The arithmetic of roots, against FLINT's `qqbar`, which shares no code with it."""

import json
import pickle
from fractions import Fraction
from functools import reduce
from math import gcd, isqrt, prod

import pytest
import sympy
from flint import arb, fmpq, fmpq_poly
from flint.types import _gr
from hypothesis import assume, given, settings
from hypothesis import strategies as st

import latticenmf_exact as lx
from latticenmf_exact._exact.algebraic.extension import DegreeError, adjoin
from latticenmf_exact._exact.algebraic.field import RATIONALS
from latticenmf_exact._exact.algebraic.real_root import RealRoot
from latticenmf_exact._exact.algebraic.signs import sign
from latticenmf_exact._exact.algebraic.tower import in_one_field
from latticenmf_exact._exact.algebraic.writing import as_sympy, written
from latticenmf_exact._exact.balls import ends, precision
from latticenmf_exact._exact.radicands import coprime_base, divide_out, square_root
from latticenmf_exact._formats.numbers.radicals import read_radical

QQBAR = _gr.gr_real_qqbar_ctx.new()


def number(text):
    return read_radical(f"sqrt(1)*({text})", lx.Limits())


def reference_sign(x):
    return int(repr(x.sgn()))


def leaf(p, q, digits):
    return f"({p}/{q}+1e-{digits})", QQBAR(p) / q + QQBAR(1) / QQBAR(10) ** digits


def cosine(k, n):
    # The roots of unity come from FLINT's own powers of −1.
    plane = _gr.gr_complex_qqbar_ctx.new()
    return f"cos({k}*pi/{n})", QQBAR((plane(-1) ** (plane(k) / n)).real)


def joined(operator, left, right):
    (s, x), (t, y) = left, right
    if operator == "/":
        return (f"({s}/{t})", x / y) if not y.is_zero() else left
    return f"({s}{operator}{t})", {"+": x + y, "-": x - y, "*": x * y}[operator]


def rooted(how, operand):
    text, x = operand
    if how == "cbrt":
        return f"cbrt({text})", reference_sign(x) * abs(x) ** (QQBAR(1) / 3)
    if how == "abs":
        return f"sqrt({text}^2)", abs(x)
    return f"sqrt({'-' if reference_sign(x) < 0 else ''}{text})", abs(x).sqrt()


# Each is a text, and its value in the other arithmetic.
LEAVES = st.one_of(
    st.integers(0, 12).map(lambda n: (f"sqrt({n})", QQBAR(n).sqrt())),
    st.builds(leaf, st.integers(-3, 3), st.integers(1, 3), st.sampled_from([0, 9, 45])),
    st.builds(cosine, st.integers(0, 15), st.sampled_from([5, 7, 8, 9])),
)


def grown(numbers):
    return st.one_of(
        numbers,
        st.builds(joined, st.sampled_from("+-*/"), numbers, numbers),
        st.builds(rooted, st.sampled_from(["sqrt", "sqrt", "abs", "cbrt"]), numbers),
    )


NUMBERS = grown(grown(LEAVES))


def decided(text):
    try:
        return sign(number(text), 64)
    except DegreeError:
        assume(False)


@settings(max_examples=150)
@given(NUMBERS, st.sampled_from([0, 5, 60, 700]), st.integers(0, 1))
def test_a_number_is_told_from_the_decimals_next_to_it(drawn, digits, above):
    text, x = drawn
    near = int(repr(QQBAR.floor(x * QQBAR(10) ** digits))) + above
    want = reference_sign(x * QQBAR(10) ** digits - QQBAR(near))
    assert decided(f"{text}-({near})*1e-{digits}") == want


@settings(max_examples=100)
@given(grown(LEAVES), grown(LEAVES), st.integers(-1, 1), st.sampled_from([30, 700]))
def test_a_hidden_square_cancels_to_the_last_digit(first, second, nudge, digits):
    (s, x), (t, y) = first, second
    absolute = f"({reference_sign(x + y)})*({s}+{t})"
    text = f"sqrt({s}*{s}+2*{s}*{t}+{t}*{t})-{absolute}+({nudge})*1e-{digits}"
    assert decided(text) == nudge


@given(NUMBERS)
def test_what_is_written_is_the_same_number(drawn):
    x = number(drawn[0])
    assert sign(number(written(x)) - x, 256) == 0
    assert sign(read_radical(as_sympy(x), lx.Limits()) - x, 256) == 0


@given(st.lists(st.lists(st.integers(-4, 4), min_size=4, max_size=4), min_size=2, max_size=2))
def test_the_field_computes_and_orders_as_the_reals_do(weights):
    texts = ["1", "sqrt(2)", "cbrt(3)", "sqrt(1+sqrt(2))"]
    values = [QQBAR(1), QQBAR(2).sqrt(), QQBAR(3) ** (QQBAR(1) / 3), (1 + QQBAR(2).sqrt()).sqrt()]
    elements = in_one_field(list(map(number, texts)), 64)
    assert elements[0].field.degree == 12
    x, y = (sum(w * e for w, e in zip(row, elements, strict=True)) for row in weights)
    u, v = (sum(w * e for w, e in zip(row, values, strict=True)) for row in weights)
    assert (x * y - x + 1).sign() == reference_sign(u * v - u + 1)
    assert (x < y, x == y) == (reference_sign(u - v) < 0, (u - v).is_zero())
    if y:
        assert x / y * y == x
        assert (Fraction(1, 2) - x * y**-2).sign() == reference_sign(QQBAR(1) / 2 - u / (v * v))


def test_a_root_that_the_field_holds_leaves_it_as_it_is():
    (x,) = in_one_field([number("3+2*sqrt(2)")], 64)
    zero, one = x.field.number(0), x.field.number(1)
    for side in (1, -1):
        extension = adjoin([-x, zero, one], side * number("sqrt(3+2*sqrt(2))"), 64)
        assert extension.field is x.field
        assert extension.root == side * (x - 1) / 2


def test_a_field_refuses_what_it_cannot_do():
    (x,) = in_one_field([number("sqrt(2)")], 64)
    with pytest.raises(ZeroDivisionError):
        x / (x * x - 2)
    with pytest.raises(ValueError, match="different fields"):
        x + RATIONALS.number(1)
    assert hash(x * x) == hash(2)


def test_close_roots_are_told_apart_and_refined():
    tiny = fmpq(2, 10**400)

    def enclose(bits):
        with precision(bits):
            return 1 - arb(tiny).sqrt()

    theta = RealRoot(fmpq_poly([1 - tiny, -2, 1]) * fmpq_poly([-1, 1]), enclose)
    assert theta.polynomial == fmpq_poly([1 - tiny, -2, 1])
    assert theta.interval[1] < 1
    low, high = ends(theta.ball(20_000))
    assert (1 - high) ** 2 < Fraction(2, 10**400) < (1 - low) ** 2
    assert high - low < Fraction(1, 2**19_990)


PRIMES = [2, 3, 5, 7, 11, 13, 17, 19, 23, 29, 31, 37, 41, 43, 47, 53, 59, 61]
SEVEN = "(" + "+".join(f"sqrt({p})" for p in PRIMES[:7]) + ")"


@pytest.mark.parametrize(
    ("text", "want"),
    [
        ("(sqrt(3+2*sqrt(2))-1-sqrt(2))^2+1e-900", 1),
        ("sqrt(sqrt(3+2*sqrt(2))-1-sqrt(2))", 0),
        ("(sqrt(2)+2^(1/3))*(1+2^(1/6))-sqrt(2)-2^(1/3)-2^(2/3)-sqrt(2)", 0),
        ("sqrt(1000003*1000033)*sqrt(1000003)-1000003*sqrt(1000033)", 0),
        ("sqrt(2+sqrt(2+sqrt(2+sqrt(2+sqrt(2)))))-2*cos(pi/64)", 0),
        ("1/(cos(pi/7)+cos(pi/9)+cos(pi/11))*(2+cos(pi/7)+cos(pi/9)+cos(pi/11))-1", 1),
        ("(cos(pi/7)+cos(pi/9))*(1+cos(pi/11))/(2+2*cos(pi/11))-cos(pi/7)/2-cos(pi/9)/2", 0),
        ("*".join(f"2^(1/{p})" for p in PRIMES) + "-3", 1),
        (f"sqrt(1e1400+1)*{SEVEN}-1e700*{SEVEN}", 1),
    ],
)
def test_hard_signs(text, want):
    assert sign(number(text), 64) == want


def test_roots_of_rationals_are_compared_at_any_degree():
    row = [[sympy.sqrt(p) for p in PRIMES]]
    column = [[x] for x in row[0]]
    assert lx.check_factors([[sympy.expand(sum(row[0]) ** 2)]], [[sum(*row)]], [[sum(*row)]]).ok
    assert lx.check_factors([[sum(PRIMES)]], row, column, limits=lx.Limits(degree=2)).ok


@pytest.mark.parametrize(
    ("entry", "cause"),
    [
        (SEVEN, "a field past"),
        ("(cos(pi/128)+cbrt(3))", "a field past"),
        ("(" + "+".join(f"sqrt(1e900+{p})" for p in PRIMES[:5]) + ")", "numbers too long for"),
    ],
)
def test_a_field_past_the_limit_is_refused_with_its_place(entry, cause):
    with pytest.raises(lx.InputError, match=f"FV − A: row 1, column 1.*{cause} the limit degree"):
        lx.check_factors(entry, f"sqrt({entry}*({entry}+1)-{entry})", "1")


@pytest.mark.parametrize(
    "x", [SEVEN, "(1+sqrt(1e-50+2^(1/31)))", "(1e1900+2^(1/61))", "(1+1/(1+1/(2^(1/9)+3^(1/9))))"]
)
def test_a_quotient_cancels_without_a_field(x):
    assert lx.check_factors("1", x, f"1/{x}").ok
    assert not lx.check_factors([[1 + Fraction(1, 10**900)]], x, f"1/{x}").is_exact


def nested(step, times):
    return reduce(lambda z, _: step(z), range(times), sympy.sqrt(2))


def test_sympy_numbers_in_unusual_forms():
    unit, seventh = 1 + sympy.sqrt(2), sympy.cos(sympy.pi / 7)
    assert lx.check_factors("1", [[unit**20_000]], [[unit**-20_000]]).ok
    assert lx.check_factors("1", [[nested(lambda z: 1 / (1 + z), 40)]], "1").wrong_entries
    for text in ("cos(-pi/7)", "cos((pi+pi)/14)", "-cos(pi-pi/7)"):
        assert lx.check_factors([[seventh]], [[sympy.sympify(text, evaluate=False)]], "1").ok


@pytest.mark.parametrize(
    ("make", "cause"),
    [
        (lambda: nested(lambda z: sympy.Add(z, 1, evaluate=False), 400), "nested more than"),
        (lambda: nested(lambda z: sympy.Add(z, z, evaluate=False), 40), "parts"),
        (lambda: sympy.Pow(10**900, 9000, evaluate=False), "limit digits"),
        (lambda: "sqrt(2)" + "*1e1990" * 280, "limit digits"),
    ],
)
def test_a_short_entry_cannot_stand_for_a_huge_one(make, cause):
    with pytest.raises(lx.InputError, match=f"F: row 1, column 1.*{cause}"):
        lx.check_factors("1", [[make()]], "1")


def test_results_are_written_as_sympy_would_write_them():
    x, root = sympy.Symbol("x"), sympy.sqrt
    for value in (
        1 - 3 * root(6) / 2,
        root(2) * root(2 + root(3)) / 5,
        sympy.sin(sympy.pi / 7) - 2 * sympy.cos(2 * sympy.pi / 9),
        sympy.cbrt(4) / (1 + root(2)) ** 2,
        sympy.CRootOf(x**3 - 4 * x - 1, 1),
    ):
        check = lx.check_factors("0", [[value]], "1")
        assert check.wrong_entries == ((0, 0, value),)
        assert sympy.sympify(json.loads(check.export("json"))["wrong_entries"][0][2]) == value


def test_a_result_keeps_its_numbers_from_sympys_guesses_when_pickled():
    check = lx.check_factors("0", "sqrt(1e48-9)", "1")
    ((_, _, difference),) = check.wrong_entries
    assert difference.base == 10**48 - 9
    assert pickle.loads(pickle.dumps(check)).wrong_entries == check.wrong_entries


@given(st.lists(st.lists(st.sampled_from([4, 6, 10**9 + 7, 10**9 + 9, 15]), max_size=4)))
def test_a_coprime_base_makes_up_every_number(factors):
    numbers = list(map(prod, factors))
    base = coprime_base(numbers)
    assert all(gcd(a, b) == 1 for a in base for b in base if a != b)
    assert not any(sympy.perfect_power(b) for b in base)
    assert all(reduce(lambda n, b: divide_out(n, b)[1], base, n) == 1 for n in numbers)


@given(st.integers(1, 10**40), st.integers(1, 10**6), st.integers(1, 30_000))
def test_a_square_root_loses_its_cheap_squares(p, q, small):
    x = Fraction(p * small**2, q)
    coefficient, radicand = square_root(x)
    assert coefficient**2 * radicand == x
    assert small == 1 or radicand % small**2
    assert radicand == 1 or isqrt(radicand) ** 2 != radicand
