import json
from math import ceil
from pathlib import Path

import pytest
import sympy

import latticenmf_exact as lx
from latticenmf_exact._certificates import check_rank
from latticenmf_exact._rank import certificate as rank
from latticenmf_exact.gallery import example
from tests.helpers import SQUARE, forgeries, run_alone


def claiming(a, *blocks):
    """A's own certificate, with these blocks as its lower bound."""
    certificate = lx.nonnegative_rank(a).certificate()
    written = [
        {
            "method": method,
            "bound": str(bound),
            "rows": list(rows),
            "columns": list(columns),
            "evidence": evidence,
        }
        for method, bound, rows, columns, evidence in blocks
    ]
    certificate["claims"]["lower-bound"] = {
        "bound": str(sum(b[1] for b in blocks)),
        "blocks": written,
    }
    return certificate


def weights(rows):
    return {"weights": [row.split() for row in rows.split(";")]}


def chords(centre, points):
    return {
        "centre": list(centre),
        "points": [list(point) for point in points.split()],
    }


HEXAGON = "2 1 0 0 1 2; 1 2 2 1 0 0; 0 0 1 2 2 1"


@pytest.mark.parametrize("a", [SQUARE, example("cube:3"), "1 0; 0 2"], ids=range(3))
def test_a_forged_field_never_changes_what_is_proved(a):
    good = lx.nonnegative_rank(a).certificate()
    truth = lx.check_certificate(good).statements
    for path, forged in forgeries(good):
        try:
            statements = lx.check_certificate(forged).statements
        except lx.CertificateError:
            continue
        # Other evidence for the same bound may be just as good.
        assert path[:3] in (("claims", "lower-bound", "blocks"), ("version",)), path
        assert statements == truth


