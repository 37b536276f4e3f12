import assert from 'node:assert/strict';

/** A frame as docs/command.md lays it out. `header` is an object, or its text. */
export function frame(doubles, header = '') {
  const text = Buffer.from(typeof header === 'string' ? header : JSON.stringify(header));
  const bytes = Buffer.alloc(12 + text.length + 8 * doubles.length);
  bytes.write('QPB1');
  bytes.writeUInt32LE(text.length, 4);
  bytes.writeUInt32LE(doubles.length, 8);
  text.copy(bytes, 12);
  doubles.forEach((value, k) => bytes.writeDoubleLE(value, 12 + text.length + 8 * k));
  return bytes;
}

const HEADERS = ['{"x": 3}', '{"x": 2, "w": 1, "log": {"step": 0.5}}', '{"u": 3, "y": null}'];
const STREAM = Buffer.concat([frame([1, 2, 3]), frame([4, 5, 6], HEADERS[1]), frame([], { request: 'best' })]);

/** Targets for `fuzz`, as in fuzzing.js. */
export function frameTargets({ readIterates }) {
  async function parse(bytes) {
    let used = 0;
    for await (const { iterate, error } of readIterates(
      [bytes.subarray(0, 17), bytes.subarray(17)],
      { n: 3 },
      'binary',
    )) {
      if (error) throw error;
      const vectors = ['x', 'u', 'y', 'w'].map((key) => iterate?.[key]).filter(Boolean);
      assert(vectors.every((vector) => vector instanceof Float64Array));
      used += vectors.reduce((sum, vector) => sum + vector.byteLength, 12);
    }
    assert(used <= bytes.length);
  }
  return {
    'frames, bytes changed': { samples: [STREAM], parse },
    'frames, bytes moved': { samples: [STREAM.toString('latin1')], encodings: ['latin1'], parse },
    // Framed after the mutation, which would otherwise nearly always break the sizes.
    'frame headers': { samples: HEADERS, parse: (bytes) => parse(frame([1, 2, 3], bytes.toString())) },
  };
}
