// Constraints that cannot hold together, and of which none can be left out: A1 in docs/proofs/analysis.md.
import { forEachTerm } from '../linalg/assemble.js';
import type { Csc } from '../linalg/csc.js';
import { dependentColumnsOf } from '../linalg/dependencies.js';
import type { Work } from '../linalg/work.js';
import type { Claim } from '../problem/claim.js';
import type { StandardForm, Structure } from '../problem/form.js';
import type { Subsystem } from '../problem/subsystem.js';
import { matrixOf } from './dependent.js';
import type { Infeasible } from './farkas.js';

/** That these constraints of the form cannot hold together. If `isIrreducible`, they can without any one of them. */
export type ProvedConflict = Claim<{ form: StandardForm; members: readonly number[]; isIrreducible: boolean }>;

/** A column for each constraint listed, which holds its row of [I; M]. */
export function normalsOf({ n, rows }: Structure, listed: readonly number[]): Csc {
  return matrixOf(listed, n, (k, put) => (k < n ? put(k, 1) : forEachTerm(rows, k - n, put)));
}

/** A constraint whose bounds cross is a conflict by itself. */
export function crossedBounds(form: StandardForm): ProvedConflict | undefined {
  const k = form.lower.findIndex((bound, l) => bound > form.upper[l]);
  const conflict: Omit<ProvedConflict, never> = { form, members: [k], isIrreducible: true };
  return k < 0 ? undefined : (conflict as ProvedConflict);
}

/** A1: constraints with independent rows can take any values, so they can hold together. */
export function* proveConflict(subsystem: Subsystem, infeasible: Infeasible): Work<ProvedConflict | undefined> {
  const { form, whole, members } = subsystem;
  if (infeasible.form !== form || crossedBounds(form)) return undefined;
  const [dependent, involved] = yield* dependentColumnsOf(normalsOf(whole.structure, members));
  const isIrreducible = dependent.length === 1 && involved.length === members.length;
  return { form: whole, members, isIrreducible } as ProvedConflict;
}