@pytest.mark.parametrize(
    ("certificate", "cause"),
    [
        (claiming("1 2; 2 4", ("rank", 2, "01", "01", {})), "gives 1"),
        (claiming("1 2; 2 4", ("fooling-set", 2, "01", "01", {})), "share a positive rectangle"),
        (claiming("1 0 1; 0 1 0; 1 0 1", ("fooling-set", 3, "012", "012", {})), "1 and 3 share"),
        (claiming("1 0 1; 0 1 0; 1 0 1", *(("rank", 1, k, k, {}) for k in "012")), "blocks meet"),
        (claiming("1 1; 0 1", *(("rank", 1, k, k, {}) for k in "01")), "blocks meet"),
        (claiming("1 0; 0 0", ("fooling-set", 2, "01", "01", {})), "is 0"),
        (claiming("1 1; 1 1", ("rank", 1, "0", "0", {}), ("rank", 1, "1", "1", {})), "blocks meet"),
        (claiming("1", ("rank", 1, "0", "0", {}), ("rank", 1, "0", "0", {})), "blocks meet"),
        (
            claiming("1 1; 1 1", ("rectangle-cover", 2, "01", "01", weights("1 0; 0 1"))),
            "weighs over 1",
        ),
        (
            claiming("1 1; 1 0", ("rectangle-cover", 3, "01", "01", weights("-1 2; 2 0"))),
            "negative",
        ),
        (claiming("1 0", ("rectangle-cover", 2, "0", "01", weights("1 1"))), "on a 0"),
        (
            claiming(
                "1 0; 1 1; 0 1", ("rectangle-cover", 2, "012", "01", weights("0 0; 1 1; 0 0"))
            ),
            "weighs over 1",
        ),
        (claiming("1 0; 1 1", ("rank", 1, "0", "0", {}), ("rank", 1, "1", "1", {})), "blocks meet"),
        (claiming("1", ("rectangle-cover", 2, "0", "0", weights("11/10"))), "weighs over 1"),
        (
            claiming(HEXAGON, ("nested-polygon", 3, "012", "012345", chords("111", "110 001"))),
            "centre on its left",
        ),
        (
            claiming(SQUARE, ("nested-polygon", 3, "0123", "0123", chords("111", "100 010"))),
            "point 2 is not on the outer boundary",
        ),
        (claiming("1 1", ("rectangle-cover", 1, "0", "01", weights("-1/2 3/2"))), "negative"),
        (claiming("1 0; 0 1", ("rank", 1, "01", "01", {})), "gives 2"),
        (claiming("1 1", ("fooling-set", 1, "0", "01", {})), "is 0"),
        (claiming("1", ("rank", 1, "00", "0", {})), "repeats a line"),
        (claiming("1", ("rank", 0, "0", "", {})), "is empty"),
        (claiming("1 0; 0 1; 0 0", ("rank", 1, "02", "0", {}), ("rank", 1, "12", "1", {})), "meet"),
        (claiming("1 0 0; 0 1 0", ("rank", 1, "0", "02", {}), ("rank", 1, "1", "12", {})), "meet"),
        *(
            (
                claiming(SQUARE, ("nested-polygon", 3, "0123", "0123", chords(centre, "210 121"))),
                "centre is not inside",
            )
            for centre in ("001", ["-1/2", "0", "1"])
        ),
        (
            claiming(
                [*SQUARE[:3], [1, 0, 0, 2]],
                ("nested-polygon", 3, "0123", "0123", chords("111", "210 121")),
            ),
            "rank 3",
        ),
        (claiming("1 0; 0 1", ("nested-polygon", 3, "01", "01", chords("111", "110"))), "rank 3"),
        (claiming("1", ("guess", 1, "0", "0", {})), "unknown"),
        # The hexagon lies in a triangle, so four chords cannot all cut it within one turn.
        (
            claiming(
                HEXAGON,
                ("nested-polygon", 4, "012", "012345", chords("111", "110 011 101 110 011")),
            ),
            "gives 3",
        ),
        (
            claiming(
                HEXAGON,
                ("nested-polygon", 4, "012", "012345", chords("111", "110 010 011 101 110")),
            ),
            "cuts off no column",
        ),
        (
            claiming(
                HEXAGON,
                ("nested-polygon", 4, "012", "012345", chords("111", "211 121 133 112 211")),
            ),
            "not on the outer boundary",
        ),
        (
            claiming(
                HEXAGON,
                ("nested-polygon", 4, "012", "012345", chords("111", "110 011 110 011 110")),
            ),
            "centre on its left",
        ),
        (
            claiming(HEXAGON, ("nested-polygon", 4, "012", "012345", chords("100", "110 011"))),
            "centre is not inside",
        ),
        (
            claiming(sympy.eye(4), ("nested-polygon", 5, "0123", "0123", chords("111", "110 011"))),
            "rank 3",
        ),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_consistent_certificates_of_false_bounds_are_rejected(certificate, cause):
    with pytest.raises(lx.CertificateError, match=cause):
        lx.check_certificate(certificate)


def test_the_last_chord_may_end_at_the_start_but_not_pass_it():
    # Each chord cuts one corner off the square, whose corners are 100, 110, 011 and 001.
    closed = ("nested-polygon", 4, "0123", "0123", chords("111", "210 121 012 101 210"))
    assert lx.check_certificate(claiming(SQUARE, closed))
    past = ("nested-polygon", 4, "0123", "0123", chords("111", "210 121 012 101 320"))
    with pytest.raises(lx.CertificateError, match="gives 3"):
        lx.check_certificate(claiming(SQUARE, past))


@pytest.mark.parametrize("n", [3, 4, 5, 6, 7, 9, 10, 14, 15, 20, 21, 30])
@pytest.mark.parametrize(("method", "of_six"), [("nested-polygon", 9), ("balanced-polygon", 8)])
def test_chords_round_a_polygon_prove_what_the_upper_bound_theorem_allows(n, method, of_six):
    most_facets = {3: 3, 4: 4, 5: 6, 6: of_six, 7: 14, 8: 20, 9: 30}
    a = sympy.Matrix(lx.gallery.slack_matrix([[t, t * t] for t in range(n)]))
    # Each chord joins the middles of two edges, and so cuts off the corner between them.
    middles = [a[:3, t % n] + a[:3, (t + 1) % n] for t in range(3 * n + 1)]
    middles = middles if a[:3, :3].det() > 0 else middles[::-1]
    centre, every = list(map(str, a[:3, :] * sympy.ones(n, 1) / 10**9)), list(map(str, range(n)))
    certificate = {**lx.nonnegative_rank("1").certificate(), "version": "2"}
    rows = [list(map(str, row)) for row in a.tolist()]
    certificate.update(A=rows, F=rows, V=[[str(int(i == j)) for j in every] for i in every])
    certificate["claims"]["upper-bound"]["bound"] = str(n)
    counts = (1, n - 1, n, n + 1, n + 2, n + n // 2 + 1, 2 * n, 2 * n + 1, 3 * n)
    chains = [(middles[: count + 1], ceil(count / n)) for count in counts]
    # A last chord that passes the start, and ends farther along the first edge, begins a turn.
    first_edge = [a[:3, 0], a[:3, 1]] if a[:3, :3].det() > 0 else [a[:3, 1], a[:3, 0]]
    chains.append(([*middles[:n], first_edge[0] + 2 * first_edge[1]], 2))
    for chain, turns in chains:
        corners = ceil((len(chain) - 1) / turns)
        bound = str(min(p for p, most in most_facets.items() if most >= corners))
        points = [list(map(str, z)) for z in chain]
        block = {"method": method, "bound": bound, "rows": every, "columns": every}
        block["evidence"] = {"centre": centre, "points": points}
        certificate["claims"]["lower-bound"] = {"bound": bound, "blocks": [block]}
        assert f"at least {bound}," in lx.check_certificate(certificate).statements[0]


def test_negative_factors_do_not_bound_the_nonnegative_rank():
    certificate = claiming(SQUARE, ("rank", 3, "012", "012", {}))
    certificate.update(
        F=[row.split() for row in ("1 0 0", "0 1 0", "0 0 1", "1 -1 1")], V=certificate["A"][:3]
    )
    certificate["claims"]["upper-bound"]["bound"] = "3"
    with pytest.raises(lx.CertificateError, match="negative"):
        lx.check_certificate(certificate)


def test_nor_does_a_negative_v():
    certificate = claiming(SQUARE, ("rank", 3, "012", "012", {}))
    certificate.update(
        F=[row[:3] for row in certificate["A"]],
        V=[x.split() for x in ("1 0 0 1", "0 1 0 -1", "0 0 1 1")],
    )
    certificate["claims"]["upper-bound"]["bound"] = "3"
    with pytest.raises(lx.CertificateError, match="negative"):
        lx.check_certificate(certificate)


def test_blocks_that_meet_are_refused_before_any_evidence_is_read(monkeypatch):
    certificate = claiming(SQUARE, *[("rank", 3, "0123", "0123", {})] * 5000)
    monkeypatch.setattr(check_rank, "_block_bound", None)
    with pytest.raises(lx.CertificateError, match="blocks meet"):
        lx.check_certificate(certificate)


def test_a_bound_without_evidence_is_weakened_and_marked(monkeypatch):
    monkeypatch.setattr(rank, "_MOST_CHORDS", 10)
    certificate = lx.nonnegative_rank(example("rectangles:1/3,501/1000")).certificate()
    lower = certificate["claims"]["lower-bound"]
    assert (lower["bound"], lower["computed_but_not_proved"]) == ("3", "4")
    assert "NOT proved" in lx.check_certificate(certificate).statements[-1]


def test_the_checker_runs_alone(cli):
    cli("rank", "--example", "distance:8", "-f", "certificate", "-o", "good.json")
    cli("verify", "good.json", "--copy-checker", "check.py")
    Path("bad.json").write_text(json.dumps(claiming("1", ("rank", 2, "0", "0", {}))))
    runs = [run_alone("check.py", name) for name in ("good.json", "bad.json", "check.py")]
    assert [run.returncode for run in runs] == [0, 1, 2]
    assert "at least 6" in runs[0].stdout


def in_version_2(a, *block):
    return {**claiming(a, block), "version": "2"}


def cases(rows, tree, **relations):
    listed = {f"{side}_relations": [y.split() for y in ys] for side, ys in relations.items()}
    return {**weights(rows), "tree": tree.split(), **listed}


OFF_DIAGONAL = "0 1 1; 1 0 1; 1 1 0"
ONES = "1 1 1; 1 1 1; 1 1 1"


@pytest.mark.parametrize(
    ("a", "method", "bound", "evidence", "cause"),
    [
        (OFF_DIAGONAL, "integer-cover", 3, cases(OFF_DIAGONAL, "1"), None),
        (OFF_DIAGONAL, "integer-cover", 3, cases(ONES, "1"), None),
        (OFF_DIAGONAL, "integer-cover", 3, cases("0 0 0; 0 0 0; 0 0 0", "1 3 2"), None),
        (OFF_DIAGONAL, "integer-cover", 3, cases("0 0 0; 0 0 0; 0 0 0", "1 3"), "case open"),
        (OFF_DIAGONAL, "integer-cover", 3, cases(OFF_DIAGONAL, "1 2"), "goes on"),
        (OFF_DIAGONAL, "integer-cover", 3, cases(OFF_DIAGONAL, "0"), "needs no cover"),
        (OFF_DIAGONAL, "integer-cover", 3, cases(OFF_DIAGONAL, "9"), "below 9"),
        (OFF_DIAGONAL, "integer-cover", 4, cases(OFF_DIAGONAL, "1 3 6"), "3 rectangles cover"),
        (OFF_DIAGONAL, "integer-cover", 4, cases(ONES, "1"), "case open"),
        ("1 0 0; 0 1 0; 0 0 1", "integer-cover", 4, cases(ONES, "0"), "case open"),
        (ONES, "integer-cover", 0, cases(ONES, ""), "gives 1"),
        (ONES, "integer-cover", 1, cases(ONES, ""), None),
        (ONES, "integer-cover", 2, cases(ONES, "0"), "1 rectangles cover"),
        *(
            (ONES, "integer-cover", 1, cases(f"{w} 0 0; 0 0 0; 0 0 0", ""), "0..255")
            for w in ("-1", "1/2", "256", "300")
        ),
        (ONES, "integer-cover", 1, cases("255 0 0; 0 0 0; 0 0 0", ""), None),
        (ONES, "restricted-cover", 2, cases(ONES, "0", row=["1 -1 0"], column=[]), "cover"),
        (ONES, "restricted-cover", 2, cases(ONES, "0", row=["1 1 -2"], column=[]), "cover"),
        (ONES, "restricted-cover", 2, cases(ONES, "0", row=["1 0 0"], column=[]), "does not hold"),
        (ONES, "restricted-cover", 2, cases(ONES, "0", row=[], column=["1 0 0"]), "does not hold"),
        (ONES, "restricted-cover", 2, cases(ONES, "0", row=["0 0 0"], column=[]), "cover"),
    ],
    ids=lambda value: "",
)
def test_a_tree_must_close_every_case(a, method, bound, evidence, cause):
    certificate = in_version_2(a, method, bound, "012", "012", evidence)
    if cause is None:
        assert f"at least {bound}," in lx.check_certificate(certificate).statements[0]
    else:
        with pytest.raises(lx.CertificateError, match=cause):
            lx.check_certificate(certificate)


@pytest.mark.parametrize("name", ["distance:9", "correlation:3"])
def test_new_evidence_needs_version_2_and_old_evidence_does_not(name):
    certificate = lx.nonnegative_rank(example(name), budget=200_000).certificate()
    assert (certificate["version"], lx.nonnegative_rank(SQUARE).certificate()["version"]) == (
        "2",
        "1",
    )
    for version, cause in (("1", "unknown in version 1"), ("4", "newer checker")):
        with pytest.raises(lx.MalformedCertificateError, match=cause):
            lx.check_certificate({**certificate, "version": version})


def test_a_restricted_cover_needs_its_relations_and_proves_no_more():
    certificate = lx.nonnegative_rank(example("correlation:3"), budget=200_000).certificate()
    lower = certificate["claims"]["lower-bound"]
    (block,) = lower["blocks"]
    lower["bound"] = block["bound"] = "9"
    with pytest.raises(lx.CertificateError, match="gives 8"):
        lx.check_certificate(certificate)
    lower["bound"] = block["bound"] = "8"
    block["evidence"].update(row_relations=[], column_relations=[])
    with pytest.raises(lx.CertificateError, match="lower-bound"):
        lx.check_certificate(certificate)


def test_rectangles_are_narrowed_until_no_relation_applies():
    # In the rectangle on rows 0 and 4, the second relation rules out row 0, and only then does the
    # first rule out row 4. That leaves one rectangle in each column, so no case branches.
    a = "1 1 0 0; 0 1 1 0; 0 0 1 1; 1 0 0 1; 1 1 1 1"
    relations = ["-1 0 -1 0 1", "1 -1 1 -1 0", "-1 1 -1 1 0"]
    evidence = cases(";".join(["0 0 0 0"] * 5), "16 17 18", row=relations, column=[])
    certificate = in_version_2(a, "restricted-cover", 4, "01234", "0123", evidence)
    assert "at least 4," in lx.check_certificate(certificate).statements[0]

    # A false relation is refused even if it narrows nothing.
    evidence["row_relations"].append(["-1", "0", "0", "0", "0"])
    with pytest.raises(lx.CertificateError, match="does not hold"):
        lx.check_certificate(certificate)


@pytest.mark.parametrize(("steps", "cause"), [(6, "too many rectangles"), (7, "tree is too large")])
def test_the_work_on_a_tree_is_limited(steps, cause, monkeypatch):
    evidence = cases("0 0 0; 0 0 0; 0 0 0", "1 3 2")
    certificate = in_version_2(OFF_DIAGONAL, "integer-cover", 3, "012", "012", evidence)
    monkeypatch.setattr(check_rank, "MAX_STEPS", steps)
    with pytest.raises(lx.MalformedCertificateError, match=cause):
        lx.check_certificate(certificate)
