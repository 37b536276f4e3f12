"""For python.js: the milliseconds of checks and of plain copies, which take turns."""

import json
import subprocess
import sys
import time

import numpy as np

import qpbound

ROUNDS = 1000

# Takes the bytes of each vector, does nothing with them, and answers with a line.
SINK = """
const size = Number(process.argv[1]);
let count = 0;
process.stdin.on('data', (chunk) => {
  for (count += chunk.length; count >= size; count -= size) require('node:fs').writeSync(1, '\\n');
});
"""


def milliseconds(job):
    start = time.perf_counter()
    job()
    return 1000 * (time.perf_counter() - start)


n = int(sys.argv[1])
rng = np.random.default_rng(1)
problem = {"H": {"diagonal": rng.uniform(1, 3, n)}, "v": rng.uniform(-1, 1, n)}
x = rng.uniform(0, 1, n)

# The copy gets as large a pipe as the module asks for.
pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE, "pipesize": 2**20}
criterion = qpbound.Criterion(problem, every_check=True)
with criterion, subprocess.Popen(["node", "-e", SINK, str(x.nbytes)], **pipes) as sink:

    def copy():
        sink.stdin.write(x.data)
        sink.stdin.flush()
        if not sink.stdout.readline():
            sys.exit("The process that takes the copies has ended")

    pairs = [(milliseconds(lambda: criterion.check(x)), milliseconds(copy)) for _ in range(2 * ROUNDS)]

if not criterion.last.bound < 1.001 * criterion.last.lower_bound:
    sys.exit(f"The bound never became tight: {criterion.last}")
# The first half only warms up.
checks, copies = zip(*pairs[ROUNDS:], strict=True)
print(json.dumps({"checks": checks, "copies": copies}))
