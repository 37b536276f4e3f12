"""A solver loop in Python that stops when qpbound has proved it close enough.

Run it with `python3 examples/watch.py`. It needs only the standard library, and the `qpbound` command: either on the
PATH, or built in this checkout.
"""

import json
import shutil
import subprocess
import sys
from pathlib import Path

HERE = Path(__file__).resolve().parent
PROBLEM = HERE / "box.json"
BUILT = HERE.parent / "dist" / "cli" / "main.js"
QPBOUND = ["node", str(BUILT)] if BUILT.exists() else [shutil.which("qpbound") or "qpbound"]

problem = json.loads(PROBLEM.read_text())
H, v, lower, upper = (problem[key] for key in ("H", "v", "lower", "upper"))


def step(x):
    """One step of projected gradient. Any solver would do: qpbound sees only x."""
    gradient = [sum(h * xj for h, xj in zip(row, x)) + vi for row, vi in zip(H, v)]
    return [min(max(xi - 0.1 * gi, lower), upper) for xi, gi in zip(x, gradient)]


command = [*QPBOUND, "watch", str(PROBLEM), "--eps", "1e-8"]
with subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE, encoding="utf-8") as watch:
    x = [0.0] * len(v)
    for _ in range(10_000):
        x = step(x)
        print(json.dumps({"x": x}), file=watch.stdin, flush=True)
        check = json.loads(watch.stdout.readline())
        if "error" in check:
            sys.exit(check["error"]["message"])
        if check["status"] != "running":
            break

print(f"{check['status']} after {check['iteration']} iterations")
if "message" in check:
    print(check["message"])
print(f"x = {x}")
print(f"bound = {check['bound']}")
sys.exit(0 if check["done"] else 1)
