import { readFileSync } from 'node:fs';
import loadHighs from 'highs';
import { expect, it } from 'vitest';
import { parseProblemFile } from '../../index.js';
import { corpusFiles, describeCorpus } from '../support/corpus.js';

const highs = await loadHighs();

/** HiGHS drops entries this small as it reads. */
const SMALLEST = 1e-12;

function entries(starts, indices, values, keep = () => true) {
  const list = [];
  for (let j = 0; j + 1 < starts.length; j++) {
    for (let p = starts[j]; p < starts[j + 1]; p++) {
      if (Math.abs(values[p]) > SMALLEST && keep(indices[p], j)) list.push([indices[p], j, values[p]]);
    }
  }
  return list;
}

const side = (value) => (Math.abs(value) >= 1e20 ? value * Infinity : value);

/** Each constraint as a line of text; sorted, since we keep equalities apart and HiGHS does not. */
function constraints(matrixEntries, lower, upper) {
  const rows = Array.from(lower, (_, i) => `${side(lower[i])}..${side(upper[i])}`);
  for (const [i, j, value] of matrixEntries) rows[i] += ` ${j}:${value}`;
  return rows;
}

function ours(text) {
  const { H, v, constant, A, b, C, cLower, cUpper, lower, upper } = parseProblemFile(text).problem;
  const rows = (M, from, to) => (M ? constraints(entries(M.colPtr, M.rowIdx, M.values), from, to) : []);
  return {
    H: entries(H.colPtr, H.rowIdx, H.values, (i, j) => i >= j)
      .map(String)
      .sort()
      .join('\n'),
    vectors: [v, lower.map(side), upper.map(side), constant].join('\n'),
    rows: [...rows(A, b, b), ...rows(C, cLower, cUpper)].sort().join('\n'),
  };
}

function theirs(text) {
  const model = highs.createModel();
  try {
    model.options.set({ output_flag: false, small_matrix_value: SMALLEST });
    model.readModel({ format: 'mps', data: text });
    const { hessian: H, matrix: M, colCost, colLower, colUpper, rowLower, rowUpper, offset } = model.getModel();
    return {
      H: entries(H.starts, H.indices, H.values).map(String).sort().join('\n'),
      vectors: [colCost, colLower, colUpper, offset].join('\n'),
      rows: constraints(entries(M.starts, M.indices, M.values), rowLower, rowUpper)
        .sort()
        .join('\n'),
    };
  } finally {
    model.dispose();
  }
}

function expectAgreement(path) {
  const text = readFileSync(path, 'utf8');
  const [mine, other] = [ours(text), theirs(text)];
  for (const part in mine) expect(mine[part] === other[part], `${part} of ${path}`).toBe(true);
}

it('reads the example as HiGHS does', () => expectAgreement(new URL('../../examples/plan.qps', import.meta.url)));

describeCorpus('the QPS reader beside that of HiGHS', () => {
  it('gives the same doubles on every file', () => {
    const paths = corpusFiles().filter((path) => path.endsWith('.QPS'));
    expect(paths.length).toBeGreaterThan(0);
    paths.forEach(expectAgreement);
  });
});
