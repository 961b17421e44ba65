import copy
import json
from fractions import Fraction
from pathlib import Path

import numpy as np
import pytest
import sympy
from hypothesis import given
from hypothesis import strategies as st

import latticenmf_exact as lx
from latticenmf_exact._certificates import check_factorization, check_rank
from latticenmf_exact._geometry.proposals import separators
from latticenmf_exact._method import certificate as evidence
from tests.helpers import ROOT, RULES, SQUARE, forgeries, matrices, planted, run_alone

GOOD = lx.factorize(lx.gallery.example(1)).certificate()


def strings(matrix):
    return [list(map(str, row)) for row in sympy.Matrix(matrix).tolist()]


@given(matrices(most_columns=14), st.sampled_from(RULES))
def test_every_result_has_a_certificate_that_survives_json(a, rule):
    result = lx.factorize(a, rule)
    statements = lx.check_certificate(result.export("certificate")).statements
    assert f"A has rank {result.rank}" in statements
    assert any("nonnegative rank" in s for s in statements) == result.is_rank_factorization


def test_larger_and_longer_inputs():
    assert lx.check_certificate(lx.factorize(planted(60, 6, 40, 0)).certificate())
    assert lx.check_certificate(lx.factorize([[10**5000, 1, 2], [1, 3, 1]]).certificate())


@pytest.mark.parametrize("name", "123456")
def test_the_same_input_gives_the_same_bytes(name):
    stored = ROOT / "proofs" / "certificates" / f"example-{name}.json"
    assert lx.factorize(lx.gallery.example(name)).export("certificate") == stored.read_text()
    assert lx.check_certificate(stored)


def test_every_forged_field_is_rejected():
    count = 0
    for path, forged in forgeries(GOOD):
        count += 1
        try:
            lx.check_certificate(forged)
        except lx.CertificateError:
            continue
        # Evidence is not unique: a changed functional may still separate. Check that it does.
        assert path[:3] == ("claims", "vertices", "functionals"), path
        at_nodes = sympy.Matrix(GOOD["A"])[[0, 1, 2], [4, 5, 2, 0]]
        values = sympy.Matrix(forged["claims"]["vertices"]["functionals"]) * at_nodes
        assert all((values[k, j] > 0) == (k == j) for k in range(4) for j in range(4))
    assert count > 1000


@given(st.lists(st.integers(-3, 3), min_size=2, max_size=2))
def test_a_redundant_column_cannot_pass_as_a_vertex(functional):
    forged = lx.factorize("1 0 1; 0 1 1").certificate()
    forged.update(F=forged["A"], V=strings(sympy.eye(3)))
    forged["claims"].update(
        {
            "factorization": {"inner_dimension": "3"},
            "positive-basis": {"nodes": ["0", "1", "2"]},
            "vertices": {"functionals": strings([[1, -1], [-1, 1], functional])},
            "kind": {"kind": "trivial"},
        }
    )
    with pytest.raises(lx.CertificateError, match="claim 'vertices' fails: functional 3"):
        lx.check_certificate(forged)


def test_a_rank_too_low_is_rejected():
    forged = copy.deepcopy(GOOD)
    inverse = strings(sympy.Matrix(GOOD["A"])[:2, :2].inv())
    forged["claims"]["rank"] = {
        "rank": "2",
        "rows": ["0", "1"],
        "columns": ["0", "1"],
        "inverse": inverse,
    }
    with pytest.raises(lx.CertificateError, match="do not span F at row 3"):
        lx.check_certificate(forged)


def test_a_rank_too_high_is_rejected():
    # A generalised inverse passes the test that the rows span A, so the other test must catch it.
    forged, four = lx.factorize(SQUARE).certificate(), list("0123")
    forged["claims"]["rank"] = {
        "rank": "4",
        "rows": four,
        "columns": four,
        "inverse": strings(sympy.Matrix(SQUARE).pinv()),
    }
    with pytest.raises(lx.CertificateError, match="inverse is not I"):
        lx.check_certificate(forged)


@pytest.mark.parametrize("a", [SQUARE, *map(lx.gallery.example, (1, 2, 3))], ids=range(4))
@pytest.mark.parametrize(
    "kind", ["trivial", "sublattice", "lattice-subspace", "minimal-lattice-subspace"]
)
def test_only_the_true_kind_is_accepted(a, kind):
    certificate = lx.factorize(a).certificate()
    if certificate["claims"]["kind"]["kind"] != kind:
        certificate["claims"]["kind"]["kind"] = kind
        with pytest.raises(lx.CertificateError, match="claim 'kind' fails"):
            lx.check_certificate(certificate)
    else:
        assert lx.check_certificate(certificate)


def test_valid_factors_that_are_not_a_positive_basis_are_rejected():
    forged = lx.factorize("2 1; 1 2").certificate()
    forged.update(F=strings(sympy.eye(2)), V=forged["A"])
    with pytest.raises(lx.CertificateError, match="claim 'positive-basis' fails"):
        lx.check_certificate(forged)


