"""The gallery's matrices with irrational entries."""

import pytest
from sympy import Matrix, Rational, cos, pi, sin, sqrt

import latticenmf_exact as lx
from latticenmf_exact.gallery import example, slack_matrix


def near(got, want):
    return got.shape == want.shape and (got.evalf(40) - want.evalf(40)).norm() < 1e-30


def regular(n):
    return Matrix(n, n, lambda i, j: cos(pi / n) - cos((2 * ((j - i) % n) + 1) * pi / n))


@pytest.mark.parametrize("n", [3, 4, 5, 6, 7, 8, 12, 15])
def test_a_polygon_is_its_circulant(n):
    assert near(example(f"polygon:{n}"), regular(n))


@pytest.mark.parametrize(
    ("name", "message"),
    [
        ("polygon:2", "at least 3"),
        ("polygon:sqrt(2)", "only a rational number"),
        ("polygon:257", r"needs cos\(pi/257\), which takes a field past the limit degree = 64"),
        ("rectangles:sqrt(2),1", "between 0 and 1"),
        ("laurberg:pi/4", "laurberg:pi/4: 'pi/4' is not algebraic"),
    ],
)
def test_a_bad_parameter_is_refused(name, message):
    with pytest.raises(lx.InputError, match=message):
        example(name)


def test_the_limit_on_the_degree_can_be_set(cli):
    assert example("polygon:131", limits=lx.Limits(degree=65)).shape == (131, 131)
    status, _, errors = cli("factor", "--example", "polygon:8", "--limit", "degree=2")
    assert status == 2
    assert "limit degree = 2" in errors


def test_the_command_picks_from_a_polygon(cli):
    status, output, _ = cli("factor", "--example", "polygon:5", "--columns", "1-2", "-o", "a.json")
    assert status == 0, output
    assert near(lx.read_matrix("a.json", "A"), regular(5)[:, :2])


def test_families_take_algebraic_parameters():
    a = example("rectangles:sqrt(2)-1,sqrt(2)-1")
    assert near(a[0, :], Matrix([[2 - sqrt(2), sqrt(2), sqrt(2), 2 - sqrt(2)]]))
    assert lx.nonnegative_rank(a).upper == 3
    assert example("laurberg:sqrt(2)/2")[0, 0] == Rational(3, 2)


@pytest.mark.parametrize("n", [5, 7, 8])
def test_the_slacks_of_a_regular_polygon_are_a_circulant(n):
    slacks = slack_matrix([[cos(2 * k * pi / n), sin(2 * k * pi / n)] for k in range(n)])
    # There side i ends at vertex i, and here it starts there.
    want = regular(n).extract([*range(1, n), 0], range(n))
    assert near(slacks, want / regular(n)[0, 1])


def test_slacks_of_flat_and_inner_points():
    slacks = slack_matrix("0 0; sqrt(2) 2; sqrt(2)/2 1")
    assert slacks.tolist() == [[0, 2, 1], [2, 0, 1]]
    assert slack_matrix("sqrt(2)").tolist() == [[1]]


@pytest.mark.parametrize(
    ("n", "field"), [(5, "ℚ(√5), of degree 2"), (9, "ℚ(cos(π/9)), of degree 3")]
)
def test_slacks_do_not_keep_the_larger_field_of_their_points(n, field):
    slacks = slack_matrix([[cos(2 * k * pi / n), sin(2 * k * pi / n)] for k in range(n)])
    assert field in str(lx.factorize(slacks))
