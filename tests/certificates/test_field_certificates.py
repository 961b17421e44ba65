"""The certificates that the package writes when some entry is irrational."""

import json
from fractions import Fraction
from pathlib import Path

import pytest

import latticenmf_exact as lx
from latticenmf_exact._certificates import check_rank
from latticenmf_exact._certificates.checking import self_checked
from latticenmf_exact._exact.any_field import from_rows
from latticenmf_exact._exact.matrix import Matrix
from latticenmf_exact._exact.numbers import dot
from latticenmf_exact._geometry.separation import plainest_functional
from latticenmf_exact._method.certificate import certify_factors
from latticenmf_exact._rank.block import STEPS
from latticenmf_exact._rank.certificate import certify_interval
from latticenmf_exact._rank.interval import rank_interval
from latticenmf_exact._runtime.work import SERIAL
from latticenmf_exact.gallery import example
from tests.helpers import CUBOCTAHEDRON, SQUARE, forgeries, run_alone


def polygon(n):
    rows = [[2 * ((j - i) % n) + 1 for j in range(n)] for i in range(n)]
    return "\n".join(" ".join(f"cos(pi/{n})-cos({k}*pi/{n})" for k in row) for row in rows)


def number(text):
    """A positive number, as an element of its own field."""
    return lx.factorize(f"{text}; 1")._plain.a[0, 0]


def scaled(a):
    """The text of a matrix with the same bounds, in which every other row and column has a √2."""
    rows = lx.read_matrix(a).tolist()
    return "\n".join(
        " ".join(f"{x}*sqrt({2 ** (i % 2 + j % 2)})" for j, x in enumerate(row))
        for i, row in enumerate(rows)
    )


def proved_bound(certificate):
    lower = certificate["claims"]["lower-bound"]
    assert "computed_but_not_proved" not in lower
    return int(lower["bound"])


def with_scaled_factors(interval, scale):
    """The interval's certificate, with F times the scale and V over it."""

    def times(matrix, x):
        size = matrix.width
        return matrix @ from_rows([[x if i == j else 0 for j in range(size)] for i in range(size)])

    return self_checked(
        certify_interval(interval, times(interval.f, scale), times(interval.v, 1 / scale))
    )


@pytest.mark.parametrize(
    ("a", "kind"),
    [
        ("sqrt(2)", "trivial"),
        (polygon(7), "trivial"),
        ("1 sqrt(2) 0; sqrt(2) 2 0", "sublattice"),
        ("1 sqrt(2) 0; 0 0 sqrt(3)", "sublattice"),
        ("1 sqrt(2) 1+sqrt(2); sqrt(2) 1 1+sqrt(2)", "lattice-subspace"),
        (scaled(example(1)), "minimal-lattice-subspace"),
        ("1 1 0 0 sqrt(2); 0 1 1 0 0; 0 0 1 1 0; 1 0 0 1 sqrt(2)", "minimal-lattice-subspace"),
    ],
    ids=range(7),
)
def test_a_factorization_of_each_kind(a, kind):
    certificate = lx.factorize(a).certificate()
    assert certificate["version"] == "2"
    assert f"the kind is {kind}" in lx.check_certificate(certificate).statements
    assert "theta" not in str(certificate["claims"]["vertices"])


def test_a_vertex_too_close_to_round_keeps_its_exact_functional():
    result = lx.factorize("1 1 1 1; 0 sqrt(8) 0 sqrt(2)+10^(-30); 0 0 2 1")
    assert result.inner_dimension == 4
    assert "theta" in str(result.certificate()["claims"]["vertices"])


def test_the_plainest_functional_serves_over_a_field():
    vertices = lx.factorize(polygon(12))._plain.vertices()
    for k in range(12):
        h = plainest_functional(vertices, k)
        values = [dot(h, vertex) for vertex in vertices]
        assert [j for j, value in enumerate(values) if value >= values[k]] == [k]


@pytest.mark.parametrize(
    ("a", "method", "bound"),
    [
        ("1 sqrt(2); sqrt(2) 1", "rank", 2),
        (polygon(5), "nested-polygon", 5),
        (polygon(9), "balanced-polygon", 7),
    ],
    ids=range(3),
)
def test_a_bound_from_the_entries(a, method, bound):
    certificate = lx.nonnegative_rank(a, budget=1000).certificate()
    (block,) = certificate["claims"]["lower-bound"]["blocks"]
    assert (certificate["version"], block["method"]) == ("3", method)
    assert proved_bound(certificate) == bound


