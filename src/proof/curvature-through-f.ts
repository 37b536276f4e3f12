// A curvature bound where H has none on some variables, and F makes up for it: E9 in docs/proofs/.
import { flags } from '../linalg/allocate.js';
import { multiples } from '../linalg/csc.js';
import * as passes from '../linalg/machine/passes.js';
import { marks } from '../linalg/marks.js';
import { down, up } from '../linalg/rounding.js';
import type { Structure } from '../problem/form.js';
import { claimCurvature, type CurvatureBound } from './curvature.js';

/**
 * E9: `ofH` is a positive bound from H alone. `ofRest` is one on variables that have no entry in H, such as an
 * intercept. Gives a bound on both sets together.
 */
export function joinThroughF(ofH: CurvatureBound, ofRest: CurvatureBound): CurvatureBound | undefined {
  const { structure, weight } = ofRest;
  const { n } = structure;
  const isPlain = (bound: CurvatureBound): boolean =>
    bound.structure === structure && bound.least > 0 && !bound.needsEqualities && !bound.assume;
  if (!isPlain(ofH) || !isPlain(ofRest) || ofH.needsF || ofH.weight) return undefined;
  const hasEntry = withEntriesInH(structure);
  if (ofRest.variables.some((j) => hasEntry[j])) return undefined;
  const [t, s] = [ofH.least, ofRest.least];
  const least = down(t * down(s / up(up(s + t) + squaredNorm(structure, weight))));
  const [inFirst, inRest] = [ofH, ofRest].map(({ variables }) => marks(n, variables));
  const variables = multiples(n, 1).filter((j) => inFirst[j] | inRest[j]);
  return least > 0 ? claimCurvature({ structure, variables, least, weight, needsF: true }) : undefined;
}

/** Marks those variables. H is symmetric, so its column speaks for its row. A full H stores its zeros. */
export function withEntriesInH({ n, H }: Structure): Uint8Array {
  const hasEntry = flags(n);
  for (const part of H.rest ? [H, H.rest] : [H]) passes.markFilled(0, n, hasEntry, part);
  return hasEntry;
}

/** β²: at least the squared norm of F with the weighted rows below it. */
function squaredNorm({ n, fNorm, rowNorm }: Structure, weight: Readonly<Float64Array> | undefined): number {
  let sum = up(fNorm * fNorm);
  weight?.forEach((entry, i) => (sum = up(sum + up(entry * up(rowNorm[n + i] * rowNorm[n + i])))));
  return sum;
}
