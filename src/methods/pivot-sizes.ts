import { zeros } from '../linalg/allocate.js';
import { once } from '../linalg/steps.js';
import { EQUALITY, type Structure } from '../problem/form.js';
import { curvatureDiagonal } from '../problem/objective.js';

/**
 * The natural size of each pivot of the KKT matrix, by which regularisation and shifts are measured: |H_jj| and the
 * parabolas of the penalties for a variable, and Σ M_kj² / |H_jj| for a row. A variable without curvature of its own inherits it through its rows.
 */
export const pivotSizesOf = once((structure: Structure): Float64Array => {
  const { n, size, M, rows, role, compliance } = structure;
  const pivotSizes = zeros(size);
  const diagonal = curvatureDiagonal(structure);
  const flat: number[] = [];
  for (let j = 0; j < n; j++) {
    pivotSizes[j] = Math.abs(diagonal[j]);
    for (let p = M.colPtr[j]; compliance && p < M.colPtr[j + 1]; p++)
      if (compliance[n + M.rowIdx[p]] > 0) pivotSizes[j] += (M.values[p] * M.values[p]) / compliance[n + M.rowIdx[p]];
    if (pivotSizes[j] === 0) flat.push(j);
  }
  const fillRows = (): void => {
    for (let i = 0; i < size - n; i++) {
      let sum = 0;
      for (let p = rows.colPtr[i], end = rows.colPtr[i + 1]; p < end; p++) {
        const j = rows.rowIdx[p];
        if (pivotSizes[j] > 0 && role[j] !== EQUALITY) sum += (rows.values[p] * rows.values[p]) / pivotSizes[j];
      }
      pivotSizes[n + i] = sum;
    }
  };
  if (flat.length > 0) fillRows();
  for (const j of flat) {
    for (let p = M.colPtr[j]; p < M.colPtr[j + 1]; p++) {
      const k = n + M.rowIdx[p];
      if (role[k] === EQUALITY && pivotSizes[k] > 0) pivotSizes[j] += (M.values[p] * M.values[p]) / pivotSizes[k];
    }
    pivotSizes[j] ||= 1;
  }
  fillRows();
  for (let k = n; k < size; k++) pivotSizes[k] ||= 1;
  return pivotSizes;
});
