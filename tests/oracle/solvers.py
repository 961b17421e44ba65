"""Small solvers in floats for the suites: some correct, and some with one fault each."""

import numpy as np
from scipy.optimize import linprog, lsq_linear

EPSILON = np.finfo(float).eps


def unit_columns(A, order=2):
    lengths = np.linalg.norm(A, order, axis=0)
    lengths[lengths == 0] = 1
    return A / lengths, lengths


def lawson_hanson(A, b, tolerance=None, rounds=1000, normal_equations=False):
    """The active-set method. Its tolerance on the slopes is relative, unless one is given."""
    lengths = 1
    if tolerance is None:
        A, lengths = unit_columns(A)
        tolerance = 10 * max(A.shape) * EPSILON * np.linalg.norm(b)
    x = np.zeros(A.shape[1])
    for _ in range(rounds):
        slopes = np.where(x > 0, 0, A.T @ (b - A @ x))
        if slopes.max() <= tolerance:
            break
        free = x > 0
        free[slopes.argmax()] = True
        while True:
            z, used = np.zeros_like(x), A[:, free]
            system = (used.T @ used, used.T @ b) if normal_equations else (used, b)
            z[free] = np.linalg.lstsq(*system, rcond=None)[0]
            blocked = np.flatnonzero(free & (z < 0))
            if not blocked.size:
                break
            steps = x[blocked] / (x[blocked] - z[blocked])
            x = x + steps.min() * (z - x)
            x[blocked[steps.argmin()]] = 0
            free &= x > 0
        x = z
    return x / lengths


def bvls(A, b):
    """SciPy's, on scaled data since its tolerance is absolute."""
    A, lengths = unit_columns(A)
    size = np.linalg.norm(b) or 1
    found = lsq_linear(A, b / size, (0, np.inf), "bvls", tol=1e-14, max_iter=1000)
    return found.x.clip(0) * size / lengths


def clipped(A, b):
    return np.linalg.lstsq(A, b, rcond=None)[0].clip(0)


def never_takes_back(A, b):
    """It drops the negative variables and solves again, but no variable returns."""
    free = np.ones(A.shape[1], bool)
    while True:
        x = np.zeros(A.shape[1])
        x[free] = np.linalg.lstsq(A[:, free], b, rcond=None)[0]
        if x.min() >= 0:
            return x
        free &= x > 0


def wrong_if(condition):
    return lambda A, b: clipped(A, b) if condition(A) else lawson_hanson(A, b)


def by_rows(nnls):
    return lambda A, H: np.array([nnls(H.T, row) for row in A])


def coordinate_descent(A, H, alpha_W=0, l1_ratio=0):
    """For the squared norm with scikit-learn's penalties. An L1 penalty needs many sweeps."""
    if alpha_W == 0:
        return by_rows(lawson_hanson)(A, H)
    weight = alpha_W * A.shape[1]
    gram = H @ H.T + weight * (1 - l1_ratio) * np.eye(len(H))
    moments = A @ H.T - weight * l1_ratio
    W = np.zeros(moments.shape)
    for _ in range(3000):
        for k in np.flatnonzero(gram.diagonal()):
            W[:, k] = (W[:, k] + (moments[:, k] - W @ gram[k]) / gram[k, k]).clip(0)
    return W


def newton(A, H, beta=1, alpha_W=0, l1_ratio=0):
    """For a β-divergence with penalties: steps to the minimiser of a damped quadratic model."""
    weight = alpha_W * A.shape[1]
    l1, l2 = weight * l1_ratio, weight * (1 - l1_ratio)
    seen = H.any(axis=0)
    return np.array([_newton_row(row[seen], H[:, seen], beta, l1, l2) for row in A])


def _newton_row(a, H, beta, l1, l2):
    w = np.zeros(len(H))
    if not a.any():
        return w
    used = H.any(axis=1)
    H = H[used]

    def objective(x):
        p, positive = x @ H, a > 0
        if beta > 1:
            loss = np.sum(p**beta / beta - a * p ** (beta - 1) / (beta - 1))
        elif (p[positive] <= 0).any():
            return np.inf
        else:
            loss = p.sum() - a[positive] @ np.log(p[positive] / a[positive])
        return loss + l1 * x.sum() + l2 * x @ x / 2

    x = a.sum() / H.sum(axis=1) / len(H)
    for _ in range(60):
        p = np.maximum(x @ H, EPSILON * a.max())
        slopes = H @ ((p - a) * p ** (beta - 2)) + l1 + l2 * x
        curvature = (H * p ** (beta - 3) * ((beta - 1) * p + (2 - beta) * a)) @ H.T
        damping = 1e-9 * np.diag((H**2) @ np.full(len(a), a.max() ** (beta - 2)))
        root = np.linalg.cholesky(curvature + damping + l2 * np.eye(len(x)))
        step = lawson_hanson(root.T, root.T @ x - np.linalg.solve(root, slopes)) - x
        while objective(x + step) > objective(x):
            step /= 2
        # Stopping short of 0 keeps the curvature finite.
        x = x + 0.99 * step
        if (abs(step) @ H).max() <= 1e-10 * a.max():
            break
    w[used] = x
    return w


def doubled_l1(A, H, alpha_W=0, l1_ratio=0):
    """For the divergence. Its L1 penalty counts twice."""
    doubled = alpha_W * (1 + l1_ratio)
    return newton(A, H, 1, doubled, 2 * l1_ratio / (1 + l1_ratio))


def multiplicative_updates(A, H):
    """For the squared norm, with too few steps."""
    W = np.full((len(A), len(H)), A.mean() / (H.mean() or 1))
    for _ in range(50):
        W *= (A @ H.T) / np.maximum(W @ H @ H.T, np.finfo(float).tiny)
    return W


def successive_projection(A, k, scale=lambda A: unit_columns(A, 1)[0]):
    rest, chosen = scale(A), []
    for _ in range(k):
        chosen.append(int(np.argmax((rest**2).sum(axis=0))))
        unit = rest[:, chosen[-1]] / np.linalg.norm(rest[:, chosen[-1]])
        rest = rest - np.outer(unit, unit @ rest)
    return chosen


def by_linear_programs(A, k):
    """It drops, one by one, each column that the remaining others generate."""
    points, _ = unit_columns(unit_columns(A.T, np.inf)[0].T, 1)
    kept = list(np.flatnonzero(A.any(axis=0)))
    for j in list(kept):
        others = [i for i in kept if i != j]
        if (
            others
            and linprog(np.zeros(len(others)), A_eq=points[:, others], b_eq=points[:, j]).success
        ):
            kept = others
    return np.array(kept)


def first_of_a_tie(A, k):
    """It starts with the first column that is least in row 1, which may lie inside a face."""
    points, _ = unit_columns(A, 1)
    least = int(np.argmin(np.where(A.any(axis=0), points[0], np.inf)))
    chosen = successive_projection(A, k)
    nearest = min(chosen, key=lambda j: abs(points[:, j] - points[:, least]).sum())
    return [least if j == nearest else j for j in chosen]
