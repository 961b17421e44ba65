"""Subspaces, and vectors tried in them, with irrational entries."""

import json
import pickle

import pytest
import sympy
from hypothesis import given, settings
from hypothesis import strategies as st
from sympy import sqrt

import latticenmf_exact as lx
from latticenmf_exact._exact.matrix import Matrix
from latticenmf_exact._formats.grid import Table
from latticenmf_exact._formats.lazy_rows import MatrixRows
from tests.helpers import RULES, grids, in_number_field, matrices

SIGNED = grids(3, 5, st.integers(-1, 3))
SPANNING_ROWS = matrices(most_rank=4, most_columns=7) | SIGNED


def outcome(call, *arguments):
    """What the call returns, or None where it says that there is no such thing."""
    try:
        return call(*arguments)
    except lx.NotApplicableError:
        return None


def is_equal(left, right):
    return (sympy.Matrix(left) - sympy.Matrix(right)).expand().is_zero_matrix


@settings(max_examples=60)
@given(SPANNING_ROWS, st.data())
def test_rational_vectors_held_over_a_field_get_the_same_answers(rows, data):
    wanted = outcome(lx.Subspace, rows)
    found = outcome(lx.Subspace, Table(MatrixRows(in_number_field(Matrix.from_rows(rows)))))
    assert found == wanted
    if wanted is None:
        return
    assert hash(found) == hash(wanted)
    # Every verdict, witness and basis is there.
    assert found._data().items() >= wanted._data().items()
    tried = data.draw(grids(2, len(rows[0]), st.integers(-3, 3)))
    for name in ("supremum", "infimum"):
        assert outcome(getattr(found, name), *tried) == outcome(getattr(wanted, name), *tried)
    for name in ("coordinates", "coefficients"):
        assert outcome(getattr(found, name), rows[-1]) == outcome(getattr(wanted, name), rows[-1])


@settings(max_examples=30)
@given(SPANNING_ROWS, st.data())
def test_irrational_scales_change_no_verdict_and_scale_the_supremum(rows, data):
    a = sympy.Matrix(rows)
    by_row = sympy.diag(*(k + sqrt(2) for k in range(a.rows)))
    by_column = sympy.diag(*(1 + k % 3 * sqrt(3) for k in range(a.cols)))
    plain, same, scaled = (outcome(lx.Subspace, x) for x in (a, by_row * a, by_row * a * by_column))
    assert same == plain
    assert hash(same) == hash(plain)
    if plain is None:
        assert scaled is None
        return
    for name in ("dimension", "is_sublattice", "is_lattice_subspace"):
        assert getattr(scaled, name) == getattr(plain, name)
    assert scaled.minimal_lattice_subspace().dimension == plain.minimal_lattice_subspace().dimension
    floor = sympy.Matrix(data.draw(grids(1, a.cols, st.integers(-3, 3))))
    wanted, found = outcome(plain.supremum, floor), outcome(scaled.supremum, floor * by_column)
    assert (found is None) if wanted is None else is_equal(found, wanted * by_column)


def test_equality_hashing_and_containment_across_fields():
    lines = [lx.Subspace(x) for x in ("1 sqrt(2)", "sqrt(3) sqrt(6)", "1+sqrt(2) 2+sqrt(2)")]
    assert len(set(lines)) == 1
    # Each of these is (1, θ) for the generator θ of its own field.
    assert lines[0] != lx.Subspace("1 sqrt(3)")
    assert not lines[0] <= lx.Subspace("1 sqrt(3)")
    assert lx.Subspace("sqrt(5) sqrt(20)") in {lx.Subspace("1 2")}
    assert lines[1] < lx.Subspace("1 0; 0 1") == lx.Subspace("1 sqrt(5); 1 0")
    assert lx.Subspace("1 1 1") < lx.Subspace("sqrt(2) 0 1; 1-sqrt(2) 1 0")
    assert pickle.loads(pickle.dumps(lines[1])) == lines[0]
    with pytest.raises(lx.InputError, match="has 2 entries"):
        _ = lines[0] <= lx.Subspace("1 1 1")


