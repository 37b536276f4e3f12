// A curvature bound for a penalised fit that leaves a few variables unpenalised. Only those are factored.
import type { Steps } from '../../linalg/steps.js';
import { marks } from '../../linalg/vector.js';
import type { Structure } from '../../problem/form.js';
import { layOutInSteps } from '../../problem/kkt-layout.js';
import { type CurvatureBound, gershgorinBound, hasEntryInH, joinThroughF } from '../../proof/index.js';
import { ifItFits } from '../cost.js';
import { curvatureByShifts } from './shifts.js';
import { weightedGershgorin } from './unfactored.js';

/** E2 on the variables that have entries in H, and E9 for any others. `isHeldRow` picks the rows that may help. */
export function* curvatureWithoutFactor(
  structure: Structure,
  variables: Int32Array,
  isHeldRow: (k: number) => boolean,
): Steps<CurvatureBound | undefined> {
  const { n } = structure;
  const penalised = variables.filter((j) => hasEntryInH(structure, j));
  if (penalised.length === variables.length) return yield* weightedGershgorin(structure, variables);
  if (penalised.length === 0) return undefined;
  const plain = gershgorinBound(structure, penalised);
  const ofH = plain && plain.least > 0 ? plain : yield* weightedGershgorin(structure, penalised);
  if (!ofH) return undefined;
  const isRest = marks(
    n,
    variables.filter((j) => !hasEntryInH(structure, j)),
  );
  const ofRest = yield* ifItFits(sharpCurvatureOn(structure, (k) => (k < n ? isRest[k] === 1 : isHeldRow(k))));
  return ofRest && joinThroughF(ofH, ofRest);
}

function* sharpCurvatureOn(structure: Structure, isMember: (k: number) => boolean): Steps<CurvatureBound | undefined> {
  const found = yield* curvatureByShifts(yield* layOutInSteps(structure, isMember));
  return (found?.sharpen && (yield* found.sharpen())) ?? found?.curvature;
}
