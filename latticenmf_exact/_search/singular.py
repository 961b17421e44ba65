"""Refines a solution that is isolated but singular, as where two solutions have just merged.

There the Jacobian J of FV has a kernel, though no family of solutions runs along it. Floats then
hold only half of their digits, and Newton's method crawls. So the equations are deflated: a basis
h_1, …, h_c of that kernel joins the unknowns, with the equations J(x)·h_s = 0. A double solution
is a simple one of these. See "Irrational factors" in docs/smallest.md.

x = [Fᵀ | V] has the shape (d, n + m), and a *stack* (x, h_1, …, h_c) the shape (1 + c, d, n + m).
"""

from __future__ import annotations

import numpy as np

from .pinning import Pinning, first_independent_rows
from .refinement import FIRST_BITS, FLOAT_BITS, GROWTH, Progress, Refinements, to_integers
from .stacked import Array, split

# Steps in floats. Each doubles the digits, of which there are some seven to begin with.
_FLOAT_STEPS = 4


def deflated_refinements(pinning: Pinning, most_bits: int) -> Refinements:
    """As `refinements`, where the tangents that the pins have left lead nowhere."""
    a, budget = pinning.a, pinning.polisher.budget
    stack, free = _with_kernel(pinning)
    equations, unknowns = len(stack) * a.values.size, int(free.sum())
    for _ in range(_FLOAT_STEPS):
        # In microseconds, roughly: to fill the Jacobian, and to decompose it.
        budget.spend(300 + equations * (stack.size / 100 + unknowns**2 / 500))
        inverse = np.linalg.pinv(_deflated_jacobian(stack, a.n)[:, free.ravel()])
        stack[free] += inverse @ _residual(a.values, stack)
    if not np.isfinite(stack).all():
        return

    bits = FIRST_BITS
    scaled = to_integers(stack * 2.0**bits)
    while GROWTH * bits <= most_bits:
        scaled = scaled << ((GROWTH - 1) * bits)
        bits *= GROWTH
        for place, value in pinning.pins.items():
            scaled[0][place] = round(value * pinning.unit(place) * 2**bits)
        target = to_integers(a.in_fractions(bits) * 4**bits)
        progress = Progress(bits)
        while True:
            # In microseconds, roughly. Python multiplies long integers in time bits^1.6.
            budget.spend(100 + equations * len(pinning.x) * (0.3 + bits**1.6 / 4e4))
            residual = _residual(target, scaled)
            length = progress.length(residual)
            if progress.is_done:
                break
            if progress.has_stalled:
                return
            shift = max(length - FLOAT_BITS, 0)
            leading = (residual >> (bits + shift)).astype(float)
            scaled[free] += to_integers(inverse @ leading) << shift
        yield bits, scaled[0]


def _with_kernel(pinning: Pinning) -> tuple[Array, Array]:
    """The stack of x and a basis of its tangents, and the mask of the entries that may move.

    The basis is made unique by holding it to the identity on c entries.
    """
    tangents = pinning.polisher.tangents(pinning.x, pinning.free)
    held = first_independent_rows(tangents)
    basis = tangents @ np.linalg.inv(tangents[held])
    moving = np.ones(len(basis), bool)
    moving[held] = False
    stack = np.zeros((1 + len(held), *pinning.x.shape))
    free = np.zeros(stack.shape, bool)
    stack[0], free[0] = pinning.x, pinning.free
    stack[1:, pinning.free], free[1:, pinning.free] = basis.T, moving
    return stack, free


def _residual(a: Array, stack: Array) -> Array:
    """A − FV and then each −J(x)·h_s, in one vector. The entries may be floats or integers."""
    (ft, *f_changes), (v, *v_changes) = split(stack, len(a))
    along = [-(df.T @ v + ft.T @ dv) for df, dv in zip(f_changes, v_changes, strict=True)]
    return np.concatenate([a - ft.T @ v, *along], None)


def _jacobian(x: Array, n: int) -> Array:
    """J(x), with a row for each entry of FV and a column for each entry of x."""
    ft, v = split(x, n)
    by_f = np.einsum("ip,kj->ijkp", np.eye(n), v)
    by_v = np.einsum("jp,ki->ijkp", np.eye(v.shape[1]), ft)
    return np.concatenate([by_f, by_v], 3).reshape(-1, x.size)


def _deflated_jacobian(stack: Array, n: int) -> Array:
    """The Jacobian of FV and the J(x)·h_s in the stack. As J(x)·h = J(h)·x, it is made of J's."""
    x = stack[0]
    jacobian = np.kron(np.eye(len(stack)), _jacobian(x, n))
    jacobian[:, : x.size] = np.vstack([_jacobian(point, n) for point in stack])
    return jacobian
