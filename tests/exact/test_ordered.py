"""The plain methods for an ordered field, against FLINT and pycddlib on rational entries."""

from fractions import Fraction

import pytest
from hypothesis import assume, given
from hypothesis import strategies as st

from latticenmf_exact._exact import cdd_adapter, integers
from latticenmf_exact._exact.matrix import Matrix
from latticenmf_exact._exact.numbers import dot, primitive_on_ray
from latticenmf_exact._exact.ordered import elimination, rays, simplex
from latticenmf_exact._formats.options import Options
from latticenmf_exact._formats.read import load
from tests.helpers import grids, in_number_field

SMALL = st.integers(-2, 2)


@st.composite
def vectors(draw, most=8):
    size = draw(st.integers(1, 5))
    return list(map(tuple, draw(grids(draw(st.integers(1, most)), size, SMALL))))


def read(text):
    return load(text, Options(allow_roots=True)).matrix


@given(vectors())
def test_elimination_agrees_with_flint(rows):
    assert elimination.independent_vectors(rows) == integers.independent_vectors(rows)
    assert list(map(primitive_on_ray, elimination.annihilator(rows))) == integers.annihilator(rows)


@given(vectors(most=10))
def test_extreme_rays_agree_with_pycddlib(rows):
    assume(len(integers.independent_vectors(rows)) == len(rows[0]))
    found = sorted(map(primitive_on_ray, rays.extreme_rays(rows)))
    assert found == cdd_adapter.extreme_rays(rows)


@given(vectors())
def test_a_target_is_either_combined_or_separated(rows):
    target, *generators = rows
    program = simplex.Combinations(generators, target)
    if program.separator is None:
        x = program.solution()
        assert all(weight >= 0 for weight in x)
        assert [dot(x, [g[i] for g in generators]) for i in range(len(target))] == list(target)
    else:
        assert dot(program.separator, target) > 0
        assert all(dot(program.separator, g) <= 0 for g in generators)


@given(vectors(), st.data())
def test_the_optimum_agrees_with_pycddlib(normals, data):
    objective, *normals = normals
    # The origin is feasible, and often degenerate. The last row bounds the objective.
    rows = [(data.draw(st.integers(0, 2)), *a) for a in normals] + [(5, *(-c for c in objective))]
    x = simplex.maximize(objective, rows)
    assert all(b + dot(a, x) >= 0 for b, *a in rows)
    assert dot(objective, x) == dot(objective, cdd_adapter.maximize(objective, rows))


def test_beales_program_does_not_cycle():
    quarter, half = Fraction(1, 4), Fraction(1, 2)
    columns = [(1, 0, 0), (0, 1, 0), (0, 0, 1)]
    columns += [(quarter, half, 0), (-8, -12, 0), (-1, -half, 1), (9, 3, 0)]
    program = simplex.Combinations(columns, (0, 0, 1))
    assert program.minimize({3: -3 * quarter, 4: 20, 5: -half, 6: 6}) == -5 * quarter


@given(grids(3, 3, SMALL), grids(3, 3, SMALL), st.sampled_from(["left", "right", "both"]))
def test_a_matrix_over_a_field_computes_as_a_rational_one(left, right, lifted):
    a, b = Matrix.from_rows(left), Matrix.from_rows(right).scale_columns([Fraction(1, 3), 1, 2])
    x = a if lifted == "right" else in_number_field(a)
    y = b if lifted == "left" else in_number_field(b)
    for operation in ("__add__", "__sub__", "__matmul__", "beside"):
        assert getattr(x, operation)(y).strings() == getattr(a, operation)(b).strings()
    assert (x == y) == (a == b)
    assert x.independent_rows() == a.independent_rows()
    assert y.transpose().spread([2, 0, 3], 4) == b.transpose().spread([2, 0, 3], 4)
    if a.rank() == 3:
        assert x.solve(y) == a.solve(b)
    else:
        with pytest.raises(ZeroDivisionError):
            x.solve(y)


@pytest.mark.parametrize(
    ("left", "right", "product", "degree"),
    [
        ("sqrt(2)", "sqrt(3)", "sqrt(6)", 4),
        ("sqrt(2)", "cos(pi/8)", "cos(pi/8)+cos(3*pi/8)", 4),
        ("2^(1/4)", "sqrt(8)", "2*2^(3/4)", 4),
    ],
)
def test_two_fields_are_joined(left, right, product, degree):
    found = read(left) @ read(right)
    assert found.field.degree == degree
    assert found == read(product) == read(right) @ read(left)
    assert found != read(f"{product}+1/10^60")
