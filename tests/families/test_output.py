"""How a family, its cases and its check are worded and exported."""

import csv
import json
import pickle
import re
from dataclasses import replace
from fractions import Fraction
from xml.etree import ElementTree

import pytest
import sympy
from hypothesis import example, given
from hypothesis import strategies as st
from sympy import Matrix, Rational, Symbol
from sympy.parsing.sympy_parser import implicit_multiplication as side_by_side
from sympy.parsing.sympy_parser import parse_expr, standard_transformations

import latticenmf_exact as lx
from latticenmf_exact._exact.parametric import writing
from latticenmf_exact._exact.parametric.describing import isolating_interval, telling_decimal
from latticenmf_exact._exact.parametric.functions import FunctionField
from latticenmf_exact._exact.parametric.line import Point
from latticenmf_exact._families.questions import NO_FACTORS, OPEN
from latticenmf_exact._present.latex import formula
from latticenmf_exact._present.terminal import encodable
from latticenmf_exact._present.variables import variable
from tests.helpers import compiled, needs_latex

a = Symbol("a")
P, M = 1 + a, 1 - a
SQUARES = Matrix([[P, P, M, M], [M, M, P, P], [P, M, P, M], [M, P, M, P]])
ROOT_3 = Matrix([[1, a], [a, 3]])
# Its rank drops at the cube roots of 2 and of 3, and at the golden ratio.
THREE_FIELDS = sympy.diag(
    Matrix([[1, a], [a**2, 2]]), Matrix([[1, a], [a**2, 3]]), Matrix([[1, a], [a, 1 + a]])
)
FUNCTIONS = FunctionField("a")


def words(result):
    return " ".join(result.export().split())


def with_answer(cases, answer):
    cases._cases[-1] = replace(cases._cases[-1], answer=answer)
    return cases


@pytest.fixture(scope="module")
def squares():
    return lx.Family(SQUARES, "0 < a <= 1").nonnegative_rank()


@pytest.fixture(scope="module")
def factors():
    return lx.Family(THREE_FIELDS, "a >= 1").factorize()


def test_the_table_of_the_nested_squares(squares):
    assert squares.export().splitlines()[:5] == [
        "  values of a       nonnegative rank",
        "  0 < a ≤ √2 − 1    3",
        "  √2 − 1 < a ≤ 1    4",
        "",
        "Here √2 − 1 ≈ 0.414214.",
    ]
    assert r"\sqrt{2} - 1" in squares.export("markdown")


def test_pieces_and_families_print_their_conditions():
    pieces = lx.Family(ROOT_3).rank().pieces
    assert list(map(repr, pieces)) == ["0 ≤ a < √3: 2", "a = √3: 1", "a > √3: 2"]
    assert "1 × 1 matrices, for every a." in words(lx.Family(Matrix([[1 + a**2]])))
    assert "for a < −1 or a > −1." in words(lx.Family(Matrix([[1 / (1 + a) ** 2]])))


def test_a_piece_that_is_not_decided_says_why_and_claims_nothing():
    cases = lx.Family(SQUARES, "0 < a <= 1").nonnegative_rank(budget=0)
    assert "0 < a ≤ 1 not decided: the budget ran out" in words(cases)
    assert "budget=N" in words(cases)
    assert "verified" not in words(cases).lower()
    (piece,) = cases.to_dict()["pieces"]
    assert (piece["is_decided"], piece["answer"]) == (False, None)
    assert cases.export("csv").splitlines()[1].endswith(",,,not decided: the budget ran out")


def test_a_point_past_the_limit_says_which_limit():
    cases = lx.Family(THREE_FIELDS, "a >= 1", limits=lx.Limits(degree=2)).rank()
    assert "a = a₁ not decided" in words(cases)
    assert "Limits(degree=N)" in words(cases)


def test_bounds_that_differ_and_verdicts_that_are_none():
    cases = lx.Family(ROOT_3).nonnegative_rank()
    text = words(with_answer(cases, cases._cases[-1].answer._replace(lower=5, upper=6)))
    assert "a > √3 5 to 6" in text
    assert "may do better" in text
    cases = lx.Family(ROOT_3).uniqueness()
    assert "a > √3 none exist" in words(with_answer(cases, NO_FACTORS))
    assert "a > √3 not decided" in words(with_answer(cases, OPEN))


def test_each_threshold_keeps_its_own_field(factors):
    text = words(factors)
    assert "a₁ ≈ 1.25992 is a root of a^3 − 2." in text
    assert "a₂ ≈ 1.44225 is a root of a^3 − 3." in text
    assert "At a = a₂" in text
    assert "a₂^2" in text
    assert "At a = (1 + √5)/2" in text
    assert "θ" not in text
    assert "field" not in factors.to_dict()
    assert repr(factors).count("F =") == 4
    assert "more pieces are left out" in repr(factors)
    assert text.count("F =") == len(factors.pieces)
    assert "a1 ~ 1.25992" in encodable(text, "ascii")


