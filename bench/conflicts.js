// The sizes of conflicts against those of HiGHS's irreducible infeasible subsystems, on problems with one slip in them.
import loadHighs from 'highs';
import { solve } from 'qpbound';
import { geometricMean, ms, randomSource, vector, verdict } from './measure.js';

/** Rows are { terms: [[j, value]], lower, upper }. */
const row = (terms, lower, upper = lower) => ({ terms, lower, upper });

/** A power flow on a grid, in generation and angles. One load is in the wrong unit. */
function powerFlow(side, random, rounded = Math.round) {
  const buses = side * side;
  const balance = vector(buses, (i) => [[i, 1]]);
  const lines = [];
  for (let i = 0; i < buses; i++) {
    for (const k of [(i + 1) % side ? i + 1 : buses, i + side].filter((k) => k < buses)) {
      const admittance = rounded(10 + 5 * random());
      const flow = (sign) => [
        [buses + i, sign * admittance],
        [buses + k, -sign * admittance],
      ];
      balance[i].push(...flow(-1));
      balance[k].push(...flow(1));
      lines.push(row(flow(1), -60, 60));
    }
  }
  const loads = vector(buses, (i) => (20 + 10 * random()) * (i === Math.floor(0.6 * buses) ? 1000 : 1));
  return {
    lower: vector(2 * buses, (j) => (j <= buses ? 0 : -Infinity)),
    upper: vector(2 * buses, (j) => (j > buses ? Infinity : j < buses && j % 3 === 0 ? 120 : 0)),
    rows: [...balance.map((terms, i) => row(terms, loads[i])), ...lines],
  };
}

/** The sums of the admittances are rounded, so an exact conflict has to limit the angles. HiGHS's, to a tolerance, need not. */
const roundedPowerFlow = (side, random) => powerFlow(side, random, (admittance) => admittance);

/** Stock is carried from each period to the next. One period's demand is beyond what can be made by then. */
function production(periods, random, products = 5) {
  const make = (t, p) => 2 * (t * products + p);
  const rows = [];
  for (let t = 0; t < periods; t++) {
    for (let p = 0; p < products; p++) {
      const demand = Math.round(10 + 5 * random()) * (t === periods >> 1 && p === 2 ? 100 : 1);
      const carried = t > 0 ? [[make(t - 1, p) + 1, 1]] : [];
      rows.push(row([[make(t, p), 1], [make(t, p) + 1, -1], ...carried], demand));
    }
    const hours = vector(products, (p) => [make(t, p), 1 + p / 4]);
    rows.push(row(hours, -Infinity, 120));
  }
  const n = 2 * periods * products;
  return { lower: vector(n, () => 0), upper: vector(n, (j) => (j % 2 ? 400 : Infinity)), rows };
}

/** Tasks that wait for others, and a deadline that is too early. */
function schedule(tasks, random) {
  const finish = [0];
  const rows = [];
  for (let j = 1; j < tasks; j++) {
    finish[j] = 0;
    for (const i of new Set(vector(3, () => Math.max(0, j - 1 - Math.floor(20 * Math.abs(random())))))) {
      const wait = Math.round(6 + 5 * random());
      finish[j] = Math.max(finish[j], finish[i] + wait);
      rows.push(
        row(
          [
            [j, 1],
            [i, -1],
          ],
          wait,
          Infinity,
        ),
      );
    }
  }
  const deadline = Math.floor(0.9 * Math.max(...finish));
  return { lower: vector(tasks, () => 0), upper: vector(tasks, () => deadline), rows };
}

/** Sparse rows that a point meets, of which a few have the other sign on their right. */
function wrongSigns(n, random) {
  const x = vector(n, () => 5 + 4 * random());
  const rows = vector(2 * n, (i) => {
    const columns = new Set(vector(4, () => Math.floor(n * Math.abs(random()))));
    const terms = [...columns].map((j) => [j, Math.round(8 * random()) || 1]);
    const value = Math.round(terms.reduce((sum, [j, a]) => sum + a * x[j], 0)) * (i % 37 === 0 ? -1 : 1);
    return i % 4 ? row(terms, -Infinity, value + 2) : row(terms, value - 1, value + 1);
  });
  return { lower: vector(n, () => 0), upper: vector(n, () => 20), rows };
}

/** Dense rows that ask for a plane between two clouds of points, which overlap. */
function separation(n, random) {
  const rows = vector(12 * n, (i) =>
    row(
      vector(n, (j) => [j, random() + (j === 0 && i % 9 ? 0.5 : 0)]),
      1,
      Infinity,
    ),
  );
  return { lower: vector(n, () => -Infinity), upper: vector(n, () => Infinity), rows };
}

function byColumns({ lower, rows }) {
  const columns = lower.map(() => new Map());
  rows.forEach(({ terms }, i) => terms.forEach(([j, a]) => columns[j].set(i, (columns[j].get(i) ?? 0) + a)));
  const colPtr = [0];
  for (const { size } of columns) colPtr.push(colPtr.at(-1) + size);
  const [rowIdx, values] = ['keys', 'values'].map((part) => columns.flatMap((column) => [...column[part]()]));
  return { rows: rows.length, cols: lower.length, colPtr, rowIdx, values };
}

function byHighs(highs, { C, cLower, cUpper, lower, upper, v }) {
  const shape = { numRows: C.rows, numCols: C.cols };
  const matrix = { format: 'csc', ...shape, starts: C.colPtr, indices: C.rowIdx, values: C.values };
  const data = { ...shape, colCost: v, colLower: lower, colUpper: upper, rowLower: cLower, rowUpper: cUpper, matrix };
  return highs.withModel(data, (model) => {
    // From an elastic program, and then filtered until it is irreducible.
    model.options.set({ output_flag: false, iis_strategy: 2 + 4 });
    model.run();
    const { rowIndex, colBound } = model.getIis();
    return rowIndex.length + colBound.filter((code) => code !== highs.constants.iis.boundFree).length;
  });
}

function timed(job) {
  const start = performance.now();
  return [job(), performance.now() - start];
}

const highs = await loadHighs();
const KINDS = [
  [powerFlow, 6, 12, 24],
  [roundedPowerFlow, 6, 12, 24],
  [production, 12, 52, 200],
  [schedule, 50, 300, 1500],
  [wrongSigns, 40, 150, 400],
  [separation, 5, 15, 40],
];
const [sizes, times] = [[], []];
for (const [make, ...scales] of KINDS) {
  for (const scale of scales) {
    const { lower, upper, rows } = make(scale, randomSource(12345 + scale));
    const [cLower, cUpper] = ['lower', 'upper'].map((side) => rows.map((entry) => entry[side]));
    const problem = { v: lower.map(() => 0), C: byColumns({ lower, rows }), cLower, cUpper, lower, upper };
    const [{ conflict }, ours] = timed(() => solve(problem));
    const [theirSize, theirs] = timed(() => byHighs(highs, problem));
    const size = conflict.rows.length + conflict.variables.length;
    sizes.push(size / theirSize);
    times.push(ours / theirs);
    const doubt = conflict.mayBeReducible ? ', unfinished' : '';
    console.log(`       ${make.name} ${scale}: ${size} in ${ms(ours)}${doubt}; HiGHS ${theirSize} in ${ms(theirs)}`);
  }
}
verdict("size of a conflict over HiGHS's", geometricMean(sizes), { atMost: 1 }, `${sizes.length} problems`);
verdict("time for it over HiGHS's", geometricMean(times), {}, 'the proof of infeasibility included');
