// What a user is told of a problem that has no minimiser: the conflict, or the ray.
import { multiples } from '../../linalg/csc.js';
import { once, shared, type Steps } from '../../linalg/steps.js';
import { toArray } from '../../linalg/vector.js';
import { untilSpent } from '../../linalg/work.js';
import { rowName, variableName } from '../../problem/names.js';
import { hasSameConstraints } from '../../problem/subsystem.js';
import type { CheckedModel } from '../../problem/types.js';
import type { ProvedConflict } from '../../proof/index.js';
import { ifItFits } from '../cost.js';
import { inWords } from '../names.js';
import type { Knowledge } from '../types.js';
import { findConflicts, READABLE } from './conflict.js';

/** Constraints that are proved unable to hold together, by their indices in ascending order. */
export interface Conflict {
  /** Rows of A. */
  equalities: number[];
  /** Rows of C. */
  rows: number[];
  /** Variables whose bounds take part. */
  variables: number[];
  /** Present if the search was cut short. Otherwise the others can hold without any one member. */
  mayBeReducible?: true;
}

export interface Explanation {
  /** On `"infeasible"`. */
  conflict?: Conflict;
  /** On `"unbounded"`: a feasible direction along which the objective falls without limit. Its largest entry is ±1. */
  ray?: number[];
}

/** The search for a conflict may spend this many multiply-adds, or this many times what the verdict took. */
const BUDGET = { least: 4e9, multiple: 128 };

const searchOf = once((knowledge: Knowledge) => {
  const state: { best?: ProvedConflict } = {};
  const rank = ({ isIrreducible, members }: ProvedConflict): number => (isIrreducible ? 0 : 2 ** 31) + members.length;
  const steps = findConflicts(knowledge.form.model, (conflict) => {
    if (!hasSameConstraints(conflict.form.model, knowledge.form.model)) return;
    if (!state.best || rank(conflict) < rank(state.best)) state.best = conflict;
  });
  const budget = Math.max(BUDGET.least, BUDGET.multiple * knowledge.work);
  return { state, carryOn: shared(ifItFits(untilSpent(budget, steps))) };
});

/** Once the problem is proved infeasible: looks for a small conflict, or goes on looking. */
export function* explain(knowledge: Knowledge): Steps {
  if (knowledge.known.noMinimiser?.claim.status === 'infeasible') yield* searchOf(knowledge).carryOn();
}

/** By what has been found so far. Empty unless the problem is proved to have no minimiser. */
export function explanationOf(knowledge: Knowledge): Explanation & { message?: string } {
  const { noMinimiser } = knowledge.known;
  if (!noMinimiser) return {};
  const { claim, message } = noMinimiser;
  if (claim.status === 'unbounded') return { message, ray: [...claim.ray] };
  const { model } = knowledge.form;
  const { best } = searchOf(knowledge).state;
  const conflict = conflictOf(model, best?.members);
  // Presolve says more of a constraint that fails by itself: that its bounds cross, or that it is empty.
  const isPlain = !best || (best.members.length === 1 && best.members[0] === knowledge.form.culprit);
  const text = isPlain ? message : describe(model, conflict);
  if (best?.isIrreducible) return { message: text, conflict };
  return {
    message: `${text}. The search for a smaller conflict did not finish`,
    conflict: { ...conflict, mayBeReducible: true },
  };
}

/** Without `members`, all that has a bound. */
function conflictOf({ n, A, lower, upper, cLower, cUpper }: CheckedModel, members?: readonly number[]): Conflict {
  const within = (start: number, least: Float64Array, most: Float64Array): number[] =>
    members?.map((k) => k - start).filter((i) => i >= 0 && i < least.length) ??
    toArray(multiples(least.length, 1).filter((i) => least[i] > -Infinity || most[i] < Infinity));
  const b = new Float64Array(A.rows);
  return { equalities: within(n, b, b), rows: within(n + A.rows, cLower, cUpper), variables: within(0, lower, upper) };
}

function describe({ names }: CheckedModel, { equalities, rows, variables }: Conflict): string {
  const first = (list: number[]): number[] => list.slice(0, READABLE);
  const named = [
    ...first(equalities).map((i) => rowName(names, 'A', i)),
    ...first(rows).map((i) => rowName(names, 'C', i)),
    ...first(variables).map((j) => `the limits on ${variableName(names, j)}`),
  ].slice(0, READABLE);
  const others = equalities.length + rows.length + variables.length - named.length;
  if (others > 0) named.push(`${others} more ${others === 1 ? 'constraint' : 'constraints'}`);
  return `${inWords(named)} cannot hold${named.length > 1 ? ' together' : ''}`;
}
