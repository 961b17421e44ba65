"""The suites for "nnls", "transform" and "separable": fair to the right, and hard on the wrong."""

import pickle
import re
import subprocess
import sys
from functools import partial
from types import SimpleNamespace

import numpy as np
import pytest
import scipy.sparse
from hypothesis import given, settings
from hypothesis import strategies as st

import latticenmf_exact as lx
from latticenmf_exact import oracle
from latticenmf_exact.oracle._suites.shrinking import MOST_TRIES
from tests.helpers import ROOT
from tests.oracle import solvers
from tests.oracle.solvers import by_rows, lawson_hanson, successive_projection, wrong_if

NNLS, TRANSFORM, SEPARABLE = ({"problem": name} for name in ("nnls", "transform", "separable"))
DIVERGENCE = TRANSFORM | {"loss": "kl", "penalties": True}
seeds = st.integers(0, 10**6)


def with_rnorm(A, b, power=1):
    x = lawson_hanson(A, b)
    return x, np.linalg.norm(A @ x - b) ** power


def in_place(A, b):
    x = lawson_hanson(A, b)
    b -= A @ x
    return x


def refuses_wide(A, b):
    if A.shape[1] > A.shape[0]:
        raise ValueError("more unknowns\nthan equations")
    return lawson_hanson(A, b)


def projection(scale):
    return partial(successive_projection, scale=scale)


CORRECT = {
    "active set": (lawson_hanson, NNLS | {"hardness": 3}),
    "normal equations": (partial(lawson_hanson, normal_equations=True), NNLS),
    "bvls": (solvers.bvls, NNLS | {"hardness": 3}),
    "rnorm": (with_rnorm, NNLS),
    "rows": (by_rows(lawson_hanson), TRANSFORM | {"hardness": 3}),
    "descent": (solvers.coordinate_descent, TRANSFORM | {"penalties": True}),
    "divergence": (solvers.newton, DIVERGENCE),
    "beta": (partial(solvers.newton, beta=1.5), DIVERGENCE | {"loss": 1.5}),
    "projection": (successive_projection, SEPARABLE | {"hardness": 2}),
    "programs": (solvers.by_linear_programs, SEPARABLE | {"hardness": 3}),
}
# The solver, the options, a family that it must fail, the code of its first fault, and a right one.
FAULTY = {
    "clipped": (solvers.clipped, NNLS, "tall", "not-optimal", lawson_hanson),
    "greedy": (solvers.never_takes_back, NNLS, "wide", "not-optimal", lawson_hanson),
    "absolute": (
        partial(lawson_hanson, tolerance=1e-12),
        NNLS,
        "tiny",
        "not-optimal",
        lawson_hanson,
    ),
    "few rounds": (
        partial(lawson_hanson, rounds=12),
        NNLS,
        "exact-fit",
        "not-optimal",
        lawson_hanson,
    ),
    "deficient": (
        wrong_if(lambda A: np.linalg.matrix_rank(A) < min(A.shape)),
        NNLS,
        "deficient-rank",
        "not-optimal",
        lawson_hanson,
    ),
    "squared rnorm": (partial(with_rnorm, power=2), NNLS, "tall", "rnorm", with_rnorm),
    "signed": (lambda A, b: np.linalg.pinv(A) @ b, NNLS, "tall", "negative", lawson_hanson),
    "divides by 0": (
        lambda A, b: lawson_hanson(A, b) + 0 / abs(A).max(axis=0),
        NNLS,
        "zero-lines",
        "nonfinite",
        lawson_hanson,
    ),
    "in place": (in_place, NNLS, "tall", "changed-input", lawson_hanson),
    "raises": (refuses_wide, NNLS, "wide", "exception", lawson_hanson),
    "short": (lambda A, b: lawson_hanson(A, b)[:3], NNLS, "tall", "shape", lawson_hanson),
    "text": (lambda A, b: "1", NNLS, "tall", "unreadable", lawson_hanson),
    "updates": (
        solvers.multiplicative_updates,
        TRANSFORM,
        "exact-fit",
        "not-stationary",
        by_rows(lawson_hanson),
    ),
    "transposed": (
        lambda A, H: by_rows(lawson_hanson)(A, H).T,
        TRANSFORM,
        "tall",
        "shape",
        by_rows(lawson_hanson),
    ),
    "no penalty": (
        lambda A, H, **_: by_rows(lawson_hanson)(A, H),
        TRANSFORM | {"penalties": True},
        "l2",
        "not-stationary",
        solvers.coordinate_descent,
    ),
    "doubled l1": (solvers.doubled_l1, DIVERGENCE, "l1", "not-stationary", solvers.newton),
    "infinite": (
        lambda A, H, **_: 0 * A @ H.T,
        DIVERGENCE,
        "tall",
        "not-stationary",
        solvers.newton,
    ),
    "other beta": (
        solvers.newton,
        TRANSFORM | {"loss": 1.5},
        "tall",
        "not-stationary",
        partial(solvers.newton, beta=1.5),
    ),
    "unscaled": (
        projection(lambda A: A),
        SEPARABLE,
        "wide",
        "spurious-vertex",
        successive_projection,
    ),
    "zero column": (
        projection(lambda A: A / A.sum(axis=0)),
        SEPARABLE,
        "zero-lines",
        "spurious-vertex",
        successive_projection,
    ),
    "padded sums": (
        projection(lambda A: A / (A.sum(axis=0) + 1e-8)),
        SEPARABLE,
        "tiny",
        "spurious-vertex",
        successive_projection,
    ),
    "ties": (solvers.first_of_a_tie, SEPARABLE, "ties", "spurious-vertex", successive_projection),
    "repeats": (
        lambda A, k: successive_projection(A, 1) * k,
        SEPARABLE,
        "wide",
        "repeated-vertex",
        successive_projection,
    ),
    "out of range": (lambda A, k: [-1] * k, SEPARABLE, "wide", "unreadable", successive_projection),
}


