"""Test matrices, and slow, obvious versions of what the package does quickly."""

import copy
import functools
import itertools
import operator
import random
import re
import shutil
import subprocess
import sys
from fractions import Fraction
from importlib import import_module
from itertools import combinations
from pathlib import Path

import cdd
import pytest
import sympy
from hypothesis import strategies as st

import latticenmf_exact as lx
from latticenmf_exact._formats.options import Options
from latticenmf_exact._formats.read import load

ROOT = Path(__file__).parent.parent
RULES = ["sparsest", "lexicographic", "least-norm"]
SQUARE = [[1, 1, 0, 0], [0, 1, 1, 0], [0, 0, 1, 1], [1, 0, 0, 1]]
# Left to itself, factorize gives most test matrices to the reference engine.
fast = functools.partial(lx.factorize, engine="fast")


def fractions(matrix):
    return [[Fraction(int(x.p), int(x.q)) for x in row] for row in matrix.tolist()]


def transposed(rows):
    return [list(column) for column in zip(*rows, strict=True)]


def product(left, right):
    columns = transposed(right)
    return [[sum(x * y for x, y in zip(r, c, strict=True)) for c in columns] for r in left]


def in_number_field(matrix):
    """A rational `Matrix`, held over ℚ(√2), so that it takes the code for ordered fields."""
    return matrix.in_field_of(load("sqrt(2)", Options(allow_roots=True)).matrix)


def grids(height, width, entries):
    row = st.lists(entries, min_size=width, max_size=width)
    return st.lists(row, min_size=height, max_size=height)


@st.composite
def matrices(draw, most_rank=5, most_columns=9):
    """Small entries, so that zeros, repeats and points on faces are common."""
    r, m = draw(st.integers(1, most_rank)), draw(st.integers(1, most_columns))
    rng = random.Random(draw(st.integers(0, 10**6)))
    top = draw(st.integers(1, 3))
    core = [[rng.randint(0, top) for _ in range(m)] for _ in range(r)]
    rows = core + product([[rng.randint(0, 2) for _ in range(r)] for _ in range(2)], core)
    rng.shuffle(rows)
    scales = [Fraction(rng.randint(1, 4), rng.randint(1, 3)) for _ in range(m)]
    return [[x * s for x, s in zip(row, scales, strict=True)] for row in rows]


def planted(m, r, d, seed):
    """r + 2 rows. The d extreme columns lie on a moment curve; the others mix them."""
    rng = random.Random(seed)
    columns = core = [[t**k for k in range(r)] for t in range(1, d + 1)]
    for _ in range(m - d):
        parts = rng.sample(core, rng.randint(2, min(d, r + 1)))
        columns = columns + product([[rng.randint(1, 9) for _ in parts]], parts)
    rng.shuffle(columns)
    lift = [[rng.randint(0, 3) + 4 * r * (i == k) for k in range(r)] for i in range(r + 2)]
    return product(lift, transposed(columns))


def extreme_columns_by_cdd(beta):
    """The distinct columns of beta that cdd's own redundancy removal keeps."""
    points = sorted({tuple(column) for column in transposed(fractions(beta)) if any(column)})
    rows = [(1, *point) for point in points]
    if len(rows) < 2:
        return set(points)
    if hasattr(cdd, "NumberTypeable"):
        matrix = cdd.Matrix(rows, number_type="fraction")
        matrix.rep_type = cdd.RepType.GENERATOR
        _, redundant = matrix.canonicalize()
    else:
        gmp = import_module("cdd.gmp")
        redundant = gmp.redundant_rows(gmp.matrix_from_array(rows, rep_type=cdd.RepType.GENERATOR))
    return {point for k, point in enumerate(points) if k not in redundant}


def expansions_by_support(vertices, point):
    """For each set of vertices, the least-norm ξ on it, if that is nonnegative.

    These include every corner of the set of expansions, and its point of least norm.
    """
    d = vertices.cols
    for size in range(1, d + 1):
        for support in combinations(range(d), size):
            part = vertices[:, list(support)]
            rows = list(part.T.rref()[1])
            kept = part[rows, :]
            weights = kept.T * (kept * kept.T).inv() * point[rows, :]
            if part * weights == point and min(weights) >= 0:
                on_support = dict(zip(support, weights, strict=True))
                yield [on_support.get(k, sympy.S.Zero) for k in range(d)]


needs_latex = pytest.mark.skipif(not shutil.which("pdflatex"), reason="pdflatex is not installed")


def compiled(latex, folder):
    (folder / "out.tex").write_text(latex, encoding="utf-8")
    run = subprocess.run(
        ["pdflatex", "-halt-on-error", "-interaction=batchmode", "out.tex"],
        cwd=folder,
        capture_output=True,
        check=False,
    )
    log = (folder / "out.log").read_text(errors="replace")
    assert run.returncode == 0, log[-1500:]
    return log


def forgeries(document, path=()):
    """(path, copy) for each way of changing, deleting or adding one field of a JSON document."""

    def at(root, steps):
        return functools.reduce(operator.getitem, steps, root)

    value = at(document, path)
    if isinstance(value, dict | list):
        for key in value if isinstance(value, dict) else range(len(value)):
            yield from forgeries(document, (*path, key))
        others = [
            {**value, "extra": "1"} if isinstance(value, dict) else [*value, *(value[:1] or "0")]
        ]
    elif re.fullmatch(r"[-0-9/]+", value):
        others = [str(Fraction(value) + 1), str(Fraction(value) - 1), float(Fraction(value)), "1/0"]
    else:
        others = []
    for other in [*others, None, True, "x", ...] if path else []:
        forged = copy.deepcopy(document)
        if other is ...:
            del at(forged, path[:-1])[path[-1]]
        else:
            at(forged, path[:-1])[path[-1]] = other
        yield path, forged


def run_alone(script, argument):
    """Run a script with the standard library and nothing else."""
    return subprocess.run(
        [sys.executable, "-I", "-S", script, argument], capture_output=True, text=True, check=False
    )


def root_polytope(n):
    """The slack matrix of the points ±e_i ± e_j: the cuboctahedron, and then the 24-cell."""
    pairs = itertools.product(combinations(range(n), 2), (1, -1), (1, -1))
    points = [[(k == i) * s + (k == j) * t for k in range(n)] for (i, j), s, t in pairs]
    return fractions(lx.gallery.slack_matrix(points))


CUBOCTAHEDRON = root_polytope(3)


def disguised(rows, seed):
    """A copy with its rows and columns shuffled and rescaled."""
    rng = random.Random(seed)
    for _ in range(2):
        scales = [Fraction(rng.randint(1, 99), rng.randint(1, 99)) for _ in rows]
        rows = [[x * s for x in row] for row, s in zip(rows, scales, strict=True)]
        rows = transposed(rng.sample(rows, len(rows)))
    return rows


def integer_factors(n, k, m, density, seed):
    rng = random.Random(seed)
    return [
        [[rng.randint(1, 9) * (rng.random() < density) for _ in range(w)] for _ in range(h)]
        for h, w in ((n, k), (k, m))
    ]
