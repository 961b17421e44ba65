"""Runs the oracle on the installed SciPy and scikit-learn.

`python benchmarks/float_codes.py [PART ...]` runs these parts, or by default all:

    nnls        the suite for SciPy's `nnls`
    transform   the suite for scikit-learn's `NMF.transform`, with both solvers and penalties
    fits        scikit-learn's fits, at their default settings, of the data sets that it ships

A part whose library is missing is skipped.
"""

import sys
import time
import warnings
from functools import partial
from importlib.util import find_spec

import numpy as np
import scipy.optimize

from latticenmf_exact import oracle

DATA = {"iris": 2, "wine": 3, "breast_cancer": 5, "digits": 10}
VERDICTS = {(False, False): "not converged", (True, None): "converged", (True, True): "optimal"}


# scikit-learn's solvers with their losses, and the steps that each gets: five times its default.
TRANSFORMS = [("cd", "frobenius"), ("mu", "frobenius"), ("mu", "kullback-leibler")]
STEPS = 1000


def show(function, family, **options):
    """Print a suite's report, which shrinks its first failure, and also shrink this family's."""
    report = oracle.run_suite(function, **options)
    print(report, end="\n\n")
    case = report.first_failures[family]
    if case is not None:
        try:
            case.check(function)
        except AssertionError as error:
            print(error, end="\n\n")


def nnls_suite():
    print(f"SciPy {scipy.__version__}: nnls\n")
    show(scipy.optimize.nnls, "tiny", problem="nnls")


def transform(A, H, **settings):
    from sklearn.decomposition import NMF

    model = NMF(len(H), tol=0, max_iter=STEPS, **settings)
    model.components_ = H
    return model.transform(A)


def transform_suites():
    from sklearn import __version__

    for solver, loss in TRANSFORMS:
        print(f"scikit-learn {__version__}: transform with {solver}, {loss}\n")
        function = partial(transform, solver=solver, beta_loss=loss)
        show(function, "l1", problem="transform", loss=loss, penalties=True)


def assessed(A, k, solver):
    from sklearn.decomposition import NMF

    model = NMF(k, solver=solver, random_state=0)
    W = model.fit_transform(A)
    start = time.perf_counter()
    report = oracle.assess(A, W, model.components_)
    data = report.to_dict()
    return report, data, model.n_iter_ == model.max_iter, time.perf_counter() - start


def fits():
    from sklearn import __version__, datasets

    print(f"scikit-learn {__version__}\n")
    print("| Data, k | Solver | Stopped by | Larger gain | Above the bound | Verdict |")
    print("|---|---|---|--:|--:|---|")
    for name, k in DATA.items():
        A = getattr(datasets, f"load_{name}")().data
        for solver in ("cd", "mu"):
            report, data, ran_out, _ = assessed(A, k, solver)
            gain = max(float(data["gain_w"]), float(data["gain_h"])) / report.objective
            above = float(1 - report.lower_bound / report.objective)
            print(
                f"| {name.replace('_', ' ')}, {k} | {solver} | {'max_iter' if ran_out else 'tol'} "
                f"| {100 * gain:.2g}% | {100 * above:.2g}% "
                f"| {VERDICTS[report.is_stationary, report.is_optimal]} |",
                flush=True,
            )
    rng = np.random.default_rng(0)
    for shape, k in (((150, 4), 2), ((500, 200), 10)):
        print(f"\nassessing {shape} with k = {k}: {assessed(rng.random(shape), k, 'cd')[3]:.2f} s")


# By name: the function, and the library that it needs.
PARTS = {
    "nnls": (nnls_suite, "scipy"),
    "transform": (transform_suites, "sklearn"),
    "fits": (fits, "sklearn"),
}


def main():
    names = sys.argv[1:] or list(PARTS)
    if not set(names) <= set(PARTS):
        sys.exit(__doc__)
    warnings.simplefilter("ignore")
    for name in names:
        part, library = PARTS[name]
        if find_spec(library):
            part()
        else:
            print(f"{name}: skipped, since {library} is not installed\n")


if __name__ == "__main__":
    main()
