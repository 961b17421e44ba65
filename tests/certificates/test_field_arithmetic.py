"""The checkers' own number fields, on certificates that are written by hand."""

import itertools
from fractions import Fraction
from math import isqrt
from pathlib import Path

import pytest
import sympy
from hypothesis import given
from hypothesis import strategies as st

import latticenmf_exact as lx
from latticenmf_exact._certificates import check_factorization, check_rank
from latticenmf_exact._exact.algebraic.notation import stored, stored_field
from latticenmf_exact._exact.any_field import independent_vectors

# Few enough for the limits to stop a check at once.
DIGITS = 200


def field(polynomial, interval):
    return {"polynomial": polynomial.split(), "interval": interval.split()}


ROOT_2 = field("-2 0 1", "1 2")
# (x² − 2)(x − 3), at √2 and at 3.
REDUCIBLE = field("6 -2 -3 1", "1 2")
AT_THREE = field("6 -2 -3 1", "2 4")


def product(checker, field, a, f, v):
    """The certificate that the 1 × 1 matrix a is f times v. As a factorization, a must be 1."""
    if checker is check_rank:
        claims = {"upper-bound": {"bound": "1"}, "lower-bound": {"bound": "0", "blocks": []}}
    else:
        claims = lx.factorize("1").certificate()["claims"]
    header = {"format": checker.FORMAT, "version": checker.VERSION_WITH_FIELD, "field": field}
    return {**header, "A": [[a]], "F": [[f]], "V": [[v]], "claims": claims}


def holding(checker, field, entry):
    """A certificate that is right just if the entry is at least 0: A = F = (1, entry)ᵀ."""
    return {
        **product(checker, field, "1", "1", "1"),
        "A": [["1"], [entry]],
        "F": [["1"], [entry]],
    }


def is_nonnegative(checker, field, entry, digits=DIGITS):
    try:
        checker.check(holding(checker, field, entry), digits)
    except checker.RejectedError as error:
        if "is negative" not in str(error):
            raise
        return False
    return True


def with_rank(field, rows, rank):
    """The certificate that A = A·I has this rank."""
    n, m = len(rows), len(rows[0])
    block = {"method": "rank", "bound": str(rank), "evidence": {}}
    block.update(rows=list(map(str, range(n))), columns=list(map(str, range(m))))
    claims = {
        "upper-bound": {"bound": str(m)},
        "lower-bound": {"bound": str(rank), "blocks": [block]},
    }
    identity = [["1" if i == j else "0" for j in range(m)] for i in range(m)]
    certificate = product(check_rank, field, "", "", "")
    return {**certificate, "A": rows, "F": rows, "V": identity, "claims": claims}


@pytest.fixture(params=[check_factorization, check_rank], ids=["factorization", "rank"])
def checker(request):
    return request.param


def test_the_section_on_fields_is_the_same_in_both_checkers():
    def section(module):
        source = Path(module.__file__).read_text()
        return source[source.index("# Numbers of a real") : source.index("# Reading.")]

    assert "class Algebraic" in section(check_rank)
    assert section(check_factorization) == section(check_rank)


