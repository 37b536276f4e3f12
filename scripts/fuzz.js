// Feeds the parsers seeded mutations of valid files. Each must give a valid result or a QpError.
// Usage: npm run fuzz -- [ROUNDS] [SEED], after npm run build.
import * as qpbound from '../dist/index.js';
import { frameTargets } from '../test/formats/frames.js';
import { fuzz, targets } from '../test/formats/fuzzing.js';

const [rounds = 200_000, seed = Date.now() % 2 ** 31] = process.argv.slice(2).map(Number);
if (!(Number.isInteger(rounds) && rounds > 0 && Number.isInteger(seed))) {
  console.error('Usage: npm run fuzz -- [ROUNDS] [SEED]');
  process.exit(2);
}

console.log(`${rounds} rounds for each parser, seed ${seed}`);
for (const [name, target] of Object.entries({ ...targets(qpbound), ...frameTargets(qpbound) })) {
  const { read, refused, failures } = await fuzz(target, qpbound.QpError, rounds, seed);
  console.log(`${name}: ${read} read, ${refused} refused, ${failures.length} failed`);
  for (const failure of failures.slice(0, 3)) console.log(failure);
  if (failures.length > 0) process.exitCode = 1;
}
