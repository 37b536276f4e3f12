// What a pass takes. A pass is a function in passes/ that loops from `first` up to `end`. The build reads its signature,
// and gives it a namesake in src/linalg/machine/passes.ts that takes typed arrays.
//
// A long range is cut into pieces, so a pass may touch only the entries of its range. If it gives a number, its last
// parameter carries that from piece to piece, and NaN ends it.
import { Doubles, Integers, NO_DOUBLES, NO_INTEGERS } from './arrays';

/** Any entry may be touched. */
export type Whole<T> = T;
export type Changed<T> = T;
/** It starts as zeros, and is then changed. */
export type Fresh<T> = T;
/** The pass writes each entry of its range, and reads none before that. */
export type Written<T> = T;
/** Zeros stand in for one that is absent. It cannot be `Whole`. */
export type Optional<T> = T;

/** As in src/linalg/double-double.ts. */
@unmanaged
export class Precise {
  high: Doubles = NO_DOUBLES;
  low: Doubles = NO_DOUBLES;
}

/** As in src/linalg/sums.ts. */
@unmanaged
export class Sums {
  high: Doubles = NO_DOUBLES;
  low: Doubles = NO_DOUBLES;
  error: Doubles = NO_DOUBLES;
}

/** A `Csc`. The range is that of its columns, and only its values can be changed. */
@unmanaged
export class Columns {
  colPtr: Integers = NO_INTEGERS;
  rowIdx: Integers = NO_INTEGERS;
  values: Doubles = NO_DOUBLES;
  /** The rows of a full matrix, which has no `rowIdx`. Otherwise 0. */
  stride: i32 = 0;

  /** The row of entry p, which is in column j. */
  @inline rowAt(p: i32, j: i32): i32 {
    return this.stride ? p - this.stride * j : this.rowIdx[p];
  }

  @inline lengthOf(j: i32): i32 {
    return this.colPtr[j + 1] - this.colPtr[j];
  }
}