@pytest.mark.parametrize(
    ("polynomial", "interval", "cause"),
    [
        ("-2 0 1", "2 3", "holds 0 roots"),
        ("2 0 1", "-9 9", "holds 0 roots"),
        ("-2 0 1", "-2 2", "holds 2 roots"),
        ("1 -3 0 1", "-2 2", "holds 3 roots"),  # The signs at the ends differ, as for one.
        ("-4 0 1", "2 3", "an end"),
        ("-4 0 1", "1 2", "an end"),
        ("6 -2 -3 1", "1 3", "an end"),
        ("4 0 -4 0 1", "1 2", "repeated root"),
        ("0 0 -2 0 1", "1 2", "repeated root"),
        ("-2 0 1", "2 1", "lower end first"),
        ("-2 0 1", "1 1", "lower end first"),
        ("-2 0 1", "1", "must list 2"),
        ("-2 0 1", "1 2 3", "must list 2"),
        ("-2 0 1", "1 theta", "p/q"),
        ("-2 0 1", "1 1.5", "p/q"),
        ("-2 0 1", "1 " + "2" * (DIGITS + 1), "limit of 200 digits"),
        ("-2 0 0 0 0 0 1", "1 " + "2" * DIGITS, "too long to use"),
        ("", "1 2", "degree from 2"),
        ("0", "1 2", "degree from 2"),
        ("5", "1 2", "degree from 2"),
        ("-3 2", "1 2", "degree from 2"),
        ("0 0 0", "1 2", "the last is not 0"),
        ("-2 1 1 0", "0 2", "the last is not 0"),
        ("-5/2 0 1", "1 2", "integer coefficients"),
        ("-2 0 3/1", "0 1", "integer coefficients"),
        ("-2" + " 0" * 64 + " 1", "1 2", "limit of 64"),
        ("1 " * 100_000, "1 2", "limit of 64"),
        (" ".join(str(7**k % 10**40) for k in range(50, 80)), "1 2", "grows too long"),
    ],
    ids=lambda text: text[:20],
)
def test_a_field_that_names_no_one_number_is_refused(checker, polynomial, interval, cause):
    with pytest.raises(checker.RejectedError, match=cause):
        checker.check(holding(checker, field(polynomial, interval), "1"), DIGITS)


@pytest.mark.parametrize(
    "value",
    [
        None,
        {},
        {**ROOT_2, "name": "x"},
        {**ROOT_2, "polynomial": "201"},
        {**ROOT_2, "polynomial": [-2, 0, 1]},
        {**ROOT_2, "interval": "12"},
    ],
)
def test_so_is_one_of_the_wrong_form(checker, value):
    with pytest.raises(checker.MalformedError, match="field"):
        checker.check(holding(checker, value, "1"))


@pytest.mark.parametrize(
    "entry",
    [
        *("theta^2", "theta^3", "theta^999999999", "theta^" + "9" * 99, "theta^-1"),
        *("theta + 1", "1 + 1", "theta + theta", "1+theta", "1 + ", "", "2theta", "theta*2"),
        *("1/0*theta", "1 - -theta", "x", "sqrt(2)", "theta\n", "1" * DIGITS + "*theta", 1),
    ],
    ids=lambda entry: str(entry)[:20],
)
def test_an_entry_of_the_wrong_form_is_refused(checker, entry):
    with pytest.raises(checker.MalformedError, match="row 2"):
        checker.check(holding(checker, ROOT_2, entry), DIGITS)


def test_the_limits_themselves_are_allowed(checker):
    entry = "1" * (DIGITS - len("*theta")) + "*theta"
    assert is_nonnegative(checker, ROOT_2, entry)
    assert is_nonnegative(checker, field("-2 0 1", "1 " + "0" * (DIGITS - 1) + "2"), "theta")
    highest = field("-2" + " 0" * 63 + " 1", "1 2")
    assert is_nonnegative(checker, highest, "-1 + theta^63", digits=1000)


def test_the_caller_sets_the_limit_on_the_degree(checker):
    certificate = holding(checker, field("-2" + " 0" * 64 + " 1", "1 2"), "theta")
    assert lx.check_certificate(certificate, limits=lx.Limits(degree=65)).ok
    with pytest.raises(lx.MalformedCertificateError, match="limit of 64"):
        lx.check_certificate(certificate)


def test_only_the_newest_version_has_a_field(checker):
    good = holding(checker, ROOT_2, "theta")
    bare = {name: value for name, value in good.items() if name != "field"}
    with pytest.raises(checker.MalformedError, match="lacks 'field'"):
        checker.check({**bare, "A": [["1"]], "F": [["1"]]})
    for version in map(str, range(1, int(good["version"]))):
        with pytest.raises(checker.MalformedError, match="unknown member 'field'"):
            checker.check({**good, "version": version})
        with pytest.raises(checker.MalformedError, match="row 2"):
            checker.check({**bare, "version": version})