def failed(solver, **options):
    """The report, with NumPy's warnings of a faulty solver held back."""
    with np.errstate(all="ignore"):
        return oracle.run_suite(solver, **options)


@pytest.mark.parametrize("name", CORRECT)
def test_a_correct_solver_passes(name):
    solver, options = CORRECT[name]
    report = oracle.run_suite(solver, **options)
    assert (report.failures, report.reproduction) == ({}, None)


@settings(max_examples=3)
@given(seeds)
def test_the_cases_are_fair_for_any_seed(seed):
    assert oracle.run_suite(lawson_hanson, problem="nnls", seed=seed).failures == {}
    assert oracle.run_suite(successive_projection, problem="separable", seed=seed).failures == {}


@pytest.mark.parametrize("name", FAULTY)
def test_a_fault_is_found_and_its_reproduction_tells_wrong_from_right(name):
    solver, options, family, code, right = FAULTY[name]
    report = failed(solver, **options)
    assert report.first_failures[family] is not None
    assert next(case for case in report.to_dict()["cases"] if not case["ok"])["faults"][0] == code

    program = re.sub("(?m)^from .* as solver$", "", report.reproduction)
    assert program.isascii()
    assert len(program) < 1000
    with np.errstate(all="ignore"), pytest.raises((AssertionError, ValueError)) as caught:
        exec(program, {"solver": solver})
    assert (caught.type is ValueError) == (code == "exception")
    exec(program, {"solver": right})


def test_shrinking_is_bounded_and_keeps_a_scale_that_matters():
    calls = []

    def counted(A, b):
        calls.append(A.shape)
        return lawson_hanson(A, b, tolerance=1e-12)

    program = oracle.run_suite(counted, problem="nnls").reproduction
    assert len(calls) <= len(oracle.suite(problem="nnls")) + MOST_TRIES + 1
    assert re.search(r"A = np.array\(\[\[1\]\], float\) \* 2.0\*\*-\d+", program)


