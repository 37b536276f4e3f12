// One check on the paper's route, beside Pang's gap-function bound, which takes an LP for each iterate.
import lp from 'javascript-lp-solver';
import { createCriterion, prepare, projectedGradient } from 'qpbound';
import { denseDefinite, ms, randomSource, sideBySide, vector, verdict } from './measure.js';

const n = 100;
const ITERATES = 20;
const dot = (a, b) => a.reduce((sum, entry, i) => sum + entry * b[i], 0);

function compare(m) {
  const random = randomSource(3);
  const H = denseDefinite(n, n, 0.1, random);
  const v = vector(n, random);
  // The first row bounds the feasible set, as the gap function needs.
  const A = vector(m, (i) => vector(n, i === 0 ? () => 1 : random));
  const inside = vector(n, () => 1.1 + random());
  const b = A.map((row) => dot(row, inside));
  const prepared = prepare({ H, v, A, b });
  const generator = projectedGradient(prepared);
  const iterates = vector(ITERATES, () => generator.next().value);

  // ‖x − x*‖² ≤ λ · max over feasible p of (Hx + v)'(x − p).
  const constraints = Object.fromEntries(b.map((side, i) => [`r${i}`, { equal: side }]));
  const columns = vector(n, (j) => Object.fromEntries(A.map((row, i) => [`r${i}`, row[j]])));
  const variables = Object.fromEntries(columns.map((column, j) => [`x${j}`, column]));
  const { lambda } = prepared;
  const pang = ({ x }) => {
    const gradient = H.map((row, j) => (columns[j].cost = dot(row, x) + v[j]));
    const { result, feasible } = lp.Solve({ optimize: 'cost', opType: 'min', constraints, variables });
    if (!feasible) throw new Error('The LP failed');
    return Math.sqrt(lambda * Math.abs(dot(gradient, x) - result));
  };

  const criterion = createCriterion(prepared, { epsilon: 0, refine: false, traceLimit: 0 });
  const check = (iterate) => {
    if (criterion.check(iterate).bound === Infinity) throw new Error('No bound');
  };
  const [ours, theirs] = sideBySide([() => iterates.forEach(check), () => iterates.forEach(pang)], 4);
  const detail = `${ms(theirs / ITERATES)} beside ${ms(ours / ITERATES)}`;
  verdict(`Pang's bound / a check without refinement, ${m} equalities`, theirs / ours, {}, detail);
}

for (const m of [10, 25, 50]) compare(m);
