// Conjugate gradients on L + D + L', preconditioned by (I + L)(I + L'), where L is strictly lower triangular
// and D is diagonal. In Eisenstat's form the two substitutions give the product with the matrix too. Here r is the
// residual times (I + L)⁻¹. Nothing rests on the result.
import { cutDoubles, cutFrom, cutIntegers, endOfCuts, NO_DOUBLES, NO_INTEGERS } from './arrays';
import { add, LANES, mul, read, splat, sub, total, write } from './lanes';
import { dot } from './vectors';

let size = 0;
let diagonal = NO_DOUBLES;
/** The right-hand side on entry, and later the residual. */
let residual = NO_DOUBLES;
let solution = NO_DOUBLES;
let r = NO_DOUBLES;
let p = NO_DOUBLES;
/** (I + L')⁻¹p, and what the product with p has beyond that. */
let t = NO_DOUBLES;
let rest = NO_DOUBLES;
/** r'r now, and a step ago. */
let squares = NO_DOUBLES;
/** L by rows. */
let values = NO_DOUBLES;
let columns = NO_INTEGERS;
let starts = NO_INTEGERS;

/** The block begins with L's values, the diagonal, the residual and the solution, and ends with L's indices. */
export function locateRelaxation(block: usize, count: i32, entries: i32): usize {
  size = count;
  cutFrom(block);
  // Each vector has an entry to spare, for a lane past its end.
  values = cutDoubles(entries + 7 * (size + 1) + 2);
  diagonal = values.from(entries);
  residual = diagonal.from(size + 1);
  solution = residual.from(size + 1);
  r = solution.from(size + 1);
  p = r.from(size + 1);
  t = p.from(size + 1);
  rest = t.from(size + 1);
  squares = rest.from(size + 1);
  starts = cutIntegers(size + 1);
  columns = cutIntegers(entries);
  return endOfCuts();
}

export function startRelaxation(): void {
  solution.clear(5 * (size + 1));
  for (let j = 0; j < size; j++) {
    let sum = residual[j];
    for (let q = starts[j], end = starts[j + 1]; q < end; q++) sum -= values[q] * r[columns[q]];
    r[j] = sum;
  }
  squares[0] = dot(r, r, size);
  squares[1] = Infinity;
}

/** One step. Gives the curvature along it, and takes none unless that is positive. */
export function relax(): f64 {
  const n = size;
  const L = values;
  const index = columns;
  const start = starts;
  const way = p;
  const back = t;
  const other = rest;
  const left = r;
  const beta = splat(squares[0] / squares[1]);
  for (let j = 0; j < n; j += LANES) {
    const next = add(read(left.at(j)), mul(beta, read(way.at(j))));
    write(way.at(j), next);
    write(back.at(j), next);
  }
  for (let j = n - 1; j >= 0; j--) {
    const known = back[j];
    for (let q = start[j + 1] - 1, first = start[j]; q >= first; q--) back[index[q]] -= L[q] * known;
  }
  let curvature: f64 = 0;
  for (let j = 0, delta = diagonal; j < n; j++) {
    let sum = way[j] + (delta[j] - 2) * back[j];
    for (let q = start[j], end = start[j + 1]; q < end; q++) sum -= L[q] * other[index[q]];
    other[j] = sum;
    curvature += way[j] * (back[j] + sum);
  }
  if (!(curvature > 0)) return curvature;
  const alpha = splat(squares[0] / curvature);
  let sum = splat(0);
  for (let j = 0, x = solution; j < n; j += LANES) {
    const step = read(back.at(j));
    const next = sub(read(left.at(j)), mul(alpha, add(step, read(other.at(j)))));
    write(x.at(j), add(read(x.at(j)), mul(alpha, step)));
    write(left.at(j), next);
    sum = add(sum, mul(next, next));
  }
  squares[1] = squares[0];
  squares[0] = total(sum);
  return curvature;
}

export function findResidual(): void {
  for (let j = 0; j < size; j++) {
    let sum = r[j];
    for (let q = starts[j], end = starts[j + 1]; q < end; q++) sum += values[q] * r[columns[q]];
    residual[j] = sum;
  }
}
