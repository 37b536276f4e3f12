// The criterion's inside: takes each iterate, has the due work done, and gives the verdict.
import { QpError } from '../error.js';
import { complete, once, type Steps } from '../linalg/steps.js';
import { primalOf } from '../methods/dual.js';
import { fromScaled } from '../problem/matrices.js';
import { toFormMultipliers } from '../problem/multipliers.js';
import type { CheckedModel } from '../problem/types.js';
import {
  createTarget,
  type Enclosures,
  endingOf,
  kindOf,
  type Question,
  type Verdict,
  verdictOn,
} from '../proof/index.js';
import {
  coarseCurvature,
  enclosureOf,
  enclosuresOf,
  explanationOf,
  hasFewRows,
  ifItFits,
  isCheap,
  isFinished,
  oneOfMany,
  unlessTooLarge,
} from '../search/index.js';
import { detailsOf } from './details.js';
import { gainAt, toErrorMeasure } from './measure.js';
import { limitOf, NEEDS_X, whyNearby } from './messages.js';
import { convexForm } from './prepare.js';
import { createReader, hasFiniteMultipliers, isFiniteVector, type Reading } from './read-iterate.js';
import { atEnd, createSchedule, type Scheduled } from './schedule.js';
import * as settings from './settings.js';
import { createStall } from './stall.js';
import { startSearch } from './start.js';
import { createRecorder, type Recorder } from './trace.js';
import type { Check, Iterate, RunOptions } from './types.js';
import { hasArrived, leastBound } from './answer.js';

export interface Monitor extends Scheduled {
  readonly recorder: Recorder;
  /** Checks an iterate's shape, and fills in x = Pu + c where it has none. */
  read(iterate: Iterate): Reading;
  /** The work for this check, if any. It takes x out of a reading whose multipliers have diverged. */
  study(reading: Reading): Steps | undefined;
  /** The verdict on x by what is known now. `isLast`: no better x is worth waiting for. */
  judge(x: Float64Array | undefined, isLast?: boolean): Check;
  /** That verdict alone, and the enclosures that it comes from. */
  judged(x: Float64Array | undefined): [Verdict, Enclosures];
  /** Numbers a verdict, records it and announces it. */
  publish(check: Check, reading: Reading): Check;
  /** The last check that was published. */
  last(): Check | undefined;
  trace(): Check[];
}

