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
import { type Enclosure, type ErrorMeasure, isAsGiven } from '../proof/index.js';
import { hasFewRows, isCheap, prefersMatrixFree } from '../search/cost.js';
import { enclosureOf, isFinished, type Knowledge, learn } from '../search/knowledge.js';
import { coarseCurvature, likelyCurvature } from '../search/curvature/on-equalities.js';
import { findNearest } from '../search/degenerate/nearest.js';
import { paperEnclosure } from '../search/candidates/paper-route.js';
import { followPath, suitsAggressive } from '../search/candidates/barrier-path.js';
import { refineFully } from '../search/search.js';
import { searchRay } from '../search/no-minimiser/unbounded.js';
import { detailsOf } from './details.js';
import { startKnowledge } from './knowledge.js';
import { gainAt, isShared, toGauge } from './measure.js';
import { sensitivityOf, whyOutOfReach } from './messages.js';
import { convexForm } from './prepare.js';
import { createReader, isFiniteVector, type Reading } from './read-iterate.js';
import { createSchedule } from './schedule.js';
import { createStall } from './stall.js';
import { createTarget } from './target.js';
import { createRecorder } from './trace.js';
import type { Check, Iterate, RunOptions } from './types.js';
import { verdictOn } from './verdict.js';

export interface Monitor {
  readonly knowledge: Knowledge;
  readonly gauge: ErrorMeasure;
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
  const targetAt = createTarget(form, gauge, options);
  const radiusAt = once((centre: Float64Array) => targetAt(centre) / gainAt(form, gauge, centre) || 0);
  const share = SHARES[shortcut ? 'shortcut' : refine && hasFewRows(shape) && !isCheap(shape) ? 'frugal' : 'timely'];
  const knowledge = startKnowledge(form, options, { radiusAt, share });
  const readParts = createReader(model);
  const recorder = createRecorder(model.n, gauge, options);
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
    const [enclosure, isOver] = [enclosureOf(knowledge), isFinished(knowledge)];
    const limit = isOver && !knowledge.known.ending ? whyOutOfReach(knowledge, gauge, targetAt, options) : undefined;
    return {
      known: knowledge.known,
      share: knowledge.aim.share,
      enclosure,
      isOver,
      limit,
      warning: sensitivityOf(knowledge),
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
    else if (!reading.x && !knowledge.known.ending) {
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
    const { isOver, enclosure } = current();
    const isSettled = isOver && (!enclosure || shortcut || (!enclosure.fixed && knowledge.aim.share <= SHARES.timely));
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

  function judge(x: Float64Array | undefined): Check {
    const { enclosure, isOver, limit, warning, known } = current();
    let verdict = verdictOn(x, enclosure, gauge);
    if (!isOver && latest && latest !== enclosure && (isAsGiven(latest) || form.perturbation > 0)) {
      const other = verdictOn(x, latest, gauge);
      if (other.bound < verdict.bound) verdict = other;
    }
    const done = x !== undefined && verdict.bound < Infinity && verdict.bound <= targetAt(x);
    const check: Check = { iteration, done, status: done ? 'converged' : 'running', ...verdict };
    if (known.ending) [check.status, check.message] = [known.ending.status, known.ending.message];
    else if (!done && limit !== undefined) [check.status, check.message] = ['precision-limit', limit];
    else if (done && warning !== undefined) check.message = warning;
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
      if (x && current().enclosure?.fixed && !isShared(gauge) && !judge(x).done) yield* findNearest(knowledge, x);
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
    gauge,
    read,
    hintsOf,
    study,
    carryOn,
    followPaper,
    judge,
    publish,
    keepLast,
    searchForHindsight,
    finish,
    trace,
  };
}
