// The caller's data are never changed, and never kept by reference.
import { Matrix } from 'ml-matrix';
import { describe, expect, it } from 'vitest';
import { barrier, certify, createCriterion, prepare, projectedGradient, run, solve } from '../../index.js';
import { expectEncloses, expectSolved, offBy, optimum, sample } from '../criterion/sample.js';

const typed = (record) =>
  Object.fromEntries(Object.entries(record).map(([key, list]) => [key, Float64Array.from(list)]));

/** In the very types that the library uses inside, which it would be most tempted to keep. */
function inNativeTypes() {
  const { H, A, C, ...vectors } = sample();
  const csc = {
    rows: 1,
    cols: 4,
    colPtr: Int32Array.of(0, 1, 2, 3, 4),
    rowIdx: new Int32Array(4),
    values: Float64Array.from(A[0]),
  };
  return { H: H.map((row) => Float64Array.from(row)), A: csc, C: new Matrix(C), ...typed(vectors) };
}

/** Overwrites every number that can be reached. */
function spoil(value) {
  for (const key of Object.keys(value)) {
    if (typeof value[key] === 'object') spoil(value[key]);
    else value[key] = 77;
  }
}

describe.each([
  ['plain arrays', sample],
  ['typed arrays, CSC and a Matrix', inNativeTypes],
])('a problem in %s', (_, make) => {
  it('is left as it was, and so are iterates and options', () => {
    const inputs = () => ({
      problem: make(),
      iterate: typed({ ...optimum, ...offBy(0.5) }),
      options: typed({ interiorPoint: [1, 2, 1, 2] }),
    });
    const { problem, iterate, options } = inputs();
    certify(problem, iterate, options);
    for (const refine of [true, false]) run(problem, [iterate, iterate], { ...options, refine, details: true });
    for (const method of ['barrier', 'projected-gradient']) solve(problem, { ...options, method });
    expect({ problem, iterate, options }).toEqual(inputs());
  });

  it('may be overwritten once it is prepared', () => {
    const problem = make();
    const prepared = prepare(problem);
    spoil(problem);
    expectSolved(solve(prepared));
  });

  it('may be overwritten before the first check', () => {
    const problem = make();
    const criterion = createCriterion(problem);
    spoil(problem);
    expectEncloses(criterion.check(offBy(0.5)), offBy(0.5).x);
  });

  it.each([barrier, projectedGradient])('may be overwritten before a method takes its first step (%#)', (method) => {
    const problem = make();
    const iterates = method(problem);
    spoil(problem);
    expectSolved(run(sample(), iterates, { maxIterations: 5000 }));
  });

  it('is read anew when it is passed again', () => {
    const problem = make();
    expectSolved(solve(problem));
    problem.v[2] = NaN;
    expect(() => solve(problem)).toThrow('v[2]');
  });
});

it('the changes given to with() may be overwritten', () => {
  const changes = typed({ v: sample().v });
  const prepared = prepare({ ...sample(), v: [0, 0, 0, 0] }).with(changes);
  spoil(changes);
  expectSolved(solve(prepared));
});

it('overwriting a result or an iterate does not reach the prepared problem', () => {
  const prepared = prepare(sample());
  spoil(solve(prepared));
  for (const method of [barrier, projectedGradient]) spoil(method(prepared).next().value);
  expectSolved(solve(prepared));
  expectSolved(solve(prepared, { method: 'projected-gradient', shortcut: false }));
});