@pytest.mark.parametrize(
    ("polynomial", "interval", "written"),
    [
        ("-2 0 1", "1 2", "x^2 - 2"),
        ("1 1 -1", "1 7/4", "-x^2 + x + 1"),
        ("-1 -21 0 0 0 0 0 0 0 0 11", "1 2", "11*x^10 - 21*x - 1"),
    ],
)
def test_the_statements_name_the_field(checker, polynomial, interval, written):
    statements = checker.check(holding(checker, field(polynomial, interval), "theta"))
    low, high = interval.split()
    assert statements[-1].endswith(f"the only root of {written} between {low} and {high}")
    assert "rationals" not in " ".join(statements)


def test_the_conjugate_root_has_its_own_signs(checker):
    conjugate = field("-2 0 1", "-2 -1")
    assert is_nonnegative(checker, ROOT_2, "theta")
    assert not is_nonnegative(checker, conjugate, "theta")
    assert is_nonnegative(checker, conjugate, "-theta")


def test_a_product_must_be_exact(checker):
    assert checker.check(product(checker, ROOT_2, "1", "1 + theta", "-1 + theta"))
    for f in ("1000001/1000000 + theta", "999999/1000000 + theta", "1"):
        with pytest.raises(checker.RejectedError, match="differs"):
            checker.check(product(checker, ROOT_2, "1", f, "-1 + theta"))


@pytest.mark.parametrize("polynomial", ["-1 -1 1", "1 1 -1"])
def test_the_sign_of_the_polynomial_plays_no_part(checker, polynomial):
    assert checker.check(product(checker, field(polynomial, "1 2"), "1", "theta", "-1 + theta"))


@pytest.mark.parametrize("places", [1, 10, 90])
def test_a_number_near_zero_has_the_right_sign(checker, places):
    below = Fraction(isqrt(2 * 100**places), 10**places)
    above = below + Fraction(1, 10**places)
    assert is_nonnegative(checker, ROOT_2, f"-{below} + theta")
    assert not is_nonnegative(checker, ROOT_2, f"-{above} + theta")


def test_a_reducible_polynomial_will_do_while_no_zero_is_hidden(checker):
    assert is_nonnegative(checker, REDUCIBLE, "3 - theta")
    assert not is_nonnegative(checker, REDUCIBLE, "-3 + theta")
    # Here a cut of the interval falls on the root itself.
    assert is_nonnegative(checker, AT_THREE, "-2999999/1000000 + theta")
    assert not is_nonnegative(checker, AT_THREE, "-3000001/1000000 + theta")


@pytest.mark.parametrize(
    ("reducible", "zero"),
    [
        (REDUCIBLE, "-2 + theta^2"),
        (REDUCIBLE, "2 - theta^2"),
        (AT_THREE, "3 - theta"),
        (field("0 -2 0 1", "-1 1"), "theta"),
    ],
)
def test_a_hidden_zero_is_given_no_sign(checker, reducible, zero):
    with pytest.raises(checker.MalformedError, match="reducible.*limit of 200 digits"):
        checker.check(holding(checker, reducible, zero), DIGITS)


def test_a_hidden_zero_does_not_raise_the_rank():
    # The determinant is θ² − 2.
    rows = [["theta", "1"], ["2", "theta"]]
    assert check_rank.check(with_rank(AT_THREE, rows, 2), DIGITS)
    with pytest.raises(check_rank.MalformedError, match="reducible"):
        check_rank.check(with_rank(REDUCIBLE, rows, 2), DIGITS)


def test_a_pivot_of_low_degree_is_divided_by():
    rows = [
        ["theta + theta^2", "theta", "0", "0"],
        ["1 + theta", "1", "0", "0"],
        ["0", "0", "1", "0"],
        ["0", "0", "0", "1"],
    ]
    assert check_rank.check(with_rank(field("-2 0 0 0 1", "1 2"), rows, 3))


