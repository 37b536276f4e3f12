// A problem with F or penalties, for a sparse solver that knows only H.
import type { FullIterate } from '../src/criterion/types.js';
import { assemble, beside, overlay } from '../src/linalg/assemble.js';
import { type Csc, diagonalMatrix, identity, rowIndices, transpose, zeroMatrix } from '../src/linalg/csc.js';
import { joined } from '../src/linalg/vector.js';
import { fromLifted, liftedModel } from '../src/problem/lifted.js';
import { hasPenalties } from '../src/problem/penalties.js';
import { unscaled } from '../src/problem/quadratic.js';
import type { CheckedModel } from '../src/problem/types.js';
import { type PlainModel, writtenOut } from '../src/problem/written-out.js';

/**
 * With H + F'F where that is no larger than F. Otherwise with free variables r = Fx − g after x, and ½‖r‖². Penalties get
 * slack variables.
 */
export function withoutF(given: CheckedModel): PlainModel {
  const model = hasPenalties(given) ? liftedModel(given) : given;
  return isGramLarger(model.quadratic.F) ? lifted(model) : writtenOut(model);
}

/** The iterates of a solver of `withoutF(model)`, less the variables and rows that it added. */
export async function* stripped<Word>(
  model: CheckedModel,
  run: AsyncGenerator<FullIterate, Word, void>,
): AsyncGenerator<FullIterate, Word, void> {
  try {
    for (;;) {
      const next = await run.next();
      if (next.done) return next.value;
      yield next.value.x.length === model.n ? next.value : fromLifted(model, next.value);
    }
  } finally {
    await run.return(undefined as Word);
  }
}

/** Counts the entries of F'F, and stops once they outnumber those of F. */
function isGramLarger(F: Csc): boolean {
  const most = F.values.length;
  if (most === 0 || F.cols ** 2 <= most) return false;
  if (F.isFull) return true;
  const rows = transpose(F);
  const { index } = rowIndices(F);
  const seenIn = new Int32Array(F.cols).fill(-1);
  for (let j = 0, count = 0; j < F.cols; j++) {
    for (let p = F.colPtr[j]; p < F.colPtr[j + 1]; p++) {
      for (let q = rows.colPtr[index[p]]; q < rows.colPtr[index[p] + 1]; q++) {
        if (seenIn[rows.rowIdx[q]] < j && ++count > most) return true;
        seenIn[rows.rowIdx[q]] = j;
      }
    }
  }
  return false;
}

function lifted({ quadratic, g, ...model }: CheckedModel): PlainModel {
  const { n, A, C } = model;
  const { H, F } = unscaled(quadratic);
  const size = n + F.rows;
  const equalities = A.rows + F.rows;
  const filled = (value: number): Float64Array => new Float64Array(F.rows).fill(value);
  return {
    ...model,
    n: size,
    H: beside(assemble(overlay(size, [H])), overlay(size, [identity(F.rows)], [n])),
    v: joined(model.v, filled(0)),
    A: beside(
      assemble(overlay(equalities, [A, F], [0, A.rows])),
      overlay(equalities, [diagonalMatrix(filled(-1))], [A.rows]),
    ),
    b: joined(model.b, g),
    C: beside(C, zeroMatrix(C.rows, F.rows)),
    lower: joined(model.lower, filled(-Infinity)),
    upper: joined(model.upper, filled(Infinity)),
  };
}
