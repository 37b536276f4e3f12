// Equalities that are exactly dependent, and whose right-hand sides miss that by rounding. Supplies and demands in
// decimals mostly do. It is a case of I1 in docs/proofs/ that needs no pivots.
import { zeros } from '../../linalg/allocate.js';
import { forEachTerm } from '../../linalg/assemble.js';
import { nullVectors } from '../../linalg/dependencies.js';
import { listOf } from '../../linalg/marks.js';
import type { Row } from '../../linalg/rational-modular.js';
import { once, type Steps } from '../../linalg/steps.js';
import { difference, type Sums } from '../../linalg/sums.js';
import { toArray } from '../../linalg/vector.js';
import { withinBudget, type Work } from '../../linalg/work.js';
import type { StandardForm } from '../../problem/form.js';
import { unknownsOf } from '../../problem/kkt-triangle.js';
import { matrixOf, proveInfeasible } from '../../proof/index.js';
import { learn } from '../knowledge.js';
import { CLEAR_IMBALANCE, IMBALANCE_WORK } from '../settings.js';
import type { Knowledge, NoMinimiser } from '../types.js';
import { describeContradiction } from './farkas.js';

const stateOf = once<Knowledge, { isTried?: boolean }>(() => ({}));

/** Once for each search. `activity` is that of a point in double-double which all but meets the equalities. */
export function* seekImbalance(knowledge: Knowledge, activity: Sums): Steps {
  const { form, known, strict, work } = knowledge;
  const state = stateOf(knowledge);
  if (state.isTried || known.byRounding || form.penalties) return;
  state.isTried = true;
  const found = yield* withinBudget(IMBALANCE_WORK * work, imbalanceOf(form, activity));
  learn(knowledge, strict ? { noMinimiser: found } : { byRounding: found });
}

function* imbalanceOf(form: StandardForm, activity: Sums): Work<NoMinimiser | undefined> {
  const { n, size, rows } = form.structure;
  const isUnknown = unknownsOf(form.structure);
  const equalities = toArray(listOf(isUnknown.subarray(n)));
  const B = matrixOf(equalities, n, (row, put) => forEachTerm(rows, row, (j, value) => put(j, isUnknown[j] * value)));
  for (const { columns, values } of (yield* nullVectors(B)) ?? []) {
    const combination = { columns: columns.map((t) => equalities[t]), values };
    const sign = BigInt(signOfGap(form, activity, combination));
    if (sign === 0n) continue;
    const y = values.map((integer) => ({ integer: sign * integer, power: 0 }));
    const claim = proveInfeasible(form, combination.columns, y);
    const inDoubles = zeros(size - n);
    combination.columns.forEach((row, t) => (inDoubles[row] = Number(y[t].integer)));
    return claim && { claim, message: describeContradiction(form, inDoubles) };
  }
  return undefined;
}

/** Where y'A vanishes, y'(b − Ax) is the same for every x. 0 unless its sign is clear. */
function signOfGap({ structure, lower }: StandardForm, activity: Sums, { columns, values }: Row<bigint>): number {
  let [gap, noise] = [0, 0];
  columns.forEach((row, t) => {
    const k = structure.n + row;
    const term = Number(values[t]) * difference(activity, k, lower[k]);
    gap -= term;
    noise += Math.abs(Number(values[t])) * activity.error[k] + CLEAR_IMBALANCE * Math.abs(term);
  });
  return Math.abs(gap) > noise ? Math.sign(gap) : 0;
}
