// The optimality conditions on one active set, solved to any precision and checked with margins: K1 to K3 in
// docs/proofs/.
import { zeros } from '../linalg/allocate.js';
import { forEachTerm } from '../linalg/assemble.js';
import type { Csc } from '../linalg/csc.js';
import type { Dependence } from '../linalg/dependencies.js';
import {
  type DyadicMatrix,
  errorPower,
  factorInFixedPoint,
  type FixedPointLdl,
  withOrder,
} from '../linalg/fixed-point-ldl.js';
import {
  absolute,
  add,
  type Dyadic,
  dyadic,
  multiply,
  negate,
  quotientOf,
  remainderOf,
  signOf,
  subtract,
  ZERO,
} from '../linalg/rational-dyadic.js';
import { normUp, sumUp, up } from '../linalg/rounding.js';
import type { Work } from '../linalg/work.js';
import type { Claim } from '../problem/claim.js';
import { EQUALITY, isHeld, type StandardForm, type Structure } from '../problem/form.js';
import { type CurvatureBound, isAbout } from './curvature.js';
import { copyDependence, isSpanned, matrixOf, putProduct } from './dependent.js';
import { ballsAbout, type Enclosure, fixedAmong } from './enclosure.js';
import { restricted } from './exact-minimiser.js';
import { exactConstant, exactSystem, imageOf } from './exact-system.js';
import { flatnessOf } from './flat.js';

/** [H + F'F, M'; M, 0] on some variables and rows. Its unknowns are x and −y. */
export function kktMatrixOn(structure: Structure, members: readonly number[]): DyadicMatrix {
  const K = exactSystem(structure);
  const place = new Int32Array(structure.size).fill(-1);
  members.forEach((k, i) => (place[k] = i));
  return withOrder(
    members.map((k) => {
      const { columns, values, power } = restricted(K[k], (column) => place[column] >= 0);
      return {
        columns: columns.map((column) => place[column]),
        values: values.map((value, p) => (columns[p] < structure.n ? value : -value)),
        power,
      };
    }),
  );
}

/** That no singular value of the KKT matrix on the members is below 2^power. The factors are of a matrix near it. */
export type Nonsingular = Claim<{
  structure: Structure;
  members: readonly number[];
  power: number;
  ldl: FixedPointLdl;
}>;

/** K1: a shift of the diagonal either way leaves the inertia as it is. */
export function* proveNonsingular(
  structure: Structure,
  isMember: (k: number) => boolean,
  bits: number,
): Work<Nonsingular | undefined> {
  const members = [...structure.role.keys()].filter(isMember);
  const matrix = kktMatrixOn(structure, members);
  const power = errorPower(members.length, bits);
  const shifted = (sign: bigint): Work<FixedPointLdl | undefined> =>
    factorInFixedPoint(matrix, new Array<Dyadic>(members.length).fill({ integer: 2n * sign, power }), bits);
  const positive = (ldl?: FixedPointLdl): number => ldl?.pivots.filter((pivot) => pivot > 0n).length ?? NaN;
  const ldl = yield* shifted(-1n);
  const count = positive(ldl);
  if (!ldl || (count < members.length && count !== positive(yield* shifted(1n)))) return undefined;
  const claim: Omit<Nonsingular, never> = { structure, members, power, ldl };
  return claim as Nonsingular;
}

/** An active set, with what makes its equations regular. */
export interface Basis {
  /** 1 where an inequality is held at its lower bound, −1 at its upper one, and 0 elsewhere. */
  readonly active: Int8Array;
  /** Variables that are not held, and whose columns depend on others. They stay where the point has them. */
  readonly pinned?: Dependence;
  /** Rows that are held, and that follow from others. They have no multiplier. */
  readonly implied?: Dependence;
  /** On the other free variables and held rows. */
  readonly nonsingular: Nonsingular;
}

const heldAt = ({ lower, upper }: StandardForm, active: Int8Array, k: number): number =>
  active[k] < 0 ? upper[k] : lower[k];

/** K3: the columns of the variables listed, in the objective and in the rows that are held. */
export function columnsOn(form: StandardForm, active: Int8Array, listed: readonly number[]): Csc {
  const { structure } = form;
  const isKept = structure.role.map((_, k) => Number(isHeld(structure, active, k)));
  return flatnessOf(form, isKept, listed);
}

/** K3: a column for each row listed, with its entries on the variables not held, and what those have to add up to. */
export function rowsOn(form: StandardForm, active: Int8Array, listed: readonly number[]): Csc {
  const { structure } = form;
  const { n, rows } = structure;
  return matrixOf(listed, n + 1, (k, put) => {
    put(n, heldAt(form, active, k));
    forEachTerm(rows, k - n, (j, value) =>
      isHeld(structure, active, j) ? putProduct(put, n, -value, heldAt(form, active, j)) : put(j, value),
    );
  });
}

/** How a point stands to the optimality conditions of a basis. */
export interface Standing {
  /** (x, y), with the held variables on their bounds, and no multiplier for a row that is no member. */
  readonly point: readonly Dyadic[];
  readonly multipliers: readonly Dyadic[];
  /** Of each member's equation. */
  readonly residuals: readonly Dyadic[];
  /** At least the distance from the point to the solution of those equations. */
  readonly distance: Dyadic;
  /** Each slack and each signed multiplier that has to be positive, with the bound that it belongs to. */
  readonly margins: readonly { k: number; sign: number; margin: Dyadic }[];
  /** At the solution, no margin differs by more than this. */
  readonly error: Dyadic;
}

