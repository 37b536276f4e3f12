// The criterion's inside: takes each iterate, has the due work done, and gives the verdict.
import { QpError } from '../error.js';
import { complete, type Steps } from '../linalg/steps.js';
import { squaredDistance } from '../linalg/vector.js';
import type { PathPoint } from '../methods/barrier.js';
import { primalOf } from '../methods/dual.js';
import { once } from '../problem/form.js';
import { fromScaled } from '../problem/matrices.js';
import { toFormMultipliers } from '../problem/multipliers.js';
import type { Model } from '../problem/types.js';
import {
  createTarget,
  type Enclosure,
  endingOf,
  isAsGiven,
  type Question,
  type Verdict,
  verdictOn,
} from '../proof/index.js';
import { followPath, suitsAggressive } from '../search/candidates/barrier-path.js';
import { paperEnclosure } from '../search/candidates/paper-route.js';
import { enclosuresOf, isFinished, oneOfMany } from '../search/choice.js';
import { hasFewRows, isCheap, prefersMatrixFree } from '../search/cost.js';
import { coarseCurvature, likelyCurvature } from '../search/curvature/on-equalities.js';
import { findNearest } from '../search/degenerate/nearest.js';
import { type Knowledge, learn } from '../search/knowledge.js';
import { searchRay } from '../search/no-minimiser/unbounded.js';
import { refineFully } from '../search/search.js';
import { detailsOf } from './details.js';
import { startKnowledge } from './knowledge.js';
import { gainAt, isShared, toGauge } from './measure.js';
import { warningOf, whyOutOfReach } from './messages.js';
import { convexForm } from './prepare.js';
import { createReader, isFiniteVector, type Reading } from './read-iterate.js';
import { createSchedule } from './schedule.js';
import { createStall } from './stall.js';
import { createRecorder } from './trace.js';
import type { Check, Iterate, RunOptions } from './types.js';
import { judgedBy } from './verdict.js';

export interface Monitor {
  readonly knowledge: Knowledge;
  readonly question: Question;
  /** Checks an iterate's shape, and fills in x = Pu + c where it has none. `x` is left out if anything diverged. */
  read(iterate: Iterate): Reading;
  /** The multipliers of an iterate in the form's terms, if it has any. */
  hintsOf(reading: Reading): Float64Array | undefined;
  /** The work for this check, if any. `onPath` is the same iterate as the barrier method holds it. */
  study(reading: Reading, onPath?: PathPoint): Steps | undefined;
  /** What earlier checks have left undone. */
  carryOn(): Steps;
  /** Takes the paper's route from an iterate. */
  followPaper(reading: Reading): Steps;
  /** The verdict on x by what is known now. */
  judge(x: Float64Array | undefined): Check;
  /** The enclosure that this verdict comes from. */
  enclosureFor(x: Float64Array | undefined): Enclosure | undefined;
  /** Numbers a verdict, records it and announces it. */
  publish(check: Check, reading: Reading): Check;
  /** Adds the x of the last check to the sample for hindsight. */
  keepLast(x: Float64Array): void;
  /** For a run that has ended early: the search that hindsight needs. It starts from the latest sampled iterate. */
  searchForHindsight(): Steps;
  /** Hands the sampled rows to `onHindsight`. */
  finish(): void;
  trace(): Check[];
}

/** Shares of the target that a radius may take: where more digits are free, where they cost, and under `shortcut`. */
const SHARES = { timely: 1 / 256, frugal: 1 / 5, shortcut: 1 / 2 };

