"""The oracle's time and peak memory, as ratios to release 1.1 in the same run.

    python benchmarks/oracle_speed.py [WORD ...]

With words, only the rows whose names hold one of them are run. Release 1.1 is taken from this
repository's history. Each call runs in a process of its own, on one BLAS thread. Its processor time
leaves out imports and making the input, and its memory includes them.
"""

import json
import os
import resource
import subprocess
import sys
import tempfile
import time
from functools import partial
from importlib import import_module
from pathlib import Path
from typing import NamedTuple

ROOT = Path(__file__).resolve().parent.parent
RELEASE = "daa74a7"
# A call is stopped after this many seconds of processor time.
CAP = 60
# The two releases must give the same figure, to this share of it.
AGREEMENT = 1e-9
COMPONENTS = 10


def least_squares(rng, signed, side):
    from latticenmf_exact import oracle

    draw = rng.standard_normal if signed else rng.random
    a, x = draw((384, 465)), rng.random(465)
    sides = {"outside": draw(384), "inside": a @ x, "face": a @ (x * (rng.random(465) < 0.3))}

    def figure(best):
        """‖Ax‖², which all minimizers share."""
        return ((a @ [entry.p / entry.q for entry in best]) ** 2).sum()

    return lambda: oracle.nnls(a, sides[side]), figure


def lower_bound(rng, noise):
    from latticenmf_exact import oracle

    w, h = rng.random((1000, COMPONENTS)), rng.random((COMPONENTS, 500))
    a = rng.random((1000, 500)) if noise is None else w @ h + noise * rng.random((1000, 500))
    report = oracle.assess(a, w, h)
    return lambda: report.lower_bound, float


def sparse_assessment(rng):
    from scipy.sparse import coo_array

    from latticenmf_exact import oracle

    n, m, entries = 2000, 1000, 20_000
    places = divmod(rng.choice(n * m, entries, replace=False), m)
    a = coo_array((rng.random(entries), places), (n, m)).tocsr()
    w, h = rng.random((n, COMPONENTS)) / 30, rng.random((COMPONENTS, m)) / 30

    def call():
        report = oracle.assess(a, w, h)
        return report.ok, report.objective

    return call, lambda result: float(result[1])


# From a random generator, each gives the call to time, and how to make a float of its result.
ROWS = {
    "`nnls`, A ≥ 0, b outside the cone": partial(least_squares, signed=False, side="outside"),
    "`nnls`, A ≥ 0, b inside": partial(least_squares, signed=False, side="inside"),
    "`nnls`, A ≥ 0, b rounded from a face": partial(least_squares, signed=False, side="face"),
    "`nnls`, signed, b outside": partial(least_squares, signed=True, side="outside"),
    "`nnls`, signed, b inside": partial(least_squares, signed=True, side="inside"),
    "`lower_bound`, random A": partial(lower_bound, noise=None),
    "`lower_bound`, rank 10 and noise": partial(lower_bound, noise=0.01),
    "`assess`, sparse A": sparse_assessment,
}


class Run(NamedTuple):
    seconds: float
    megabytes: float
    figure: float


def run_here(name):
    """One row, with whichever release this process imports."""
    import numpy as np

    # The package imports these late, and imports are not timed.
    for module in ("sympy", "scipy.optimize", "threadpoolctl"):
        import_module(module)
    call, figure = ROWS[name](np.random.default_rng(0))
    start = time.process_time()
    limit = int(start) + 1 + CAP
    resource.setrlimit(resource.RLIMIT_CPU, (limit, limit))
    result = call()
    seconds = time.process_time() - start
    # macOS counts bytes, and Linux kilobytes.
    unit = 2**20 if sys.platform == "darwin" else 2**10
    return Run(seconds, resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / unit, figure(result))


def run_apart(name, source):
    """One row in a new process, with the package in this folder. None if it met the cap."""
    settings = {"PYTHONPATH": str(source), "OMP_NUM_THREADS": "1", "OPENBLAS_NUM_THREADS": "1"}
    before = sum(os.times()[2:4])
    done = subprocess.run(
        [sys.executable, __file__, "--here", name],
        env=os.environ | settings,
        stdout=subprocess.PIPE,
    )
    if done.returncode and sum(os.times()[2:4]) - before >= CAP:
        return None
    done.check_returncode()
    return Run(*json.loads(done.stdout))


def unpack_release(folder):
    """Whether release 1.1 could be put into the folder."""
    command = ["git", "-C", ROOT, "archive", RELEASE, "latticenmf_exact"]
    try:
        archive = subprocess.run(command, capture_output=True, check=True).stdout
    except (OSError, subprocess.CalledProcessError):
        return False
    subprocess.run(["tar", "-x", "-C", folder], input=archive, check=True)
    return True


def shown(run):
    return f">{CAP} s" if run is None else f"{run.seconds:.2f} s ({run.megabytes:.0f} MB)"


def compared(old, new):
    """The cells for release 1.1 and for the two ratios."""
    if new is None:
        return [shown(old), "", ""]
    if old is None:
        return [shown(old), f">{CAP / new.seconds:.0f}", ""]
    if abs(old.figure - new.figure) > AGREEMENT * abs(old.figure):
        sys.exit(f"The releases disagree: {old.figure} in 1.1, and {new.figure} now.")
    return [shown(old), f"{old.seconds / new.seconds:.1f}", f"{old.megabytes / new.megabytes:.1f}"]


def main(words):
    names = [name for name in ROWS if not words or any(word in name for word in words)]
    with tempfile.TemporaryDirectory() as folder:
        has_release = unpack_release(folder)
        if not has_release:
            print(
                f"No ratios: release 1.1 is commit {RELEASE}, and git finds no such commit here.\n"
            )
        print("| call | now | 1.1 | time, 1.1 ÷ now | memory, 1.1 ÷ now |\n|---|---|---|---|---|")
        for name in names:
            new = run_apart(name, ROOT)
            cells = compared(run_apart(name, folder), new) if has_release else ["", "", ""]
            print(f"| {' | '.join([name, shown(new), *cells])} |", flush=True)


if __name__ == "__main__":
    if sys.argv[1:2] == ["--here"]:
        print(json.dumps(run_here(sys.argv[2])))
    else:
        main(sys.argv[1:])
