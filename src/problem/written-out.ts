// A model with H written out in the user's units, for code that knows no F. No proof rests on this.
import { assemble, overlay } from '../linalg/assemble.js';
import { addTransposedProduct, type Csc, transpose } from '../linalg/csc.js';
import { dot } from '../linalg/vector.js';
import { hasPenalties } from './penalties.js';
import { unscaled } from './quadratic.js';
import { invalid } from './read-values.js';
import type { CheckedModel } from './types.js';

export interface PlainModel extends Omit<CheckedModel, 'quadratic' | 'g'> {
  readonly H: Csc;
}

/** With H + F'F for H, rounded. */
export function writtenOut({ quadratic, g, ...model }: CheckedModel): PlainModel {
  if (hasPenalties(model))
    throw invalid(
      'quadprog and qpbound/paper need a definite H, and `l1` and `penalties` have no such form. solve, createCriterion and certify take them.',
    );
  const { H, F } = unscaled(quadratic);
  if (F.rows === 0) return { ...model, H: H.isFull ? assemble({ ...H, isFull: false }) : H };
  const v = addTransposedProduct(model.v.slice(), F, g, -1);
  return { ...model, H: assemble(overlay(model.n, [H, gram(F)])), v, constant: model.constant + dot(g, g) / 2 };
}

function gram(F: Csc): Csc {
  const rows = transpose(F);
  const colPtr = new Int32Array(F.cols + 1);
  const [rowIdx, values]: number[][] = [[], []];
  const place = new Int32Array(F.cols).fill(-1);
  for (let j = 0; j < F.cols; colPtr[++j] = values.length) {
    for (let p = F.colPtr[j]; p < F.colPtr[j + 1]; p++) {
      const row = F.rowIdx[p];
      for (let q = rows.colPtr[row]; q < rows.colPtr[row + 1]; q++) {
        const i = rows.rowIdx[q];
        if (place[i] < colPtr[j]) values[(place[i] = rowIdx.push(i) - 1)] = 0;
        values[place[i]] += F.values[p] * rows.values[q];
      }
    }
  }
  return { rows: F.cols, cols: F.cols, colPtr, rowIdx: Int32Array.from(rowIdx), values: Float64Array.from(values) };
}
