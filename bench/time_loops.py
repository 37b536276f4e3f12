"""For python.js: one loop in NumPy, wrapped, and bare until its true error first meets the target."""

import itertools
import json
import sys
import time

import numpy as np
from scipy import sparse
from scipy.sparse.linalg import splu

EPSILON = 1e-6
rng = np.random.default_rng(1)


def chain(n, shift):
    return sparse.diags_array([-1.0, 2 + shift, -1.0], offsets=[-1, 0, 1], shape=(n, n)).tocsr()


def grid(side, shift):
    return sparse.kronsum(chain(side, 0), chain(side, shift)).tocsr()


def obstacle(H):
    """x ≥ 0, with a minimiser that is exact in doubles, and on its bound over the last fifth."""
    n = H.shape[0]
    is_free = np.arange(n) < 0.8 * n
    optimum = rng.integers(1, 9, n) / 4 * is_free
    return {"H": H, "v": ~is_free - H @ optimum, "lower": 0}, optimum


def accelerated(n, step):
    x = y = np.zeros(n)
    t = 1.0
    while True:
        x, old = step(y), x
        t, before = (1 + (1 + 4 * t * t) ** 0.5) / 2, t
        y = x + (before - 1) / t * (x - old)
        yield x


def fista(H):
    problem, optimum = obstacle(H)
    v, rate = problem["v"], 1 / abs(H).sum(axis=1).max()
    return problem, optimum, lambda: accelerated(len(v), lambda y: np.maximum(y - rate * (H @ y + v), 0))


def lasso(m, n):
    F = rng.normal(size=(m, n)) + 0.3 * rng.normal(size=(m, 1))
    g, l1 = F[:, :50] @ rng.normal(size=50) + rng.normal(size=m), 0.05 * m
    rate = 1 / np.linalg.eigvalsh(F @ F.T)[-1]

    def step(y):
        y = y - rate * (F.T @ (F @ y - g))
        return y - np.clip(y, -rate * l1, rate * l1)

    # The optimality conditions, on the support that a long run shows.
    signs = np.sign(next(itertools.islice(accelerated(n, step), 3000, None)))
    optimum, S = np.zeros(n), F[:, signs != 0]
    optimum[signs != 0] = np.linalg.solve(S.T @ S, S.T @ g - l1 * signs[signs != 0])
    return {"F": F, "g": g, "l1": l1, "lower": None}, optimum, lambda: accelerated(n, step)


def admm(H, rho):
    problem, optimum = obstacle(H)

    def iterates():
        factors = splu((H + rho * sparse.eye_array(len(optimum))).tocsc())
        z = u = np.zeros(len(optimum))
        while True:
            x = factors.solve(rho * (z - u) - problem["v"])
            z = np.maximum(x + u, 0)
            u = u + x - z
            yield z

    return problem, optimum, iterates


def cg(H):
    optimum = rng.integers(-8, 9, H.shape[0]) / 4
    b = H @ optimum

    def iterates():
        x, r, p, square = np.zeros(len(b)), b.copy(), b.copy(), b @ b
        while True:
            q = H @ p
            alpha = square / (p @ q)
            x += alpha * p
            r -= alpha * q
            square, old = r @ r, square
            p = r + square / old * p
            yield x

    return {"H": H, "v": -b, "lower": None}, optimum, iterates


LOOPS = {
    "FISTA, lasso, 500 × 2,000": lambda: lasso(500, 2000),
    "FISTA, n = 200,000": lambda: fista(grid(448, 2**-4)),
    "FISTA, n = 2,000": lambda: fista(chain(2000, 2**-13)),
    "ADMM, n = 40,000": lambda: admm(grid(200, 2**-5), 1),
    "ADMM, n = 2,000": lambda: admm(chain(2000, 2**-12), 1),
    "conjugate gradients, n = 200,000": lambda: cg(grid(448, 2**-14)),
    "short: conjugate gradients, n = 200,000": lambda: cg(grid(448, 2**-4)),
    "short: conjugate gradients, n = 2,000": lambda: cg(chain(2000, 2**-11)),
}


def seconds(job):
    start = time.perf_counter()
    value = job()
    return time.perf_counter() - start, value


def wrapped():
    import qpbound

    with qpbound.Criterion(problem, epsilon=EPSILON) as criterion:
        for x in iterates():
            if criterion.check(x).status != "running":
                break
    if not (criterion.last.done and np.linalg.norm(x - optimum) <= EPSILON):
        sys.exit(f"The loop ended short of its target: {criterion.last}")
    return criterion.last.iteration


if len(sys.argv) == 1:
    print(json.dumps(list(LOOPS)))
else:
    problem, optimum, iterates = LOOPS[sys.argv[1]]()
    needed = next(k for k, x in enumerate(iterates(), 1) if np.linalg.norm(x - optimum) <= EPSILON)
    cold, steps = seconds(wrapped)
    bare, _ = seconds(lambda: next(itertools.islice(iterates(), needed - 1, None)))
    warm, _ = seconds(wrapped)
    print(json.dumps({"bare": bare, "cold": cold, "warm": warm, "needed": needed, "steps": steps}))