export function createMonitor(model: CheckedModel, options: RunOptions): Monitor {
  const { refine = true, shortcut = false, details = false, onCheck } = options;
  const started = performance.now();
  const form = convexForm(model);
  const measure = toErrorMeasure(options.measure, form);
  const { structure } = form;
  const question: Question = { form, measure, strict: options.strict ?? false };
  const targetAt = createTarget(question, options);
  const radiusAt = once((centre: Float64Array) => targetAt(centre) / gainAt(form, measure, centre) || 0);
  const share = shortcut
    ? settings.SHORTCUT_SHARE
    : refine && hasFewRows(structure) && !isCheap(structure)
      ? settings.FRUGAL_SHARE
      : settings.TIMELY_SHARE;
  const knowledge = startSearch(form, options, { radiusAt, share });
  const readParts = createReader(model);
  const recorder = createRecorder(model.n, question, options);
  const stall = createStall(knowledge, measure, targetAt, options);
  const schedule = createSchedule(knowledge, question, targetAt, stall, options);
  let last: Check | undefined;
  let iteration = 0;
  /** Whether the last iterate had only multipliers, and the factor that would give its x is too large. */
  let lacksX = false;

  /** What follows from the knowledge, worked out once for each state of it. */
  let view = look();
  function look() {
    const { known, aim } = knowledge;
    const isOver = isFinished(knowledge);
    return {
      known,
      share: aim.share,
      enclosures: enclosuresOf(knowledge),
      enclosure: enclosureOf(knowledge),
      hasMany: !!oneOfMany(knowledge),
      isOver,
      limit: isOver && !known.noMinimiser ? limitOf(knowledge, measure, targetAt, options) : undefined,
    };
  }
  const current = (): typeof view =>
    view.known === knowledge.known && view.share === knowledge.aim.share ? view : (view = look());

  /** With `details`: the milliseconds between checks so far, and when the last one ended. */
  let outside = 0;
  let leftAt = performance.now();

  function read(iterate: Iterate): Reading {
    if (details) outside += performance.now() - leftAt;
    const reading = readParts(iterate);
    if (!reading.x && hasFiniteMultipliers(reading) && !knowledge.known.noMinimiser) {
      if (!complete(coarseCurvature(form))) {
        throw new QpError(
          'invalid-iterate',
          'An iterate needs x here: H is singular, so multipliers do not determine it',
        );
      }
      const primal = unlessTooLarge(() => primalOf(form, toFormMultipliers(form, reading)));
      reading.x = primal && fromScaled(structure, primal.x);
    }
    lacksX = !reading.x && hasFiniteMultipliers(reading);
    return reading;
  }

  function study(reading: Reading): Steps | undefined {
    const { isOver, enclosure, hasMany } = current();
    // Most checks of a long run come after the search, and should cost nothing here.
    const isIdle = isOver && (!enclosure || shortcut || (!hasMany && knowledge.aim.share <= settings.TIMELY_SHARE));
    const work = isIdle && !schedule.isBusy() && !stall.isDue() ? undefined : schedule.atCheck(reading, last);
    // Multipliers that have diverged leave no bound. Until there can be one, they need not be read.
    if ((work ?? enclosure) && !hasFiniteMultipliers(reading)) reading.x = undefined;
    return work;
  }

  function judged(x: Float64Array | undefined, target = x ? targetAt(x) : 0): [Verdict, Enclosures] {
    const { enclosures, isOver } = current();
    const verdict = verdictOn(x, enclosures, question, target);
    const latest = isOver ? undefined : schedule.latest();
    if (!latest) return [verdict, enclosures];
    const byPaper = { ...enclosures, [kindOf(latest)]: latest };
    const other = verdictOn(x, byPaper, question, target);
    return leastBound(other) < leastBound(verdict) ? [other, byPaper] : [verdict, enclosures];
  }

  function judge(x: Float64Array | undefined, isLast = false): Check {
    const { limit, known, enclosure } = current();
    // A relative target costs a pass over x.
    const target = x && (enclosure ?? schedule.latest()) ? targetAt(x) : 0;
    const [verdict] = judged(x, target);
    const { bound, lowerBound, guarantee, nearby } = verdict;
    const done = bound < Infinity && bound <= target;
    const check: Check = { iteration, done, status: done ? 'converged' : 'running', bound, lowerBound, guarantee };
    // Copying by key costs as much as all the rest of a small check, and most verdicts hold nothing more.
    if (verdict.measure ?? nearby) Object.assign(check, verdict);
    const ending = endingOf(question, known.noMinimiser?.claim);
    if (ending) Object.assign(check, { status: ending }, explanationOf(knowledge));
    else if (!x && lacksX) [check.status, check.message] = ['precision-limit', NEEDS_X];
    else if (nearby && nearby.bound <= target && !schedule.isBusy())
      [check.status, check.message] = ['nearby', whyNearby(knowledge)];
    else if (!done && limit && (isLast || leastBound(verdict) < settings.AS_NEAR * limit.bound))
      [check.status, check.message] = ['precision-limit', limit.message];
    return check;
  }

  function publish(check: Check, reading: Reading): Check {
    const { x } = reading;
    check.iteration = iteration += 1 + (reading.skipped ?? 0);
    stall.mark(check, x, schedule.isBusy(), current().limit?.message);
    if (reading.log) check.log = reading.log;
    if (details) {
      if (x) schedule.observer?.improve(check, x);
      if (x && isFiniteVector(x)) Object.assign(check, detailsOf(knowledge, x, reading));
      check.time = (performance.now() - started) / 1000;
      check.solverTime = outside / 1000;
    }
    last = check;
    recorder.record((check.conflict ?? check.ray) ? withoutExplanation(check) : check, x);
    onCheck?.(check);
    if (details) leftAt = performance.now();
    return check;
  }

  const trace = (): Check[] => recorder.rows(current().enclosures);
  return {
    knowledge,
    question,
    schedule,
    options,
    recorder,
    read,
    study,
    judge,
    judged,
    publish,
    last: () => last,
    trace,
  };
}

/** A trace holds only what its files do. */
function withoutExplanation(check: Check): Check {
  const row = { ...check };
  delete row.conflict;
  delete row.ray;
  return row;
}

/** For a run that has ended early: the search that hindsight needs. It starts from the latest sampled iterate. */
export function* searchForHindsight(monitor: Monitor): Steps {
  const { sample } = monitor.recorder;
  const last = monitor.last();
  if (!last || hasArrived(last) || !sample) return;
  const reading = { x: sample.latest()?.slice(), hasMultipliers: false };
  // The run has its result without this search.
  yield* ifItFits(atEnd(monitor, reading, (x) => hasArrived(monitor.judge(x))));
}

/** Hands the sampled rows to `onHindsight`. */
export function announceHindsight({ knowledge, recorder, options }: Monitor): void {
  options.onHindsight?.(recorder.sample?.rows(enclosuresOf(knowledge)) ?? []);
}
