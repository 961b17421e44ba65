"""Lessons and pictures for irrational entries. Printed formulas are evaluated here in mpmath."""

import re
from functools import cache
from itertools import combinations, product
from math import dist

import mpmath
import pytest
import sympy
from hypothesis import given, settings
from hypothesis import strategies as st
from matplotlib.figure import Figure
from matplotlib.patches import Polygon

import latticenmf_exact as lx
from latticenmf_exact._exact.symbolic import number
from latticenmf_exact._present.document import Items
from latticenmf_exact._teaching.wording import formulas
from tests.teaching.test_pictures import drawn, spots

ROOT_2 = sympy.sqrt(2)
TINY = sympy.Rational(1, 10**30)
PLASTIC = sympy.CRootOf(sympy.Symbol("x") ** 3 - sympy.Symbol("x") - 1, 0)
DIGITS = 200
# Far below TINY², and far above what rounding to DIGITS leaves.
NOISE = mpmath.mpf(10) ** -90


def polygon(n):
    def slack(i, j):
        return f"cos(pi/{n})-cos({2 * ((j - i) % n) + 1}*pi/{n})"

    return "\n".join(" ".join(slack(i, j) for j in range(n)) for i in range(n))


def box(points):
    """The slacks of these points in the cube [-1, 1]ᵏ."""
    sides = product(range(len(points[0])), (1, -1))
    return sympy.Matrix([[1 + sign * p[k] for p in points] for k, sign in sides])


def squares(x):
    return box(list(product((x, -x), repeat=2)))


def cut_cube(depth):
    """A cube with one corner cut off, and a point inside."""
    s = ROOT_2 / 2
    corners = list(product((s, -s), repeat=3))[1:]
    cut = [(s - depth, s, s), (s, s - depth, s), (s, s, s - depth)]
    return box([*cut, *corners, (0, s / 3, 0)])


MATRICES = {
    "pentagon": polygon(5),
    "heptagon": polygon(7),
    "octagon": polygon(8),
    "squares": squares(ROOT_2 - 1),
    "wider squares": squares(ROOT_2 - 1 + TINY),
    "rank 1": "sqrt(2) 2; 1 sqrt(2)",
    "rank 2": "1 sqrt(2) 2 1+sqrt(2) 0; 1 1 sqrt(2) 1/3 0; 2 1+sqrt(2) 2+sqrt(2) 4/3+sqrt(2) 0",
    "rank 4": "1 0 0 0 sqrt(2) 1; 0 1 0 sqrt(3) 1 1; 0 0 1 1 0 1; 1 1 1 0 0 sqrt(2)",
    "rank 5": sympy.eye(5).row_join(sympy.ones(5, 1)) + ROOT_2 * sympy.ones(5, 6),
    "cubic": sympy.Matrix(
        [[1, PLASTIC, 0, 0, 1], [0, 1, PLASTIC, PLASTIC**2, 1], [PLASTIC, 0, 1, 3, 1]]
    ),
    "cut cube": cut_cube(TINY),
}


@pytest.fixture(autouse=True)
def many_digits():
    with mpmath.workdps(DIGITS):
        yield


@cache
def real(x):
    return mpmath.mpf(str(sympy.N(x, DIGITS)))


def vector(*entries):
    return mpmath.matrix(list(entries))


def size(x):
    return mpmath.norm(x) if isinstance(x, mpmath.matrix) else abs(x)


def evaluated(formula, names):
    """A formula as a reader takes it: factors side by side multiply, with the usual precedence."""
    formula = re.sub(r"(β|b_\{\d+\})\((\d+)\)", r"\1_{\2}", formula)
    formula = re.sub(r"\^\{(-?\d+)\}", r"^(\1)", formula)
    formula = re.sub(r"√(\d+)", r"√(\1)", formula)
    tokens = re.findall(r"cos|sin|[^\W\d_](?:_\{\d+\})*|[\d.]+|\S", formula)
    signs = {"·": "*", "^": "**", "−": "-", "√": "sqrt", "cos": "cos", "sin": "sin", "π": "pi"}
    code, openings, ends_value = [], [], False
    for token in tokens:
        if ends_value and (token[0].isalnum() or token in "(√"):
            code.append("*")
        if token == "(":
            openings.append(len(code))
        elif token == ")":
            openings.pop()
        elif token == ",":
            code[openings[-1]] = "vector("
        if token[0].isdigit():
            code.append(f"mpf('{token}')")
        else:
            code.append(f"names['{token}']" if token in names else signs.get(token, token))
        ends_value = token == ")" or (token[0].isalnum() and token not in ("cos", "sin"))
    return eval("".join(code), {**vars(mpmath), "names": names, "vector": vector})


