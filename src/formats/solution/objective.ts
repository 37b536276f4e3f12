// Where a file can be read in several ways, the objective value that it states shows which is meant.
import { forEachTerm } from '../../linalg/assemble.js';
import { readMatrix } from '../../problem/read-matrix.js';
import type { WrittenProblem } from '../../problem/types.js';

/** Relative to the terms of a sum. CBC prints eight digits. */
export const TOLERANCE = 1e-6;

export interface ObjectiveTest {
  /** Gives x[j], which was 0, a value. */
  set(j: number, value: number): void;
  /** Whether x now has the stated objective value. */
  fits(): boolean;
}

/** It begins at x = 0. */
export function createObjectiveTest(problem: WrittenProblem, n: number, stated: number): ObjectiveTest {
  const { v, constant = 0 } = problem;
  const H = readMatrix('H', problem.H, n);
  const x = new Float64Array(n);
  let [sum, size] = [0, Math.abs(stated)];
  const add = (term: number): void => {
    sum += term;
    size += Math.abs(term);
  };
  // The solver may have maximised, and the writer of its input may have dropped the constant.
  const isNear = (total: number): boolean => Math.abs(Math.abs(total) - Math.abs(stated)) <= TOLERANCE * size + 1e-8;
  return {
    set(j, value) {
      add(v[j] * value);
      forEachTerm(H, j, (i, entry) => add(entry * value * (i === j ? value / 2 : x[i])));
      x[j] = value;
    },
    fits: () => size < Infinity && (isNear(sum) || isNear(sum + constant)),
  };
}