export function createMonitor(model: Model, options: RunOptions): Monitor {
  const { refine = true, shortcut = false, details = false, onCheck } = options;
  const { checkTimeLimit = Infinity } = options;
  const started = performance.now();
  const form = convexForm(model);
  const gauge = toGauge(options.measure, form);
  const { shape } = form;
  const question: Question = { form, gauge, strict: options.strict ?? false };
  const targetAt = createTarget(question, options);
  const radiusAt = once((centre: Float64Array) => targetAt(centre) / gainAt(form, gauge, centre) || 0);
  const share = SHARES[shortcut ? 'shortcut' : refine && hasFewRows(shape) && !isCheap(shape) ? 'frugal' : 'timely'];
  const knowledge = startKnowledge(form, options, { radiusAt, share });
  const readParts = createReader(model);
  const recorder = createRecorder(model.n, question, options);
  const workDue = createSchedule(knowledge, gauge, targetAt, options);
  const stall = createStall(knowledge, gauge, targetAt, options);
  let follow: ((point: PathPoint) => Steps) | undefined;
  let pending: Steps | undefined;
  /** The paper's enclosure from the last iterate. Though wider than the best, it may say more of that iterate. */
  let latest: Enclosure | undefined;
  let last: Check | undefined;
  let iteration = 0;

  /** What follows from the knowledge, worked out once for each state of it. */
  let view = look();
  function look() {
    const [{ known, aim }, enclosures, isOver] = [knowledge, enclosuresOf(knowledge), isFinished(knowledge)];
    const limit = isOver && !known.proof ? whyOutOfReach(knowledge, gauge, targetAt, options) : undefined;
    return {
      known,
      share: aim.share,
      enclosures,
      enclosure: enclosures.at(0),
      hasMany: !!oneOfMany(knowledge),
      isOver,
      limit,
    };
  }
  const current = (): typeof view =>
    view.known === knowledge.known && view.share === knowledge.aim.share ? view : (view = look());

  const hintsOf = (reading: Reading): Float64Array | undefined =>
    reading.hasMultipliers ? toFormMultipliers(form, reading) : undefined;

  function read(iterate: Iterate): Reading {
    const reading = readParts(iterate);
    if (!reading.hasMultipliers) return reading;
    if (!(isFiniteVector(reading.u) && isFiniteVector(reading.y) && isFiniteVector(reading.w))) reading.x = undefined;
    else if (!reading.x && !knowledge.known.proof) {
      if (!complete(coarseCurvature(form))) {
        throw new QpError(
          'invalid-iterate',
          'An iterate needs x here: H is singular, so multipliers do not determine it',
        );
      }
      reading.x = fromScaled(shape, primalOf(form, toFormMultipliers(form, reading)).x);
    }
    return reading;
  }

  function study(reading: Reading, onPath?: PathPoint): Steps | undefined {
    const { x } = reading;
    const { isOver, enclosure, hasMany } = current();
    const isSettled = isOver && (!enclosure || shortcut || (!hasMany && knowledge.aim.share <= SHARES.timely));
    if (!x || (isSettled && !pending && !stall.isDue())) return undefined;
    // The barrier method reuses its arrays, so this work cannot wait for a later check.
    if (refine && onPath && !isOver) return isFiniteVector(x) ? onThePath(reading, onPath) : undefined;
    if (refine) pending = workDue(x, () => hintsOf(reading), last, pending !== undefined) ?? pending;
    if (stall.isDue() && isFiniteVector(x)) pending ??= stall.study(x.slice(), hintsOf(reading));
    return pending || (!isOver && wantsPaper(reading)) ? work(reading) : undefined;
  }

  // Under `shortcut` nobody waits for the bounds on the way.
  const wantsPaper = ({ hasMultipliers }: Reading): boolean =>
    !refine || (hasMultipliers && (!shortcut || details) && !prefersMatrixFree(shape));

  function* onThePath(reading: Reading, point: PathPoint): Steps {
    yield* (follow ??= followPath(knowledge, yield* suitsAggressive(form), searchRay))(point);
    if (!current().isOver && wantsPaper(reading)) yield* followPaper(reading);
  }

  function* work(reading: Reading): Steps {
    const deadline = checkTimeLimit < Infinity ? performance.now() + 1000 * checkTimeLimit : undefined;
    yield* carryOn(deadline);
    if (pending || current().isOver || !wantsPaper(reading) || !isFiniteVector(reading.x)) return;
    pending = followPaper(reading);
    yield* carryOn(deadline);
  }

  function* carryOn(deadline?: number): Steps {
    while (pending) {
      const steps: Steps = pending;
      // Work that throws is over too.
      pending = undefined;
      if (steps.next().done) return;
      pending = steps;
      if (deadline !== undefined && performance.now() >= deadline) return;
      yield;
    }
  }

  function* followPaper(reading: Reading): Steps {
    const [x, z] = [reading.x?.slice(), toFormMultipliers(form, reading)];
    if (!(yield* (refine ? likelyCurvature : coarseCurvature)(form))) return;
    const q = primalOf(form, z);
    latest = yield* paperEnclosure(knowledge, q);
    learn(knowledge, { enclosure: latest });
    // An x far from Pu + c, as a primal method's is, may be the better start for p.
    if (x && !(latest && squaredDistance(x, fromScaled(shape, q.x)) <= 1e-6 * latest.radius ** 2)) {
      learn(knowledge, { enclosure: yield* paperEnclosure(knowledge, q, x) });
    }
  }

  function judged(x: Float64Array | undefined): [Verdict, Enclosure | undefined] {
    const { enclosures, isOver } = current();
    const best = judgedBy(enclosures, x, question, x && enclosures.length > 1 ? targetAt(x) : 0);
    if (isOver || !latest || latest === best[1] || !(isAsGiven(latest) || form.perturbation > 0)) return best;
    const other = verdictOn(x, latest, question);
    return other.bound < best[0].bound ? [other, latest] : best;
  }

  function judge(x: Float64Array | undefined): Check {
    const { limit, known } = current();
    const [verdict] = judged(x);
    const done = x !== undefined && verdict.bound < Infinity && verdict.bound <= targetAt(x);
    const check: Check = { iteration, done, status: done ? 'converged' : 'running', ...verdict };
    const ending = endingOf(question, known.proof?.claim);
    const warning = done ? warningOf(knowledge, verdict) : undefined;
    if (ending) [check.status, check.message] = [ending, known.proof?.message];
    else if (!done && limit !== undefined) [check.status, check.message] = ['precision-limit', limit];
    else if (warning !== undefined) check.message = warning;
    return check;
  }

  function publish(check: Check, reading: Reading): Check {
    const { x } = reading;
    check.iteration = ++iteration;
    stall.mark(check, x, pending !== undefined);
    if (reading.log) check.log = reading.log;
    if (details) {
      if (x && isFiniteVector(x)) Object.assign(check, detailsOf(knowledge, x, hintsOf(reading)));
      check.time = (performance.now() - started) / 1000;
    }
    recorder.record((last = check), x);
    onCheck?.(check);
    return check;
  }

  function* searchForHindsight(): Steps {
    if (!refine || !last || last.done || !recorder.sample) return;
    const latest = recorder.sample?.latest();
    const x = isFiniteVector(latest) ? latest?.slice() : undefined;
    try {
      yield* carryOn();
      yield* refineFully(knowledge, x);
      if (x && current().hasMany && !isShared(gauge) && !judge(x).done) yield* findNearest(knowledge, x);
    } catch (error) {
      // The run has its result without this search.
      if (!(error instanceof QpError && error.code === 'too-large')) throw error;
    }
  }

  const keepLast = (x: Float64Array): void => last && recorder.sample?.offer(last, x, true);
  const finish = (): void => options.onHindsight?.(recorder.sample?.rows(current().enclosure) ?? []);
  const trace = (): Check[] => recorder.rows(current().enclosure);
  return {
    knowledge,
    question,
    read,
    hintsOf,
    study,
    carryOn,
    followPaper,
    judge,
    enclosureFor: (x) => (current().isOver ? judged(x)[1] : current().enclosure),
    publish,
    keepLast,
    searchForHindsight,
    finish,
    trace,
  };
}
