// The search on a problem with slack variables in place of the penalties. Every proof for degenerate problems serves there.
import type { Steps } from '../../linalg/steps.js';
import { encloseFromLifted, liftedForm } from '../../proof/index.js';
import { learn, startKnowledge } from '../knowledge.js';
import type { Knowledge } from '../types.js';

const liftedKnowledge = new WeakMap<Knowledge, Knowledge>();

/** The knowledge that holds the reasons for what is known: that of the lifted problem, once the search has gone there. */
export const withReasons = (knowledge: Knowledge): Knowledge => liftedKnowledge.get(knowledge) ?? knowledge;

function lift({ form, aim, strict, onProgress }: Knowledge): Knowledge {
  const ofLifted = {
    radiusAt: (centre: Float64Array) => aim.radiusAt(centre.subarray(0, form.structure.n)),
    get share() {
      return aim.share;
    },
  };
  return startKnowledge(liftedForm(form), ofLifted, { strict, onProgress });
}

/** Runs `work` on the lifted problem, and learns what it finds as it goes. Of many minimisers, the nearest to x is kept. */
export function* onLifted(knowledge: Knowledge, work: (lifted: Knowledge) => Steps<unknown>, x?: Float64Array): Steps {
  const lifted = liftedKnowledge.get(knowledge) ?? lift(knowledge);
  liftedKnowledge.set(knowledge, lifted);
  const steps = work(lifted);
  for (let seen: Partial<Knowledge['known']> = {}, isDone = false; !isDone; seen = lifted.known) {
    const solves = lifted.solves;
    isDone = !!steps.next().done;
    knowledge.solves += lifted.solves - solves;
    const { known } = lifted;
    if (known !== seen) {
      for (const kind of ['nearby', 'proved'] as const) {
        const enclosure = known[kind] !== seen[kind] ? known[kind] : undefined;
        learn(
          knowledge,
          enclosure && { enclosure: encloseFromLifted(knowledge.form, enclosure), isDefinite: !known.nearby },
          x,
        );
      }
      const { noMinimiser, byRounding, obstacles, end } = known;
      learn(knowledge, { noMinimiser, byRounding, end });
      for (const obstacle of obstacles) learn(knowledge, { obstacle });
    }
    yield;
  }
}
