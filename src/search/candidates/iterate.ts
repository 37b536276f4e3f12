// Candidates from the active set of an iterate.
import { zeros } from '../../linalg/allocate.js';
import type { Steps } from '../../linalg/steps.js';
import { largest } from '../../linalg/vector.js';
import { type ActiveSet, BEND, guessFromMultipliers, guessFromX } from '../../methods/guess.js';
import { guessBends } from '../../methods/guess-bends.js';
import { toPoint } from '../../methods/point.js';
import type { StandardForm } from '../../problem/form.js';
import { toScaled } from '../../problem/matrices.js';
import { activityOf } from '../../proof/index.js';
import { gradientScale } from '../curvature/on-active-set.js';
import { ABSURD_MULTIPLIERS } from '../settings.js';
import type { Knowledge } from '../types.js';
import { type Effort, refineActiveSet } from './active-set.js';
import type { Candidate } from './candidate.js';

/** x is in the user's units, and z holds its multipliers, if there are any. */
export function* fromIterate(
  knowledge: Knowledge,
  given: Float64Array,
  z: Float64Array | undefined,
  effort: Effort,
): Steps<Candidate | undefined> {
  const { form } = knowledge;
  const x = toScaled(form.structure, given);
  const activity = activityOf(form, x);
  yield;
  const size = z ? largest(z) : 0;
  const hints = size > 0 && size <= ABSURD_MULTIPLIERS * gradientScale(form, x) ? z : undefined;
  const active = hints ? guessFromMultipliers(form, activity, hints) : guessFromX(form, activity);
  const point = toPoint(x, hints?.slice() ?? zeros(form.structure.size));
  guessBends(form, activity, active, point.z.high);
  if (!hints && hasDependentBends(form, active)) return undefined;
  yield;
  return yield* refineActiveSet(knowledge, { ...effort, active, point });
}

/** Whether more rows are on bends than there are variables. Their multipliers then take a method to find. */
function hasDependentBends({ structure: { n, size, firstOfD, compliance } }: StandardForm, active: ActiveSet): boolean {
  let count = 0;
  for (let k = firstOfD; k < size; k++) if (active[k] === BEND && !compliance?.[k]) count++;
  return count > n;
}