@pytest.mark.parametrize(
    ("a", "names", "method", "bound"),
    [
        (SQUARE, ["fooling set"], "fooling-set", 4),
        (SQUARE, ["rectangle cover"], "rectangle-cover", 4),
        (CUBOCTAHEDRON, ["rectangle cover", "integer cover"], "integer-cover", 8),
        (example("correlation:3"), ["rectangle cover", "restricted cover"], "restricted-cover", 8),
    ],
    ids=range(4),
)
def test_a_bound_from_the_zeros(a, names, method, bound):
    steps = [step for step in STEPS if step.name in names]
    interval = rank_interval(lx.factorize(scaled(a))._plain.a, 10**7, SERIAL, steps=steps)
    # In the second, √2 is no longer θ, so the evidence has to be rewritten.
    for scale in (1, number("sqrt(3)")):
        certificate = with_scaled_factors(interval, Fraction(1) * scale)
        (block,) = certificate["claims"]["lower-bound"]["blocks"]
        assert (certificate["version"], block["method"]) == ("3", method)
        assert proved_bound(certificate) == bound


def test_weights_are_rational():
    certificate = lx.nonnegative_rank("sqrt(2)").certificate()
    (block,) = certificate["claims"]["lower-bound"]["blocks"]
    block.update(method="rectangle-cover", evidence={"weights": [["1/2*theta"]]})
    with pytest.raises(check_rank.MalformedError, match="weights must hold strings p/q"):
        check_rank.check(certificate)


def test_nested_squares_just_past_their_threshold():
    x, y = "(sqrt(2)-1+1/1000)", "(sqrt(2)-1)"
    signs = [("++--", x), ("--++", x), ("+-+-", y), ("-+-+", y)]
    a = "\n".join(" ".join(f"1{sign}{size}" for sign in row) for row, size in signs)
    assert proved_bound(lx.nonnegative_rank(a).certificate()) == 4


@pytest.mark.parametrize(
    ("a", "scale", "degree", "bound"),
    [
        (SQUARE, "sqrt(2)", 2, 4),
        (polygon(5), "sqrt(2)", 4, 5),
        (polygon(5), "cos(pi/5)", 2, 5),  # The same field, with another θ.
        (polygon(8), "sqrt(2)", 4, 6),
    ],
    ids=range(4),
)
def test_factors_from_another_field(a, scale, degree, bound):
    certificate = with_scaled_factors(lx.nonnegative_rank(a)._plain, number(scale))
    assert len(certificate["field"]["polynomial"]) == degree + 1
    assert proved_bound(certificate) == bound


def test_any_factors_of_a_rational_matrix():
    f, v = (lx.factorize(x)._plain.a for x in ("sqrt(2); sqrt(8)", "sqrt(2) sqrt(18)"))
    certificate = self_checked(certify_factors(Matrix.from_rows([[2, 6], [4, 12]]), f, v))
    assert (certificate["version"], certificate["A"]) == ("3", [["2", "6"], ["4", "12"]])
    assert lx.check_certificate(certificate).statements[1] == "it is at most 1, over Q(theta)"


def test_rational_entries_need_no_field_whatever_holds_them():
    interval = lx.nonnegative_rank(SQUARE)._plain
    one = number("sqrt(2)") ** 0
    assert with_scaled_factors(interval, one) == lx.nonnegative_rank(SQUARE).certificate()


@pytest.mark.parametrize("call", [lx.factorize, lx.nonnegative_rank])
def test_no_forged_member_changes_the_claims(call):
    good = call("1 sqrt(2) 1+sqrt(2); sqrt(2) 1 1+sqrt(2)").certificate()
    *truth, _ = lx.check_certificate(good).statements
    for path, forged in forgeries(good):
        try:
            *statements, _ = lx.check_certificate(forged).statements
        except lx.CertificateError:
            continue
        # A wider interval, or other evidence, may be just as good.
        assert path[0] == "claims" or path[:2] == ("field", "interval"), path
        assert statements == truth


@pytest.mark.parametrize("call", [lx.factorize, lx.nonnegative_rank])
def test_the_copied_checker_runs_alone(call, cli):
    good = call(polygon(5)).certificate()
    low, high = good["field"]["interval"]
    conjugate = {**good, "field": {**good["field"], "interval": [f"-{high}", f"-{low}"]}}
    Path("good.json").write_text(json.dumps(good))
    Path("conjugate.json").write_text(json.dumps(conjugate))
    cli("verify", "good.json", "--copy-checker", "check.py")
    runs = [run_alone("check.py", name) for name in ("good.json", "conjugate.json")]
    assert [run.returncode for run in runs] == [0, 1]
    assert "the only root of x^2 - 5 between" in runs[0].stdout
