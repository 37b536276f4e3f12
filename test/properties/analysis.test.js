// `analyze` against the exact ranges of every value and multiplier, over all minimisers and all optimal multipliers.
import { expect, it } from 'vitest';
import { analyze, solve } from '../../index.js';
import { expectTrue, inUnits, isPoint, plant, smallShape, truthOf } from '../support/planted.js';
import { fill, forSeeds, overAllSeeds } from '../support/random.js';
import { toNumber } from '../support/rational.js';

/** One entry for each constraint, in the order in which they were planted. */
function entriesOf(analysis) {
  const activities = { u: analysis.variables, w: analysis.rows };
  return ['u', 'y', 'w', 'z'].flatMap((part) =>
    analysis[part].low.map((low, i) => ({ low, high: analysis[part].high[i], activity: activities[part]?.[i] })),
  );
}

/** In the planted units. */
const widthOf = ({ low, high }, factor) => (high - low) / Math.abs(factor.n ? toNumber(factor) : factor);

/** Whether the multiplier is at an end of those that its corner, or its parabola, allows. */
const isWeak = ({ s, z, lower, upper, bend, least, most, stiffness }) =>
  lower < upper &&
  (s === lower || s === upper || (least < most && s === (stiffness ? bend - z / stiffness : bend))) &&
  (z === least || z === most);

it.each([
  ['constraints', 0, false],
  ['degenerate constraints', 0.3, false],
  ['penalties', 0, true],
  ['degenerate penalties', 0.3, true],
])('says only what is true of %s, and all of it where they are regular', (_, degeneracy, hasPenalties) => {
  const seen = { regular: 0, manyMinimisers: 0, manyMultipliers: 0, boundedRange: 0, bindsAllTheSame: 0 };
  forSeeds(80, (random) => {
    const planted = plant(random, smallShape(random, degeneracy, hasPenalties));
    const { constraints, n } = planted;
    const { problem, factors } = inUnits(random, planted, random.pick([0, 0, 6]));
    const start = random.pick([undefined, { x: fill(n, () => random.real(-5, 5)) }, 'solved']);
    const analysis = analyze(problem, start === 'solved' ? solve(problem) : start);
    const [entries, truth] = [entriesOf(analysis), truthOf(planted)];
    expect(analysis.guarantee).toBe('proved');
    expectTrue(entries, constraints, truth, factors);

    const isUnique = truth.every(({ values }) => isPoint(values));
    seen.manyMinimisers += !isUnique;
    const loose = entries.filter((_, k) => !isPoint(truth[k].multipliers));
    seen.manyMultipliers += loose.length > 0;
    seen.boundedRange += loose.some(({ low, high }) => high - low < Infinity);
    seen.bindsAllTheSame += loose.some(({ low, high, activity }) => activity === 'lower' && low <= 0 && high > 0);
    if (!isUnique || loose.length > 0 || constraints.some(isWeak)) return;
    seen.regular++;
    expect(entries.map(({ activity }) => activity)).not.toContain('unknown');
    expect(Math.max(...entries.map((entry, k) => widthOf(entry, factors[k])))).toBeLessThan(1e-7);
  });
  overAllSeeds(() => expect(Object.keys(seen).filter((kind) => seen[kind] === 0)).toEqual([]));
});

it('is true at the ends of the range of doubles', () => {
  let proved = 0;
  forSeeds(60, (random) => {
    const planted = plant(random, smallShape(random, 0.2, random.chance(0.5)));
    const { problem, factors } = inUnits(random, planted, 25);
    const analysis = analyze(problem);
    proved += analysis.guarantee === 'proved';
    expectTrue(entriesOf(analysis), planted.constraints, truthOf(planted), factors);
  });
  overAllSeeds(() => expect(proved).toBeGreaterThan(40));
});

it.each([
  [40, 0.7],
  [160, 0.3],
])('holds planted multipliers closely with %i variables', (n, density) => {
  forSeeds(2, (random, seed) => {
    const counts = { equalities: n / 20, rows: n / 10, l1: seed % 2 === 0, penalties: seed % 2 ? 0 : n / 20 };
    const planted = plant(random, { n, density, rank: n + 1, degeneracy: 0, ...counts });
    const { problem, factors } = inUnits(random, planted, 2);
    const entries = entriesOf(analyze(problem));
    const truth = planted.constraints.map(({ s, z }) => ({ values: [s, s], multipliers: [z, z] }));
    expectTrue(entries, planted.constraints, truth, factors);
    expect(entries.map(({ activity }) => activity)).not.toContain('unknown');
    // The entries of the gradient are about 16n² in size.
    expect(Math.max(...entries.map((entry, k) => widthOf(entry, factors[k])))).toBeLessThan(1e-9 * n * n);
  });
});