def named_values(result):
    """What the names in a lesson stand for, from A's own entries where that is possible."""
    a, f, v = (
        mpmath.matrix([list(map(real, row)) for row in m.tolist()]) for m in (result.A, *result)
    )
    names = {"θ": real(theta_of(result))}
    for i in range(a.rows):
        names[f"a_{{{i + 1}}}"] = a[i, :]
    for k, i in enumerate(result.basic_rows):
        names[f"y_{{{k + 1}}}"] = a[i, :]
    for j in set(range(a.cols)) - set(result.zero_columns):
        column = vector(*(a[i, j] for i in result.basic_rows))
        names[f"β_{{{j + 1}}}"] = column / sum(column)
        for k in range(v.rows):
            names[f"b_{{{k + 1}}}_{{{j + 1}}}"] = v[k, j]
    for k, j in enumerate(result.nodes):
        names[f"P_{{{k + 1}}}"] = names[f"β_{{{j + 1}}}"]
        names[f"f_{{{k + 1}}}"] = f[:, k]
    return a, names


def theta_of(result):
    a = result._a.matrix
    return 0 if a.is_rational else number(a.field.generator)


def checked_value(chain, names):
    """The value of "x = y = z ≈ w", once every link of it is found true."""
    exact, _, decimal = chain.partition(" ≈ ")
    first, *others = (evaluated(side, names) for side in exact.split(" = "))
    assert all(size(first - other) < NOISE for other in others), chain
    if decimal:
        assert size(first - evaluated(decimal, names)) < 5e-3 * size(first), chain
    return first


def check_inequality(sentence, names):
    """That it holds at every value of β, with equality at the sentence's vertex alone."""
    vertex, inequality = re.findall(r"\$(.*?)\$", sentence)
    left, relation, right = re.split(" ([≤≥]) ", inequality)
    level, sign = checked_value(right, names), 1 if relation == "≤" else -1
    for name, point in names.items():
        if name.startswith("β"):
            x = {f"x_{{{k + 1}}}": entry for k, entry in enumerate(point)}
            slack = sign * (level - evaluated(left, names | x))
            is_vertex = size(point - checked_value(vertex, names)) < NOISE
            assert abs(slack) < NOISE if is_vertex else slack > NOISE, sentence


def check_lesson(matrix):
    result = lx.factorize(matrix)
    a, names = named_values(result)
    blocks = lx.explain(result)._blocks
    items = [text for block in blocks if isinstance(block, Items) for text in block.texts]
    equations = [
        formula for formula in re.findall(r"\$(.*?)\$", " ".join(items)) if " = " in formula
    ]
    assert len(equations) >= result.mu + 2 * result.inner_dimension
    for equation in equations:
        checked_value(equation, names)

    inequalities = [text for text in items if "it alone has equality" in text]
    assert len(inequalities) == (result.inner_dimension if result.rank > 1 else 0)
    for sentence in inequalities:
        check_inequality(sentence, names)

    for row, side in re.findall(r"Row (\d+) asks that \$(.*?) ≥ 0\$", " ".join(items)):
        found = evaluated(side.replace("x_", "y_"), names)
        assert size(found - a[int(row) - 1, :]) < NOISE

    prose = " ".join(block for block in blocks if isinstance(block, str))
    i, j, chain = re.search(
        r"row (\d+) of \$F\$ times column (\d+) of \$V\$ is \$(.*?)\$", prose
    ).groups()
    assert size(checked_value(chain, names) - a[int(i) - 1, int(j) - 1]) < NOISE
    assert not re.search("integer|fraction|rational", prose)

    for j in set(range(a.cols)) - set(result.zero_columns):
        mixture, column, *_ = re.findall(r"\$(.*?)\$", blocks[-1].note(j).text)
        checked_value(mixture, names)
        assert size(checked_value(column, names) - a[:, j]) < NOISE


