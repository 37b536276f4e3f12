// Constraints that cannot hold together, and of which none can be left out: A1 in docs/proofs/analysis.md.
import { isCircuit } from '../linalg/dependencies.js';
import type { Work } from '../linalg/work.js';
import type { Claim } from '../problem/claim.js';
import type { StandardForm } from '../problem/form.js';
import type { Subsystem } from '../problem/subsystem.js';
import { normalsOf } from './dependent.js';
import type { Infeasible } from './farkas.js';

/** That these constraints of the form cannot hold together. If `isIrreducible`, they can without any one of them. */
export type ProvedConflict = Claim<{ form: StandardForm; members: readonly number[]; isIrreducible: boolean }>;

/** After presolve, a constraint may stand for others. */
const isUnreduced = ({ reductions, perturbation }: StandardForm): boolean =>
  reductions.length === 0 && perturbation === 0;

/** A constraint whose bounds cross is a conflict by itself. */
export function crossedBounds(form: StandardForm): ProvedConflict | undefined {
  const k = form.lower.findIndex((bound, l) => bound > form.upper[l]);
  const conflict: Omit<ProvedConflict, never> = { form, members: [k], isIrreducible: true };
  return k < 0 || !isUnreduced(form) ? undefined : (conflict as ProvedConflict);
}

/** A1: constraints with independent rows can take any values, so they can hold together. */
export function* proveConflict(subsystem: Subsystem, infeasible: Infeasible): Work<ProvedConflict | undefined> {
  const { form, whole, members } = subsystem;
  if (infeasible.form !== form || !isUnreduced(whole) || crossedBounds(form)) return undefined;
  const isIrreducible = yield* isCircuit(normalsOf(whole.structure, members));
  return { form: whole, members, isIrreducible } as ProvedConflict;
}
