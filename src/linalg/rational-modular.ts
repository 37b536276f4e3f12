// Sparse Gaussian elimination modulo a prime, where numbers cannot grow.

/** The largest prime below 2²⁶, so that a product of two residues plus a residue is exact in a double. */
export const PRIME = 67108859;

/** The left side of a linear equation: a coefficient for each of the unknowns listed. */
export interface Equation<Value> {
  readonly unknowns: readonly number[];
  readonly values: readonly Value[];
}

/** An equation less multiples of the pivots before it, which reads: `unknown` + `rest` = right side. */
export interface Pivot {
  readonly equation: number;
  readonly unknown: number;
  /** The multiples taken away; its `unknowns` are places in the list of pivots. */
  readonly earlier: Equation<number>;
  /** What the equation was then multiplied by. */
  readonly scale: number;
  readonly rest: Equation<number>;
}

/** Counts down in multiply-adds, or what takes as long. */
export interface Budget {
  left: number;
}

function reduce(a: number): number {
  const rest = a - Math.floor(a / PRIME) * PRIME;
  return rest < 0 ? rest + PRIME : rest;
}

function inverse(a: number): number {
  let result = 1;
  for (let power = PRIME - 2, square = a; power > 0; power >>= 1, square = reduce(square * square)) {
    if (power & 1) result = reduce(result * square);
  }
  return result;
}

/** A pivot for each equation that does not depend on the others. Undefined if the budget runs out. */
export function eliminate(equations: readonly Equation<number>[], size: number, budget: Budget): Pivot[] | undefined {
  // Short equations first, each on the unknown that the fewest later ones hold: this keeps the fill low.
  const order = equations.map((_, i) => i).sort((a, b) => equations[a].values.length - equations[b].values.length);
  const uses = new Int32Array(size);
  for (const { unknowns } of equations) for (const i of unknowns) uses[i]++;
  const pivots: Pivot[] = [];
  const pivotOf = new Int32Array(size).fill(-1);
  const row = new Float64Array(size);
  const seenBy = new Int32Array(size).fill(-1);

  for (const equation of order) {
    const [open, due]: number[][] = [[], []];
    const meet = (i: number): void => {
      seenBy[i] = equation;
      row[i] = 0;
      if (pivotOf[i] < 0) open.push(i);
      else budget.left -= insertDescending(due, pivotOf[i]);
    };
    equations[equation].unknowns.forEach((i, p) => {
      meet(i);
      row[i] = reduce(equations[equation].values[p]);
      uses[i]--;
    });
    const earlier = { unknowns: [] as number[], values: [] as number[] };
    for (let place = due.pop(); place !== undefined; place = due.pop()) {
      const { unknown, rest } = pivots[place];
      const multiple = row[unknown];
      if (multiple === 0) continue;
      earlier.unknowns.push(place);
      earlier.values.push(multiple);
      for (let p = 0; p < rest.values.length; p++) {
        const i = rest.unknowns[p];
        if (seenBy[i] !== equation) meet(i);
        row[i] = reduce(row[i] - multiple * rest.values[p]);
      }
      budget.left -= rest.values.length + 10;
    }
    if (budget.left < 0) return undefined;
    const left = open.filter((i) => row[i] !== 0);
    if (left.length === 0) continue;
    const unknown = left.reduce((best, i) => (uses[i] < uses[best] ? i : best));
    const scale = inverse(row[unknown]);
    const unknowns = left.filter((i) => i !== unknown);
    const values = unknowns.map((i) => reduce(row[i] * scale));
    pivotOf[unknown] = pivots.length;
    pivots.push({ equation, unknown, earlier, scale, rest: { unknowns, values } });
  }
  return pivots;
}

/** Gives the number of entries moved. */
function insertDescending(list: number[], value: number): number {
  let place = list.length;
  for (; place > 0 && list[place - 1] < value; place--) list[place] = list[place - 1];
  list[place] = value;
  return list.length - place;
}

/** Solves for a right side with an entry per pivot, which it overwrites. Unknowns without a pivot are 0. */
export function solveModular(pivots: readonly Pivot[], rhs: Float64Array, size: number): Float64Array {
  const less = (start: number, { unknowns, values }: Equation<number>, x: Float64Array): number => {
    let sum = start;
    for (let p = 0; p < values.length; p++) sum = reduce(sum - values[p] * x[unknowns[p]]);
    return sum;
  };
  pivots.forEach(({ earlier, scale }, t) => (rhs[t] = reduce(scale * less(reduce(rhs[t]), earlier, rhs))));
  const x = new Float64Array(size);
  for (let t = pivots.length - 1; t >= 0; t--) x[pivots[t].unknown] = less(rhs[t], pivots[t].rest, x);
  return x;
}