/** K2. Undefined if a constraint is held at a bound that it does not have. */
export function* standingOf(
  form: StandardForm,
  { active, nonsingular }: Basis,
  proposal: readonly Dyadic[],
): Work<Standing | undefined> {
  const { structure, lower, upper } = form;
  const { n, size, role, hNorm, rowNorm } = structure;
  const held = (k: number): boolean => isHeld(structure, active, k);
  const norm = sumUp(1 + hNorm + normUp(rowNorm.subarray(n)), 2);
  if (!(norm < Infinity) || role.some((_, k) => held(k) && !Number.isFinite(heldAt(form, active, k)))) return undefined;
  const isMember = new Set(nonsingular.members);
  const point = Array.from({ length: size }, (_, k) =>
    k < n && held(k) ? dyadic(heldAt(form, active, k)) : k < n || isMember.has(k) ? proposal[k] : ZERO,
  );
  const image = yield* imageOf(exactSystem(structure), { numerators: point, denominator: 1n }, exactConstant(form));
  const multipliers = point.map((entry, k) => (k < n ? image[k] : entry));
  const residuals = nonsingular.members.map((k) =>
    k < n ? image[k] : subtract(image[k], dyadic(heldAt(form, active, k))),
  );
  const distance = multiply(residuals.map(absolute).reduce(add, ZERO), { integer: 1n, power: -nonsingular.power });
  const margins: Standing['margins'][number][] = [];
  const keep = (k: number, sign: number, entry: Dyadic): number =>
    margins.push({ k, sign, margin: sign > 0 ? entry : negate(entry) });
  for (let k = 0; k < size; k++) {
    const value = k < n ? point[k] : image[k];
    if (!held(k) && lower[k] > -Infinity) keep(k, 1, subtract(value, dyadic(lower[k])));
    if (!held(k) && upper[k] < Infinity) keep(k, -1, subtract(value, dyadic(upper[k])));
    if (held(k) && role[k] !== EQUALITY && (k < n || isMember.has(k))) keep(k, Math.sign(active[k]), multipliers[k]);
  }
  return { point, multipliers, residuals, distance, margins, error: multiply(distance, dyadic(norm)) };
}

/** K2: the solution of the basis is a minimiser if every margin outweighs its error. */
export function* encloseOnBasis(
  form: StandardForm,
  given: Basis,
  proposal: readonly Dyadic[],
  convexity: CurvatureBound,
): Work<Enclosure | undefined> {
  const { structure, perturbation } = form;
  const [pinned, implied] = [given.pinned, given.implied].map((part) => part && copyDependence(part));
  const basis = { ...given, active: given.active.slice(), pinned, implied };
  if (!isAbout(convexity, form) || !convexity.isGlobal || !(convexity.least >= 0) || perturbation === Infinity)
    return undefined;
  if (form.penalties || basis.nonsingular.structure !== structure || basis.active.length !== structure.size)
    return undefined;
  const standing = (yield* isComplete(form, basis)) && (yield* standingOf(form, basis, proposal));
  if (!standing || standing.margins.some(({ margin }) => signOf(subtract(margin, standing.error)) <= 0))
    return undefined;

  const x = standing.point.slice(0, structure.n);
  const centre = Float64Array.from(x, (entry) => quotientOf(entry, 1n));
  const misses = zeros(x.length).map((_, j) => remainderOf(x[j], 1n));
  const balls = ballsAbout(structure, centre, up(up(quotientOf(standing.distance, 1n))), misses);
  const isFixed = (j: number): boolean => isHeld(structure, basis.active, j);
  const members = new Set(basis.nonsingular.members);
  const isUnique = x.every((_, j) => isFixed(j) || members.has(j));
  const ball: Omit<Enclosure, never> = {
    ...balls,
    ...{ form, perturbation, vPerturbation: 0, hPerturbation: 0, delta: 0 },
    ...(!isUnique && { nonUnique: { fixed: fixedAmong(structure, isFixed) } }),
    objectiveGap: { offset: balls.scaled.radius, excess: 0 },
    z: Float64Array.from(standing.multipliers, (entry) => quotientOf(entry, 1n)),
  };
  return ball.radius < Infinity ? (ball as Enclosure) : undefined;
}

/** K3: whether the members are free variables and held rows, and the equations of all others follow from theirs. */
function* isComplete(form: StandardForm, { active, pinned, implied, nonsingular }: Basis): Work<boolean> {
  const { structure } = form;
  const { n, role } = structure;
  const members = new Set(nonsingular.members);
  const unknowns = new Set([...role.keys()].filter((k) => isHeld(structure, active, k) === k >= n));
  const covered = new Set([...members, ...(pinned?.dependent ?? []), ...(implied?.dependent ?? [])]);
  if (covered.size !== unknowns.size || ![...covered].every((k) => unknowns.has(k))) return false;
  if (pinned?.involved.some((k) => k >= n) || implied?.involved.some((k) => k < n)) return false;
  const isMember = (k: number): boolean => members.has(k);
  if ([pinned, implied].some((part) => part?.involved.some((k) => !unknowns.has(k)))) return false;
  if (pinned && !(yield* isSpanned(columnsOn(form, active, pinned.involved), pinned, isMember))) return false;
  return !implied || (yield* isSpanned(rowsOn(form, active, implied.involved), implied, isMember));
}
