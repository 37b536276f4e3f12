// L in dense panels. Each is factored in turn, and at once updates the panels to its right.

import { kernelMethod } from '../dense/kernel.js';
import { plainMethod, type Panel, type PanelMethod } from '../dense/panel.js';
import { substituteBack, substituteForward } from '../dense/substitute.js';
import type { Steps } from '../steps.js';
import type { Symbolic } from '../symbolic.js';
import type { Columns, PivotRule, Storage, Values } from './storage.js';
import { supernodalLayout, type SupernodalLayout, type Supernode } from './supernodes.js';
import { STEP_WORK } from './workspace.js';

/** Whether the arithmetic outweighs copying the panel to the kernel and back. */
function repaysKernel({ width, height }: Panel): boolean {
  return width >= 2 && width * height * height >= 1500;
}

export class Supernodal implements Storage {
  readonly columns: Columns;
  readonly L: Float64Array;
  readonly D: Float64Array;
  private readonly layout: SupernodalLayout;
  /** For each row of the panel in hand, its place among the rows of the panel being updated. */
  private readonly places: Int32Array;

  constructor(
    private readonly symbolic: Symbolic,
    private readonly findKernel = kernelMethod,
  ) {
    this.layout = supernodalLayout(symbolic);
    const { columns, stored, tallest } = this.layout;
    const buffer = new ArrayBuffer(8 * (stored + symbolic.size) + 4 * tallest);
    this.columns = columns;
    this.L = new Float64Array(buffer, 0, stored);
    this.D = new Float64Array(buffer, 8 * stored, symbolic.size);
    this.places = new Int32Array(buffer, 8 * (stored + symbolic.size), tallest);
  }

  *factor(values: Values, rule?: PivotRule): Steps<number> {
    const { L, D } = this;
    const { supernodes, widest, tallest } = this.layout;
    const { valueStart } = this.columns;
    const kernel = this.findKernel(widest, tallest) ?? plainMethod;
    this.load(values);
    let replaced = 0;
    let work = 0;
    for (const supernode of supernodes) {
      if (work >= STEP_WORK) {
        work = 0;
        yield;
      }
      work += ((supernode.width + 8) * supernode.height ** 2) / 2;
      const method = repaysKernel(supernode) ? kernel : plainMethod;
      replaced += method.eliminate(L, supernode, this.symbolic.order, rule);
      this.updateLater(supernode, method);
    }
    for (let j = 0; j < D.length; j++) D[j] = L[valueStart[j] - 1];
    return replaced;
  }

  solve(x: Float64Array): void {
    const { L } = this;
    const { supernodes } = this.layout;
    const { rows } = this.columns;
    for (let s = 0; s < supernodes.length; s++) substituteForward(L, supernodes[s], rows, supernodes[s].offset, x);
    for (let s = supernodes.length - 1; s >= 0; s--) substituteBack(L, supernodes[s], rows, supernodes[s].offset, x);
  }

  private load(values: Values): void {
    const L = this.L.fill(0);
    const { destination } = this.layout;
    const { valueStart } = this.columns;
    if (typeof values === 'function') return valueStart.forEach((start, j) => values(j, L, start - 1));
    const { diagonal } = this.symbolic;
    const { source } = this.symbolic.matrix;
    for (let p = 0; p < source.length; p++) L[destination[p]] = values[source[p]];
    for (let j = 0; j < diagonal.length; j++) L[valueStart[j] - 1] = values[diagonal[j]];
  }

  private updateLater(supernode: Supernode, method: PanelMethod): void {
    const { L, places } = this;
    const { supernodes, owner } = this.layout;
    const { rows, valueStart } = this.columns;
    const { width, height, offset } = supernode;
    let current = -1;
    for (let j = width; j < height; j++) {
      const column = rows[offset + j];
      if (owner[column] !== current) {
        current = owner[column];
        findPlaces(places, rows, supernode, j, supernodes[current]);
      }
      method.update(L, supernode, j, valueStart[column] - 1 - places[j], places);
    }
  }
}

/** Finds the rows of `source`, from its j-th on, among those of `target`, which has them all. */
function findPlaces(places: Int32Array, rows: Int32Array, source: Supernode, j: number, target: Supernode): void {
  const { offset, height } = source;
  const last = target.offset + target.height - 1;
  let at = target.offset;
  for (let i = j; i < height; i++, at++) {
    const row = rows[offset + i];
    // Rows ascend by at least one, which bounds the search. Mostly it is the next row.
    let high = Math.min(last, at + row - rows[at]);
    if (rows[high] === row) at = high;
    while (at < high) {
      const middle = (at + high) >> 1;
      if (rows[middle] < row) at = middle + 1;
      else high = middle;
    }
    places[i] = at - target.offset;
  }
}
