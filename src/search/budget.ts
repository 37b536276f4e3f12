// What exact arithmetic may spend: docs/limits.md.
import type { Steps } from '../linalg/steps.js';
import { withinBudget, type Work } from '../linalg/work.js';
import { hasAnswer } from './choice.js';
import { learn } from './knowledge.js';
import { BUDGET_FLOOR, BUDGET_MULTIPLE, WITHOUT_ANSWER } from './settings.js';
import type { Knowledge } from './types.js';

/** In multiply-adds, for each task, of which a rung may have a few. Under `strict`, a nearby problem's answer is none. */
export function budgetOf(knowledge: Knowledge, isAnswered = hasAnswer(knowledge)): number {
  // What floating point cannot factor, exact arithmetic cannot either.
  if (knowledge.known.obstacles.includes('too-large')) return 0;
  return Math.max(BUDGET_FLOOR, BUDGET_MULTIPLE * knowledge.work) * (isAnswered ? 1 : WITHOUT_ANSWER);
}

/** Undefined if the budget runs out, which is then on record. */
export function* onBudget<Result>(
  knowledge: Knowledge,
  work: Work<Result>,
  budget = budgetOf(knowledge),
): Steps<Result | undefined> {
  const outcome = yield* withinBudget(budget, boxed(work));
  if (!outcome) learn(knowledge, { obstacle: 'over-budget' });
  return outcome?.[0];
}

/** Tells a result of undefined from work that did not fit. */
export function* boxed<Result>(work: Work<Result>): Work<[Result]> {
  return [yield* work];
}