@pytest.mark.parametrize("unit", [1, sqrt(5), 1 + sqrt(2)])
def test_vectors_from_other_fields(unit):
    given = sympy.Matrix([[1, 1, 0], [0, unit, unit]])
    space, x = lx.Subspace(given), [sqrt(2), sqrt(2) + sqrt(3), sqrt(3)]
    assert x in space
    assert [x[0], x[1] + sympy.Rational(1, 10**99), x[2]] not in space
    assert is_equal(space.coefficients(x) * given, [x])
    assert is_equal(space.coordinates(x) * space.positive_basis, [x])
    assert is_equal(space.supremum([sqrt(2), 0, 0], [0, 0, sqrt(3)], [1, 1, 1]), [x])
    assert is_equal(space.infimum([sqrt(2), 9, 9], [9, 9, sqrt(3)]), [x])
    with pytest.raises(lx.NotApplicableError, match="no supremum"):
        space.supremum([0, sqrt(7), 0])


def test_signs_are_decided_exactly():
    tiny = sympy.Rational(1, 10**60)
    # The sum of the first row and t times the second is positive just if √2 − tiny < t < √2.
    assert lx.Subspace([[sqrt(2), tiny - sqrt(2), 0], [-1, 1, 1]]).dimension == 2
    with pytest.raises(lx.NotApplicableError, match="not generated"):
        lx.Subspace([[sqrt(2), -sqrt(2), 0], [-1, 1, 1]])


@pytest.mark.parametrize(
    "expansion", [*RULES, {4: ["(1-sqrt(1/3))/2", *["sqrt(1/12)"] * 2, "(1-sqrt(1/3))/2"]}]
)
def test_the_spaces_around_an_irrational_one(expansion):
    space = lx.Subspace("0 2 0 2 1; 0 0 sqrt(8) sqrt(8) sqrt(2); 2+sqrt(8) sqrt(8) 2 0 1+sqrt(2)")
    u, v = space.sublattice_witness
    assert (u in space, v in space, list(map(max, u, v)) in space) == (True, True, False)
    around = space.minimal_lattice_subspace(expansion)
    assert (around.dimension, around.is_lattice_subspace) == (4, True)
    assert space < around < space.generated_sublattice()


def test_the_command_tries_irrational_vectors_in_a_rational_subspace(cli):
    words = "subspace", "1 1 0; 0 1 1", "--vectors", "sqrt(2) sqrt(2) 0; 0 0 1"
    data = json.loads(cli(*words, "-f", "json")[1])
    assert data["contains"] == [True, False]
    assert data["supremum"] == ["theta", "1 + theta", "1"]
    assert cli(*words)[0] == 0


def test_the_command_writes_two_fields_under_one_generator(cli):
    words = "subspace", "1 sqrt(2)", "--vectors", "sqrt(3) sqrt(6)", "-f", "json"
    data = json.loads(cli(*words)[1])
    assert (data["version"], data["contains"]) == (2, [True])
    polynomial = sympy.Poly(data["field"]["polynomial"][::-1], sympy.Symbol("x"))
    low, high = map(sympy.Rational, data["field"]["interval"])
    (theta,) = (x for x in polynomial.nroots(n=40) if low < x < high)
    written = [*data["basis"][0], *data["vectors"][0]]
    squares = [sympy.sympify(x, {"theta": theta}) ** 2 for x in written]
    assert list(map(float, squares)) == pytest.approx([1, 2, 3, 6])


@pytest.mark.parametrize("format", ["text", "markdown", "html", "latex", "json"])
@pytest.mark.parametrize("vectors", ["sqrt(3) sqrt(3) 0; 0 0 1", "0 sqrt(3) 0", "1 1 0; 0 0 1"])
def test_the_command_shows_bounds_from_a_larger_field_than_the_vectors(cli, vectors, format):
    status, output, _ = cli("subspace", "1 1 0; 0 1 sqrt(2)", "--vectors", vectors, "-f", format)
    assert status == 0
    assert "infimum" in output
