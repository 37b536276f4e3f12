import { zeros } from './allocate.js';
import * as passes from './machine/passes.js';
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
    passes.turn(0, n, p, work, rz / previous);
    system.multiply(work.fill(0), p);
    const curvature = dot(p, work);
    if (!(curvature > 0)) return { d, flat: p };
    passes.advance(0, n, d, r, p, work, rz / curvature);
    previous = rz;
    yield;
  }
}
