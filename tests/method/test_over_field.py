"""The method over an ordered field, against the reference engine on sympy and pycddlib."""

import pickle
from fractions import Fraction

import pytest
import sympy
from hypothesis import given, settings
from hypothesis import strategies as st

import latticenmf_exact as lx
from latticenmf_exact._exact.matrix import Matrix
from latticenmf_exact._method.choices import Choices
from latticenmf_exact._method.engines import solve
from latticenmf_exact._method.solution import INTERMEDIATES
from latticenmf_exact._runtime.work import SERIAL
from tests.helpers import RULES, in_number_field, matrices, planted

ROOT_2 = sympy.sqrt(2)


def assert_reference_digits(rows, choices):
    rational = Matrix.from_rows(rows)
    wanted = solve(rational, choices, "reference", SERIAL)
    found = solve(in_number_field(rational), choices, "auto", SERIAL)
    assert found.engine == "field"
    assert (found.beta.rows, found.nodes, found.kind) == (
        wanted.beta.rows,
        wanted.nodes,
        wanted.kind,
    )
    for name in INTERMEDIATES:
        assert found.intermediate(name).strings() == wanted.intermediate(name).strings(), name
    assert found.boundary.edges == wanted.boundary.edges


@settings(max_examples=120)
@given(matrices(), st.sampled_from(RULES))
def test_rational_matrices_get_the_digits_of_the_reference_engine(rows, rule):
    assert_reference_digits(rows, Choices(rule))


@pytest.mark.parametrize("rule", RULES)
@pytest.mark.parametrize("rank", [3, 4, 5])
def test_so_do_those_with_many_expansions(rule, rank):
    assert_reference_digits(planted(12, rank, 7, rank), Choices(rule))


def test_so_do_the_callers_choices():
    rows = [[Fraction(x) for x in row] for row in lx.gallery.example(1).tolist()]
    assert_reference_digits(rows, Choices("lexicographic", [4, 1, 0], [0, 5, 4, 2]))
    own = {1: [Fraction(x) for x in ("0.4", "0.175", "0.35", "0.075")]}
    assert_reference_digits(rows, Choices(own_expansions=own))


@pytest.mark.parametrize("rule", RULES)
def test_scaling_a_column_by_a_root_scales_that_column_of_v(rule):
    a, scale = lx.gallery.example(1), sympy.diag(1, ROOT_2, 1, sympy.sqrt(3), 1, 1)
    found, plain = lx.factorize(a * scale, rule), lx.factorize(a, rule)
    assert (found.F, found.V.expand()) == (plain.F, plain.V * scale)


@pytest.mark.parametrize(("shift", "d"), [(-1, 3), (0, 3), (1, 4)])
def test_a_point_on_an_edge_is_told_from_one_beside_it(shift, d):
    x = ROOT_2 + sympy.Rational(shift, 10**200)
    assert lx.inner_dimension([[1, 1, 1, 1], [0, 2, 0, x], [0, 0, 2, 2 - ROOT_2]]) == d


def test_the_rank_is_that_over_the_field():
    assert lx.factorize("1 sqrt(2); sqrt(2) 2").rank == 1


@pytest.mark.parametrize("engine", ["reference", "fast", "both"])
def test_the_rational_engines_refuse_plainly(engine):
    with pytest.raises(lx.InputError, match=f"irrational entries, which the engine '{engine}'"):
        lx.factorize("1 sqrt(2)", engine=engine)


def test_workers_and_pickles_keep_the_digits():
    a = sympy.Matrix(planted(12, 4, 6, 0)) * sympy.diag(*(k + ROOT_2 for k in range(12)))
    alone = lx.factorize(a)
    assert lx.factorize(a, jobs=2).V == alone.V
    assert pickle.loads(pickle.dumps(alone)).V == alone.V
