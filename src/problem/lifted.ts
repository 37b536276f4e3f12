// The same problem with slack variables in place of its penalties: Q6 in docs/proofs/penalties.md. It is for degenerate
// problems, and for solvers that know no penalties.
import { zeros } from '../linalg/allocate.js';
import { assemble, beside, type ExactMatrix, overlay, stackRows } from '../linalg/assemble.js';
import { addProduct, diagonalMatrix, multiples, transpose, zeroMatrix } from '../linalg/csc.js';
import { productError } from '../linalg/double-double.js';
import { normBound } from '../linalg/norms.js';
import { once } from '../linalg/steps.js';
import { joined, largest, plus } from '../linalg/vector.js';
import { scaleExactly } from './matrices.js';
import { countPenaltyRows, mayRound, shapeOf, type Slope } from './penalty-kinds.js';
import { normaliser, toQuadratic, unscaled } from './quadratic.js';
import type { CheckedModel, FullIterate, Term } from './types.js';

/** A part of t = Dx − d: on the parabola, or beyond it on either side. */
interface Slack {
  readonly row: number;
  /** Its entry in t. */
  readonly step: number;
  /** Its value runs over these values of t. */
  readonly from: number;
  readonly to: number;
  readonly isFree: boolean;
  readonly curvature: number;
  /** Its cost is exactly their sum. */
  readonly costs: readonly number[];
}

/** Slack variables change by at most about the reciprocal of this times what x does, so that x decides distances. */
const SHRINK = 16;

/** The terms, and after them `l1` as one more. */
const termsOf = once(({ n, l1, penalties }: CheckedModel): readonly Term[] => {
  if (!l1) return penalties;
  const rowIdx = multiples(n, 1).filter((j) => l1[j] > 0);
  const count = rowIdx.length;
  const D = transpose({ rows: n, cols: count, colPtr: multiples(count + 1, 1), rowIdx, values: zeros(count).fill(1) });
  return [...penalties, { kind: 'absolute', D, d: zeros(count), weight: l1.filter((weight) => weight > 0) }];
});

const slacksOf = once((model: CheckedModel): Slack[] => {
  let rows = 0;
  return termsOf(model).flatMap((term) => {
    const first = (rows += term.D.rows) - term.D.rows;
    const shrunk = slacksOfTerm(term, first, SHRINK / normaliser(normBound(term.D)));
    const isExact = shrunk.every(({ curvature, costs }) => !Number.isNaN(curvature) && !costs.some(Number.isNaN));
    return isExact ? shrunk : slacksOfTerm(term, first, 1);
  });
});

/** `unit` is a power of two. */
function slacksOfTerm(term: Term, first: number, unit: number): Slack[] {
  const { least, most, isCurved } = shapeOf(term);
  const slacks: Slack[] = [];
  term.weight.forEach((weight, i) => {
    const row = first + i;
    const [from, to] = weight === 0 ? [-Infinity, Infinity] : isCurved ? [least[0], most[0]] : [0, 0];
    const curvature = scaleExactly(scaleExactly(weight, unit), unit);
    if (from < to) slacks.push({ row, step: unit, from, to, isFree: true, curvature, costs: [] });
    const beyond = (step: number, slope: Slope, from: number, to: number): void => {
      const parts = slope.flatMap((factor) => [
        weight * factor,
        mayRound(factor) ? productError(weight, factor, weight * factor) : 0,
      ]);
      const costs = parts.map((part) => scaleExactly(part, step));
      slacks.push({ row, step, from, to, isFree: false, curvature: 0, costs });
    };
    if (to < Infinity) beyond(unit, most, to, Infinity);
    if (from > -Infinity) beyond(-unit, least, -Infinity, from);
  });
  return slacks;
}

/** The slack variables come after x, and the rows that tie them to x after those of A. */
export const liftedModel = once((model: CheckedModel): CheckedModel => {
  const terms = termsOf(model);
  const slacks = slacksOf(model);
  const count = slacks.length;
  const n = model.n + count;
  const each = (value: (slack: Slack) => number): Float64Array => Float64Array.from(slacks, value);
  const widened = (M: ExactMatrix): ExactMatrix => beside(M, zeroMatrix(M.rows, count));

  const { H, F } = unscaled(model.quadratic);
  const curvature = assemble(overlay(n, [diagonalMatrix(each((slack) => slack.curvature))], [model.n]));
  const rows = stackRows([model.A, ...terms.map(({ D }) => D)]);
  const rowIdx = Int32Array.from(slacks, ({ row }) => model.A.rows + row);
  const ties = {
    rows: rows.rows,
    cols: count,
    colPtr: multiples(count + 1, 1),
    rowIdx,
    values: each(({ step }) => -step),
  };
  const [v, ...vRest] = [0, 1, 2, 3].map((part) =>
    joined(
      part === 0 ? model.v : zeros(model.n),
      each(({ costs }) => costs[part] ?? 0),
    ),
  );
  return {
    ...model,
    n,
    quadratic: toQuadratic(beside(tall(H, n), curvature), widened(F)),
    v,
    vRest: vRest.filter((part) => largest(part) !== 0),
    l1: undefined,
    penalties: [],
    liftedFrom: model,
    A: beside(rows, ties),
    b: joined(model.b, ...terms.map(({ d }) => d)),
    C: widened(model.C),
    lower: joined(
      model.lower,
      each(({ isFree }) => (isFree ? -Infinity : 0)),
    ),
    upper: joined(
      model.upper,
      each(() => Infinity),
    ),
    assume: model.assume && { leastEigenvalue: 0 },
  };
});

/** With rows of zeros below, and without the zeros that a full matrix stores. */
function tall(M: ExactMatrix, rows: number): ExactMatrix {
  const { cols, colPtr, rowIdx, values, rest } = M;
  const plain = { rows, cols, colPtr, rowIdx, values };
  return { ...(rest ? plain : assemble(plain)), rest: rest && { ...rest, rows } };
}

/** x with its slack variables, which are rounded. */
export function toLifted(model: CheckedModel, x: Float64Array): Float64Array {
  const t = joined(...termsOf(model).map(({ D, d }) => plus(addProduct(zeros(D.rows), D, x), d, -1)));
  const valueOf = ({ row, step, from, to, isFree }: Slack): number =>
    (Math.min(Math.max(t[row], from), to) - (isFree ? 0 : step > 0 ? from : to)) / step;
  return joined(x, slacksOf(model).map(valueOf));
}

/** An iterate of the lifted problem, or of one with still more variables and equalities, as one of the model. */
export function fromLifted<Given extends FullIterate>(model: CheckedModel, iterate: Given): Given {
  const { n, A, l1 } = model;
  const u = iterate.u.slice(0, n);
  const end = A.rows + countPenaltyRows(model);
  for (let j = 0, row = end; l1 && j < n; j++) if (l1[j] > 0) u[j] += iterate.y[row++];
  return {
    ...iterate,
    x: iterate.x.slice(0, n),
    u,
    y: iterate.y.slice(0, A.rows),
    ...(model.penalties.length > 0 && { z: iterate.y.slice(A.rows, end).map((entry) => 0 - entry) }),
  };
}
