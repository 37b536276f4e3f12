// Each peer called directly, with its input made outside the clock.
import loadHighs from 'highs';
import { solveQP } from 'quadprog';
import loadScs from 'scs-solver';
import { toOneSided } from '../dist/adapters/one-sided.js';
import { overlay } from '../dist/src/linalg/assemble.js';
import { toRows, transpose } from '../dist/src/linalg/csc.js';
import { filterEntries } from '../dist/src/problem/convert/matrices.js';
import { toModel } from '../dist/src/problem/validate.js';
import { writtenOut } from '../dist/src/problem/written-out.js';

const oneBased = (rows) => [[], ...rows.map((row) => [0, ...row])];

/** Minimise ½x'Px + q'x, with P as its upper triangle, where the first rows of Ax ≤ b are equalities. */
export function conicForm(problem) {
  const model = writtenOut(toModel(problem));
  const { matrix, rhs, equalities } = toOneSided(model);
  const A = { ...matrix, values: matrix.values.map((t) => -t) };
  return { P: filterEntries(model.H, (i, j) => i <= j), q: model.v, A, b: rhs.map((t) => -t), equalities };
}

/** Each gives a task for `sideBySide` whose job returns x, or undefined where the peer cannot take the problem. */
export const PEERS = {
  quadprog(problem) {
    const model = writtenOut(toModel(problem));
    const { matrix, rhs, equalities } = toOneSided(model);
    if (model.n * (model.n + matrix.rows) > 5e7) return undefined;
    const [H, columns] = [toRows(model.H), toRows(transpose(matrix))];
    return {
      // It overwrites its input.
      before: () => [oneBased(H), [0, ...model.v.map((t) => -t)], oneBased(columns), [0, ...rhs], equalities],
      job: (input) => solveQP(...input).solution.slice(1),
    };
  },

  async highs(problem) {
    const { n, H, v, A, b, C, cLower, cUpper, lower, upper } = writtenOut(toModel(problem));
    const highs = await loadHighs();
    const numRows = A.rows + C.rows;
    const arrays = ({ colPtr, rowIdx, values }) => ({ starts: colPtr, indices: rowIdx, values });
    const data = {
      ...{ numCols: n, numRows, colCost: v, colLower: lower, colUpper: upper },
      ...{ rowLower: [...b, ...cLower], rowUpper: [...b, ...cUpper] },
      matrix: { format: 'csc', numRows, numCols: n, ...arrays(overlay(numRows, [A, C], [0, A.rows])) },
      hessian: { format: 'triangular', dimension: n, ...arrays(filterEntries(H, (i, j) => i >= j)) },
    };
    const job = () =>
      highs.withModel(data, (model) => {
        model.options.set({ output_flag: false, qp_regularization_value: 0 });
        model.run();
        return model.getSolution().colValue;
      });
    return { job };
  },

  async scs(problem) {
    const { P, q, A, b, equalities } = conicForm(problem);
    const data = {
      ...{ m: b.length, n: q.length, b, c: q },
      ...{ A_p: A.colPtr, A_i: A.rowIdx, A_x: A.values },
      ...{ P_p: P.colPtr, P_i: P.rowIdx, P_x: P.values },
    };
    const SCS = await loadScs();
    const settings = new SCS.ScsSettings();
    SCS.setDefaultSettings(settings);
    Object.assign(settings, { verbose: 0, epsAbs: 1e-10, epsRel: 1e-10 });
    return { job: () => SCS.solve(data, { z: equalities, l: b.length - equalities }, settings, null).x };
  },
};
