import { readFileSync } from 'node:fs';
import fc from 'fast-check';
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

function withHighs(format, text, use) {
  const model = highs.createModel();
  try {
    model.options.set({ output_flag: false, small_matrix_value: SMALLEST });
    model.readModel({ format, data: text });
    return use(model);
  } finally {
    model.dispose();
  }
}

function theirs(text, format) {
  return withHighs(format, text, (model) => {
    const { hessian: H, matrix: M, colCost, colLower, colUpper, rowLower, rowUpper, offset } = model.getModel();
    return {
      H: entries(H.starts, H.indices, H.values).map(String).sort().join('\n'),
      vectors: [colCost, colLower, colUpper, offset].join('\n'),
      rows: constraints(entries(M.starts, M.indices, M.values), rowLower, rowUpper)
        .sort()
        .join('\n'),
    };
  });
}

function expectAgreement(text, format, what) {
  const [mine, other] = [ours(text), theirs(text, format)];
  for (const part in mine) expect(mine[part] === other[part], `${part} of ${what}`).toBe(true);
}

/** Each variable's cost, bounds, and how many entries it has in each matrix. */
function byName(text) {
  const { problem, columnNames } = parseProblemFile(text);
  const counts = (j) =>
    ['H', 'A', 'C'].map((key) => problem[key] && problem[key].colPtr[j + 1] - problem[key].colPtr[j]);
  return new Map(columnNames.map((name, j) => [name, [problem.v[j], problem.lower[j], problem.upper[j], counts(j)]]));
}

/** On the file, and on what HiGHS writes for it in the LP format. */
function expectRoundTrip(path) {
  const text = readFileSync(path, 'utf8');
  expectAgreement(text, 'mps', path);
  const written = withHighs('mps', text, (model) => model.exportModel('lp'));
  // HiGHS cannot read back names that begin with a digit, or with INF.
  if (/ [-+][\d.e-]+ \.?\d/.test(written)) expect(byName(written)).toEqual(byName(text));
  else if (/ INF\w/.test(written)) expect(parseProblemFile(written).n).toBe(parseProblemFile(text).n);
  else expectAgreement(written, 'lp', `${path} as LP`);
}

it('reads the example as HiGHS does', () => expectRoundTrip(new URL('../../examples/plan.qps', import.meta.url)));

/** Every kind of bound and row, in numbers that HiGHS's 15 digits keep. */
const models = fc.integer({ min: 1, max: 25 }).chain((n) => {
  const number = fc.integer({ min: -4000, max: 4000 }).map((k) => k / 16);
  const list = (entry, length) => fc.array(entry, { minLength: length, maxLength: length });
  const sparse = list(fc.oneof(fc.constant(0), number), n);
  const range = fc
    .tuple(number, fc.constantFrom(0, 2.5, Infinity), fc.constantFrom(0, 1, Infinity))
    .map(([middle, below, above]) => [middle - below, middle + above]);
  const rows = fc.array(fc.tuple(sparse, range), { maxLength: 5 });
  return fc.record({ H: list(sparse, n), v: sparse, constant: number, bounds: list(range, n), rows });
});

it('reads back the models that HiGHS writes as LP files', () => {
  const packed = (columns) => {
    const kept = columns.map((column) => column.flatMap((value, i) => (value === 0 ? [] : [[i, value]])));
    const starts = kept.reduce((sums, { length }) => [...sums, sums.at(-1) + length], [0]);
    return { starts, indices: kept.flat().map(([i]) => i), values: kept.flat().map(([, value]) => value) };
  };
  const property = fc.property(models, ({ H, v, constant, bounds, rows }) => {
    const [numCols, numRows] = [v.length, rows.length];
    const data = {
      numCols,
      numRows,
      offset: constant,
      colCost: v,
      colLower: bounds.map(([lower]) => lower),
      colUpper: bounds.map(([, upper]) => upper),
      rowLower: rows.map(([, [lower]]) => lower),
      rowUpper: rows.map(([, [, upper]]) => upper),
      matrix: { format: 'csc', numRows, numCols, ...packed(v.map((_, j) => rows.map(([row]) => row[j]))) },
      hessian: {
        format: 'triangular',
        dimension: numCols,
        ...packed(H.map((column, j) => column.map((value, i) => (i < j ? 0 : i > j ? value : 1 + value ** 2)))),
      },
    };
    const written = highs.withModel(data, (model) => {
      model.options.set({ output_flag: false });
      return model.exportModel('lp');
    });
    expectAgreement(written, 'lp', written);
    const { problem, columnNames } = parseProblemFile(written);
    const inOrder = (vector) => columnNames.map((name) => vector[name.slice(1)]);
    expect(problem).toMatchObject({ v: inOrder(v), lower: inOrder(data.colLower), upper: inOrder(data.colUpper) });
  });
  fc.assert(property, { seed: 1, numRuns: 200 });
});

describeCorpus('the QPS and LP readers beside those of HiGHS', () => {
  it('give the same doubles on every file', () => {
    const paths = corpusFiles().filter((path) => path.endsWith('.QPS'));
    expect(paths.length).toBeGreaterThan(0);
    paths.forEach(expectRoundTrip);
  });
});
