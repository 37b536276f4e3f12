// The search builds problems of its own. What is proved of those must not pass for a claim about the user's.
import { expect, it } from 'vitest';
import { precise } from '../../src/linalg/double-double.js';
import { dyadic } from '../../src/linalg/rational-dyadic.js';
import { complete } from '../../src/linalg/steps.js';
import { liveAmong, toForm, toPlainForm } from '../../src/problem/form.js';
import { layOut } from '../../src/problem/kkt-layout.js';
import { toModel } from '../../src/problem/validate.js';
import {
  encloseExactly,
  encloseOnBasis,
  examine,
  factorAndProveIndependence,
  gershgorinBound,
  proveByDominance,
  proveFeasibleOnDependentRows,
  proveNonsingular,
  proveUnbounded,
} from '../../src/proof/index.js';
import { finish } from '../support/work.js';

const convexityOf = (structure) =>
  gershgorinBound(
    structure,
    new Int32Array(structure.n).map((_, j) => j),
  );

it('a point of the recession cone does not show that the constraints can be met', () => {
  // x₀ + x₁ ≥ 3 and x₀ + 2x₁ ≤ 1 cannot hold for x ≥ 0.
  const C = [
    [1, 1, 0],
    [1, 2, 0],
  ];
  const form = toForm(toModel({ H: { diagonal: [1, 1, 0] }, v: [0, 0, -1], C, cLower: [3, null], cUpper: [null, 1] }));
  const [lower, upper] = [form.lower, form.upper].map((bounds) =>
    bounds.map((bound) => (Number.isFinite(bound) ? 0 : bound)),
  );
  const origin = { numerators: [0, 0, 0, 0, 0].map(dyadic), denominator: 1n };
  const witness = finish(
    encloseExactly({ ...form, lower, upper, v: new Float64Array(3) }, origin, convexityOf(form.structure)),
  );
  expect(witness).toBeDefined();
  expect(finish(proveUnbounded(form, witness, [0, 0, 1].map(dyadic)))).toBeUndefined();
});

it('a null vector that is changed during a pause does not pass', () => {
  // The only minimiser is (2, 0).
  const form = toPlainForm(
    toModel({
      F: [
        [1, 1],
        [1, 1 + 2 ** -52],
      ],
      g: [2, 2],
      lower: null,
    }),
  );
  const pinned = { of: 'columns', involved: [0, 1], dependent: [1], vectors: [{ columns: [1, 0], values: [1n, -1n] }] };
  const nonsingular = finish(proveNonsingular(form.structure, (k) => k === 0, 16));
  const work = encloseOnBasis(
    form,
    { active: new Int8Array(2), pinned, nonsingular },
    [1, 1].map(dyadic),
    convexityOf(form.structure),
  );
  expect(work.next().done).toBe(false);
  pinned.vectors[0].values.fill(0n);
  expect(finish(work)).toBeUndefined();
});

const twoSquares = toForm(toModel({ H: [[1]], penalties: [{ kind: 'square', D: [[1], [1]], d: 1 }], lower: null }));

it('a parabola does not pass for a row that follows from another', () => {
  const [x, z] = [[1], [0, -1, 2]].map((part) => precise(Float64Array.from(part)));
  const independence = proveByDominance(twoSquares.structure, new Uint8Array(2).fill(1));
  const dependence = {
    of: 'columns',
    vectors: [{ columns: [1, 0], values: [1n, -1n] }],
    involved: [1, 2],
    dependent: [2],
  };
  const point = examine(twoSquares, { x, z }, true);
  expect(finish(proveFeasibleOnDependentRows(point, independence, dependence))).toBeUndefined();
});

it('the weights of two parabolas do not make their rows independent', () => {
  const rule = { threshold: new Float64Array(3), replacement: new Float64Array(3) };
  const layout = layOut(twoSquares.structure, liveAmong(twoSquares.structure));
  expect(complete(factorAndProveIndependence(layout, rule, Infinity))[2]).toBeUndefined();
});

it('the minimiser without the penalties does not pass for one with them', () => {
  const point = { numerators: [0, 0, 0].map(dyadic), denominator: 1n };
  expect(finish(encloseExactly(twoSquares, point, convexityOf(twoSquares.structure)))).toBeUndefined();
});
