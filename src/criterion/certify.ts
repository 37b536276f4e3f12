import type { Iterate, ProblemInput } from '../problem/types.js';
import { toModel } from '../problem/validate.js';
import { createMonitor } from './monitor.js';
import { CERTIFY_RULES, checkOptions } from './options.js';
import { isFiniteVector } from './read-iterate.js';
import { refineFully } from './schedule.js';
import type { Certificate, CertifyOptions } from './types.js';
import { bestOf, verdictOn } from './verdict.js';

/** How far one answer is from the optimum, with full effort. */
export function certify(problem: ProblemInput, iterate: Iterate, options: CertifyOptions = {}): Certificate {
  checkOptions(options, CERTIFY_RULES);
  const monitor = createMonitor(toModel(problem), { ...options, epsilon: 0 });
  const { knowledge } = monitor;
  const reading = monitor.read(iterate);
  const x = isFiniteVector(reading.x) ? reading.x : undefined;
  refineFully(knowledge, x, monitor.hintsOf(reading));
  const { enclosure, infeasibility: message } = knowledge;
  if (message === undefined) return { ...verdictOn(x, enclosure), best: bestOf(enclosure) };
  return { ...verdictOn(x, undefined), best: undefined, status: 'infeasible', message };
}
