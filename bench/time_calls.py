"""For python.js: small certificates, and a path of lassos, whose data it writes out for JavaScript to solve too."""

import json
import sys
import time

import numpy as np

import qpbound


def milliseconds(job):
    start = time.perf_counter()
    job()
    return 1000 * (time.perf_counter() - start)


rng = np.random.default_rng(1)


def small():
    F, g = rng.normal(size=(30, 10)), rng.normal(size=30)
    x = np.linalg.lstsq(F, g)[0]
    return milliseconds(lambda: qpbound.certify({"F": F, "g": g, "lower": None}, x))


F = rng.normal(size=(500, 200))
g = F[:, :20] @ rng.normal(size=20) + rng.normal(size=500)
weights = np.abs(F.T @ g).max() * np.logspace(0, -3, 50)


def path():
    lasso = qpbound.prepare({"F": F, "g": g, "lower": None})
    for l1 in weights:
        assert qpbound.solve(lasso.replace(l1=l1)).status == "converged"


if sys.argv[1] == "path":
    print(json.dumps({"time": milliseconds(path), "F": F.tolist(), "g": g.tolist(), "weights": weights.tolist()}))
else:
    print(json.dumps([small() for _ in range(51)]))
