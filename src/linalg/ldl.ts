// K = L D L' without pivoting. The steps L1 to L6 are proved in docs/proofs/.

import { zeros } from './allocate.js';
import { panelsInWasm } from './dense/in-wasm.js';
import { panelsByColumns } from './factor/by-columns.js';
import type { Dense, Panels, PivotRule, Values } from './factor/panels.js';
import { type SupernodalLayout, supernodalLayout } from './factor/supernodes.js';
import { addEntries, columnStart, type Triangle } from './gram.js';
import { TINY, UNIT } from './rounding.js';
import { complete, type Steps } from './steps.js';
import type { Symbolic } from './symbolic.js';
import { gather, largest, scatter, sumOfSizes } from './vector.js';
import { meter } from './work.js';

export type { PivotRule };

/** Vectors are indexed as the matrix was given, not in the order of elimination. */
export interface Ldl {
  /**
   * Gives the number of pivots that `rule` replaced. Without a rule, a zero pivot leaves Infinity or NaN in the
   * factors.
   */
  factor(values: Values, rule?: PivotRule): number;
  /**
   * The same, with pauses. The first step reads the values of a sparse matrix. `rule` must stay as it is until
   * the last, and this factor is of no use until then. Other factors may work in the pauses.
   */
  factorInSteps(values: Values, rule?: PivotRule): Steps<number>;
  /** In place. */
  solve(this: void, rhs: Float64Array): Float64Array;
  /** The diagonal of D. */
  readonly pivots: Float64Array;
  /** The share of L1's bound that the error can reach: 1 for factors in doubles. */
  readonly errorShare: number;
  /** L3: |L||D||L'| w for w ≥ 0. `sumUp` with 2·size + 2 roundings makes an entry an upper bound. */
  absoluteProduct(w: Float64Array): Float64Array;
  /** L2: the most that underflow adds to an entry of L D L' − K. Not finite if anything overflowed. */
  underflowError(): number;
  /** L5: at least the norm of (L D L')⁻¹. It ignores cancellation in L⁻¹, so it can be far too large. */
  inverseNorm(): number;
}

/** L1: with no pivot replaced, |L D L' − K| ≤ γ |L||D||L'| + underflowError(), for the γ of this many roundings. */
export function roundingCount(symbolic: Symbolic): number {
  return symbolic.longestRow + 1;
}

/** Below this many entries of L, calling the WebAssembly costs what it saves. */
const LEAST_IN_WASM = 256;

function fastestPanels(symbolic: Symbolic): Panels {
  return (symbolic.entries >= LEAST_IN_WASM && panelsInWasm(symbolic)) || panelsByColumns(symbolic);
}

/** L4: the error of factors in double-double is at most this share of the bound for doubles. */
const PRECISE_ERROR_SHARE = 32 * UNIT;

/** Dense panels do about this many multiply-adds in the time of one in a sparse product. */
export const PANEL_SPEED = 4;
/** A factor in double-double takes about this many times as long. */
const PRECISE_PRICE = 20;

export function factorCost({ flops, entries, size }: Symbolic, isPrecise: boolean): number {
  return (isPrecise ? PRECISE_PRICE : 1) * (flops / PANEL_SPEED + 10 * entries) + 100 * size;
}

export function createPreciseLdl(symbolic: Symbolic): Ldl {
  return createLdl(symbolic, panelsByColumns(symbolic, true), PRECISE_ERROR_SHARE);
}

export function createLdl(symbolic: Symbolic, panels = fastestPanels(symbolic), errorShare = 1): Ldl {
  const { size, order } = symbolic;
  const layout = supernodalLayout(symbolic);
  const pivots = zeros(size);
  const permuted = zeros(size);
  const price = errorShare < 1 ? PRECISE_PRICE : 1;
  function factorInSteps(values: Values, rule?: PivotRule): Steps<number> {
    meter.factorisations++;
    meter.work += factorCost(symbolic, price > 1);
    return eliminate(symbolic, panels, pivots, values, rule);
  }
  return {
    pivots,
    errorShare,
    factorInSteps,
    factor: (values, rule) => complete(factorInSteps(values, rule)),
    solve(rhs) {
      meter.work += 2 * price * symbolic.entries + 10 * size;
      panels.solve(gather(permuted, rhs, order));
      return scatter(rhs, permuted, order);
    },
    absoluteProduct(w) {
      return scatter(zeros(size), absoluteProduct(layout, panels.values(), gather(permuted, w, order)), order);
    },
    inverseNorm: () => 2 * comparisonNorm(layout, panels.values()),
    underflowError: () => underflowError(layout, panels.values()),
  };
}