@pytest.mark.parametrize("name", "FV")
def test_a_negative_factor_with_the_right_product_is_rejected(name):
    forged = lx.factorize("1 0 1; 0 1 1").certificate()
    shear = sympy.Matrix([[1, 5 if name == "F" else -5], [0, 1]])
    forged.update(
        F=strings(sympy.Matrix(forged["F"]) * shear.inv()),
        V=strings(shear * sympy.Matrix(forged["V"])),
    )
    with pytest.raises(lx.CertificateError, match=f"{name} is negative"):
        lx.check_certificate(forged)


@pytest.mark.parametrize(
    ("a", "names", "row"), [("1 0 1; 0 1 2", "AV", 0), ("1 0; 0 1; 2 1", "AF", 2)]
)
def test_a_negative_factor_is_rejected_when_every_other_claim_holds(a, names, row):
    forged = lx.factorize(a, vertex_order=[0, 1]).certificate()
    for name in names:
        forged[name][row][2 - row] = "-" + forged[name][row][2 - row]
    with pytest.raises(lx.CertificateError, match=f"{names[1]} is negative"):
        lx.check_certificate(forged)


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        (json.dumps(GOOD)[:200], "cut short"),
        ('{"a":' * 100_000, "not JSON"),
        (json.dumps(GOOD)[:-1] + ', "A": []}', "same key twice"),
        (json.dumps({**GOOD, "version": "3"}), "newer checker"),
        (
            json.dumps({**GOOD, "claims": {**GOOD["claims"], "optimal": {}}}),
            "unknown member 'optimal'",
        ),
        (json.dumps({**GOOD, "A": [["1e999999999"] * 6] * 6}), "row 1, column 1"),
        (json.dumps({**GOOD, "A": [["1" * 100_001] * 6] * 6}), "limit of 100000 digits"),
        (lx.factorize("1").export("json"), "format certificate"),
    ],
    ids=lambda text: text[:20],
)
def test_malformed_files_are_bad_input(cli, text, cause):
    Path("c.json").write_text(text)
    status, output, errors = cli("verify", "c.json")
    assert (status, output) == (2, "")
    assert cause in errors


def test_an_oversized_file_is_refused():
    with pytest.raises(lx.CertificateError, match="larger than the limit"):
        lx.check_certificate(json.dumps(GOOD), limits=lx.Limits(file_bytes=100))


def test_the_checker_runs_alone(cli):
    cli("factor", "--example", 1, "--format", "certificate", "-o", "good.json")
    Path("bad.json").write_text(
        json.dumps({**GOOD, "F": strings(sympy.Matrix(GOOD["F"]) * Fraction(2))})
    )
    assert cli("verify", "good.json", "--copy-checker", "check.py")[0] == 0
    assert cli("verify", "bad.json")[0] == 1
    runs = [run_alone("check.py", name) for name in ("good.json", "bad.json", "check.py")]
    assert [run.returncode for run in runs] == [0, 1, 2]
    assert "A has rank 3" in runs[0].stdout
    assert "FV differs from A at row 1, column 1" in runs[1].stderr


def test_a_zero_row_of_v_has_no_node():
    with pytest.raises(check_factorization.RejectedError, match="row 2, column 3"):
        check_factorization._check_positive_basis([[1, 2, 0], [0, 0, 0]], [0, 2])


@pytest.mark.parametrize("format", ["another", "other"])
def test_each_checker_refuses_another_format(format):
    with pytest.raises(check_factorization.MalformedError, match="format"):
        check_factorization.check({**GOOD, "format": format})
    with pytest.raises(check_rank.MalformedError, match="not latticenmf"):
        check_rank.check({**lx.nonnegative_rank("1").certificate(), "format": format})


def test_no_wrong_certificate_leaves_the_package(monkeypatch):
    monkeypatch.setattr(evidence, "vertex_functionals", lambda vertices: vertices)
    with pytest.raises(lx.VerificationError):
        lx.factorize(lx.gallery.example(1)).certificate()


@pytest.mark.parametrize("steps", [1, 2000])
def test_dense_data_has_a_certificate_however_few_functionals_are_proposed(steps, monkeypatch):
    monkeypatch.setattr(separators, "_MOST_STEPS", steps)
    result = lx.factorize(np.random.default_rng(0).random((6, 80)))
    said = f"no fewer than {result.inner_dimension} columns"
    assert said in lx.check_certificate(result.certificate()).statements[3]


def test_directions_that_floats_cannot_tell_apart_are_counted_apart():
    certificate = lx.factorize([[10**30, 10**30 + 1, 0], [1, 1, 1]]).certificate()
    assert "the kind is lattice-subspace" in lx.check_certificate(certificate).statements


@pytest.mark.parametrize("entry", ["", "١", "1 ", "1_0", "+1", 1])
def test_a_row_of_plain_integers_is_read_as_strictly_as_any(entry):
    certificate = lx.factorize("1 1").certificate()
    certificate["A"][0][1] = entry
    with pytest.raises(lx.MalformedCertificateError, match="row 1, column 2"):
        lx.check_certificate(certificate)
