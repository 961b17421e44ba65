"""Releases wrote the files in stored/. Every later one must open them, so never edit them."""

import json
from pathlib import Path

import pytest
from hypothesis import given
from hypothesis import strategies as st

import latticenmf_exact as lx
from tests.helpers import RULES, matrices

STORED = Path(__file__).parent / "stored"


def test_a_result_of_version_1_opens_whole():
    path = STORED / "factorization-v1.json"
    result = lx.load_factorization(path)
    assert json.loads(path.read_text()).items() <= {**result.to_dict(), "version": 1}.items()
    assert (result.own_expansions, result.zero_columns, result.row_labels[0]) == ((1,), (6,), "α")
    assert lx.read_matrix(path, "V") == result.V
    assert lx.factorize(path).column_labels == result.column_labels


def test_a_stored_result_names_the_engine_that_made_it():
    path = STORED / "factorization-v1-engine.json"
    assert json.loads(path.read_text()).items() <= lx.load_factorization(path).to_dict().items()
    assert lx.load_factorization(path).engine == "both"
    assert lx.load_factorization(STORED / "factorization-v1.json").engine == "fast"


def test_a_certificate_of_version_1_is_accepted():
    assert "A has rank 3" in lx.check_certificate(STORED / "certificate-v1.json").statements
    assert "at least 21" in lx.check_certificate(STORED / "rank-certificate-v1.json").statements[0]


def test_a_rank_certificate_of_version_2_is_accepted():
    path = STORED / "rank-certificate-v2.json"
    assert "at least 23" in lx.check_certificate(path).statements[0]
    assert lx.read_matrix(path, "F") * lx.read_matrix(path, "V") == lx.read_matrix(path, "A")


@pytest.mark.parametrize(
    ("name", "statement"),
    [("certificate-v2.json", "A has rank 3"), ("rank-certificate-v3.json", "at least 12,")],
)
def test_a_certificate_over_a_number_field_is_accepted(name, statement):
    *statements, field = lx.check_certificate(STORED / name).statements
    assert statement in "\n".join(statements)
    assert "theta is the only root of" in field


def test_found_factors_open_again():
    path = STORED / "found-factorization-v1.json"
    f, v = (lx.read_matrix(path, name) for name in "FV")
    assert lx.nonnegative_rank(path, factors=(f, v), budget=0).upper == 5


def test_normalized_factors_and_a_second_pair_open_again():
    path = STORED / "factorization-v1-normalized.json"
    assert json.loads(path.read_text()).items() <= lx.load_factorization(path).to_dict().items()
    path = STORED / "uniqueness-v1.json"
    assert lx.uniqueness(path, [lx.read_matrix(path, name) for name in ("F2", "V2")]).count == 2


@pytest.mark.parametrize("name", ["factorization-v2.json", "factorization-v2-theta.json"])
def test_a_result_over_a_number_field_opens_whole(name):
    result = lx.load_factorization(STORED / name)
    assert json.loads((STORED / name).read_text()).items() <= result.to_dict().items()
    assert result.engine == "field"
    assert lx.read_matrix(STORED / name, "V") == result.V


@given(matrices(), st.sampled_from(RULES))
def test_every_result_opens_again(a, rule):
    data = lx.factorize(a, rule).to_dict()
    assert lx.load_factorization(data).to_dict() == data


@pytest.mark.parametrize(
    ("change", "cause"),
    [
        ({"version": 3}, "upgrade"),
        ({"version": 2}, "stored 'version'"),
        ({"format": "other"}, "not a stored factorization"),
        ({"rank": 2}, "stored 'rank'"),
        ({"V": [["1", "3"]]}, "stored 'V'"),
        ({"engine": "auto"}, "stored 'engine'"),
        ({"nodes": None}, "damaged"),
        ({"own_expansions": [7]}, "damaged"),
    ],
)
def test_a_changed_result_is_refused(change, cause):
    with pytest.raises(lx.InputError, match=cause):
        lx.load_factorization({**lx.factorize("1 2; 2 4").to_dict(), **change})
