import { copyOf, zeros } from '../linalg/allocate.js';
import { createLdl, type Ldl } from '../linalg/ldl.js';
import type { PivotRule } from '../linalg/ldl-values.js';
import * as passes from '../linalg/machine/passes.js';
import { complete, onceInSteps, type Steps } from '../linalg/steps.js';
import { addMultiple, countPositive, gather, largest, plus, productsOf, scatter } from '../linalg/vector.js';
import type { Structure } from '../problem/form.js';
import { equalityLayoutInSteps, type KktLayout } from '../problem/kkt-layout.js';
import { factorAndProveIndependence, type Independence } from '../proof/index.js';
import { pivotRule } from './pivot-rule.js';
import * as settings from './settings.js';

/** For a matrix whose diagonal spans many orders of magnitude, and so gives its pivots no natural size. */
export interface Regularisation {
  /** The size of the multipliers over that of x, which stands in for curvature. */
  readonly weight: number;
  /** This share of it moves each pivot away from 0. Iterative refinement is against the matrix without that. */
  readonly shift: number;
}

/** A solver for [H M'; M 0] + diag(d). Its vectors have an entry for every constraint, member or not. */
export interface Kkt {
  readonly structure: Structure;
  /** Whether a row is among its members. */
  readonly hasRows: boolean;
  /** The multiply-adds of a factorisation. */
  readonly flops: number;
  /** Gives the number of pivots that had to be regularised. Without `diagonal`, d is 0. */
  factorInSteps(diagonal?: Float64Array, regularisation?: Regularisation): Steps<number>;
  /** Whether the factor has one positive pivot for each variable, as it would without rounding. */
  hasRightInertia(): boolean;
  /** In place, with up to `refinements` rounds of iterative refinement. Entries of non-members become 0. */
  solve(rhs: Float64Array, refinements?: number): Float64Array;
  /** Frees the factor's memory until the next factorisation. */
  release(this: void): void;
}

export const affordsPrecise = ({ flops }: { flops: number }): boolean => flops <= settings.PRECISE_FLOPS;

interface KktOptions {
  readonly isPrecise?: boolean;
  /** A factor that has been made already, with d = 0. */
  readonly ldl?: Ldl;
  /** 1 for each member that takes part, and 0 for the others. Their pivots are so large that nothing depends on them. */
  readonly part?: Float64Array;
}

export function createKkt(
  layout: KktLayout,
  { isPrecise = false, part, ldl = createLdl(layout.matrix.symbolic, isPrecise) }: KktOptions = {},
): Kkt {
  const { members, constraints, matrix } = layout;
  const whole = copyOf(matrix.diagonal);
  const solution = zeros(members.length);
  /** It borrows `solution`, which is of no use during a factorisation. */
  let rule: PivotRule | undefined;
  const isWhole = members.length === constraints && constraints === layout.structure.size;
  const ofConstraints = members.subarray(0, constraints);

  function factorInSteps(diagonal?: Float64Array, regularisation?: Regularisation): Steps<number> {
    const added = diagonal && (isWhole ? diagonal : gather(zeros(constraints), diagonal, ofConstraints));
    whole.set(matrix.diagonal);
    if (added) passes.addScaled(0, constraints, whole, added, 1);
    rule ??= { threshold: zeros(members.length), replacement: solution };
    const values = matrix.valuesWith(regularisation?.shift ? shifted(layout, whole, regularisation) : whole);
    return ldl.factorInSteps(values, pivotRule(layout, isPrecise, added, regularisation?.weight, rule, part));
  }

  const hasRightInertia = (): boolean => countPositive(ldl.pivots) === layout.variables;

  const solve = (rhs: Float64Array, refinements = 0): Float64Array =>
    part ? productsOf(solveAll(rhs, refinements), part, rhs) : solveAll(rhs, refinements);

  function solveAll(rhs: Float64Array, refinements: number): Float64Array {
    if (isWhole && rhs.length === constraints && refinements === 0) return ldl.solve(rhs);
    gather(solution.fill(0, constraints), rhs, ofConstraints);
    refined(solution, refinements, ldl.solve, (out, d) => matrix.subtractProduct(out, d, whole));
    return scatter(rhs.fill(0), solution, ofConstraints);
  }
  const { structure, variables } = layout;
  return {
    structure,
    hasRows: part ? largest(part, structure.n) > 0 : constraints > variables,
    flops: matrix.symbolic.flops,
    factorInSteps,
    hasRightInertia,
    solve,
    release: ldl.release,
  };
}

/** Solves in place, with up to `rounds` of iterative refinement. */
export function refined(
  vector: Float64Array,
  rounds: number,
  solve: (rhs: Float64Array) => Float64Array,
  subtractProduct: (out: Float64Array, d: Float64Array) => void,
): void {
  const given = rounds > 0 ? copyOf(vector) : vector;
  solve(vector);
  for (let round = 0, previous = Infinity; round < rounds; round++) {
    const correction = copyOf(given);
    subtractProduct(correction, vector);
    const size = largest(solve(correction));
    if (!(size < previous)) break;
    addMultiple(vector, correction);
    if (size <= settings.REFINED * largest(vector) || size > previous / 2) break;
    previous = size;
  }
}

function shifted(
  { variables, constraints }: KktLayout,
  diagonal: Float64Array,
  { weight, shift }: Regularisation,
): Float64Array {
  return plus(
    diagonal,
    zeros(diagonal.length)
      .fill(shift * weight, 0, variables)
      .fill(-shift / weight, variables, constraints),
  );
}

interface EqualityKkt {
  readonly kkt: Kkt;
  /** The number of pivots that had to be regularised. */
  readonly replaced: number;
  /** What the factor shows of the rows. */
  readonly independence?: Independence;
}

/** [H A'; A 0], factored once for each structure. */
export const equalityKkt = onceInSteps(function* (structure: Structure): Steps<EqualityKkt> {
  const layout = yield* equalityLayoutInSteps(structure);
  const [ldl, replaced, independence] = yield* factorAndProveIndependence(
    layout,
    pivotRule(layout, false),
    settings.LARGEST_ROW_WEIGHT,
  );
  // It stays with the structure.
  return { kkt: { ...createKkt(layout, { ldl }), release: () => undefined }, replaced, independence };
});

/** Solves with it, in place. On (r, 0) that applies the paper's P to r. */
export function equalitySolver(structure: Structure): (rhs: Float64Array) => Float64Array {
  const { kkt, replaced } = complete(equalityKkt(structure));
  return (rhs) => kkt.solve(rhs, replaced > 0 ? 10 : 0);
}
