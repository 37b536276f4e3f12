// The bound itself: B1 and B2 in docs/proofs.md.
import { copyOf, zeros } from '../linalg/allocate.js';
import { sumError } from '../linalg/double-double.js';
import { gamma, normUp, rootDown, rootUp, TINY, up, down, UNIT } from '../linalg/rounding.js';
import { squaredDistance } from '../linalg/vector.js';
import type { EvaluatedPoint } from '../methods/point.js';
import { EQUALITY, type Form } from '../problem/form.js';

/** A ball that holds x*: of the problem as given if `perturbation` is 0, or else of one that near to it. */
export interface Enclosure {
  readonly centre: Float64Array;
  readonly radius: number;
  readonly perturbation: number;
  /** The multipliers that proved it. */
  readonly z: Float64Array;
}

/** Upper bounds on the terms of B1, for a point q on the equalities and a feasible point p. */
export interface Gap {
  /** s = u'(Gp − h) */
  readonly s: number;
  /** The way from the point in hand to p, if they differ by more than `qOffset` and `pOffset`. */
  readonly step?: { readonly t: Float64Array; readonly tHt: number; readonly normHt: number };
  /** How far q is from the point in hand, and p from that point plus t. */
  readonly qOffset: number;
  readonly pOffset: number;
  /** N2: an addition to the residual's norm, which only ever widens the ball. */
  readonly doubt?: number;
  readonly perturbation: number;
}

/** B1: the ball about (p + q)/2, given λ. Undefined where something overflowed. */
export function enclose(form: Form, point: EvaluatedPoint, gap: Gap, lambda: number): Enclosure | undefined {
  const { n, role, hNorm } = form.shape;
  const { x, z } = point;
  const { step, qOffset, pOffset } = gap;
  for (let j = 0; j < n; j++) {
    if (role[j] === EQUALITY && (x.high[j] !== form.lower[j] || x.low[j] !== 0 || step?.t[j])) return undefined;
  }
  // g = (p − q)/2 is within `offset` of t/2.
  const offset = up(up(pOffset + qOffset) / 2);
  const normG = up(up((step ? normUp(step.t) : 0) / 2) + offset);
  const ofStep = step ? up(up(step.tHt / 4) + up(offset * step.normHt)) : 0;
  const gHg = up(ofStep + up(up(hNorm * offset) * offset));
  const r = up(up(residualNorm(form, point) + up(hNorm * qOffset)) + (gap.doubt ?? 0));

  const half = up(up(lambda * r) / 2);
  const energy = up(up(gap.s + gHg) + up(r * normG));
  const aboutMidpoint = up(half + up(Math.sqrt(up(up(half * half) + up(lambda * energy)))));

  const centre = zeros(n);
  const lost = zeros(n);
  for (let j = 0; j < n; j++) {
    const small = x.low[j] + (step ? step.t[j] / 2 : 0);
    centre[j] = x.high[j] + small;
    lost[j] = up(Math.abs(sumError(x.high[j], small, centre[j])) + up(UNIT * Math.abs(small)));
  }
  const radius = up(up(aboutMidpoint + offset) + normUp(lost));
  return radius < Infinity ? { centre, radius, perturbation: gap.perturbation, z: copyOf(z.high) } : undefined;
}

/** At least ‖Hx + v − A'y − G'u‖ over the variables that are not fixed. */
function residualNorm({ shape }: Form, { gradient, z }: EvaluatedPoint): number {
  let sum = 0;
  for (let j = 0; j < shape.n; j++) {
    if (shape.role[j] === EQUALITY) continue;
    const high = gradient.high[j] - z.high[j];
    const low = gradient.low[j] - z.low[j];
    const size = Math.abs(high + low) + gamma(1) * (Math.abs(high) + Math.abs(low)) + gradient.error[j] + TINY;
    sum += size * size;
  }
  return rootUp(sum, shape.n + 10);
}

/** B2: what an enclosure says of the error of any x, at the cost of one pass over it. */
export function errorOf(x: ArrayLike<number>, { centre, radius }: Enclosure): { bound: number; lowerBound: number } {
  const squared = squaredDistance(x, centre);
  if (!(squared < Infinity)) return { bound: Infinity, lowerBound: 0 };
  const roundings = centre.length + 3;
  // A distance is never negative, so 0 is a true lower bound.
  const lowerBound = Math.max(0, down(rootDown(squared, roundings) - radius));
  const bound = up(rootUp(squared, roundings) + radius);
  return { bound, lowerBound };
}