@pytest.mark.parametrize("name", MATRICES)
def test_every_written_equation_is_true(name, monkeypatch):
    # Long integers would lose their middle digits, and long formulas would be left out.
    monkeypatch.setattr(formulas, "_LONGEST_IN_SENTENCE", 10**6)
    monkeypatch.setattr(formulas, "shortened", str)
    check_lesson(MATRICES[name])


ENTRIES = st.sampled_from([0, 1, 2, ROOT_2, 1 + ROOT_2, ROOT_2 - 1, 3 - 2 * ROOT_2, ROOT_2 / 3])


@settings(max_examples=15)
@given(st.lists(st.lists(ENTRIES, min_size=5, max_size=5), min_size=1, max_size=3))
def test_so_is_every_equation_for_a_random_matrix(rows):
    a = sympy.Matrix([[1, ROOT_2, 1, 0, 2], *rows])
    check_lesson(a.col_join((ROOT_2 - 1) * a[0, :] + a[-1, :]).expand())


def test_very_long_formulas_give_way_to_their_decimals(monkeypatch):
    monkeypatch.setattr(formulas, "_LONGEST_IN_SENTENCE", 0)
    result = lx.factorize(MATRICES["pentagon"])
    _, names = named_values(result)
    lesson = lx.explain(result)
    items = [text for block in lesson._blocks if isinstance(block, Items) for text in block.texts]
    assert not re.search("θ|√|cos", " ".join(items))
    rounded = [x for x in re.findall(r"\$(.*?)\$", " ".join(items)) if re.match("[^c].* ≈ ", x)]
    assert len(rounded) >= 10
    for chain in rounded:
        checked_value(chain, names)
    text = " ".join(lesson.export().split())
    assert "x_2 - x_1 ≤ c, for a number c ≈ 0.382." in text
    assert "Row 4 asks that x_1 - 1.618 x_2 + 1.618 x_3 ≥ 0, here rounded." in text
    assert re.search(r"of V is about [\d.]+ · [\d.]+ ≈ [\d.]+\.", text)


def test_only_irrational_values_get_a_decimal():
    text = " ".join(lx.explain("1 sqrt(2) 0; 1 1 1").export().split())
    assert "≈ (0.5858, 0.4142)" in text
    assert "β(1) = 1/2 (1, 1) = (1/2, 1/2) - β(2)" in text


def test_the_inequalities_of_a_polygon_have_whole_coefficients():
    text = " ".join(lx.explain(polygon(12)).export().split())
    sides = re.findall(r"has equality in (.*?) [≤≥]", text)
    assert len(sides) == 12
    assert all(re.fullmatch(r"[-+ \dx_]+", side) for side in sides)


@pytest.mark.parametrize(("name", "rank"), [("squares", 3), ("wider squares", 4), ("octagon", 6)])
def test_the_lesson_ends_with_the_nonnegative_rank(name, rank):
    assert f"the nonnegative rank is {rank}." in " ".join(
        lx.explain(MATRICES[name]).export().split()
    )


def with_irrational_factors():
    """Rational nested squares, with the triangle that fits around larger, irrational ones."""
    a = squares(sympy.Rational(2, 5))
    f = lx.nonnegative_rank(MATRICES["squares"]).F
    v = (f[:3, :].inv() * a[:3, :]).applyfunc(lambda x: sympy.radsimp(x).expand())
    return lx.nonnegative_rank(a, factors=(f, v))


def test_irrational_factors_of_a_rational_matrix_are_shown():
    result = with_irrational_factors()
    blocks = lx.explain(result)._blocks
    f, v = (b.table.matrix for b in blocks if getattr(b, "name", "") in ("F_2", "V_2"))
    assert not f.is_rational
    assert (f.width, f @ v) == (3, result._a.matrix)
    axes = lx.plot_factors(result, Figure().subplots(1, 3))
    assert axes[1].images[0].get_array().shape == (4, 3)
    assert "a triangle fits" in drawn(result, outer=True).get_title()


