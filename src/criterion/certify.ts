import { complete, deadlineIn, endsBy } from '../linalg/steps.js';
import type { ProblemInput } from '../problem/types.js';
import { DISTANCE, endingOf, errorOf, verdictOn, withOptimum } from '../proof/index.js';
import {
  curvatureEverywhere,
  enclosuresOf,
  explain,
  explanationOf,
  findNearest,
  type Knowledge,
  lengthOf,
  oneOfMany,
  prefersMatrixFree,
  search,
  unlessTooLarge,
} from '../search/index.js';
import { diagnose, DIVERGED } from './diagnosis.js';
import { gainAt, isShared, wayBetween } from './measure.js';
import { NEEDS_X, OUT_OF_TIME, whyNearby, whyNothing } from './messages.js';
import { createMonitor } from './monitor.js';
import { CERTIFY_RULES, checkOptions } from './options.js';
import { modelOf } from './prepare.js';
import { hasFiniteMultipliers, hintsOf, isFiniteVector } from './read-iterate.js';
import type { Certificate, CertifyOptions, Iterate } from './types.js';
import { bestPoint, enclosureBehind } from './answer.js';
import { worstOf } from './worst.js';

/** A radius serves if it is within this share of the error, or of the size of x. */
const SERVES = { ofError: 1 / 20, ofSize: 2 ** -36 };

/** An x that is off by this share of x* is described, even where no usual mistake fits it. */
const FAR = 2 ** -7;

/** How far one answer is from the optimum, with full effort or until `timeLimit`. */
export function certify(problem: ProblemInput, iterate: Iterate, options: CertifyOptions = {}): Certificate {
  checkOptions(options, CERTIFY_RULES);
  const deadline = deadlineIn(options.timeLimit);
  const isLate = (): boolean => deadline < Infinity && performance.now() >= deadline;
  const monitor = createMonitor(modelOf(problem, options.assume), { ...options, epsilon: 0 });
  const { question } = monitor;
  const { form, measure } = question;
  const reading = monitor.read(iterate);
  if (!hasFiniteMultipliers(reading)) reading.x = undefined;
  const x = isFiniteVector(reading.x) ? reading.x : undefined;
  // The largest entry, or a few variables, can be off by far less than the distance.
  const served = isShared(measure) ? DISTANCE : measure;
  const errorAt = (centre: Float64Array): number =>
    (x && wayBetween(form, served, x, centre) / gainAt(form, served, centre)) || 0;
  const radiusAt = (centre: Float64Array): number =>
    Math.max(SERVES.ofError * errorAt(centre), SERVES.ofSize * lengthOf(centre));
  // By factorisation, every digit comes at about the price of the first.
  const knowledge: Knowledge = {
    ...monitor.knowledge,
    aim: { radiusAt, share: prefersMatrixFree(form.structure) ? 1 / 4 : 0 },
  };
  let isWhole = endsBy(deadline, search(knowledge, x, hintsOf(form, reading)));
  endsBy(deadline, explain(knowledge));
  const found = oneOfMany(knowledge);
  if (x && found && !isShared(measure)) {
    const [least, most] = errorOf(x, found, measure);
    if (most > 1.01 * least) isWhole &&= endsBy(deadline, findNearest(knowledge, x));
  }

  const enclosures = enclosuresOf(knowledge);
  const verdict = verdictOn(x, enclosures, question, 0, found && unlessTooLarge(() => curvatureEverywhere(form)));
  const enclosure = enclosureBehind(verdict, enclosures);
  const { noMinimiser } = knowledge.known;
  const ending = endingOf(question, noMinimiser?.claim);
  // In a measure that all minimisers share, the centre need not be the nearest of them.
  const mayBeMinimiser = enclosure?.nonUnique && isShared(measure) && (verdict.nearby ?? verdict).lowerBound === 0;
  const diagnosis = x
    ? !mayBeMinimiser && !isLate() && complete(diagnose(x, enclosure, measure, FAR))?.text
    : hasFiniteMultipliers(reading) && !reading.x
      ? NEEDS_X
      : DIVERGED;
  const cause = !isWhole ? OUT_OF_TIME : enclosure ? verdict.nearby && whyNearby(knowledge) : whyNothing(knowledge);
  const message = [cause, diagnosis].filter(Boolean).join(' ') || undefined;
  return {
    ...withOptimum(verdict, enclosures, question, noMinimiser?.claim),
    best: bestPoint(enclosures, question),
    ...(ending ? { status: ending } : { worst: worstOf(reading.x, enclosure, measure) }),
    ...(!isWhole && !ending && { status: 'time-limit' }),
    ...(message !== undefined && { message }),
    ...explanationOf(knowledge),
  };
}
