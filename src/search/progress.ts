// Runs one step of the search: counts its work, tells `onProgress` of it, and lets no limit of size end the search.
import { QpError } from '../error.js';
import type { Steps } from '../linalg/steps.js';
import { meter } from '../linalg/work.js';
import { learn } from './knowledge.js';
import type { Knowledge, Progress, SearchStep } from './types.js';

/** The milliseconds between two reports of a step that is running. */
const INTERVAL = 1000;

export function* reported<Result>(
  knowledge: Knowledge,
  step: SearchStep,
  steps: Steps<Result>,
): Steps<Result | undefined> {
  const { onProgress } = knowledge;
  const before = knowledge.known;
  const spent = { work: 0, factorisations: 0 };
  const report = (phase: Progress['phase'], outcome?: Partial<Progress>): void =>
    onProgress?.({ step, phase, work: Math.round(spent.work), factorisations: spent.factorisations, ...outcome });
  // Other work may be done in the pauses, so the meter is read on both sides of each stretch.
  function advance(): IteratorResult<undefined, Result | undefined> {
    const { work, budgeted, factorisations } = meter;
    try {
      return steps.next();
    } catch (error) {
      if (!(error instanceof QpError && error.code === 'too-large')) throw error;
      learn(knowledge, { obstacle: 'too-large' });
      return { done: true, value: undefined };
    } finally {
      spent.work += meter.work - work;
      spent.factorisations += meter.factorisations - factorisations;
      // What is spent from the budget does not add to it.
      knowledge.work += meter.work - work - (meter.budgeted - budgeted);
    }
  }

  report('start');
  let reportedAt = onProgress ? performance.now() : 0;
  for (;;) {
    const next = advance();
    if (next.done) {
      if (onProgress) report('end', outcomeOf(before, knowledge.known));
      return next.value;
    }
    if (onProgress && performance.now() >= reportedAt + INTERVAL) {
      report('running');
      reportedAt = performance.now();
    }
    yield;
  }
}

function outcomeOf(before: Knowledge['known'], after: Knowledge['known']): Partial<Progress> {
  const obstacle = after.obstacles === before.obstacles ? undefined : { obstacle: after.obstacles.at(-1) };
  if (after.noMinimiser) return { found: after.noMinimiser.claim.status };
  for (const found of ['proved', 'nearby'] as const)
    if (after[found] && after[found] !== before[found]) return { found, radius: after[found].radius, ...obstacle };
  return { found: 'nothing', ...obstacle };
}
