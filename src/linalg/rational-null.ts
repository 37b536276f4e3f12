// An exact null vector of an integer matrix, by Dixon's p-adic lifting.
import { type Budget, eliminate, type Equation, PRIME, solveModular } from './rational-modular.js';

const BIG_PRIME = BigInt(PRIME);

/** One short BigInt operation, in multiply-adds of doubles. */
const BIG_COST = 10;

/**
 * Integers that make every equation 0. Each unknown that the equations leave free is the same positive multiple of
 * its entry in `near`. Undefined if that takes more than `work` multiply-adds, or if the prime hides a pivot.
 */
export function nullVector(equations: readonly Equation<bigint>[], near: bigint[], work: number): bigint[] | undefined {
  const size = near.length;
  const budget: Budget = { left: work };
  const residues = equations.map(({ unknowns, values }) => ({ unknowns, values: values.map(residue) }));
  const pivots = eliminate(residues, size, budget);
  if (!pivots || pivots.length === size) return undefined;
  const square = pivots.map(({ equation }) => equations[equation]);
  const entries = square.reduce((sum, { values }) => sum + values.length, size);
  const fill = pivots.reduce((sum, { earlier, rest }) => sum + earlier.values.length + rest.values.length, 0);

  // Throughout, the pivots' equations have the values −modulus · rest at x.
  const x = near.slice();
  for (const { unknown } of pivots) x[unknown] = 0n;
  let rest = square.map((equation) => -valueAt(equation, x));
  let modulus = 1n;
  for (let digits = 1, nextTry = 8; budget.left > 0; digits++) {
    const digit = Array.from(solveModular(pivots, Float64Array.from(rest, residue), size), BigInt);
    for (const { unknown } of pivots) x[unknown] += digit[unknown] * modulus;
    rest = rest.map((entry, t) => (entry - valueAt(square[t], digit)) / BIG_PRIME);
    modulus *= BIG_PRIME;
    budget.left -= fill + BIG_COST * entries + digits * size;
    if (digits < nextTry) continue;
    nextTry *= 1.5;
    const candidate = clearDenominators(x, modulus, 1n << BigInt(13 * digits - 1));
    if (!candidate || square.some((equation) => valueAt(equation, candidate) !== 0n)) continue;
    return equations.every((equation) => valueAt(equation, candidate) === 0n) ? candidate : undefined;
  }
  return undefined;
}

function residue(a: bigint): number {
  return Number(a % BIG_PRIME);
}

function valueAt({ unknowns, values }: Equation<bigint>, x: readonly bigint[]): bigint {
  let sum = 0n;
  for (let p = 0; p < values.length; p++) sum += values[p] * x[unknowns[p]];
  return sum;
}

/** The numerators of fractions that equal x modulo `modulus`, over one denominator below `limit`. */
function clearDenominators(x: readonly bigint[], modulus: bigint, limit: bigint): bigint[] | undefined {
  let denominator = 1n;
  const numeratorOf = (entry: bigint): bigint => {
    const rest = (((entry * denominator) % modulus) + modulus) % modulus;
    return 2n * rest > modulus ? rest - modulus : rest;
  };
  for (const entry of x) {
    // Euclid's algorithm, stopped half way: r = ±t · numerator for both pairs.
    const numerator = numeratorOf(entry);
    let [r0, r1, t0, t1] = [modulus, numerator < 0n ? -numerator : numerator, 0n, 1n];
    while (r1 > limit) {
      const quotient = r0 / r1;
      [r0, r1, t0, t1] = [r1, r0 - quotient * r1, t1, t0 + quotient * t1];
    }
    denominator *= t1;
    if (denominator > limit) return undefined;
  }
  return x.map(numeratorOf);
}
