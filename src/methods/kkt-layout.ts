import type { Csc } from '../linalg/csc.js';
import { fillReducingOrder } from '../linalg/ordering.js';
import { analyse, type Symbolic } from '../linalg/symbolic.js';
import { DROPPED, EQUALITY, once, type Shape } from '../problem/form.js';

/** The upper triangle of [H M'; M 0] on some of the variables and rows, ready to be factored. */
export interface KktLayout {
  readonly shape: Shape;
  /** The constraint that each row of the matrix stands for, variables first. */
  readonly members: Int32Array;
  readonly variables: number;
  /** Each column ends with its diagonal entry. */
  readonly upper: Csc;
  readonly symbolic: Symbolic;
}

type Triangle = Omit<KktLayout, 'symbolic'>;

/** Whether k is a variable that is not fixed, or a row that is not dropped. */
export function isLive({ n, role }: Shape, k: number): boolean {
  return role[k] !== (k < n ? EQUALITY : DROPPED);
}

/** Whether k is a variable that is not fixed, or an equality row. */
export function isInEqualitySystem({ n, role }: Shape, k: number): boolean {
  return k < n ? role[k] !== EQUALITY : role[k] === EQUALITY;
}

const fullTriangle = once((shape: Shape) => triangle(shape, (k) => isLive(shape, k), true));

/** One ordering serves every system of a shape: leaving rows out of an elimination adds no fill. */
const sharedOrder = once((shape: Shape) => {
  const { upper, members } = fullTriangle(shape);
  return fillReducingOrder(upper).map((i) => members[i]);
});

export const fullLayout = once((shape: Shape) => analysed(fullTriangle(shape)));

export const equalityLayout = once((shape: Shape) => layOut(shape, (k) => isInEqualitySystem(shape, k)));

/** The system on the live constraints that `isMember` picks. Without `withH` its first block is left zero. */
export function layOut(shape: Shape, isMember: (k: number) => boolean, withH = true): KktLayout {
  return analysed(triangle(shape, isMember, withH), withH);
}

function analysed(matrix: Triangle, withH = true): KktLayout {
  const { shape, members, variables, upper } = matrix;
  const order = new Int32Array(members.length);
  // Where H is dense no order saves much, and variables before rows is the stable one.
  if (withH && upper.colPtr[variables] >= (variables * variables) / 4 && members.length <= 2 * variables) {
    for (let i = 0; i < order.length; i++) order[i] = i;
  } else {
    const place = placesOf(members, shape.size);
    let count = 0;
    for (const k of sharedOrder(shape)) if (place[k] >= 0) order[count++] = place[k];
  }
  return { ...matrix, symbolic: analyse(upper, order) };
}

function placesOf(members: Int32Array, size: number): Int32Array {
  const place = new Int32Array(size).fill(-1);
  for (let i = 0; i < members.length; i++) place[members[i]] = i;
  return place;
}

function triangle(shape: Shape, isMember: (k: number) => boolean, withH: boolean): Triangle {
  const { n, size, H, rows } = shape;
  const chosen = new Int32Array(size);
  let [count, variables, room] = [0, 0, withH ? (H.values.length + n) >> 1 : 0];
  for (let k = 0; k < size; k++) {
    if (!isMember(k)) continue;
    chosen[count++] = k;
    if (k < n) variables++;
    else room += rows.colPtr[k - n + 1] - rows.colPtr[k - n];
  }
  const members = chosen.subarray(0, count);
  const place = placesOf(members.subarray(0, variables), n);
  const colPtr = new Int32Array(count + 1);
  const rowIdx = new Int32Array(room + count);
  const values = new Float64Array(room + count);
  let next = 0;
  for (let i = 0; i < count; i++) {
    const k = members[i];
    const source = k < n ? H : rows;
    const column = k < n ? k : k - n;
    let diagonal = 0;
    if (withH || k >= n) {
      for (let p = source.colPtr[column], end = source.colPtr[column + 1]; p < end; p++) {
        const j = source.rowIdx[p];
        if (j >= k) {
          if (j === k) diagonal = source.values[p];
          break;
        }
        if (place[j] < 0) continue;
        rowIdx[next] = place[j];
        values[next++] = source.values[p];
      }
    }
    rowIdx[next] = i;
    values[next++] = diagonal;
    colPtr[i + 1] = next;
  }
  const upper = {
    rows: count,
    cols: count,
    colPtr,
    rowIdx: rowIdx.subarray(0, next),
    values: values.subarray(0, next),
  };
  return { shape, members, variables, upper };
}
