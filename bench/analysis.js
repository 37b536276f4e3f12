// What `analyze` costs beside a `solve` to the same last digits, and how wide its intervals are.
import { analyze, solve } from 'qpbound';
import { denseDefinite, geometricMean, ms, randomSource, sideBySide, vector, verdict } from './measure.js';

const random = randomSource(7);
const dense = (rows, n) => vector(rows, () => vector(n, random));

function coordinates(rows, cols, entries) {
  const [rowIdx, colIdx, values] = [0, 1, 2].map((part) => entries.map((entry) => entry[part]));
  return { rows, cols, rowIdx, colIdx, values };
}

function portfolio(n) {
  return { H: denseDefinite(n, 20, 0.1, random), v: vector(n, random), A: [vector(n, () => 1)], b: [1], upper: 5 / n };
}

function denseRows(n) {
  const [A, C] = [dense(n / 10, n), dense(n / 2, n)];
  const H = denseDefinite(n, n, 0.1, random);
  return { H, v: vector(n, random), A, b: A.map(() => 0), C, cUpper: 1, lower: -0.5, upper: 1 };
}

/** Its equalities are dependent, so its prices have a free datum. */
function transport(side) {
  const n = side * side;
  const entries = vector(n, (j) => [
    [j % side, j, 1],
    [side + Math.floor(j / side), j, 1],
  ]);
  return {
    v: vector(n, () => 2 + random()),
    A: coordinates(2 * side, n, entries.flat()),
    b: vector(2 * side, () => 1),
  };
}

function storage(periods) {
  const entries = vector(periods, (t) => [
    [t, 2 * t, 1],
    [t, 2 * t + 1, -1],
    [(t + 1) % periods, 2 * t + 1, 1],
  ]);
  const [H, A] = [
    { diagonal: vector(2 * periods, (j) => (j % 2 ? 0.01 : 1)) },
    coordinates(periods, 2 * periods, entries.flat()),
  ];
  return { H, v: vector(2 * periods, () => 1), A, b: vector(periods, (t) => 2 + Math.sin(t / 4) + random()), upper: 5 };
}

const lasso = (n) => ({ F: dense(n / 2, n), g: vector(n / 2, random), l1: 2, lower: null });

const ratios = [];
for (const [make, size] of [
  [portfolio, 600],
  [denseRows, 200],
  [transport, 60],
  [storage, 5000],
  [lasso, 600],
]) {
  const problem = make(size);
  const options = { relativeEpsilon: 1e-14 };
  const result = solve(problem, options);
  const jobs = [() => solve(problem, options), () => analyze(problem), () => analyze(problem, result)];
  const [solving, alone, afterwards] = sideBySide(jobs);
  const { y, w, u } = analyze(problem);
  const widths = [y, w, u].flatMap(({ low, high }) => low.map((end, i) => high[i] - end));
  const widest = widths.reduce((most, width) => (width < 1e-3 ? Math.max(most, width) : most), 0).toExponential(0);
  console.log(
    `       ${make.name} ${size}: solve ${ms(solving)}, analyze ${ms(alone)}, from the result ${ms(afterwards)}; narrow intervals within ${widest}`,
  );
  ratios.push([alone / solving, afterwards / solving]);
}
const mean = (i) => geometricMean(ratios.map((pair) => pair[i]));
verdict('analyze over solve', mean(0), { atMost: 2 }, 'with no iterate, so it includes a solve');
verdict("analyze from solve's result over solve", mean(1), { atMost: 1 }, `${ratios.length} problems`);
