"""For clarabel.js: answers each line with a timed solve. A line holds a problem, or null for the last one again."""

import json
import sys
import time

import clarabel
import numpy as np
from scipy.sparse import csc_matrix

settings = clarabel.DefaultSettings()
settings.verbose = False
settings.tol_gap_abs = settings.tol_gap_rel = settings.tol_feas = 1e-9
settings.max_threads = 1
settings.time_limit = 60


def matrix(M):
    return csc_matrix((np.array(M["values"], float), M["rowIdx"], M["colPtr"]), (M["rows"], M["cols"]))


def arguments_of(data):
    """Minimise ½x'Px + q'x, where the first rows of Ax ≤ b are equalities."""
    cones = [clarabel.ZeroConeT(data["equalities"]), clarabel.NonnegativeConeT(len(data["b"]) - data["equalities"])]
    return matrix(data["P"]), np.array(data["q"], float), matrix(data["A"]), np.array(data["b"], float), cones


for line in sys.stdin:
    if data := json.loads(line):
        arguments = arguments_of(data)
    start = time.perf_counter()
    solution = clarabel.DefaultSolver(*arguments, settings).solve()
    elapsed = 1000 * (time.perf_counter() - start)
    x = [entry if np.isfinite(entry) else None for entry in solution.x] if data else None
    print(json.dumps({"time": elapsed, "status": str(solution.status), "x": x}), flush=True)
