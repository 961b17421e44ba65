"""The folder of files, for "nnls", "transform" and "separable"."""

import csv
import json

import numpy as np
import pytest
import scipy.io

from tests.oracle.solvers import lawson_hanson, newton, successive_projection


def load(path, name):
    if path.suffix == ".csv":
        return np.loadtxt(path, delimiter=",", ndmin=2)
    return (scipy.io.loadmat if path.suffix == ".mat" else np.load)(path)[name]


def nnls_answer(read, row):
    A, b = read("A"), read("b").ravel()
    x = lawson_hanson(A, b)
    return {"x": x, "rnorm": [np.linalg.norm(A @ x - b)]}


def transform_answer(read, row):
    assert row["loss"] == "kl"
    return {"W": newton(read("A"), read("H"), 1, float(row["alpha_W"]), float(row["l1_ratio"]))}


def separable_answer(read, row):
    return {"columns": np.add(successive_projection(read("A"), int(row["components"])), 1)}


def solve(folder, answer):
    for row in csv.DictReader((folder / "index.csv").read_text().splitlines()):
        path = folder / row["file"]

        def read(name, path=path):
            return load(path if name == "A" else path.with_stem(f"{path.stem}-{name}"), name)

        for part, array in answer(read, row).items():
            np.savetxt(folder / f"{path.stem}-{part}.csv", array, "%.17g", ",")


@pytest.mark.parametrize(
    ("flags", "answer", "file", "text", "code"),
    [
        ("nnls", nnls_answer, "tall-3x2-rnorm", "1000", "rnorm"),
        ("nnls -f npz", nnls_answer, "tall-3x2-x", "nan\n1", "nonfinite"),
        (
            "transform --loss kl --penalties -f mat",
            transform_answer,
            "l1-2x1-W",
            "9\n9\n9",
            "not-stationary",
        ),
        ("separable --hardness 2", separable_answer, "wide-2x4-k2-columns", "0,1", "unreadable"),
    ],
)
def test_answers_pass_until_one_is_spoilt(cli, tmp_path, flags, answer, file, text, code):
    folder = tmp_path / "cases"
    assert cli("suite", "--problem", *flags.split(), "-o", str(folder))[0] == 0
    status, _, errors = cli("suite", "--judge", str(folder))
    assert (status, "holds no answers" in errors) == (2, True)

    solve(folder, answer)
    status, output, _ = cli("suite", "--judge", str(folder))
    assert status == 0, output

    (folder / f"{file}.csv").write_text(text)
    status, output, _ = cli("suite", "--judge", str(folder), "-f", "json")
    failures = {
        case["name"]: case["faults"] for case in json.loads(output)["cases"] if not case["ok"]
    }
    assert (status, failures) == (1, {file.rpartition("-")[0]: [code]})


def test_a_folder_that_does_not_fit_is_refused(cli, tmp_path):
    folder = tmp_path / "cases"
    cli("suite", "--problem", "nnls", "-o", str(folder))
    assert (
        "cases of nnls, not of separable"
        in cli("suite", "--judge", str(folder), "--problem", "separable")[2]
    )
    assert "not with --judge" in cli("suite", "--judge", str(folder), "--penalties")[2]
    (folder / "tall-3x2-b.csv").write_text("1\n2\n")
    status, _, errors = cli("suite", "--judge", str(folder))
    assert (status, "line 6: the shape of b does not fit" in " ".join(errors.split())) == (2, True)


def test_answers_in_single_precision_pass_as_text(cli, tmp_path):
    def single(read, row):
        return {part: np.float32(array) for part, array in nnls_answer(read, row).items()}

    cli("suite", "--problem", "nnls", "--dtype", "float32", "-o", str(tmp_path))
    solve(tmp_path, single)
    status, output, _ = cli("suite", "--judge", str(tmp_path))
    assert status == 0, output


def test_the_cases_own_files_raise_no_doubt(cli, tmp_path):
    cli("suite", "--problem", "nnls", "-o", str(tmp_path))
    solve(tmp_path, nnls_answer)
    status, _, errors = cli("suite", "--judge", str(tmp_path))
    assert (status, errors) == (0, "")
