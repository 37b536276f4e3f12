// Shared by the brief test, which runs on the source, and scripts/fuzz.js, which runs on the build.
import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { gzipSync } from 'node:zlib';
import { frame } from './frames.js';
import { EXPORTED_LPS, LP, MATRIX_MARKET, npy, npz, SOLUTIONS } from './samples.js';

const example = (name) => readFileSync(new URL(`../../examples/${name}`, import.meta.url), 'utf8');

const WORDS = [
  ...'\n\r\t ,;|:"\'[]{}()#*$=%\\.-+e0'.split(''),
  ...'NaN -Infinity inf null 1e999 1e-999 -1 99999999999 1,5 ... x __proto__ constructor \0 \ufeff é'.split(' '),
  ...'ROWS RANGES BOUNDS QMATRIX QSECTION OBJNAME ENDATA FR MI FX N E'.split(' '),
  ...'symmetric pattern array x-1 x/2 max st bounds end free general <= >= ^2 /2 ** Rows =obj= &#0; <!-- |O <U9 >i2 <f16 True'.split(
    ' ',
  ),
];

const FREE_QPS = `NAME f\nOBJSENSE MAX\nROWS\n N o\n E e\n G g\nCOLUMNS\n a o 1 e 1\n b e 1 g 2D0\nRHS\n e 1 o 2
RANGES\n r g 3 e -1\nBOUNDS\n FR s a\n UP s b -1\nQMATRIX\n a a -2 b 1\n b a 1 b -2\nENDATA\n`;

const SPARSE_JSON = `{"H": {"rows": 2, "cols": 2, "colPtr": [0, 1, 2], "rowIdx": [0, 1], "values": [1, 2]},
"v": [[1], [2]], "A": [1, 1], "b": 1, 
"C": {"rows": 1, "cols": 2, "rowIdx": [0, 0], "colIdx": [1, 1], "values": [1, 2]}, "cUpper": ["inf"], "lower": [-Infinity, null]}`;

const FOREIGN_JSON = `{"P": {"shape": [2, 2], "row": [0, 1], "col": [0, 1], "data": [1, 2]}, "q": [1, 2],
"A": {"format": "csr", "shape": [1, 2], "indptr": [0, 1], "indices": [1], "data": [3]}, "l": [0], "u": null}`;

/** Arrays as text of one character to a byte, so that the same edits serve. */
const ARRAYS = [npy([1, 2, 3]), npy(Buffer.alloc(12, 1), [3, 1], '>i4', { fortran: true, version: 2 })].map((bytes) =>
  bytes.toString('latin1'),
);

const withP = (q) =>
  npz({ P_shape: npy([3, 3]), P_row: npy([0]), P_col: npy([0]), P_data: npy([1]), q, lb: npy([0], []) }, q.length % 2);

const VECTORS = [
  '[1.5, -2, 3e2]',
  '{"x": {"a": 1, "b": 2, "c d": 3}}',
  'array([[1.5],\n [-2. ],\n [3.]], dtype=float32)',
  '[1] 1.5 -2\n[3] 3',
  'x =\n 1.0e+02 *\n 1.5\n 2\n 3',
  ',0\n0,1.5\n1,-2.0\n2,3.5\n',
  '"";"x"\n"1";1,5\n"2";-2\n"3";3\n',
  'b,a,c d\n1,2,3\n',
  'c d 3\na 1\nb = 2\n',
  '%%MatrixMarket matrix array real general\n3 1\n1.5\n-2\n3E2\n',
  '%%MatrixMarket vector coordinate real general\n3 2\n1 1.5\n3 -2\n',
];

const isNumbers = (list, length) => list.length === length && list.every((entry) => typeof entry === 'number');

