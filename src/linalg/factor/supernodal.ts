// L in dense panels. Each is factored in turn, and at once updates the panels to its right.

import { panelsInKernel } from '../dense/in-kernel.js';
import { kernelFor, SHARED_LENGTH } from '../dense/kernel.js';
import { plainPanels } from '../dense/plain.js';
import type { Steps } from '../steps.js';
import type { Symbolic } from '../symbolic.js';
import type { Columns, PivotRule, Storage, Values } from './storage.js';
import { supernodalLayout, type Panels, type SupernodalLayout } from './supernodes.js';

/** Below this many entries of L, calling the kernel costs what it saves. */
const LEAST_ENTRIES = 256;

/** Whether the factor should fit the shared kernel, whose solves beat JavaScript even on short columns. */
export function suitsKernel({ size, entries }: Symbolic): boolean {
  return entries >= LEAST_ENTRIES && 6 * size + 2 * entries <= SHARED_LENGTH && kernelFor(0) !== null;
}

export class Supernodal implements Storage {
  readonly columns: Columns;
  readonly L: Float64Array;
  readonly D: Float64Array;
  private readonly layout: SupernodalLayout;
  private readonly panels: Panels;

  constructor(
    private readonly symbolic: Symbolic,
    mayUseKernel = true,
  ) {
    const layout = (this.layout = supernodalLayout(symbolic));
    this.panels = (mayUseKernel && panelsInKernel(layout, symbolic.order)) || plainPanels(layout, symbolic.order);
    this.columns = layout.columns;
    this.L = this.panels.L;
    this.D = new Float64Array(symbolic.size);
  }

  *factor(values: Values, rule?: PivotRule): Steps<number> {
    this.load(values);
    let replaced = 0;
    let first = 0;
    for (const last of this.layout.stops) {
      if (first > 0) yield;
      replaced += this.panels.factor(first, last, rule);
      first = last;
    }
    this.readPivots();
    return replaced;
  }

  solve(x: Float64Array): void {
    this.panels.solve(x);
  }

  private load(values: Values): void {
    const { destination } = this.layout;
    const { valueStart } = this.columns;
    const L = this.panels.clear();
    if (typeof values === 'function') return valueStart.forEach((start, j) => values(j, L, start - 1));
    const { diagonal } = this.symbolic;
    const { source } = this.symbolic.matrix;
    for (let p = 0; p < source.length; p++) L[destination[p]] = values[source[p]];
    for (let j = 0; j < diagonal.length; j++) L[valueStart[j] - 1] = values[diagonal[j]];
  }

  private readPivots(): void {
    const { L, D } = this;
    const { valueStart } = this.columns;
    for (let j = 0; j < D.length; j++) D[j] = L[valueStart[j] - 1];
  }
}
