import { expect, it } from 'vitest';
import * as qpbound from '../../index.js';
import { fuzz, targets } from './fuzzing.js';

it.each(Object.entries(targets(qpbound)))('mutated input gives a valid result or a QpError: %s', async (_, target) => {
  const { read, refused, failures } = await fuzz(target, qpbound.QpError, 3000, 1);
  expect(failures).toEqual([]);
  // Mutations that all broke the file, or none of which did, would test little.
  expect(Math.min(read, refused)).toBeGreaterThan(30);
});