/** For each parser: valid files, and a function that parses bytes and asserts that the result is valid. */
export function targets(qpbound) {
  const layout = { n: 3, columnNames: ['a', 'b', 'c d'] };
  const box = qpbound.parseProblem(example('box.json'));
  const { trace } = qpbound.solve(box, { shortcut: false });
  const parseProblem = (bytes) => {
    const { problem, n } = qpbound.parseProblemFile(bytes);
    assert(isNumbers(problem.v, n) && problem.v.every(Number.isFinite));
    assert.equal(problem.H.cols ?? problem.H.length, n);
  };
  const vectorOf = (named) => (bytes) => {
    const { x } = qpbound.parseVector(bytes, bytes.length % 2 ? named : { n: 3 });
    assert(isNumbers(Array.from(x), 3));
  };
  return {
    qps: { samples: [example('plan.qps'), FREE_QPS], parse: parseProblem },
    lp: {
      samples: [LP, 'max 2 x - [ x * x ]/2 st r: x >= -inf end', ...Object.values(EXPORTED_LPS)],
      parse: parseProblem,
    },
    json: { samples: [example('box.json'), SPARSE_JSON, FOREIGN_JSON], parse: parseProblem },
    zip: { samples: ARRAYS.map((q) => withP(Buffer.from(q, 'latin1'))), parse: parseProblem },
    // Packed after the mutation, which the checksum would otherwise catch.
    npz: { samples: ARRAYS, encodings: ['latin1'], parse: (bytes) => parseProblem(withP(bytes)) },
    npy: { samples: ARRAYS, encodings: ['latin1'], parse: vectorOf(layout) },
    vector: { samples: VECTORS, parse: vectorOf(layout) },
    'matrix market': {
      samples: MATRIX_MARKET.map(([text]) => text),
      parse(bytes) {
        const { rows, cols, colPtr, rowIdx, values } = qpbound.parseMatrix(bytes);
        assert(isNumbers(colPtr, cols + 1) && isNumbers(values, colPtr[cols]) && values.every(Number.isFinite));
        assert(rowIdx.every((i) => i >= 0 && i < rows));
      },
    },
    'solution to a problem': {
      samples: [
        SOLUTIONS.CBC[1],
        SOLUTIONS['CBC with its rows'][1].replace(/^ +0 a.*\n +1 b.*\n/m, ''),
        SOLUTIONS['HiGHS sparse'][1].replace('a 1.5', 'c1 1.5').replace('c -0.25', 'c0 -0.25'),
      ],
      parse: vectorOf({ n: 3, problem: qpbound.parseProblem(LP) }),
    },
    solution: {
      samples: Object.values(SOLUTIONS).map(([, text]) => text),
      parse: vectorOf({ n: 3, columnNames: ['a', 'b', 'c'] }),
    },
    stream: {
      samples: ['{"x": [1, 2, 3], "u": [0, 0, 1]}\n', '[1, 2, NaN]\n1 2 3\n'],
      async parse(bytes) {
        let refusal;
        for await (const { iterate, error } of qpbound.readIterates(
          [bytes.subarray(0, 5), bytes.subarray(5)],
          layout,
        )) {
          assert(error || iterate.x === undefined || isNumbers(iterate.x, 3));
          refusal ??= error;
        }
        if (refusal) throw refusal;
      },
    },
    frames: {
      samples: [Buffer.concat([frame([1, 2, 3]), frame([4, 5, 6], { x: 3, log: { step: 0.5 } })])],
      async parse(bytes) {
        const chunks = [bytes.subarray(0, 17), bytes.subarray(17)];
        for await (const { iterate, error } of qpbound.readIterates(chunks, layout, 'binary')) {
          if (error) throw error;
          assert(Array.from(iterate?.x ?? []).every((entry) => typeof entry === 'number'));
        }
      },
    },
    trace: {
      samples: ['jsonl', 'csv'].map((format) => qpbound.formatTrace(trace, format, qpbound.traceHeader(box))),
      parse(bytes) {
        for (const row of qpbound.parseTrace(bytes).trace) assert(row.bound >= 0 && row.lowerBound >= 0);
      },
    },
  };
}

/** Whole numbers below a limit, from a linear congruential generator's high bits. */
function generator(seed) {
  let state = seed;
  return (limit) => {
    state = (Math.imul(state, 1664525) + 1013904223) >>> 0;
    return Math.floor((state / 2 ** 32) * limit);
  };
}

function mutant(sample, encodings, below) {
  const pick = (list) => list[below(list.length)];
  if (typeof sample !== 'string') {
    // An edit that moved the bytes of an archive would always break it in the same way.
    const bytes = Buffer.from(sample);
    const at = below(bytes.length - 3);
    return bytes.fill(pick([0, 255, below(256)]), at, at + pick([1, 1, 2, 4]));
  }
  const splice = (text, length, insert) => {
    const at = below(text.length + 1);
    return text.slice(0, at) + insert + text.slice(at + length);
  };
  const replaceOne = (text, separator, make) => {
    const parts = text.split(separator);
    parts[below(parts.length)] = make(parts);
    return parts.join('');
  };
  const edits = [
    (text) => splice(text, 1 + below(4), ''),
    (text) => splice(text, below(2), pick(WORDS)),
    (text) => splice(text, 0, sample.slice(below(sample.length)).slice(0, below(40))),
    (text) => replaceOne(text, /([\s,;:]+)/, () => pick(WORDS)),
    (text) => replaceOne(text, /([\s,;:]+)/, pick),
    (text) => replaceOne(text, /(?<=\n)/, (lines) => pick(['', pick(lines)])),
    (text) => text.slice(0, below(text.length)),
  ];
  let text = sample;
  for (let count = 1 + below(3); count > 0; count--) text = pick(edits)(text);
  let bytes = Buffer.from(text, pick(encodings));
  if (below(10) === 0) bytes = gzipSync(bytes);
  if (below(5) === 0) bytes[below(bytes.length)] = below(256);
  return bytes;
}

const ENCODINGS = ['utf8', 'utf8', 'utf8', 'latin1', 'utf16le'];

export async function fuzz({ samples, encodings = ENCODINGS, parse }, QpError, rounds, seed) {
  const below = generator(seed);
  const outcome = { read: 0, refused: 0, failures: [] };
  for (let round = 0; round < rounds; round++) {
    const bytes = mutant(samples[below(samples.length)], encodings, below);
    try {
      await parse(bytes);
      outcome.read++;
    } catch (error) {
      if (error instanceof QpError) outcome.refused++;
      else outcome.failures.push(`round ${round}, ${JSON.stringify(bytes.toString('latin1'))}: ${error.stack}`);
    }
  }
  return outcome;
}
