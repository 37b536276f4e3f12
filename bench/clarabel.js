// `solve` to a proved 1e-9, beside Clarabel at tolerances of 1e-9, with the error of each. Names narrow the problems.
import { spawn } from 'node:child_process';
import { readdirSync, readFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { createInterface } from 'node:readline';
import { fileURLToPath } from 'node:url';
import { certify, parseProblemFile, solve } from 'qpbound';
import { pythonOrSkip } from './find-python.js';
import { geometricMean, median, ms, timeOnce, verdict } from './measure.js';
import { conicForm } from './native.js';

const LEAST_VARIABLES = 75;
const FAR = 1e-6;

const norm = (entries) => Math.sqrt(entries.reduce((sum, t) => sum + t * t, 0));

/** The problems of both corpora that have a minimiser. */
function corpus() {
  const folders = [process.env.QPBOUND_CORPUS, process.env.QPBOUND_CONVEX_CORPUS].filter(Boolean);
  const paths = folders.flatMap((folder) => readdirSync(folder, { recursive: true }).map((file) => join(folder, file)));
  return paths
    .filter((path) => /\.(QPS|json)$/.test(path) && !path.endsWith('.solution.json'))
    .sort()
    .map((path) => ({
      path,
      name: basename(path).replace(/\.\w+$/, ''),
      solution: JSON.parse(readFileSync(path.replace(/\.\w+$/, '.solution.json'), 'utf8')),
    }))
    .filter(({ solution }) => solution.expect.every((outcome) => outcome === 'proved' || outcome === 'nearby'));
}

function startClarabel() {
  const python = pythonOrSkip('clarabel', ['clarabel', 'numpy', 'scipy']);
  const script = fileURLToPath(new URL('time_clarabel.py', import.meta.url));
  const child = spawn(python, [script], { stdio: ['pipe', 'pipe', 'inherit'] });
  const lines = createInterface({ input: child.stdout })[Symbol.asyncIterator]();
  const plain = (_, value) => (ArrayBuffer.isView(value) ? Array.from(value) : value);
  return {
    /** With null, it solves the last problem again. */
    async solve(data) {
      child.stdin.write(`${JSON.stringify(data, plain)}\n`);
      const { value, done } = await lines.next();
      if (done) throw new Error('Clarabel has ended');
      return JSON.parse(value);
    },
    close: () => child.stdin.end(),
  };
}

/** The medians of the two, which take turns for two seconds or three rounds, after a second of warming up. */
async function times(ours, clarabel) {
  async function rounds(least, seconds) {
    const pairs = [];
    const end = performance.now() + 1000 * seconds;
    while (pairs.length < least || performance.now() < end) {
      pairs.push([timeOnce({ job: ours }), (await clarabel.solve(null)).time]);
    }
    return pairs;
  }
  await rounds(1, 1);
  const pairs = await rounds(3, 2);
  return [0, 1].map((i) => median(pairs.map((pair) => pair[i])));
}

/** The least and the most that the error of x can be. Only a unique minimiser, where it is known, gives it outright. */
function errorOf(x, solution, prove) {
  if (!x.every(Number.isFinite)) return [Infinity, Infinity];
  if (!solution.x || solution.minimisers === 'many') {
    const verdict = prove();
    const { lowerBound, bound } = verdict.nearby ?? verdict;
    return [lowerBound, bound];
  }
  const error = norm(solution.x.map((high, i) => x[i] - high - solution.xLow[i]));
  return [error, error];
}

function errorText([least, most]) {
  return least === most ? most.toExponential(1) : `${least.toExponential(1)} to ${most.toExponential(1)}`;
}

const printRow = (name, ...cells) =>
  console.log(`       ${name.padEnd(12)}${cells.map((cell, k) => cell.padStart([10, 20, 10, 20, 7, 22][k])).join('')}`);

async function compare({ name, solution }, problem, clarabel) {
  const scale = Math.max(1, solution.x ? norm(solution.x) : (solution.norm ?? 0));
  const relative = (errors) => errors.map((error) => error / scale);
  const ours = () => solve(problem, { epsilon: 1e-9 * scale });
  const result = ours();
  if (result.status !== 'converged' && result.status !== 'nearby') {
    console.log(`FAILED ${name}: solve ends with "${result.status}"`);
    process.exitCode = 1;
    return undefined;
  }
  const { x, status } = await clarabel.solve(conicForm(problem));
  const [time, peerTime] = await times(ours, clarabel);
  const error = relative(errorOf(result.x, solution, () => result));
  const peerError = relative(errorOf(x, solution, () => certify(problem, { x })));
  const ratio = time / peerTime;
  // The errors in a marked row may be those for a nearby problem.
  const label = result.nearby ? `${name} ~` : name;
  printRow(label, ms(time), errorText(error), ms(peerTime), errorText(peerError), ratio.toFixed(2), status);
  return { ratio, isSolved: status === 'Solved', isFar: peerError[0] > FAR };
}

const names = process.argv.slice(2);
const entries = corpus().filter(({ name }) => names.length === 0 || names.includes(name));
const missing = names.find((name) => !entries.some((entry) => entry.name === name));
if (missing || entries.length === 0) {
  console.error(`QPBOUND_CORPUS and QPBOUND_CONVEX_CORPUS hold no problem ${missing ?? 'at all'} with a minimiser`);
  process.exit(2);
}

const clarabel = startClarabel();
const rows = [];
printRow('', 'qpbound', 'error', 'Clarabel', 'error', 'ratio', 'its status');
for (const entry of entries) {
  const { problem, n } = parseProblemFile(readFileSync(entry.path));
  const row = (names.length > 0 || n >= LEAST_VARIABLES) && (await compare(entry, problem, clarabel));
  if (row) rows.push(row);
}
clarabel.close();

const ratios = rows.map(({ ratio }) => ratio);
const solved = rows.filter(({ isSolved }) => isSolved);
const far = solved.filter(({ isFar }) => isFar);
console.log(
  `       Errors are over max(1, ‖x*‖). Clarabel's "Solved" is more than ${FAR.toExponential()} off on ${far.length} of ${solved.length}.`,
);
const detail = `geometric mean of ${ratios.length} problems, ${Math.max(...ratios).toFixed(2)} at worst`;
verdict('solve / Clarabel', geometricMean(ratios), { atMost: 0.8 }, detail);
