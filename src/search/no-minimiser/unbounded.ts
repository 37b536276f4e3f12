// The search for a ray along which the objective falls for ever.
import { type ExactMatrix, forEachTerm } from '../../linalg/assemble.js';
import { diagonalMatrix, transpose, zeroMatrix } from '../../linalg/csc.js';
import { type Dyadic, dyadic, integerAt, ZERO } from '../../linalg/rational-dyadic.js';
import type { Row } from '../../linalg/rational-modular.js';
import { nullVector } from '../../linalg/rational-solve.js';
import { complete, type Steps } from '../../linalg/steps.js';
import { difference } from '../../linalg/sums.js';
import { largest } from '../../linalg/vector.js';
import { withinBudget } from '../../linalg/work.js';
import { DROPPED, type Form, toForm } from '../../problem/form.js';
import { activityOf, exactColumn, proveUnbounded, restricted } from '../../proof/index.js';
import { runBarrier } from '../candidates/barrier-path.js';
import { enclosureOf } from '../choice.js';
import { ifItFits } from '../cost.js';
import { projectOnNullSpace } from '../degenerate/null-space.js';
import { interiorSource } from '../feasibility/interior-point.js';
import { type Knowledge, learn } from '../knowledge.js';
import { describeRay } from '../names.js';
import { equationOf } from './farkas-exact.js';

/** Shares of the ray's length below which an entry, or the rate of a row, may be meant as 0. */
const CUTOFFS = [2 ** -16, 2 ** -28];
/** The multiply-adds that one exact solve may take. */
const WORK = 3e8;

/** The ray is −v projected on the directions that are flat and stay feasible, and is then made exact. */
export function* searchRay(knowledge: Knowledge): Steps {
  const { form, strict } = knowledge;
  const slope = largest(form.v);
  if (!(slope > 0)) return;
  const cone = (sides: Float64Array): Float64Array => sides.map((side) => (Number.isFinite(side) ? 0 : side));
  const d = yield* ifItFits(
    projectOnNullSpace(
      form.shape,
      form.v.map((entry) => -entry / slope),
      cone(form.lower),
      cone(form.upper),
    ),
  );
  const rays = d && largest(d) > 2 ** -40 ? CUTOFFS.map((cutoff) => exactRay(form, d, cutoff * largest(d))) : [];
  if (!d || !rays.some((ray) => ray)) return;

  const aside = feasibilityProblem(form, strict);
  yield* runBarrier(aside, false);
  const witness = enclosureOf(aside);
  learn(knowledge, { proof: aside.known.proof });
  for (const ray of rays) {
    const claim = ray && witness && proveUnbounded(form, ray, witness);
    if (claim) return learn(knowledge, { proof: { claim, message: describeRay(d) } });
  }
}

/** The shortest x under the same constraints. Any proved enclosure of it shows that they can be met. */
function feasibilityProblem({ model, shape }: Form, strict: boolean): Knowledge {
  const { n } = model;
  const quadratic = {
    H: diagonalMatrix(shape.scale.slice(0, n).map((entry) => entry * entry)),
    F: zeroMatrix(0, n),
    scale: 1,
  };
  const form = toForm({ ...model, quadratic, v: new Float64Array(n), g: new Float64Array(0), assume: undefined });
  return {
    form,
    strict,
    aim: { radiusAt: () => Infinity, share: 1 },
    interior: interiorSource(form),
    known: { exact: 'done' },
  };
}

/**
 * Integers r close to a multiple of d that exactly keep the rows that d about keeps, with Fr = 0 and Hr a multiple of
 * d. That multiple is 0 where H is singular, and negative where rounding has left H indefinite.
 */
function exactRay(form: Form, d: Float64Array, cutoff: number): Dyadic[] | undefined {
  const { n, size, role, H, F, rows } = form.shape;
  const support = Array.from(d.keys()).filter((j) => Math.abs(d[j]) > cutoff);
  const place = new Int32Array(n).fill(-1);
  support.forEach((j, i) => (place[j] = i));
  const rate = activityOf(form, d);
  const rowsOfF: ExactMatrix = { ...transpose(F), rest: F.rest && transpose(F.rest) };
  const metRows = new Set<number>();
  for (const j of support) forEachTerm(H, j, (i) => metRows.add(i));
  const near = support.map((j) => integerAt(dyadic(d[j] / largest(d)), -40));
  const ofH = [...metRows].map((i) => ({ i, ...restricted(exactColumn(H, i), (j) => place[j] >= 0) }));
  const least = ofH.reduce((lowest, { power }) => Math.min(lowest, power), 0);
  const equations: Row<bigint>[] = ofH.map(({ i, columns, values, power }) => ({
    columns: [...columns.map((j) => place[j]), support.length],
    values: [...values.map((value) => value << BigInt(power - least)), near[place[i]] ?? 0n],
  }));
  for (let i = 0; i < F.rows; i++) equations.push(equationOf(rowsOfF, i, place));
  for (let k = n; k < size; k++) {
    if (role[k] !== DROPPED && Math.abs(difference(rate, k, 0)) <= cutoff)
      equations.push(equationOf(rows, k - n, place));
  }
  const exact = complete(withinBudget({ left: WORK }, nullVector(equations, [...near, 1n])));
  if (!exact) return undefined;
  const sign = near.reduce((sum, entry, i) => sum + entry * exact[i], 0n) < 0n ? -1n : 1n;
  return Array.from(place, (i) => (i < 0 ? ZERO : { integer: sign * exact[i], power: 0 }));
}
