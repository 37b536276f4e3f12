// Each penalty is φ(t) = max of st − ½κs² over the slopes s of an interval: docs/proofs/penalties.md.
import { sumError } from '../linalg/double-double.js';
import type { CheckedModel, Term } from './types.js';

/** Exactly the sum of two doubles, of which the second is the far smaller. */
export type Slope = readonly [number, number];

export interface Shape {
  readonly least: Slope;
  readonly most: Slope;
  /** Whether κ is 1, so that a parabola joins the two slopes. Otherwise they meet at a bend. */
  readonly isCurved: boolean;
}

export const KINDS = ['absolute', 'hinge', 'quantile', 'huber', 'squared-hinge', 'square'] as const;

export function shapeOf({ kind, level = 0, delta = 0 }: Pick<Term, 'kind' | 'level' | 'delta'>): Shape {
  const between = (least: number, most: number, isCurved: boolean, rest = 0): Shape => ({
    least: [least, rest],
    most: [most, 0],
    isCurved,
  });
  switch (kind) {
    case 'absolute':
      return between(-1, 1, false);
    case 'hinge':
      return between(0, 1, false);
    case 'quantile':
      return between(level - 1, level, false, sumError(level, -1, level - 1));
    case 'huber':
      return between(-delta, delta, true);
    case 'squared-hinge':
      return between(0, Infinity, true);
    case 'square':
      return between(-Infinity, Infinity, true);
  }
}

/** Whether a product with this factor can round. */
export const mayRound = (factor: number): boolean => factor !== 0 && Math.abs(factor) !== 1 && Number.isFinite(factor);

/** The rows of all terms together. */
export const countPenaltyRows = ({ penalties }: Pick<CheckedModel, 'penalties'>): number =>
  penalties.reduce((count, { D }) => count + D.rows, 0);
