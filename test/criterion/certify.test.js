import { expect, it, onTestFinished, vi } from 'vitest';
import { certify, prepare } from '../../index.js';
import { expectEncloses, expectRefusal, infeasible, offBy, optimum, sample } from './sample.js';

it.each([1e3, 1, 1e-6, 1e-12])('encloses an error of %d within 10%, from x alone', (error) => {
  const certificate = certify(sample(), offBy(error));
  const keys = ['best', 'bound', 'guarantee', 'lowerBound', 'objectiveBounds', 'worst'];
  expect(Object.keys(certificate).sort()).toEqual([...keys, ...(error >= 1 ? ['message'] : [])].sort());
  expect(certificate.guarantee).toBe('proved');
  expectEncloses(certificate, offBy(error).x);
  expect(certificate.bound).toBeLessThan(1.1 * certificate.lowerBound);
});

it('takes multipliers alone, and a prepared problem', () => {
  expect(certify(prepare(sample()), { u: optimum.u, w: optimum.w }).bound).toBeLessThan(1e-13);
});

it.each([
  ['far off', { x: [-50, 70, 9, 0] }],
  ['NaN', offBy(NaN)],
])('finds the optimum itself where the answer is %s', (_, iterate) => {
  const { best } = certify(sample(), iterate);
  expect(best.bound).toBeLessThan(1e-13);
  expectEncloses(best, best.x);
});

it('has no bound for an answer that holds NaN', () => {
  expect(certify(sample(), offBy(NaN))).toMatchObject({ bound: Infinity, lowerBound: 0, guarantee: 'none' });
});

it('says why an infeasible problem has no bound', () => {
  expect(certify(infeasible(), { x: [1, 1, 1] })).toEqual({
    bound: Infinity,
    lowerBound: 0,
    guarantee: 'none',
    best: undefined,
    objectiveBounds: [Infinity, Infinity],
    status: 'infeasible',
    message: expect.any(String),
    conflict: { equalities: [], rows: [0, 1, 2], variables: [] },
  });
});

it('gives `nearby` with its perturbation, unless it is strict', () => {
  const problem = { H: [[1]], v: [-1], C: [[0], [1]], cUpper: [-7e-18, 2] };
  expect(certify(problem, { x: [1] })).toMatchObject({
    guarantee: 'none',
    bound: Infinity,
    nearby: { bound: expect.closeTo(0, 12), perturbation: expect.closeTo(7e-18, 18) },
  });
  const strict = certify(problem, { x: [1] }, { strict: true });
  expect([strict.guarantee, strict.bound, strict.nearby]).toEqual(['none', Infinity, undefined]);
});

it('refuses a bare vector, and one of the wrong length', () => {
  expectRefusal(() => certify(sample(), optimum.x), 'invalid-iterate', 'write { x }');
  expectRefusal(() => certify(sample(), { x: [1] }), 'invalid-iterate', 'x has length 1');
});

it('is sharp in a measure that is far below the distance', () => {
  // A cube of points, each joined to its neighbours, which is too costly to factor. Its minimiser is all ones.
  const side = 24;
  const n = side ** 3;
  const H = { rows: n, cols: n, rowIdx: [], colIdx: [], values: [] };
  const v = new Float64Array(n);
  const put = (i, j, value) => {
    H.rowIdx.push(i);
    H.colIdx.push(j);
    H.values.push(value);
    v[i] -= value;
  };
  for (let i = 0; i < n; i++) {
    put(i, i, 7);
    for (const stride of [1, side, side * side]) {
      if (Math.floor(i / stride) % side === 0) continue;
      put(i, i - stride, -1);
      put(i - stride, i, -1);
    }
  }
  const error = 2 ** -20;
  const x = v.map((_, i) => 1 + (i === 0 ? error : Math.sin(1 + i * i) / 16));
  const { bound } = certify({ H, v, lower: null }, { x }, { measure: { variables: [0] } });
  expect(bound).toBeGreaterThanOrEqual(error);
  expect(bound).toBeLessThan(1.1 * error);
});

it('gives what was proved when its time limit came, wherever that falls', () => {
  let now = 0;
  vi.spyOn(performance, 'now').mockImplementation(() => (now += 1000));
  onTestFinished(() => vi.restoreAllMocks());
  const cut = [];
  let certificate;
  while ((certificate = certify(sample(), offBy(1e-3), { timeLimit: cut.length })).status) cut.push(certificate);
  expect(certificate).toEqual(certify(sample(), offBy(1e-3)));
  expect(cut[0].bound).toBe(Infinity);
  for (const { status, message, bound, lowerBound } of cut) {
    expect([status, message]).toEqual(['time-limit', expect.stringContaining('cut short by `timeLimit`')]);
    expect(bound >= 0.999e-3 && lowerBound <= 1.001e-3).toBe(true);
  }
});
