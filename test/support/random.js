// Seeded cases. QPBOUND_CASES multiplies their number, and QPBOUND_SEED picks out one.

export function createRandom(seed) {
  let state = Math.imul(seed, 0x2545f491) ^ 0x1b873593;
  const next = () => {
    state = (state + 0x9e3779b9) | 0;
    let bits = Math.imul(state ^ (state >>> 16), 0x85ebca6b);
    bits = Math.imul(bits ^ (bits >>> 13), 0xc2b2ae35);
    return (bits ^ (bits >>> 16)) >>> 0;
  };
  const unit = () => (next() * 2 ** 21 + (next() >>> 11)) / 2 ** 53;
  const integer = (least, most) => least + Math.floor(unit() * (most - least + 1));
  const pick = (choices) => choices[integer(0, choices.length - 1)];
  return {
    integer,
    pick,
    chance: (probability) => unit() < probability,
    real: (least = -1, most = 1) => least + (most - least) * unit(),
    /** Either sign, with an exponent in the range given. */
    double: (least, most) => pick([1, -1]) * (1 + unit()) * 2 ** integer(least, most),
  };
}

export const fill = (length, entry) => Array.from({ length }, (_, i) => entry(i));

export function seeds(count) {
  if (process.env.QPBOUND_SEED) return [Number(process.env.QPBOUND_SEED)];
  return fill(Math.ceil(count * Number(process.env.QPBOUND_CASES ?? 1)), (i) => i + 1);
}

/** For a check that the seeds between them met each kind of case, which one seed alone cannot. */
export function overAllSeeds(check) {
  if (!process.env.QPBOUND_SEED) check();
}

/** Runs `body` for each seed. The first failure comes through, with all the seeds that failed. */
export function forSeeds(count, body) {
  const failures = [];
  for (const seed of seeds(count)) {
    try {
      body(createRandom(seed), seed);
    } catch (error) {
      failures.push({ seed, error });
    }
  }
  if (failures.length === 0) return;
  const { seed, error } = failures.find((failure) => failure.error.message.includes('FALSE')) ?? failures[0];
  const all = failures.map((failure) => failure.seed).join(' ');
  throw new Error(`QPBOUND_SEED=${seed} (failed: ${all}): ${error.message}`, { cause: error });
}
