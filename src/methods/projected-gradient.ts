import { zeros } from '../linalg/allocate.js';
import { addTransposedProduct } from '../linalg/csc.js';
import { UNIT } from '../linalg/rounding.js';
import { once } from '../linalg/steps.js';
import { largest, powerIteration } from '../linalg/vector.js';
import { type StandardForm, INEQUALITY, type Structure } from '../problem/form.js';
import { plainActivity } from '../problem/objective.js';
import { intoBox } from '../problem/penalties.js';
import { type DualPoint, primalOf } from './dual.js';
import { equalitySolver } from './kkt.js';
import { IDLE_STEPS } from './settings.js';

/**
 * Projected gradient on the dual (6): u ← max(0, u − (Gx − h)/L) with x = Pu + c. When accelerated, it takes that
 * step from a point ahead of u (Nesterov), and drops the momentum whenever it points uphill.
 */
export function* dualProjectedGradient(form: StandardForm, accelerated: boolean): Generator<DualPoint, void> {
  const { size, role } = form.structure;
  const L = lipschitzConstant(form.structure);
  let point = primalOf(form, zeros(size));
  let activity = plainActivity(form.structure, point.x);
  let previousZ = point.z;
  let previousActivity = activity;
  let age = 0;
  let idle = 0;
  while (Number.isFinite(largest(activity))) {
    yield point;
    const momentum = accelerated ? age / (age + 3) : 0;
    const z = zeros(size);
    let change = 0;
    let uphill = 0;
    for (let k = 0; k < size; k++) {
      if (role[k] !== INEQUALITY) continue;
      // x is affine in the multipliers, so the activity ahead needs no solve.
      const ahead = point.z[k] + momentum * (point.z[k] - previousZ[k]);
      const at = activity[k] + momentum * (activity[k] - previousActivity[k]);
      z[k] = dualStep(form, k, ahead, at, L);
      change = Math.max(change, Math.abs(z[k] - point.z[k]));
      uphill += (ahead - z[k]) * (z[k] - point.z[k]);
    }
    idle = change <= 16 * UNIT * (largest(z) + largest(activity) / L) ? idle + 1 : 0;
    if ((change === 0 && momentum === 0) || idle > IDLE_STEPS) return;
    age = uphill > 0 || change === 0 ? 0 : age + 1;
    [previousZ, previousActivity] = [point.z, activity];
    point = primalOf(form, z);
    activity = plainActivity(form.structure, point.x);
  }
}

/** Where a step of 1/L on the dual takes multiplier k from z, at this activity. A penalty adds its box and its curvature. */
export function dualStep(
  { structure, lower, upper, penalties }: StandardForm,
  k: number,
  z: number,
  at: number,
  L: number,
): number {
  const [ofLower, ofUpper] = [z - (at - lower[k]) / L, z - (at - upper[k]) / L];
  if (!penalties) return Math.max(0, ofLower) + Math.min(0, ofUpper);
  const inBox = intoBox(penalties, k, (L * z - (at - penalties.bend[k])) / (L + (structure.compliance?.[k] ?? 0)));
  return Math.min(Math.max(inBox, ofLower), ofUpper);
}

/** About λ_max(GPG'), with room for the estimate to fall short. A wrong value costs speed, never truth. */
const lipschitzConstant = once((structure: Structure): number => {
  const { n, size, M, role } = structure;
  const keepInequalities = (z: Float64Array): Float64Array => z.map((t, k) => (role[k] === INEQUALITY ? t : 0));
  const apply = (any: Float64Array): Float64Array => {
    const z = keepInequalities(any);
    addTransposedProduct(z, M, z.subarray(n));
    return keepInequalities(plainActivity(structure, equalitySolver(structure)(z.fill(0, n)).subarray(0, n)));
  };
  return 1.1 * powerIteration(size, apply, 30)[0] || 1;
});
