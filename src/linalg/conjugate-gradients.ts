import { zeros } from './allocate.js';
import type { Steps } from './steps.js';
import { dot } from './vector.js';

export interface CgSystem {
  /** out = Kp. `out` is 0 on entry. */
  multiply(out: Float64Array, p: Float64Array): void;
  /** out = the preconditioner's inverse times r. It may take from r a part that needs no removing. */
  precondition(out: Float64Array, r: Float64Array): void;
  /** Asked before each step, with the residual, the number of steps so far, and the preconditioned residual. */
  isDone(r: Float64Array, count: number, z: Float64Array): boolean;
}

/** Jacobi's preconditioner: out = weight ∘ r. */
export function scaleBy(out: Float64Array, weight: Float64Array, r: Float64Array): void {
  for (let j = 0; j < out.length; j++) out[j] = weight[j] * r[j];
}

/** Solves Kd = r for a semidefinite K, and leaves the residual in r. It ends early on a direction without curvature. */
export function* conjugateGradients(
  system: CgSystem,
  r: Float64Array,
): Steps<{ d: Float64Array; flat?: Float64Array }> {
  const n = r.length;
  const d = zeros(n);
  const p = zeros(n);
  const work = zeros(n);
  for (let count = 0, previous = Infinity; ; count++) {
    system.precondition(work, r);
    const rz = dot(r, work);
    if (!(rz > 0) || system.isDone(r, count, work)) return { d };
    turn(p, work, rz / previous);
    system.multiply(work, p);
    const curvature = dot(p, work);
    if (!(curvature > 0)) return { d, flat: p };
    advance(d, r, p, work, rz / curvature);
    previous = rz;
    yield;
  }
}

/** p = z + βp, and z = 0. Loops outside the generator are optimised sooner. */
function turn(p: Float64Array, z: Float64Array, beta: number): void {
  for (let i = 0; i < p.length; i++) {
    p[i] = z[i] + beta * p[i];
    z[i] = 0;
  }
}

function advance(d: Float64Array, r: Float64Array, p: Float64Array, Kp: Float64Array, alpha: number): void {
  for (let i = 0; i < d.length; i++) {
    d[i] += alpha * p[i];
    r[i] -= alpha * Kp[i];
  }
}
