// A dense factorisation, with its analysis and storage, beside ml-matrix's Cholesky.
import { CholeskyDecomposition, Matrix } from 'ml-matrix';
import { createLdl } from '../dist/src/linalg/ldl.js';
import { analyse } from '../dist/src/linalg/symbolic.js';
import { denseDefinite, ms, randomSource, sideBySide, vector, verdict } from './measure.js';

const n = 1000;
const H = denseDefinite(n, 50, 1, randomSource(4));
const colPtr = Int32Array.from(vector(n + 1, (j) => (j * (j + 1)) / 2));
const rowIdx = Int32Array.from(H.flatMap((_, j) => vector(j + 1, (i) => i)));
const values = Float64Array.from(H.flatMap((row, j) => row.slice(0, j + 1)));
const pattern = { rows: n, cols: n, colPtr, rowIdx };
const symbolic = analyse(pattern);
const matrix = new Matrix(H);

const [ours, withAnalysis, theirs] = sideBySide([
  () => createLdl(symbolic).factor(values),
  () => createLdl(analyse(pattern)).factor(values),
  () => new CholeskyDecomposition(matrix),
]);
const detail = `${ms(theirs)} beside ${ms(ours)}, or ${ms(withAnalysis)} with the analysis of the pattern`;
verdict(`ml-matrix's Cholesky / our factorisation, n = ${n}`, theirs / ours, { atLeast: 10 }, detail);
