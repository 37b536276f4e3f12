// Lists of indices, and the vectors that mark them.
import { Bytes, Doubles, Integers } from '../../arrays';
import { Changed, Fresh, Optional, Whole } from '../../operands';

export function multiples(first: i32, end: i32, out: Fresh<Integers>, step: i32): void {
  for (let i = first; i < end; i++) out[i] = i * step;
}

/** Lists the places that are marked, or with `isMarked` false those that are not, each plus `offset`. */
export function list(
  first: i32,
  end: i32,
  out: Fresh<Whole<Integers>>,
  marks: Bytes,
  isMarked: bool,
  offset: i32,
  count: i32,
): i32 {
  for (let i = first; i < end; i++) if ((marks[i] != 0) == isMarked) out[count++] = offset + i;
  return count;
}

/** Lists the places at which a or b is not 0, or with `isZero` those at which both are. */
export function listByZeros(
  first: i32,
  end: i32,
  out: Fresh<Whole<Integers>>,
  a: Doubles,
  b: Optional<Doubles>,
  isZero: bool,
  count: i32,
): i32 {
  for (let i = first; i < end; i++) if ((a[i] == 0 && b[i] == 0) == isZero) out[count++] = i;
  return count;
}

/** place[listed[i]] = i */
export function invert(first: i32, end: i32, place: Changed<Whole<Integers>>, listed: Integers): void {
  for (let i = first; i < end; i++) place[listed[i]] = i;
}

/** Lists those of the place[listed[i]] that are not negative. An index from `length` on has no place. */
export function listPlaces(
  first: i32,
  end: i32,
  out: Fresh<Whole<Integers>>,
  place: Whole<Integers>,
  listed: Integers,
  length: i32,
  count: i32,
): i32 {
  for (let i = first; i < end; i++) if (listed[i] < length && place[listed[i]] >= 0) out[count++] = place[listed[i]];
  return count;
}

/** The places that `marks` has, and `cover` has not. */
export function countUncovered(first: i32, end: i32, marks: Bytes, cover: Bytes, count: i32): i32 {
  for (let i = first; i < end; i++) count += i32(marks[i] != 0 && cover[i] == 0);
  return count;
}

/** The entries that are not 0, and not marked either. */
export function countUnmarked(first: i32, end: i32, a: Doubles, marks: Bytes, count: i32): i32 {
  for (let i = first; i < end; i++) count += i32(a[i] != 0 && marks[i] == 0);
  return count;
}

export function markAbove(first: i32, end: i32, isAbove: Fresh<Bytes>, a: Doubles, limit: f64): void {
  for (let i = first; i < end; i++) isAbove[i] = i32(a[i] > limit);
}
