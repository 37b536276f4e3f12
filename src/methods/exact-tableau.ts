// The equations q − Kp = c in fixed point, solved for one of pₖ and qₖ for each k, and kept so from pivot to pivot.
import { type Precision, type SparseVector, subtractMultiple, toFixed } from '../linalg/fixed-point.js';
import { factorLu, type Lu, replaceColumn, solveLu } from '../linalg/fixed-point-lu.js';
import type { Dyadic } from '../linalg/rational-dyadic.js';
import type { Work } from '../linalg/work.js';
import type { Structure } from '../problem/form.js';
import { exactSystem } from '../proof/index.js';
import { isUnknown, type State } from './exact-state.js';

/** The columns of −K, each rounded when it is first needed. */
export interface System {
  readonly precision: Precision;
  readonly column: (k: number) => SparseVector;
}

export function roundedSystem(structure: Structure, precision: Precision): System {
  const { n, size } = structure;
  const known = new Array<SparseVector | undefined>(size);
  function round(k: number): SparseVector {
    // K is symmetric up to signs.
    const { columns, values, power } = exactSystem(structure)[k];
    const signed = (integer: bigint, p: number): bigint => (columns[p] < n === k < n ? -integer : integer);
    return {
      indices: [...columns],
      values: values.map((integer, p) => toFixed({ integer: signed(integer, p), power }, precision)),
    };
  }
  return { precision, column: (k) => (known[k] ??= round(k)) };
}

/** The factors of a state. Each constraint's result, the number of its two that is not fixed, has a place in them. */
export interface Tableau {
  readonly system: System;
  readonly lu: Lu;
  readonly placeOf: Int32Array;
  readonly constraintAt: Int32Array;
}

/** A constraint whose result would need a pivot below `least` has the place −1. */
export function* tableauOf(system: System, state: State, least: bigint): Work<Tableau> {
  const columns = state.fixed.map((_, k) => (isUnknown(state, k) ? system.column(k) : undefined));
  const lu = yield* factorLu(columns, system.precision, least);
  const placeOf = lu.rowOf.slice();
  const constraintAt = new Int32Array(placeOf.length);
  placeOf.forEach((place, k) => (constraintAt[place] = k));
  return { system, lu, placeOf, constraintAt };
}

/** The column of the number that is fixed for constraint k. */
const fixedColumn = ({ precision, column }: System, state: State, k: number): SparseVector =>
  isUnknown(state, k) ? { indices: [k], values: [1n << precision.bits] } : column(k);

function* solveByConstraints({ lu, constraintAt }: Tableau, rhs: SparseVector): Work<SparseVector> {
  const { indices, values } = yield* solveLu(lu, rhs);
  return { indices: indices.map((place) => constraintAt[place]), values };
}

/** How fast each result falls as the number that is fixed for constraint k rises. */
export const columnOf = (tableau: Tableau, state: State, k: number): Work<SparseVector> =>
  solveByConstraints(tableau, fixedColumn(tableau.system, state, k));

export function* resultsOf(tableau: Tableau, state: State, constant: readonly Dyadic[]): Work<bigint[]> {
  const { precision } = tableau.system;
  const rhs = constant.map((entry) => toFixed(entry, precision));
  let products = rhs.length;
  state.fixed.forEach((entry, k) => {
    if (entry.integer === 0n) return;
    const column = fixedColumn(tableau.system, state, k);
    subtractMultiple(rhs, toFixed(entry, precision), column, precision);
    products += column.indices.length;
  });
  yield products * precision.cost;
  const { indices, values } = yield* solveByConstraints(tableau, { indices: [...rhs.keys()], values: rhs });
  const results = rhs.fill(0n);
  indices.forEach((k, p) => (results[k] = values[p]));
  return results;
}

/** The result of constraint k gives way to the fixed number that has this column. */
export function replaceResult({ lu, placeOf }: Tableau, k: number, { indices, values }: SparseVector): void {
  replaceColumn(lu, placeOf[k], { indices: indices.map((l) => placeOf[l]), values });
}

export function swapPlaces({ placeOf, constraintAt }: Tableau, k: number, l: number): void {
  [placeOf[k], placeOf[l]] = [placeOf[l], placeOf[k]];
  [constraintAt[placeOf[k]], constraintAt[placeOf[l]]] = [k, l];
}
