// Projected gradient on the dual where P does not exist: each x is a proximal step from the one before.
import { zeros } from '../linalg/allocate.js';
import { addTransposedProduct } from '../linalg/csc.js';
import { UNIT } from '../linalg/rounding.js';
import { complete } from '../linalg/steps.js';
import { largest, plus, powerIteration, squaredDistance } from '../linalg/vector.js';
import { EQUALITY, type StandardForm, INEQUALITY, type Structure } from '../problem/form.js';
import { equalityLayout } from '../problem/kkt-layout.js';
import { gradientAt, plainActivity } from '../problem/objective.js';
import { type DualPoint, withFixedValues } from './dual.js';
import { createKkt } from './kkt.js';
import { dualStep } from './projected-gradient.js';
import { IDLE_STEPS } from './settings.js';

/** ρ is balanced at steps 16, 32, 64 and so on. */
const FIRST_BALANCE = 16;

/**
 * x⁺ minimises f − u'Gx + ½ρ‖· − x‖² on the equalities, and u⁺ = max(0, u − (G(2x⁺ − x) − h)/L) with L = ‖G‖²/ρ
 * (Chambolle and Pock). When accelerated, each step goes half as far again.
 */
export function* dualProximalGradient(form: StandardForm, accelerated: boolean): Generator<DualPoint, void> {
  const { structure, lower } = form;
  const { n, size, role, M } = structure;
  const kkt = createKkt(equalityLayout(structure));
  const squaredNorm = squaredNormOfG(structure);
  const reach = accelerated ? 1.5 : 1;
  let x = withFixedValues(form, zeros(n));
  let z = zeros(size);
  let rho = largest(form.v) || form.penalties?.largestSlope || structure.hNorm || 1;
  let anchor = { x, z };
  complete(kkt.factorInSteps(zeros(size).fill(rho, 0, n)));
  for (let count = 1, idle = 0; idle <= IDLE_STEPS; count++) {
    const before = plainActivity(structure, x);
    const step = zeros(size);
    step.set(addTransposedProduct(plus(z.subarray(0, n), gradientAt(form, x), -1), M, z.subarray(n)));
    for (let k = n; k < size; k++) step[k] = role[k] === EQUALITY ? lower[k] - before[k] : 0;
    kkt.solve(step, 2);
    const next = { x: plus(x, step), z: zeros(size) };
    const after = plainActivity(structure, next.x);
    if (!Number.isFinite(largest(after))) return;
    const L = squaredNorm / rho;
    for (let k = 0; k < size; k++) {
      const at = 2 * after[k] - before[k];
      if (role[k] !== INEQUALITY) next.z[k] = k < n ? 0 : z[k] - step[k];
      else next.z[k] = dualStep(form, k, z[k], at, L);
    }
    yield next;
    const dx = plus(next.x, x, -1);
    const dz = plus(next.z, z, -1);
    const isIdle = Math.max(largest(dx), L * largest(dz)) <= 16 * UNIT * (largest(after) + L * largest(z));
    idle = isIdle ? idle + 1 : 0;
    [x, z] = [plus(x, dx, reach), plus(z, dz, reach)];
    if (count < FIRST_BALANCE || (count & (count - 1)) !== 0) continue;
    // The steps suit the problem when ρ is about the way of the multipliers over that of x.
    const ratio = Math.sqrt((squaredNorm * squaredDistance(z, anchor.z)) / squaredDistance(x, anchor.x));
    rho *= Math.min(16, Math.max(1 / 16, Math.sqrt(ratio / rho))) || 1;
    anchor = { x, z };
    complete(kkt.factorInSteps(zeros(size).fill(rho, 0, n)));
  }
}

function squaredNormOfG(structure: Structure): number {
  const { n, M, role } = structure;
  const apply = (d: Float64Array): Float64Array => {
    const rates = plainActivity(structure, d).map((rate, k) => (role[k] === INEQUALITY ? rate : 0));
    return addTransposedProduct(rates.slice(0, n), M, rates.subarray(n));
  };
  return 1.1 * powerIteration(n, apply, 30)[0] || 1;
}
