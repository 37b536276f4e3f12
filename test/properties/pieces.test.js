// The passes of large problems run in pieces. Forced on small problems, that must change no digit of any result.
import { beforeAll, expect, it, vi } from 'vitest';
import * as whole from '../../index.js';
import { plantConvex } from '../support/convex.js';
import { DEGENERATE } from '../support/degenerate.js';
import { KINDS as PENALTIES } from '../support/penalties.js';
import { DATA, KINDS, plant } from '../support/problems.js';
import { fill, forSeeds } from '../support/random.js';
import { plantBlocks, plantFit, plantIndefinite } from '../support/structured.js';

let inPieces;
beforeAll(async () => {
  vi.resetModules();
  vi.doMock('../../src/linalg/machine/sizes.js', async (original) => ({
    ...(await original()),
    PIECE: 2,
    PIECE_ENTRIES: 3,
  }));
  inPieces = await import('../../index.js');
});

function withPenalties(random) {
  const row = () => fill(6, () => random.real());
  const kind = random.pick(PENALTIES);
  const shape = { quantile: { level: 0.25 }, huber: { delta: 0.5 } }[kind];
  const penalties = [{ kind, D: fill(6, row), d: row(), ...shape }];
  return { problem: { F: fill(6, row), g: row(), l1: 0.1, lower: -0.5, penalties } };
}

it.each([
  ['definite', (random) => plant(random, random.pick(Object.keys(KINDS)), random.pick(Object.keys(DATA)))],
  ['semidefinite', (random) => plantConvex(random, {})],
  ['degenerate', (random) => random.pick(Object.values(DEGENERATE))(random)],
  ['in blocks', (random) => plantBlocks(random, 12)],
  ['fits', (random) => plantFit(random, 20)],
  ['indefinite by rounding', (random) => plantIndefinite(random, 20)],
  ['with penalties', withPenalties],
])('%s', (_, create) => {
  forSeeds(15, (random) => {
    const { problem } = create(random);
    const solved = whole.solve(problem);
    expect(inPieces.solve(problem)).toEqual(solved);
    const x = solved.x.map((entry) => entry + 1e-7 * random.real());
    expect(inPieces.certify(problem, { x })).toEqual(whole.certify(problem, { x }));
  });
});