def test_decimals_tell_near_points_apart():
    one, other = Point((-2, 0, 0, 1)), Point((-200000001, 0, 0, 100000000))
    assert telling_decimal(one, [other]) == "1.2599210"
    assert telling_decimal(other, [one]) == "1.2599211"
    # The two roots of this polynomial are 2 ± √2/10⁹.
    twin = Point((2 * 10**18 - 1, -2 * 10**18, 5 * 10**17), 1)
    assert telling_decimal(twin) == "2.000000001"
    low, high = isolating_interval(twin)
    assert low >= 2
    assert (low - 2) ** 2 < Fraction(2, 10**18) < (high - 2) ** 2


def test_stored_factors_multiply_to_a_on_their_pieces(factors):
    stored = json.loads(factors.export("json"))
    assert Matrix(stored["A"]) == THREE_FIELDS
    points = 0
    for piece in stored["pieces"]:
        residual = Matrix(piece["answer"]["F"]) * Matrix(piece["answer"]["V"]) - THREE_FIELDS
        residual = residual.applyfunc(sympy.cancel)
        if piece["start"] == piece["end"] and isinstance(piece["start"], dict):
            polynomial = sum(int(c) * a**k for k, c in enumerate(piece["start"]["polynomial"]))
            low, high = map(Rational, piece["start"]["interval"])
            assert sympy.Poly(polynomial).count_roots(low, high) == 1
            residual = residual.applyfunc(lambda x, p=polynomial: sympy.rem(x, p, a))
            points += 1
        assert residual.is_zero_matrix
    assert points == 3


def test_json_has_the_witnesses_of_upper_bounds(squares):
    for piece in squares.to_dict()["pieces"]:
        witnesses = piece["witnesses"]
        assert (witnesses[0]["start"], witnesses[-1]["end"]) == (piece["start"], piece["end"])
        assert {len(x["answer"]["V"]) for x in witnesses} == {piece["answer"]["upper"]}


def test_csv_has_the_table_and_the_factors(squares, factors):
    first, second = csv.DictReader(squares.export("csv").splitlines())
    assert (first["end"], first["includes_end"], first["upper"]) == ("sqrt(2)-1", "True", "3")
    assert (second["includes_start"], second["start_decimal"]) == ("False", "0.414214")
    assert len(re.findall(r"\nV\d+ =\n", factors.export("csv"))) == len(factors.pieces)


def test_the_package_reads_what_it_stored(factors):
    assert lx.Family(factors.export("json"), "a >= 1").A == THREE_FIELDS
    last = factors.to_dict()["pieces"][-1]["answer"]
    assert lx.Family(THREE_FIELDS, "a > 2").check_factors(last["F"], last["V"]).ok


def test_labels_stay_with_the_factors():
    cases = lx.Family(",x,<y>\np,1,a/2\nq,2,a\n", "a > 0").factorize()
    assert cases.to_dict()["column_labels"] == ["x", "<y>"]
    assert '\nV1 =\n"x","<y>"\n1,a/2\n' in cases.export("csv")
    assert "| x | &lt;y&gt; |" in cases.export("markdown")
    assert r"$\frac{a}{2}$" in cases.export("markdown")


def test_stored_cases_are_not_misread_as_a_matrix(squares):
    for read in (lx.read_matrix, lx.load_factorization, lx.check_certificate):
        with pytest.raises(lx.LatticeNMFError):
            read(squares.export("json"))


@pytest.mark.parametrize("format", ["xlsx", "mat", "npz"])
def test_formats_that_cases_lack_are_refused_with_a_reason(squares, format, tmp_path):
    with pytest.raises(lx.InputError, match=f"{format} holds numbers"):
        squares.save(tmp_path / f"cases.{format}")
    with pytest.raises(lx.InputError, match=r"any single value: take family\.at\(x\)"):
        squares.export("certificate")
    assert not list(tmp_path.iterdir())


def test_results_pickle(squares, factors):
    family = lx.Family(ROOT_3)
    for result in (squares, factors, family, family.check_factors(ROOT_3, ROOT_3)):
        text = result.export()
        assert pickle.loads(pickle.dumps(result)).export() == text


@pytest.mark.parametrize(
    "call", [lx.factorize, lx.nonnegative_rank, lx.uniqueness, lx.read_matrix, lx.explain]
)
def test_a_family_is_no_single_matrix(squares, call):
    for subject in (squares, lx.Family(ROOT_3)):
        with pytest.raises(lx.InputError, match="takes a single matrix"):
            call(subject)


