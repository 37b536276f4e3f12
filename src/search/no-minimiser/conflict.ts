// The search for a small conflict among the constraints of an infeasible problem: docs/proofs/analysis.md.
import { zeros } from '../../linalg/allocate.js';
import { forEachTerm } from '../../linalg/assemble.js';
import { add, type Dyadic, dyadic, multiply, signOf, ZERO } from '../../linalg/rational-dyadic.js';
import type { Steps } from '../../linalg/steps.js';
import { withinBudget } from '../../linalg/work.js';
import { pivotExactly, startAt } from '../../methods/exact-pivots.js';
import { type StandardForm, withoutPresolve } from '../../problem/form.js';
import { type Subsystem, subsystemOf } from '../../problem/subsystem.js';
import { crossedBounds, proveConflict, type ProvedConflict, proveInfeasible } from '../../proof/index.js';
import { contradictionAlong } from './farkas.js';
import { sparseCertificate, type SparseCertificate } from './sparse-certificate.js';

/** Takes each conflict as soon as it is proved, since the search may be left at any pause. */
type Found = (conflict: ProvedConflict) => void;

/** `presolved` has no objective. */
export function* findConflicts(presolved: StandardForm, found: Found): Steps {
  const whole = withoutPresolve(presolved);
  const crossed = crossedBounds(whole);
  if (crossed) return found(crossed);
  const suspects = behindContradiction(presolved);
  if (suspects) yield* narrow(subsystemOf(whole, suspects), found);
  yield* narrow(subsystemOf(whole, whole.lower.keys()), found);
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

/** Weights that no two constraints share, so that the best certificate is a vertex. */
const untied = (k: number): number => 1 + (((k + 1) * (k + 7) * 0.6180339887498949) % 1) / 8;

/** Goes on to an irreducible conflict within the subsystem. */
function* narrow(subsystem: Subsystem, found: Found): Steps {
  const certificate = yield* sparseCertificate(subsystem.form, untied);
  const start = certificate ?? { x: zeros(subsystem.form.structure.n), z: zeros(subsystem.origin.length) };
  const support = subsystemOf(
    subsystem.whole,
    subsystem.origin.filter((_, k) => start.z[k] !== 0),
  );
  const onSupport = { x: carried(start.x, subsystem, support, 0), z: carried(start.z, subsystem, support, 0) };
  const claim = contradictionAlong(support.form, Float64Array.from(onSupport.z))?.claim;
  const conflict = claim?.status === 'infeasible' && (yield* withinBudget(Infinity, proveConflict(support, claim)));
  if (conflict) found(conflict);
  if (conflict && conflict.isIrreducible) return;
  // Floating point has left a few constraints too many in the support, or too few.
  const x = Float64Array.from(onSupport.x.slice(0, support.form.structure.n));
  const exact =
    (yield* byPivots(support, { x, z: Float64Array.from(onSupport.z) })) ?? (yield* byPivots(subsystem, start));
  if (exact) found(exact);
}

/** The entries of a vector on one subsystem, in their places in another. */
function carried<Entry>(vector: ArrayLike<Entry>, from: Subsystem, to: Subsystem, absent: Entry): Entry[] {
  const place = new Map(from.origin.map((k, i) => [k, i]));
  return to.origin.map((k) => vector[place.get(k)!] ?? absent);
}

/** The pivots end on one constraint that contradicts a basis, whose rows are independent. That is irreducible. */
function* byPivots(subsystem: Subsystem, { x, z }: SparseCertificate): Steps<ProvedConflict | undefined> {
  const { form, whole, origin } = subsystem;
  const { n, M } = form.structure;
  const outcome = yield* withinBudget(Infinity, pivotExactly(form, startAt(form, x, z), true));
  if (outcome?.status !== 'infeasible') return undefined;
  const { numerators } = outcome.point;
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
  const claim = proveInfeasible(support.form, [...y.keys()], y);
  return claim && (yield* withinBudget(Infinity, proveConflict(support, claim)));
}
