import { deadlineIn, endsBy, type Steps } from '../linalg/steps.js';
import { toArray } from '../linalg/vector.js';
import type { ProblemInput } from '../problem/types.js';
import { type Activity, endingOf, type ProvedAnalysis } from '../proof/index.js';
import {
  analyseBest,
  enclosuresOf,
  explain,
  type Explanation,
  explanationOf,
  type Knowledge,
  lengthOf,
  prefersMatrixFree,
  search,
} from '../search/index.js';
import { bestPoint } from './answer.js';
import { OUT_OF_TIME, whyUnanalysed } from './messages.js';
import { createMonitor } from './monitor.js';
import { ANALYZE_RULES, checkOptions } from './options.js';
import { modelOf } from './prepare.js';
import { hasFiniteMultipliers, hintsOf, isFiniteVector } from './read-iterate.js';
import type { Best, CertifyOptions, Guarantee, Iterate } from './types.js';

/** Entry i of every optimal multiplier lies between low[i] and high[i], which may be infinite. */
export interface MultiplierBounds {
  low: number[];
  high: number[];
}

export interface Analysis extends Explanation {
  /** With `"none"`, every activity is `"unknown"`, every interval is infinite, and `message` says why. */
  guarantee: Guarantee;
  variables: Activity[];
  /** Of C. */
  rows: Activity[];
  y: MultiplierBounds;
  w: MultiplierBounds;
  u: MultiplierBounds;
  z: MultiplierBounds;
  /** The minimiser that was found. */
  best: Best | undefined;
  /** Present when it is not known to be the only one. */
  mayBeMany?: true;
  status?: 'infeasible' | 'unbounded' | 'time-limit';
  message?: string;
}

export type AnalyzeOptions = Omit<CertifyOptions, 'measure'>;

/** The radius that serves, as a share of x*. By factorisation, every digit comes at about the price of the first. */
const SERVES = { factored: 2 ** -50, matrixFree: 2 ** -42 };

/** Proves which constraints bind at the optimum, and bounds its multipliers. An iterate is only where the search starts. */
export function analyze(problem: ProblemInput, iterate?: Iterate, options: AnalyzeOptions = {}): Analysis {
  checkOptions(options, ANALYZE_RULES);
  const deadline = deadlineIn(options.timeLimit);
  const monitor = createMonitor(modelOf(problem, options.assume), { ...options, epsilon: 0 });
  const { question } = monitor;
  const { form } = question;
  const { n, size, rowsOfA, firstOfD } = form.structure;
  const reading = iterate == null ? undefined : monitor.read(iterate);
  const x = isFiniteVector(reading?.x) ? reading?.x : undefined;
  const hints = reading && hasFiniteMultipliers(reading) ? hintsOf(form, reading) : undefined;
  const serves = prefersMatrixFree(form.structure) ? SERVES.matrixFree : SERVES.factored;
  const knowledge: Knowledge = {
    ...monitor.knowledge,
    aim: { radiusAt: (centre) => serves * lengthOf(centre), share: 1 },
  };
  const found: { claim?: ProvedAnalysis } = {};
  function* work(): Steps {
    yield* search(knowledge, x, hints);
    yield* explain(knowledge);
    found.claim = yield* analyseBest(knowledge);
  }
  const isWhole = endsBy(deadline, work());
  const claim = found.claim?.enclosure.form === form ? found.claim : undefined;

  const activities = claim?.activities ?? new Array<Activity>(firstOfD).fill('unknown');
  const { low, high } = claim ?? {
    low: new Float64Array(size).fill(-Infinity),
    high: new Float64Array(size).fill(Infinity),
  };
  const part = (start: number, end: number): MultiplierBounds => ({
    low: toArray(low.subarray(start, end)),
    high: toArray(high.subarray(start, end)),
  });
  // The form's multiplier of a penalty is minus its slope.
  const ofD = part(firstOfD, size);
  const status = endingOf(question, knowledge.known.noMinimiser?.claim) ?? (isWhole ? undefined : 'time-limit');
  return {
    guarantee: !claim ? 'none' : form.model.assume ? 'assumed' : 'proved',
    variables: activities.slice(0, n),
    rows: activities.slice(n + rowsOfA),
    y: part(n, n + rowsOfA),
    w: part(n + rowsOfA, firstOfD),
    u: part(0, n),
    z: { low: ofD.high.map((end) => 0 - end), high: ofD.low.map((end) => 0 - end) },
    best: bestPoint(enclosuresOf(knowledge), question),
    ...(claim?.enclosure.nonUnique && { mayBeMany: true }),
    ...(status && { status }),
    ...(!claim && { message: isWhole ? whyUnanalysed(knowledge) : OUT_OF_TIME }),
    ...explanationOf(knowledge),
  };
}