// Long loops stand in functions of their own. V8 drops the compiled code of a closure as soon as no instance is alive.

/** Sums bound the largest entries, cost less than Math.max, and keep a NaN just as well. */
function underflowError({ length, valueStart }: SupernodalLayout, L: Float64Array): number {
  let sizeOfL = 1;
  let sizeOfD = 1;
  for (let j = 0; j < length.length; j++) {
    sizeOfD += Math.abs(L[valueStart[j] - 1]);
    sizeOfL += sumOfSizes(L, valueStart[j], valueStart[j] + length[j]);
  }
  return TINY * sizeOfL * sizeOfD;
}

function absoluteProduct(
  { length, valueStart, rowStart, rows }: SupernodalLayout,
  L: Float64Array,
  w: Float64Array,
): Float64Array {
  const product = zeros(w.length);
  for (let j = 0; j < w.length; j++) {
    const from = valueStart[j];
    const first = rowStart[j];
    const count = length[j];
    let sum = w[j] + TINY;
    for (let t = 0; t < count; t++) sum += Math.abs(L[from + t]) * w[rows[first + t]];
    sum = sum * Math.abs(L[from - 1]) + TINY;
    product[j] += sum;
    for (let t = 0; t < count; t++) product[rows[first + t]] += Math.abs(L[from + t]) * sum;
  }
  return product;
}

/** Solves for a vector of ones, with the sign of each entry of L and D chosen so that nothing cancels. */
function comparisonNorm({ length, valueStart, rowStart, rows }: SupernodalLayout, L: Float64Array): number {
  const y = zeros(length.length).fill(1);
  for (let j = 0; j < y.length; j++) {
    for (let t = 0; t < length[j]; t++) y[rows[rowStart[j] + t]] += Math.abs(L[valueStart[j] + t]) * y[j];
  }
  for (let j = y.length - 1; j >= 0; j--) {
    let sum = 1 + y[j] / Math.abs(L[valueStart[j] - 1]);
    for (let t = 0; t < length[j]; t++) sum += Math.abs(L[valueStart[j] + t]) * y[rows[rowStart[j] + t]];
    y[j] = sum;
  }
  return largest(y);
}

function* eliminate(
  symbolic: Symbolic,
  panels: Panels,
  pivots: Float64Array,
  values: Values,
  rule?: PivotRule,
): Steps<number> {
  if (values instanceof Float64Array) loadSparse(symbolic, values, panels.clear());
  else {
    const sum = values.gram && (yield* values.gram.entries(!!panels.low));
    loadDense(symbolic, values, sum, { high: panels.clear(), low: panels.low });
  }
  let replaced = 0;
  let first = 0;
  for (const last of panels.stops) {
    if (first > 0) yield;
    replaced += panels.factor(first, last, rule);
    first = last;
  }
  readPivots(symbolic, panels.values(), pivots);
  return replaced;
}

function loadDense(symbolic: Symbolic, { fill, gram }: Dense, sum: Triangle | undefined, L: Triangle): void {
  const size = gram?.columns.length ?? 0;
  supernodalLayout(symbolic).valueStart.forEach((start, j) => {
    fill(j, L.high, start - 1);
    if (sum && j < size) addEntries(L, start - 1, sum, columnStart(size, j), size - j);
  });
}

function loadSparse(symbolic: Symbolic, values: Float64Array, L: Float64Array): void {
  const { destination, valueStart } = supernodalLayout(symbolic);
  const { diagonal } = symbolic;
  const { source } = symbolic.matrix;
  for (let p = 0; p < source.length; p++) L[destination[p]] = values[source[p]];
  for (let j = 0; j < diagonal.length; j++) L[valueStart[j] - 1] = values[diagonal[j]];
}

function readPivots(symbolic: Symbolic, L: Float64Array, pivots: Float64Array): void {
  const { order } = symbolic;
  const { valueStart } = supernodalLayout(symbolic);
  for (let k = 0; k < order.length; k++) pivots[order[k]] = L[valueStart[k] - 1];
}