def test_a_zero_divisor_is_not_divided_by():
    # The second pivot is 3 − θ, which is positive, but divides the polynomial.
    rows = [["0", "1", "1"], ["0", "3 - theta", "1"], ["1", "0", "0"]]
    with pytest.raises(check_rank.MalformedError, match="shares a factor"):
        check_rank.check(with_rank(REDUCIBLE, rows, 3), DIGITS)


# Fields of degree 2, 3 and 4. One polynomial is not monic, and one root is negative.
GENERATORS = [
    lx.factorize(f"2+{x}; 1")._plain.a.field.generator
    for x in ("(sqrt(2))", "(cos(5*pi/7))", "(sqrt(2)+sqrt(3))")
]
COEFFICIENTS = st.lists(st.fractions(-5, 5, max_denominator=4), min_size=1, max_size=4)


def element(theta, coefficients):
    return sum(c * theta**k for k, c in enumerate(coefficients))


@given(st.sampled_from(GENERATORS), COEFFICIENTS, COEFFICIENTS, st.integers(0, 30))
def test_products_and_signs_agree_with_the_package(theta, one, other, places):
    x, y = abs(element(theta, one)), abs(element(theta, other))
    written = stored_field(theta.field)
    assert check_rank.check(product(check_rank, written, stored(x * y), stored(x), stored(y)))
    small = x - round(theta.field.approximation(x), places)
    for checker in (check_factorization, check_rank):
        assert is_nonnegative(checker, written, stored(small), digits=1000) == (small >= 0)


@given(st.sampled_from(GENERATORS), st.integers(1, 4), st.randoms(use_true_random=True))
def test_ranks_agree_with_the_package(theta, inner, rng):
    def vector():
        return [abs(element(theta, rng.choices(range(-1, 3), k=3))) / 2 for _ in range(inner)]

    left, right = [vector() for _ in range(5)], [vector() for _ in range(5)]
    rows = [[sum(x * y for x, y in zip(p, q, strict=True)) for q in right] for p in left]
    written = [list(map(stored, row)) for row in rows]
    rank = len(independent_vectors(rows))
    assert check_rank.check(with_rank(stored_field(theta.field), written, rank))


def agrees_with_sympy(coefficients, low, high, cut):
    """Whether the field is accepted just if it should be, with θ on the right side of the cut."""
    p = sympy.Poly(coefficients[::-1], sympy.Symbol("x"))
    written = field(" ".join(map(str, coefficients)), f"{low} {high}")
    is_field = bool(p.is_sqf and p(low) and p(high) and p.count_roots(low, high) == 1)
    try:
        check_rank.check(holding(check_rank, written, "1"))
    except check_rank.RejectedError as error:
        return not is_field and "the field fails" in str(error)
    if not is_field or not p(cut):
        return is_field
    # With one root inside, θ is above the cut just if p has the same sign there as at the low end.
    return is_nonnegative(check_rank, written, f"{-cut} + theta") == bool(p(cut) * p(low) > 0)


@given(
    st.lists(st.integers(-4, 4), min_size=3, max_size=7).filter(lambda c: c[-1]),
    st.lists(st.fractions(-3, 3, max_denominator=3), min_size=2, max_size=2, unique=True),
    st.fractions(0, 1, max_denominator=100),
)
def test_roots_are_counted_as_sympy_counts_them(coefficients, ends, share):
    low, high = sorted(ends)
    assert agrees_with_sympy(coefficients, low, high, low + (high - low) * share)


@pytest.mark.parametrize("low", [-1, 0])
def test_so_they_are_for_every_small_quartic(low):
    # Their zero coefficients make the degrees in Sturm's sequence fall by more than 1.
    for *lower, leading in itertools.product(*[(-1, 0, 1)] * 4, (-1, 1)):
        assert agrees_with_sympy([*lower, leading], low, 2, Fraction(2, 3))
