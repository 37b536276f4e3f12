// Some of a problem's constraints, with no objective. No number is rounded on the way.
import { zeros } from '../linalg/allocate.js';
import { assemble, forEachTerm } from '../linalg/assemble.js';
import { transpose, zeroMatrix } from '../linalg/csc.js';
import type { Claim } from './claim.js';
import { formAsItIs, type StandardForm } from './form.js';
import type { CheckedModel } from './types.js';

const KEYS = ['A', 'b', 'C', 'cLower', 'cUpper', 'lower', 'upper'] as const;
type Constraints = Pick<CheckedModel, 'n' | 'names' | (typeof KEYS)[number]>;

export const hasSameConstraints = (a: Constraints, b: Constraints): boolean => KEYS.every((key) => a[key] === b[key]);

export function withoutObjective({ n, A, b, C, cLower, cUpper, lower, upper, names }: Constraints): CheckedModel {
  const quadratic = { H: zeroMatrix(n, n), F: zeroMatrix(0, n), scale: 1 };
  const objective = { quadratic, g: zeros(0), v: zeros(n), vRest: [], penalties: [], constant: 0 };
  return { n, A, b, C, cLower, cUpper, lower, upper, names, isLowerStated: true, ...objective };
}

interface Part {
  /** Its variables are those that the members use. One that is no member has no bounds. */
  readonly form: StandardForm;
  readonly whole: StandardForm;
  readonly members: readonly number[];
  /** The number in the whole of each of its constraints. */
  readonly origin: readonly number[];
}

/** That `form` holds just the members. */
export type Subsystem = Claim<Part>;

export function subsystemOf(whole: StandardForm, listed: Iterable<number>): Subsystem {
  const { n, rows } = whole.structure;
  const isMember = new Set(listed);
  const members = [...isMember].sort((k, l) => k - l);
  const variables = members.filter((k) => k < n);
  const memberRows = members.slice(variables.length);
  const place = new Map(variables.map((j, i) => [j, i]));
  const [colPtr, rowIdx, values]: number[][] = [[0], [], []];
  for (const k of memberRows) {
    forEachTerm(rows, k - n, (j, value) => {
      if (!place.has(j)) place.set(j, variables.push(j) - 1);
      rowIdx.push(place.get(j)!);
      values.push(value);
    });
    colPtr.push(values.length);
  }
  const byRows = {
    colPtr: Int32Array.from(colPtr),
    rowIdx: Int32Array.from(rowIdx),
    values: Float64Array.from(values),
  };
  const lowerOf = (list: number[]) => Float64Array.from(list, (k) => (isMember.has(k) ? whole.lower[k] : -Infinity));
  const upperOf = (list: number[]) => Float64Array.from(list, (k) => (isMember.has(k) ? whole.upper[k] : Infinity));
  const model = withoutObjective({
    n: variables.length,
    A: zeroMatrix(0, variables.length),
    b: zeros(0),
    C: assemble(transpose({ rows: variables.length, cols: memberRows.length, ...byRows })),
    cLower: lowerOf(memberRows),
    cUpper: upperOf(memberRows),
    lower: lowerOf(variables),
    upper: upperOf(variables),
  });
  const part: Part = { form: formAsItIs(model), whole, members, origin: [...variables, ...memberRows] };
  return part as Subsystem;
}