def test_a_reproduction_imports_its_solver_and_is_in_every_format():
    report = oracle.run_suite(solvers.clipped, problem="nnls")
    with pytest.raises(AssertionError):
        exec(report.reproduction, {})
    for format in ("text", "markdown", "latex"):
        assert report.reproduction in report.export(format)
    assert "<pre>import numpy" in report.export("html")
    assert pickle.loads(pickle.dumps(report)).to_dict()["reproduction"] == report.reproduction


@pytest.mark.parametrize(
    "form",
    [
        list,
        tuple,
        lambda x: x[:, None],
        lambda x: x[:, None].tolist(),
        lambda x: SimpleNamespace(x=x),
        lambda x: (x, None),
        lambda x: (x, {"steps": 3}),
        lambda x: (x, True),
        lambda x: (x, np.zeros(2)),
        lambda x: (x, 3, "done"),
        scipy.sparse.csr_matrix,
    ],
)
def test_the_forms_of_an_answer(form):
    for case in oracle.suite(problem="nnls")[:6]:
        case.check(lambda A, b: form(lawson_hanson(A, b)))
    with pytest.raises(AssertionError, match="not a minimiser") as caught:
        case.check(lambda A, b: form(lawson_hanson(A, b) + 1))
    program = str(caught.value).partition("shrunk:\n")[2]
    exec(program, {"solver": lambda A, b: form(lawson_hanson(A, b))})
    with pytest.raises(AssertionError):
        exec(program, {"solver": lambda A, b: form(lawson_hanson(A, b) + 1)})


@pytest.mark.parametrize(
    "answer", [None, [], [[1], [1, 2]], [1j], [True], {"x": 1}, (["x"], 1.0), [10**400]]
)
@pytest.mark.parametrize("problem", ["nnls", "transform", "separable"])
def test_what_is_no_answer_fails_the_case(problem, answer):
    with pytest.raises(AssertionError):
        oracle.suite(problem=problem)[2].check(lambda *_: answer)


def test_any_column_on_a_ray_will_do():
    def last_on_each_ray(A, k):
        return {A.shape[1] - 1 - j for j in successive_projection(A[:, ::-1], k)}

    assert oracle.run_suite(last_on_each_ray, problem="separable").ok


def test_only_the_hardest_separable_cases_exceed_their_rank():
    def excess(hardness):
        cases = oracle.suite(problem="separable", hardness=hardness)
        return {case.arguments[1] - case.exact.to_DM().rank() for case in cases}

    assert excess(2) == {0}
    assert max(excess(3)) > 0


@pytest.mark.parametrize("dtype", ["float64", "float32"])
@pytest.mark.parametrize("problem", ["nnls", "transform", "separable"])
def test_each_hardness_adds_cases_with_names_of_their_own(problem, dtype):
    easy, hard = (oracle.suite(problem=problem, hardness=h, dtype=dtype) for h in (1, 3))
    arrays = {case.name: case.A for case in hard}
    assert len(easy) < len(hard) == len(arrays)
    assert all(np.array_equal(case.A, arrays[case.name]) for case in easy)
    largest = [abs(case.A).max() for case in easy if case.A.any()]
    assert min(largest) <= 1e-9 < 1e9 <= max(largest)


