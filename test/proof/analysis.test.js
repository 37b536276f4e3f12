// Whatever is proposed to the kernel, an analysis or a conflict that comes from it is true.
import { expect, it } from 'vitest';
import { findDependence } from '../../src/linalg/dependencies.js';
import { precise } from '../../src/linalg/double-double.js';
import { dyadic } from '../../src/linalg/rational-dyadic.js';
import { complete } from '../../src/linalg/steps.js';
import { marksWhere } from '../../src/linalg/marks.js';
import { INEQUALITY, structureOf, toForm, withoutPresolve } from '../../src/problem/form.js';
import { subsystemOf } from '../../src/problem/subsystem.js';
import { toModel } from '../../src/problem/validate.js';
import { normalsAt, proveAnalysis, proveConflict, proveInfeasible, surroundingsOf } from '../../src/proof/index.js';
import { exactConvexity } from '../../src/search/curvature/exact-convexity.js';
import { independenceOn } from '../../src/search/feasibility/independence.js';
import { search, startKnowledge } from '../../src/search/index.js';
import { expectTrue, inUnits, plant, smallShape, truthOf } from '../support/planted.js';
import { forSeeds, overAllSeeds } from '../support/random.js';

it('gives a true analysis from a wide ball, wrong multipliers, and a basis that may not fit', () => {
  let finite = 0;
  forSeeds(120, (random) => {
    const planted = plant(random, smallShape(random, 0.3, random.chance(0.5)));
    const { problem, factors } = inUnits(random, planted, 0);
    const truth = truthOf(planted);
    const knowledge = startKnowledge(toForm(toModel(problem)), { radiusAt: () => 1e-12, share: 1 });
    complete(search(knowledge));
    const { proved } = knowledge.known;
    const convexity = complete(exactConvexity(knowledge));
    for (let trial = 0; trial < 8; trial++) {
      // The centre moves by almost the whole radius.
      const radius = random.pick([1e-9, 1e-3, 0.3]);
      const way = proved.scaled.centre.map(() => random.real());
      const centre = way.map((entry, j) => proved.scaled.centre[j] + (0.99 * radius * entry) / Math.hypot(...way));
      const around = surroundingsOf({ ...proved, scaled: { centre, radius } }, convexity);
      const { n, size, firstOfD, rowsOfA } = around.form.structure;
      const listed = [...around.corners.keys()].filter((k) => around.corners[k] > 0 !== random.chance(0.03));
      const matrixOn = (some) => normalsAt(around, some, withCorners && some.every((k) => around.corners[k] > 0));
      const withCorners = random.chance(0.5);
      const dependence = complete(findDependence(matrixOn, listed));
      const isIn = (k) => (listed.includes(k) && !dependence?.dependent.includes(k)) === k >= n;
      const structure = structureOf(around.form.structure, new Uint8Array(size).fill(INEQUALITY));
      const noise = random.pick([0, 1e-6, 1]);
      const { low, high, activities } = complete(
        proveAnalysis(around, {
          z: precise(proved.z.map((entry) => entry + noise * random.real())),
          independence: complete(independenceOn(structure, marksWhere(structure.size, isIn))),
          dependence: random.chance(0.1) ? undefined : dependence,
          withCorners: withCorners !== random.chance(0.3),
        }),
      );
      const entries = planted.constraints.map((_, k) =>
        k < firstOfD
          ? { low: low[k], high: high[k], activity: k < n || k >= n + rowsOfA ? activities[k] : undefined }
          : { low: -high[k], high: -low[k] },
      );
      expectTrue(entries, planted.constraints, truth, factors);
      finite += entries.some((entry, k) => around.corners[k] > 0 && entry.high - entry.low < Infinity);
    }
  });
  overAllSeeds(() => expect(finite).toBeGreaterThan(300));
});

it('calls a conflict irreducible only if it is, and takes no certificate of other constraints', () => {
  const C = [
    [1, 1],
    [1, 1],
    [1, -1],
    [2, 2],
  ];
  const presolved = toForm(
    toModel({ v: [0, 0], C, cLower: [1, null, 0, 3], cUpper: [null, 0, null, null], lower: null }),
  );
  const whole = withoutPresolve(presolved);
  const certified = (members) => {
    const part = subsystemOf(whole, members);
    return [part, proveInfeasible(part.form, [0, 1], [dyadic(1), dyadic(-1)])];
  };
  const conflictOf = (part, claim) => complete(proveConflict(part, claim));
  expect(conflictOf(...certified([2, 3]))).toMatchObject({ members: [2, 3], isIrreducible: true });
  expect(conflictOf(...certified([2, 3, 4])).isIrreducible).toBe(false);
  expect(conflictOf(...certified([2, 3, 5])).isIrreducible).toBe(false);
  expect(conflictOf(subsystemOf(whole, [2, 5]), certified([2, 3])[1])).toBeUndefined();
});

it('does not call both of two parallel rows active where they only pass near each other', () => {
  const model = toModel({ H: [[1]], v: [-3], C: [[1], [1]], cUpper: [1, 1 + 2 ** -20] });
  const knowledge = startKnowledge(toForm(model), { radiusAt: () => 1e-12, share: 1 });
  complete(search(knowledge));
  const { proved } = knowledge.known;
  const around = surroundingsOf({ ...proved, scaled: { ...proved.scaled, radius: 1e-3 } });
  const dependence = complete(findDependence((some) => normalsAt(around, some, false), [1, 2]));
  const independence = complete(
    independenceOn(
      around.form.structure,
      marksWhere(around.form.structure.size, (k) => k !== dependence.dependent[0]),
    ),
  );
  for (const withCorners of [false, true]) {
    const proposal = { z: precise(Float64Array.of(0, -1, -1)), independence, dependence, withCorners };
    expect(complete(proveAnalysis(around, proposal)).activities).toEqual(['free', 'unknown', 'unknown']);
  }
});