@pytest.mark.parametrize(
    ("entry", "said"),
    [
        (
            1 - a,
            "1 − a, is negative at a = 2, where it is −1; A is defined and nonnegative just "
            "for a ≤ 1",
        ),
        (
            1 / (a**3 - 2) ** 2,
            "undefined at a = a₁; A is defined and nonnegative just for a < a₁ or",
        ),
        (-1 - a**2, "there is no a for which A is defined and nonnegative"),
    ],
)
def test_an_invalid_family_is_explained(entry, said):
    with pytest.raises(lx.InputError, match=f"row 1, column 2 of A, .*{re.escape(said)}"):
        lx.Family(Matrix([[1, entry]]), "0 <= a <= 2")


def test_a_check_tells_the_identity_the_fault_and_the_rest():
    claimed = Matrix([[1, 0], [1, a - 1]]), Matrix([[1, a], [0, 1]])
    product = claimed[0] * claimed[1]
    assert "The factors hold for a ≥ 1." in words(
        lx.Family(product, "a >= 1").check_factors(*claimed)
    )
    check = lx.Family(product, "a >= 1/2").check_factors(*claimed)
    assert "The identity FV = A holds" in words(check)
    assert "row 2, column 2 of F, a − 1, is negative at a = 1/2, where it is −1/2" in words(check)
    assert "hold just for a ≥ 1." in words(check)
    assert check.to_dict()["fault"] == {"matrix": "F", "row": 1, "column": 1, "kind": "negative"}

    wrong = lx.Family(Matrix([[a**3]]), "a > 0").check_factors(Matrix([[1]]), Matrix([[2]]))
    assert "FV ≠ A" in words(wrong)
    assert "is 2 at a = 1, where A has 1" in words(wrong)
    assert "just for a = a₁. Here a₁ ≈ 1.25992" in words(wrong)
    misshapen = lx.Family(ROOT_3).check_factors(Matrix([[1]]), Matrix([[1]]))
    assert "shapes do not fit" in words(misshapen)
    assert misshapen.to_dict()["holds_where"] == []


POLYNOMIALS = st.lists(st.integers(-3, 3), min_size=1, max_size=3).filter(any)
PRODUCTS = st.lists(st.tuples(POLYNOMIALS, st.sampled_from([-2, -1, 1, 2, 11])), max_size=3)


def as_sympy(text):
    transformations = (*standard_transformations, side_by_side)
    return parse_expr(text.replace("^", "**"), {"a": a}, transformations)


@example([([0, 1, 1], -2)], -1)
@given(PRODUCTS, st.integers(-2, 2))
def test_each_way_to_write_a_function_has_its_value(powers, near):
    x = FUNCTIONS.number(1)
    for coefficients, exponent in powers:
        x *= FUNCTIONS.polynomial(coefficients) ** exponent
    latex = formula(writing.formula(x.numerator, x.denominator, variable("a"), near))
    assert "/" not in latex
    latex = re.sub(r"\^\{(\d+)\}", r"^(\1)", latex)
    unset = re.sub(r"\\frac\{(.*)\}\{(.*)\}", r"(\1)/(\2)", latex)
    plain = writing.formula(x.numerator, x.denominator, "a", near)
    for text in (FUNCTIONS.stored(x), plain, unset):
        assert as_sympy(text).subs(a, 7) == Rational(x.at(Fraction(7)))


def test_functions_are_factored_where_that_is_shorter():
    entries = [[2 * a * (1 - a) ** 2 / (1 + a) ** 12, 1 + a + a**2 + a**3, 1 / (2 * a)]]
    family = lx.Family(Matrix(entries).expand(), "0 < a < 1")
    assert words(family).endswith("2a(1 − a)^2/(1 + a)^12 (1 + a)(1 + a^2) 1/(2a)")
    assert r"\frac{2a(1 - a)^{2}}{(1 + a)^{12}}" in family.export("latex")


@pytest.mark.parametrize(
    ("name", "in_latex", "in_html"),
    [
        ("α", r"\alpha _{1}", "<mi>α</mi>"),
        ("λ", r"\lambda _{1}", "<mi>λ</mi>"),
        ("t2", "t_{2,1}", "<mi>t</mi><mn>2,1</mn>"),
    ],
)
def test_a_parameter_keeps_its_name(name, in_latex, in_html):
    cases = lx.Family(THREE_FIELDS[:2, :2].subs(a, Symbol(name))).factorize()
    assert f"At {name} = {name}₁" in words(cases)
    assert in_latex in cases.export("latex")
    assert in_html.encode("ascii", "xmlcharrefreplace").decode() in cases.export("html")
    for math in re.findall(r"<math.*?</math>", cases.export("html"), re.DOTALL):
        assert all(len(x) == 2 for x in ElementTree.fromstring(math).iter("mfrac"))
    for format in cases._FORMATS:
        assert not re.search("[\ue000-\ue003]|&#5734", cases.export(format))


def test_no_name_acts_as_markup():
    assert formula(variable("$x^{%") + "^2") == r"\text{\$x\textasciicircum{}\{\%}^{2}"


@needs_latex
def test_the_latex_compiles(factors, tmp_path):
    assert "Missing character" not in compiled(factors.export("latex"), tmp_path)
