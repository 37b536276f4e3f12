import { EQUALITY, once, type Shape } from '../problem/form.js';

/**
 * The natural size of each pivot of the KKT matrix, by which regularisation and shifts are measured: |H_jj| for a
 * variable, and Σ M_kj² / |H_jj| for a row. A variable without curvature of its own inherits it through its rows.
 */
export const curvatureOf = once((shape: Shape): Float64Array => {
  const { n, size, H, M, rows, role } = shape;
  const curvature = new Float64Array(size);
  for (let j = 0; j < n; j++) {
    for (let p = H.colPtr[j]; p < H.colPtr[j + 1] && H.rowIdx[p] <= j; p++) {
      if (H.rowIdx[p] === j) curvature[j] = Math.abs(H.values[p]);
    }
  }
  const fillRows = (): void => {
    for (let i = 0; i < size - n; i++) {
      let sum = 0;
      for (let p = rows.colPtr[i], end = rows.colPtr[i + 1]; p < end; p++) {
        const j = rows.rowIdx[p];
        if (curvature[j] > 0 && role[j] !== EQUALITY) sum += (rows.values[p] * rows.values[p]) / curvature[j];
      }
      curvature[n + i] = sum;
    }
  };
  const flat = Array.from(curvature.subarray(0, n).keys()).filter((j) => curvature[j] === 0);
  if (flat.length > 0) fillRows();
  for (const j of flat) {
    for (let p = M.colPtr[j]; p < M.colPtr[j + 1]; p++) {
      const k = n + M.rowIdx[p];
      if (role[k] === EQUALITY && curvature[k] > 0) curvature[j] += (M.values[p] * M.values[p]) / curvature[k];
    }
    curvature[j] ||= 1;
  }
  fillRows();
  for (let k = n; k < size; k++) curvature[k] ||= 1;
  return curvature;
});
