// The criterion's inside: takes each iterate, has the due work done, and gives the verdict.
import type { Enclosure } from '../bound/enclosure.js';
import { type Knowledge, learn } from '../bound/learn.js';
import { paperEnclosure } from '../bound/paper-route.js';
import { followPath } from '../bound/refine.js';
import { squaredDistance } from '../linalg/vector.js';
import type { PathPoint } from '../methods/barrier.js';
import { primalOf } from '../methods/dual.js';
import { toFormMultipliers } from '../problem/multipliers.js';
import type { Iterate, Model } from '../problem/types.js';
import { detailsOf } from './details.js';
import { startKnowledge } from './knowledge.js';
import { createReader, isFiniteVector, type Reading } from './read-iterate.js';
import { createSchedule } from './schedule.js';
import { createTarget } from './target.js';
import { createRecorder } from './trace.js';
import type { Check, RunOptions } from './types.js';
import { verdictOn } from './verdict.js';

export interface Monitor {
  readonly knowledge: Knowledge;
  /** Checks an iterate's shape, and fills in x = Pu + c where it has none. `x` is left out if anything diverged. */
  read(iterate: Iterate): Reading;
  /** The multipliers of an iterate in the form's terms, if it has any. */
  hintsOf(reading: Reading): Float64Array | undefined;
  /** Does the work that is due. `onPath` is the same iterate as the barrier method holds it, if it came from there. */
  study(reading: Reading, onPath?: PathPoint): void;
  /** Takes the paper's route from an iterate. */
  followPaper(reading: Reading): void;
  /** The verdict on x by what is known now. */
  judge(x: Float64Array | undefined): Check;
  /** Numbers a verdict, records it and announces it. */
  publish(check: Check, reading: Reading): Check;
  trace(): Check[];
}

/** A radius this far below the target delays the stop by less than 1% of the error. */
const TIMELY = 1 / 256;

export function createMonitor(model: Model, options: RunOptions, shouldStop?: () => boolean): Monitor {
  const { refine = true, shortcut = false, details = false, onCheck } = options;
  const started = performance.now();
  const targetAt = createTarget(options);
  const knowledge = startKnowledge(model, options, (x) => targetAt(x) * (shortcut ? 0.5 : TIMELY), shortcut);
  const { form } = knowledge;
  const readParts = createReader(model);
  const recorder = createRecorder(model.n, options);
  const refineWhenDue = createSchedule(knowledge, shouldStop);
  let follow: ((point: PathPoint) => void) | undefined;
  /** The paper's enclosure from the last iterate. Though wider than the best, it may say more of that iterate. */
  let latest: Enclosure | undefined;
  let iteration = 0;

  const hintsOf = (reading: Reading): Float64Array | undefined =>
    reading.hasMultipliers ? toFormMultipliers(form, reading) : undefined;

  function read(iterate: Iterate): Reading {
    const reading = readParts(iterate);
    if (!reading.hasMultipliers) return reading;
    if (!(isFiniteVector(reading.u) && isFiniteVector(reading.y) && isFiniteVector(reading.w))) reading.x = undefined;
    else if (knowledge.infeasibility === undefined) reading.x ??= primalOf(form, toFormMultipliers(form, reading)).x;
    return reading;
  }

  function study(reading: Reading, onPath?: PathPoint): void {
    const { x } = reading;
    if (knowledge.settled || !x || !isFiniteVector(x)) return;
    if (refine && onPath) (follow ??= followPath(knowledge))(onPath);
    else if (refine) refineWhenDue(x, targetAt(x), () => hintsOf(reading));
    // Under `shortcut` nobody waits for the bounds on the way.
    const isWanted = !refine || (reading.hasMultipliers && (!shortcut || details));
    if (isWanted && !knowledge.settled) followPaper(reading);
  }

  function followPaper(reading: Reading): void {
    const { x } = reading;
    const q = primalOf(form, toFormMultipliers(form, reading));
    latest = paperEnclosure(form, q, knowledge.interior);
    learn(knowledge, latest);
    // An x far from Pu + c, as a primal method's is, may be the better start for p.
    if (x && !(latest && squaredDistance(x, q.x) <= 1e-6 * latest.radius ** 2)) {
      learn(knowledge, paperEnclosure(form, q, knowledge.interior, x));
    }
  }

  function judge(x: Float64Array | undefined): Check {
    const { enclosure, infeasibility, settled } = knowledge;
    let verdict = verdictOn(x, infeasibility === undefined ? enclosure : undefined);
    if (!settled && latest && latest !== enclosure) {
      const other = verdictOn(x, latest);
      if (other.bound < verdict.bound) verdict = other;
    }
    const { bound, lowerBound, guarantee, perturbation } = verdict;
    const done = x !== undefined && bound <= targetAt(x);
    const check: Check = { iteration, done, status: done ? 'converged' : 'running', bound, lowerBound, guarantee };
    if (perturbation !== undefined) check.perturbation = perturbation;
    if (infeasibility !== undefined) {
      check.status = 'infeasible';
      check.message = infeasibility;
    } else if (!done && settled && (limit ??= precisionLimit()) !== '') {
      check.status = 'precision-limit';
      check.message = limit;
    }
    return check;
  }

  /** Once all is settled: why no iterate can meet the target, or '' if one can. */
  let limit: string | undefined;
  function precisionLimit(): string {
    const { enclosure, strict } = knowledge;
    if (!enclosure) {
      const advice = strict
        ? ' Without `strict`, a problem with no interior or with dependent equalities can be bounded.'
        : '';
      return `Neither a feasible point nor infeasibility could be proved in floating point.${advice}`;
    }
    const { bound } = verdictOn(enclosure.centre, enclosure);
    return bound <= targetAt(enclosure.centre)
      ? ''
      : 'The target is finer than doubles can hold or prove on this problem.';
  }

  function publish(check: Check, reading: Reading): Check {
    const { x } = reading;
    check.iteration = ++iteration;
    if (details) {
      if (x && isFiniteVector(x)) Object.assign(check, detailsOf(model, knowledge, x, hintsOf(reading)));
      check.time = (performance.now() - started) / 1000;
    }
    recorder.record(check, x);
    onCheck?.(check);
    return check;
  }

  return {
    knowledge,
    read,
    hintsOf,
    study,
    followPaper,
    judge,
    publish,
    trace: () => recorder.rows(knowledge.enclosure),
  };
}