def test_factors_from_a_larger_field_take_the_whole_lesson_into_it():
    a = squares(ROOT_2 / 4)
    f, v = lx.nonnegative_rank(a)
    scale = sympy.diag(sympy.sqrt(3), 1, 1)
    result = lx.nonnegative_rank(a, factors=((f * scale).expand(), (scale.inv() * v).expand()))
    shown = [block.table.matrix for block in lx.explain(result)._blocks if hasattr(block, "table")]
    assert {matrix.field.degree for matrix in shown if not matrix.is_rational} == {4}
    assert shown[-2] @ shown[-1] == shown[0]
    assert_regular(segments(drawn(result), "_edge"))


def segments(ax, label):
    return next(c for c in ax.collections if c.get_label() == label).get_segments()


def assert_regular(sides):
    corners = [corner for side in sides for corner in side]
    middle = sum(corners) / len(corners)
    for lengths in ([dist(*side) for side in sides], [dist(p, middle) for p in corners]):
        assert min(lengths) > 0.1
        assert max(lengths) == pytest.approx(min(lengths), rel=1e-4)


@pytest.mark.parametrize("n", [5, 7, 8, 12])
def test_a_regular_polygon_looks_regular(n):
    ax = drawn(polygon(n))
    assert "in perspective" in ax.get_title()
    assert len(segments(ax, "_edge")) == n
    assert_regular(segments(ax, "_edge"))


@pytest.mark.parametrize(("name", "corners"), [("squares", 3), ("wider squares", 4)])
def test_nested_squares_look_square_and_get_the_exact_verdict(name, corners):
    ax = drawn(MATRICES[name], outer=True)
    assert_regular(segments(ax, "_edge"))
    assert_regular(segments(ax, "outer polygon"))
    assert len(segments(ax, f"smallest nested polygon: {corners} vertices")) == corners
    assert ("too close to tell apart" in ax.get_title()) == (corners == 4)


@pytest.mark.parametrize("rows", [[0, 1, 2, 3], [0, 1, 2]], ids=["perspective", "simplex"])
def test_a_tiny_thin_polygon_keeps_its_shape(rows):
    a = box(list(product((ROOT_2 * TINY, 0), (TINY**2, 0))))[rows, :]
    vertices = spots(drawn(a), "vertices of K")
    assert len(vertices) == 4
    assert min(dist(p, q) for p, q in combinations(vertices, 2)) > 0.1


def test_hidden_edges_are_right_where_vertices_almost_coincide():
    ax = drawn(MATRICES["cut cube"], cells=False)
    hidden, seen = segments(ax, "hidden edges of K"), segments(ax, "_edge")
    assert len(hidden) + len(seen) == 15
    assert sum(dist(*edge) > 0.01 for edge in hidden) == 3


def test_the_triangles_of_a_uniqueness_hold_k():
    ax = drawn(lx.uniqueness(MATRICES["squares"]))
    for name in ("columns of F", "columns of F₂"):
        triangle = Polygon([start for start, _ in segments(ax, name)])
        # The vertices of K may lie on its sides, so they are first moved a little inwards.
        vertices = spots(ax, "vertices of K")
        assert triangle.contains_points(0.999 * vertices + 0.001 * vertices.mean(axis=0)).all()


def test_a_number_line_marks_its_decimals():
    texts = [text.get_text() for text in drawn(MATRICES["rank 2"]).texts]
    assert "1/2" in texts
    assert any(text.endswith("≈ 0.586") for text in texts)


@pytest.mark.parametrize("name", MATRICES)
def test_no_picture_speaks_of_theta(name):
    axes = [drawn(MATRICES[name]), *lx.plot_factors(MATRICES[name], Figure().subplots(1, 3))]
    written = [text.get_text() for ax in axes for text in (ax.title, *ax.texts)]
    assert not re.search("θ|theta", " ".join(written))


def test_a_heat_map_shades_by_value_and_marks_its_decimals():
    ax = lx.plot_factors(sympy.Matrix([[1, PLASTIC], [0, 2]]), Figure().subplots(1, 3))[0]
    assert [text.get_text() for text in ax.texts] == ["1", "≈1.3", "0", "2"]
    assert ax.images[0].get_array()[0, 1] == pytest.approx(float(PLASTIC) / 2)
