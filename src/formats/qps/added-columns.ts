// Variables that a file's writer added to the model. Each must have both a writer's name for it and its structure.
import type { AddedColumn } from '../vector/added.js';
import type { Draft } from './draft.js';

/** Those that carry a constant term, from Gurobi, OR-Tools and Pyomo, and PuLP's, which fills an empty sum. */
const FIXED = new Map([
  ['Constant', 1],
  ['ONE_VAR_CONSTANT', 1],
  ['__dummy', 0],
]);

/** The slack that turns a ranged row into an equality, from GLPK, CPLEX and Gurobi. */
const SLACK = /^(?:~r_\d+|(?:MPS_)?Rg(.+))$/;

/** The fixed ones come first, since a slack may depend on them. */
export function addedColumns(draft: Draft, names: string[], lower: number[], upper: number[]): AddedColumn[] {
  const candidates = names.flatMap((name, j) => (FIXED.has(name) || SLACK.test(name) ? [j] : []));
  if (candidates.length === 0) return [];
  const { count, row, col, value } = draft.linear;
  const rowNames = [...draft.rows.keys()];
  const [inRow, inColumn] = [new Int32Array(rowNames.length), new Int32Array(names.length)];
  for (let k = 0; k < count; k++) {
    inRow[row[k]]++;
    inColumn[col[k]]++;
  }
  for (let k = 0; k < draft.quadratic.count; k++) {
    inColumn[draft.quadratic.row[k]]++;
    inColumn[draft.quadratic.col[k]]++;
  }

  const isFixed = new Set(candidates.filter((j) => lower[j] === FIXED.get(names[j]) && upper[j] === lower[j]));
  const slacks = new Map<number, { sign: number; column: AddedColumn }>();
  const blank = (j: number): AddedColumn => ({ index: j, constant: 0, terms: [], lower: lower[j], upper: upper[j] });
  for (let k = 0; k < count; k++) {
    const [i, j] = [row[k], col[k]];
    if (Math.abs(value[k]) !== 1 || draft.matrixOf(i) !== 'A') continue;
    const constant = value[k] * (draft.rhs[i] || 0);
    // Older versions of Pyomo fix theirs by a row.
    if (inRow[i] === 1 && constant === FIXED.get(names[j])) isFixed.add(j);
    else if (inColumn[j] === 1 && !slacks.has(i) && isSlackOf(rowNames[i], names[j])) {
      slacks.set(i, { sign: value[k], column: { ...blank(j), constant } });
    }
  }
  for (let k = 0; k < count; k++) {
    const slack = slacks.get(row[k]);
    if (slack && col[k] !== slack.column.index) slack.column.terms.push([col[k], -slack.sign * value[k]]);
  }
  return [
    ...Array.from(isFixed, (j) => ({ ...blank(j), constant: FIXED.get(names[j])! })),
    ...Array.from(slacks.values(), ({ column }) => column),
  ];
}

/** After "Rg" comes the row's name, or the one that the writer made up for it. */
function isSlackOf(rowName: string, name: string): boolean {
  const match = SLACK.exec(name);
  return match !== null && (match[1] === undefined || match[1] === rowName || /^[cR]?\d+$/.test(match[1]));
}
