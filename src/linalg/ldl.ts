// K = L D L' without pivoting, by assembly/factor/. The steps L1 to L6 are proved in docs/proofs/.

import { zeros } from './allocate.js';
import { addEntries, columnStart, type Triangle } from './gram.js';
import type { Dense, PivotRule, Values } from './ldl-values.js';
import { type Block, createBlock, enter, LEAST_SCRATCH, release, SCRATCH, sharedMachine } from './machine/blocks.js';
import type { Kernels } from './machine/kernels.js';
import { doublesAt, put, take } from './machine/machine.js';
import { UNIT } from './rounding.js';
import { complete, type Steps, STEP_WORK } from './steps.js';
import type { Symbolic } from './symbolic.js';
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
  /** L and D as `Symbolic` lays them out. They are good until another factor or matrix is used. */
  entries(): Triangle;
  /** Frees its memory for other work. It is then of no use until it has factored again. */
  release(this: void): void;
}

/** L1: with no pivot replaced, |L D L' − K| ≤ γ |L||D||L'| + underflowError(), for the γ of this many roundings. */
export function roundingCount(symbolic: Symbolic): number {
  return symbolic.longestRow + 1;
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

/** A factor in its block, which `locateFactor` of assembly/factor/layout.ts lays out. */
interface Factor {
  readonly symbolic: Symbolic;
  readonly isPrecise: boolean;
  readonly block: Block;
}

const rowsOf = ({ layout, size }: Symbolic): number => layout.length - 5 * size;

/** The kernels, set to work on this factor. */
function kernelsOf({ symbolic, isPrecise, block }: Factor): Kernels {
  const { size, stored, layout } = symbolic;
  const { kernels, integers } = block.machine;
  if (!enter(block)) integers.set(layout, block.at / 4 + 4 * size + (isPrecise ? 4 : 2) * stored);
  kernels.locateFactor(block.at, size, rowsOf(symbolic), stored, isPrecise);
  return kernels;
}

function entriesOf(factor: Factor): Triangle {
  const { symbolic, isPrecise, block } = factor;
  const { size, stored } = symbolic;
  kernelsOf(factor);
  const at = block.at + 16 * size;
  const high = doublesAt(block.machine, at, stored);
  return { high, low: isPrecise ? doublesAt(block.machine, at + 8 * stored, stored) : undefined };
}

function createFactor(symbolic: Symbolic, isPrecise: boolean): Factor {
  const { size, stored, widest, tallest } = symbolic;
  const { kernels } = sharedMachine();
  const bytes = kernels.locateFactor(0, size, rowsOf(symbolic), stored, isPrecise) >>> 0;
  return { symbolic, isPrecise, block: createBlock(bytes, kernels.factorSpace(widest, tallest), true) };
}

export function createLdl(symbolic: Symbolic, isPrecise = false): Ldl {
  const { size } = symbolic;
  let factor = createFactor(symbolic, isPrecise);
  const pivots = zeros(size);
  function factorInSteps(values: Values, rule?: PivotRule): Steps<number> {
    meter.factorisations++;
    meter.work += factorCost(symbolic, isPrecise);
    if (factor.block.isReleased) factor = createFactor(symbolic, isPrecise);
    return eliminate(factor, pivots, values, rule);
  }
  const taken = (out: Float64Array): Float64Array => take(factor.block.machine, factor.block.at, out, 0, size);
  function withVector(vector: Float64Array): Kernels {
    const kernels = kernelsOf(factor);
    put(factor.block.machine, factor.block.at, vector, 0, size);
    return kernels;
  }
  return {
    pivots,
    errorShare: isPrecise ? PRECISE_ERROR_SHARE : 1,
    factorInSteps,
    factor: (values, rule) => complete(factorInSteps(values, rule)),
    solve(rhs) {
      meter.work += 2 * (isPrecise ? PRECISE_PRICE : 1) * symbolic.entries + 10 * size;
      withVector(rhs).solve();
      return taken(rhs);
    },
    absoluteProduct(w) {
      withVector(w).absoluteProduct();
      return taken(zeros(size));
    },
    inverseNorm: () => 2 * kernelsOf(factor).comparisonNorm(),
    underflowError: () => kernelsOf(factor).underflowError(),
    entries: () => entriesOf(factor),
    release: () => release(factor.block),
  };
}

function* eliminate(factor: Factor, pivots: Float64Array, values: Values, rule?: PivotRule): Steps<number> {
  const { symbolic, isPrecise, block } = factor;
  const { size } = symbolic;
  const { machine } = block;
  const sum = values instanceof Float64Array ? undefined : values.gram && (yield* values.gram.entries(isPrecise));
  const L = entriesOf(factor);
  L.high.fill(0);
  L.low?.fill(0);
  if (values instanceof Float64Array) loadSparse(factor, values);
  else loadDense(size, values, sum, L);
  if (rule) {
    put(machine, block.at, rule.threshold, 0, size);
    put(machine, block.at + 8 * size, rule.replacement, 0, size);
  }
  const isLarge = symbolic.stored > STEP_WORK / 64;
  let replaced = 0;
  for (let first = 0; first < size;) {
    if (first > 0 || isLarge) yield;
    first = kernelsOf(factor).factor(first, STEP_WORK, !!rule, SCRATCH);
    replaced += machine.kernels.replacedPivots();
  }
  kernelsOf(factor).readPivots();
  take(machine, block.at, pivots, 0, size);
  return replaced;
}

/** Each column of a full L comes straight after the last. */
function loadDense(size: number, { fill, gram }: Dense, sum: Triangle | undefined, L: Triangle): void {
  const leading = gram?.columns.length ?? 0;
  for (let j = 0; j < size; j++) {
    fill(j, L.high, columnStart(size, j));
    if (sum && j < leading) addEntries(L, columnStart(size, j), sum, columnStart(leading, j), leading - j);
  }
}

/** The entries that pass through the scratch space at once, with their places. */
const CHUNK = LEAST_SCRATCH / 64;

function loadSparse({ symbolic: { destination }, block: { machine } }: Factor, values: Float64Array): void {
  for (let first = 0; first < destination.length; first += CHUNK) {
    const count = Math.min(CHUNK, destination.length - first);
    const places = SCRATCH + 8 * count;
    put(machine, SCRATCH, values, first, count);
    machine.integers.set(
      count < destination.length ? destination.subarray(first, first + count) : destination,
      places / 4,
    );
    machine.kernels.loadEntries(SCRATCH, places, count);
  }
}
