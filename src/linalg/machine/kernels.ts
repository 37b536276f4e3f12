// What assembly/index.ts exports, where each function is described. An array is given by its address in bytes.

/** x and `out` may each be several vectors, which stand so many doubles apart. */
type Product = (x: number, xApart: number, out: number, apart: number, scale: number) => number;

export interface Products {
  readonly addProduct: Product;
  readonly addSizes: Product;
  readonly scatterRounded: Product;
  readonly scatterPrecise: Product;
  readonly addTransposedProduct: Product;
  readonly addTransposedSizes: Product;
  readonly addRounded: Product;
  readonly addPrecise: Product;
}

export interface Kernels extends Products {
  locateMatrix(colPtr: number, rowIdx: number, values: number, whole: number, list: number, count: number): void;

  dot(a: number, b: number, count: number): number;
  squaredDistance(a: number, b: number, count: number): number;
  largest(a: number, count: number): number;

  locateRelaxation(block: number, size: number, entries: number): number;
  startRelaxation(): void;
  relax(): number;
  findResidual(): void;

  locateEchelon(
    block: number,
    rows: number,
    cols: number,
    entries: number,
    most: number,
    slots: number,
    prime: number,
  ): number;
  startEchelon(): void;
  loadColumns(first: number, end: number): void;
  takePivots(enough: number): number;

  locateOrdering(block: number, size: number, entries: number): number;
  orderAsBand(room: number): number;
  startOrdering(limit: number): number;
  eliminateByDegree(entries: number): number;

  locateAnalysis(block: number, size: number, entries: number): number;
  permuteTriangle(): void;
  growTree(first: number, most: number, isFull: boolean): number;
  findPanels(): void;
  layOutPanels(): void;

  locateFactor(block: number, size: number, rows: number, stored: number, isPrecise: boolean): number;
  loadEntries(values: number, destination: number, count: number): void;
  factorSpace(widest: number, tallest: number): number;
  factor(first: number, work: number, hasRule: boolean, space: number): number;
  replacedPivots(): number;
  readPivots(): void;
  solve(): void;
  underflowError(): number;
  absoluteProduct(): void;
  comparisonNorm(): number;
}
