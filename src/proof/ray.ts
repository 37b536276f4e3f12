// That the objective has no lower limit: U1 in docs/infeasibility.md.
import { add, type Dyadic, dyadic } from '../linalg/rational-dyadic.js';
import type { Claim } from '../problem/claim.js';
import type { Form } from '../problem/form.js';
import type { Enclosure } from './enclosure.js';
import { exactDot, exactProduct, isZero } from './exact.js';

export type Unbounded = Claim<{ status: 'unbounded'; form: Form }>;

const CONSTRAINTS = ['A', 'b', 'C', 'cLower', 'cUpper', 'lower', 'upper'] as const;

export function hasSameConstraints(a: Form, b: Form): boolean {
  return CONSTRAINTS.every((key) => a.model[key] === b.model[key]);
}

/** U1. `witness` encloses the minimiser of any objective under the same constraints, so they can be met. */
export function proveUnbounded(form: Form, d: readonly Dyadic[], witness: Enclosure): Unbounded | undefined {
  const { n, H, F, M } = form.shape;
  if (
    !hasSameConstraints(witness.form, form) ||
    witness.perturbation !== 0 ||
    form.perturbation !== 0 ||
    d.length !== n
  )
    return undefined;
  const isOpen = [...d, ...exactProduct(M, d)].every(
    ({ integer }, k) => integer === 0n || (integer > 0n ? form.upper[k] === Infinity : form.lower[k] === -Infinity),
  );
  const [Hd, Fd] = [exactProduct(H, d), exactProduct(F, d)];
  const isCurvedDown = add(exactDot(d, Hd), exactDot(Fd, Fd)).integer < 0n;
  const isSlopedDown = Hd.every(isZero) && Fd.every(isZero) && exactDot(d, Array.from(form.v, dyadic)).integer < 0n;
  return isOpen && (isCurvedDown || isSlopedDown) ? ({ status: 'unbounded', form } as Unbounded) : undefined;
}