def test_tolerances_loosen_the_verdict():
    def near(A, b):
        x = lawson_hanson(A, b)
        return x * (1 + 1e-7) - 1e-14 * x.max()

    assert not oracle.run_suite(near, problem="nnls", rtol=1e-5).ok
    assert not oracle.run_suite(near, problem="nnls", negative_rtol=1e-12).ok
    assert oracle.run_suite(near, problem="nnls", rtol=1e-5, negative_rtol=1e-12).ok


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"problem": "lasso"}, "problem must be one of factorization, nnls"),
        (NNLS | {"hardness": 4}, "hardness must be at most 3"),
        (NNLS | {"approximate": True}, "approximate does not apply"),
        (NNLS | {"penalties": True}, "penalties does not apply to the problem nnls"),
        (NNLS | {"require_method": True}, "require_method does not apply"),
        (SEPARABLE | {"rtol": 0.1}, "rtol does not apply"),
        (TRANSFORM | {"loss": "itakura-saito"}, "β from 1 to 2"),
        (TRANSFORM | {"loss": 3}, "β from 1 to 2"),
        ({"hardness": 2}, "hardness does not apply"),
    ],
)
def test_an_option_that_is_wrong_is_the_callers_error(options, message):
    with pytest.raises(lx.InputError, match=message):
        oracle.run_suite(lawson_hanson, **options)


def test_the_lines_that_open_the_manual_run_under_pytest(tmp_path):
    page = (ROOT / "docs" / "oracle.md").read_text(encoding="utf-8")
    (tmp_path / "test_it.py").write_text(re.search("```python\n(.*?)```", page, re.DOTALL)[1])
    (tmp_path / "mylibrary.py").write_text(
        f"import sys; sys.path.append({str(ROOT)!r})\n"
        "from tests.oracle.solvers import lawson_hanson\n"
        "def nnls(A, b): return lawson_hanson(A, b) * (abs(A.T @ b).max() > 1e-12)\n"
    )
    command = [sys.executable, "-m", "pytest", "-q", "-p", "no:cacheprovider"]
    output = subprocess.run(
        command, cwd=tmp_path, capture_output=True, text=True, check=False
    ).stdout
    assert re.findall(r"FAILED test_it.py::test_nnls\[(.*?)\]", output) == [
        "tiny-6x3-both",
        "tiny-8x4-both",
    ]
    assert f"{len(oracle.suite(problem='nnls')) - 2} passed" in output
    assert "from mylibrary import nnls as solver" in output


def test_x_is_held_to_the_precision_of_the_cases():
    def single(A, b):
        return lawson_hanson(A.astype(float), b.astype(float)).astype("float32")

    assert not oracle.run_suite(single, problem="nnls").ok
    assert oracle.run_suite(lambda A, b: single(A, b).tolist(), problem="nnls", dtype="float32").ok


def test_an_array_of_the_wrong_type_is_named_by_it():
    with pytest.raises(AssertionError, match="Its type is ndarray of bool, where"):
        oracle.suite(problem="separable")[0].check(lambda A, k: A[0] > 0)


@pytest.mark.parametrize("solver", [solvers.clipped, lambda A, b: lawson_hanson(A, b) / 2])
def test_a_solver_may_reuse_the_array_that_it_returns(solver):
    workspace = np.zeros(100)

    def reusing(A, b):
        x = workspace[: A.shape[1]]
        x[:] = solver(A, b)
        return x

    fresh = oracle.run_suite(lambda A, b: reusing(A, b).copy(), problem="nnls")
    assert oracle.run_suite(reusing, problem="nnls").reproduction == fresh.reproduction


def test_the_text_of_an_exception_is_neither_code_nor_markup():
    def raises(A, b):
        raise ValueError("a\0b\x1b[31m\rc </pre> \\end{verbatim} \\input{x}")

    report = oracle.run_suite(raises, problem="nnls")
    assert report.reproduction.replace("\n", "").isprintable()
    exec(report.reproduction, {"solver": lawson_hanson})
    assert report.export("latex").count(r"\end{verbatim}") == 1
    assert report.export("html").count("</pre>") == 1


def test_a_message_says_how_it_counts_columns():
    with pytest.raises(AssertionError, match=r"column 1 \(counted from 1\)"):
        oracle.suite(problem="separable")[2].check(lambda A, k: [0] * k)
