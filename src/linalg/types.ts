/** Where the entries of a sparse matrix are, column by column. Row indices ascend and do not repeat. */
export interface Pattern {
  readonly rows: number;
  readonly cols: number;
  readonly colPtr: Int32Array;
  readonly rowIdx: Int32Array;
}

/** A matrix in compressed sparse columns. */
export interface Csc extends Pattern {
  readonly values: Float64Array;
  /** Every entry is stored, zeros too. Reading `rowIdx` then costs memory, which `rowIndices` saves. */
  readonly isFull?: boolean;
}

/** A matrix that is exactly its `values` plus `rest`: what doubles lost in summing its entries. */
export interface ExactMatrix extends Csc {
  /** Its entries may repeat, and stand only where `values` has one. */
  readonly rest?: Csc;
}
