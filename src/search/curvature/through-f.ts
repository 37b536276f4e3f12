// A curvature bound for a penalised fit that leaves a few variables unpenalised. Only those are factored.
import * as passes from '../../linalg/machine/passes.js';
import { marks } from '../../linalg/marks.js';
import type { Steps } from '../../linalg/steps.js';
import type { Structure } from '../../problem/form.js';
import { layOutInSteps } from '../../problem/kkt-layout.js';
import { type CurvatureBound, gershgorinBound, joinThroughF, withEntriesInH } from '../../proof/index.js';
import { ifItFits } from '../cost.js';
import { curvatureByShifts } from './shifts.js';
import { weightedGershgorin } from './unfactored.js';

/** E2 on the variables that have entries in H, and E9 for any others. `isHeldRow` marks the rows that may help. */
export function* curvatureWithoutFactor(
  structure: Structure,
  variables: Int32Array,
  isHeldRow: Uint8Array,
): Steps<CurvatureBound | undefined> {
  const { n } = structure;
  const hasEntry = withEntriesInH(structure);
  if (passes.countUncovered(0, n, marks(n, variables), hasEntry, 0) === 0)
    return yield* weightedGershgorin(structure, variables);
  const penalised = variables.filter((j) => hasEntry[j]);
  if (penalised.length === 0) return undefined;
  const plain = gershgorinBound(structure, penalised);
  const ofH = plain && plain.least > 0 ? plain : yield* weightedGershgorin(structure, penalised);
  if (!ofH) return undefined;
  const isRest = isHeldRow.slice();
  isRest.set(
    marks(
      n,
      variables.filter((j) => !hasEntry[j]),
    ),
  );
  const ofRest = yield* ifItFits(sharpCurvatureOn(structure, isRest));
  return ofRest && joinThroughF(ofH, ofRest);
}

function* sharpCurvatureOn(structure: Structure, isMember: Uint8Array): Steps<CurvatureBound | undefined> {
  const found = yield* curvatureByShifts(yield* layOutInSteps(structure, isMember));
  return (found?.sharpen && (yield* found.sharpen())) ?? found?.curvature;
}
