// The search for a small conflict among the constraints of an infeasible problem: docs/proofs/analysis.md.
import { zeros } from '../../linalg/allocate.js';
import { forEachTerm } from '../../linalg/assemble.js';
import { add, type Dyadic, dyadic, multiply, signOf, ZERO } from '../../linalg/rational-dyadic.js';
import type { Steps } from '../../linalg/steps.js';
import { withinBudget, type Work } from '../../linalg/work.js';
import { pivotExactly, startAt } from '../../methods/exact-pivots.js';
import { type StandardForm, toForm, withoutPresolve } from '../../problem/form.js';
import { type Subsystem, subsystemOf, withoutObjective } from '../../problem/subsystem.js';
import type { CheckedModel } from '../../problem/types.js';
import {
  crossedBounds,
  type Infeasible,
  proveConflict,
  type ProvedConflict,
  proveInfeasible,
} from '../../proof/index.js';
import { contradictionAlong } from './farkas.js';
import { sparseCertificate } from './sparse-certificate.js';

/** Takes each conflict as soon as it is proved, since the search may be left at any pause. */
type Found = (conflict: ProvedConflict) => void;

/** Beyond this many entries, a conflict that is short enough to read is not worth a solve to better it. */
const LARGE = 10_000;
export const READABLE = 10;

export function* findConflicts(model: CheckedModel, found: Found): Steps {
  // Each stage is a pass over the problem, and time may have run out before the first.
  yield;
  const presolved = toForm(withoutObjective(model));
  yield;
  const whole = withoutPresolve(presolved);
  const { size, M } = whole.structure;
  const crossed = crossedBounds(whole);
  if (crossed) return found(crossed);
  const suspects = behindContradiction(presolved);
  if (suspects) {
    yield;
    const part = subsystemOf(whole, suspects);
    yield;
    const first = (yield* ofOneRow(part, presolved.culprit!, found)) ?? (yield* narrow(part, found));
    const isShort = first && first.members.length <= READABLE && size + M.values.length > LARGE;
    if (isShort || suspects.size === size) return;
  }
  yield;
  yield* narrow(subsystemOf(whole, whole.lower.keys()), found);
}

/** Most often a row just cannot reach its bound within those of its variables. */
function* ofOneRow(part: Subsystem, k: number, found: Found): Steps<ProvedConflict | undefined> {
  const row = [part.origin.indexOf(k) - part.form.structure.n];
  const claim = proveInfeasible(part.form, row, [dyadic(1)]) ?? proveInfeasible(part.form, row, [dyadic(-1)]);
  return yield* offered(part, claim, found);
}

/** Hands on the conflict that the claim proves, and gives it if it is irreducible. */
function* offered(part: Subsystem, claim: Infeasible | undefined, found: Found): Steps<ProvedConflict | undefined> {
  const conflict = claim && (yield* metered(proveConflict(part, claim)));
  if (conflict) found(conflict);
  return conflict?.isIrreducible ? conflict : undefined;
}

/** The constraints that presolve drew on, on its way to a contradiction. */
function behindContradiction({ structure: { n, rows }, culprit, reductions }: StandardForm): Set<number> | undefined {
  if (culprit === undefined) return undefined;
  const suspects = new Set<number>();
  const suspect = (k: number): void => {
    suspects.add(k);
    if (k >= n) forEachTerm(rows, k - n, (j) => suspects.add(j));
  };
  suspect(culprit);
  for (const step of reductions.toReversed()) {
    if (step.kind === 'merge' && step.from === culprit) suspect(step.into);
    const changed = step.kind === 'merge' ? [step.into] : step.entries.map((p) => rows.rowIdx[p]);
    if (changed.some((k) => suspects.has(k))) suspect(step.from);
  }
  return suspects;
}

/** Goes on to an irreducible conflict within the subsystem. */
function* narrow(subsystem: Subsystem, found: Found): Steps<ProvedConflict | undefined> {
  const { form, whole, origin } = subsystem;
  const { n, size } = form.structure;
  const { x, z } = (yield* sparseCertificate(form)) ?? { x: zeros(n), z: zeros(size) };
  let part = subsystemOf(
    whole,
    origin.filter((_, k) => z[k] !== 0),
  );
  const onPart = (vector: Float64Array): Float64Array => Float64Array.from(carried(vector, subsystem, part, 0));
  const claim = contradictionAlong(part.form, onPart(z))?.claim;
  const conflict = claim?.status === 'infeasible' && (yield* offered(part, claim, found));
  if (conflict) return conflict;

  // Floating point has left constraints in that are not needed, or left out some that only the last digits need.
  for (;;) {
    const start = startAt(part.form, onPart(x).slice(0, part.form.structure.n), onPart(z));
    const outcome = yield* metered(pivotExactly(part.form, start, true));
    if (outcome?.status === 'infeasible') return yield* ofCertificate(part, outcome.point.numerators, found);
    if (part.members.length === subsystem.members.length) return undefined;
    part = widened(part, subsystem);
  }
}

/** The budget is that of the whole search. */
const metered = <Result>(work: Work<Result>): Steps<Result | undefined> => withinBudget(Infinity, work);

/** The entries of a vector on one subsystem, in their places in another. */
function carried<Entry>(vector: ArrayLike<Entry>, from: Subsystem, to: Subsystem, absent: Entry): Entry[] {
  const place = new Map(from.origin.map((k, i) => [k, i]));
  return to.origin.map((k) => vector[place.get(k)!] ?? absent);
}

/** With the bounds of its variables, or else with the rows that use them, or else all there is. */
function widened(part: Subsystem, all: Subsystem): Subsystem {
  const { n, M } = part.whole.structure;
  const isIn = new Set(all.members);
  const near = new Set(part.origin);
  if (near.size === part.members.length) {
    for (const j of part.origin) if (j < n) forEachTerm(M, j, (i) => near.add(n + i));
  }
  const members = [...near].filter((k) => isIn.has(k));
  return members.length > part.members.length ? subsystemOf(part.whole, members) : all;
}

/** The pivots end on one constraint that contradicts a basis, whose rows are independent. That is irreducible. */
function* ofCertificate(
  subsystem: Subsystem,
  numerators: readonly Dyadic[],
  found: Found,
): Steps<ProvedConflict | undefined> {
  const { form, whole, origin } = subsystem;
  const { n, M } = form.structure;
  const combination = (j: number): Dyadic => {
    let sum = ZERO;
    forEachTerm(M, j, (i, value) => (sum = add(sum, multiply(dyadic(value), numerators[n + i]))));
    return sum;
  };
  const support = subsystemOf(
    whole,
    origin.filter((_, k) => signOf(k < n ? combination(k) : numerators[k]) !== 0),
  );
  const y = carried(numerators, subsystem, support, ZERO).slice(support.form.structure.n);
  return yield* offered(support, proveInfeasible(support.form, [...y.keys()], y), found);
}
