/** Runs counted work to its end. The limit makes a method that cycles fail, and not hang. */
export function finish(work, limit = 1e8) {
  for (let spent = 0; spent <= limit;) {
    const { done, value } = work.next();
    if (done) return value;
    spent += value;
  }
  throw new Error('The work does not end.');
}

/** A Dyadic over a denominator, as a fraction of rational.js. */
export const fractionOf = ({ integer, power }, denominator = 1n) =>
  power < 0 ? { n: integer, d: denominator << BigInt(-power) } : { n: integer << BigInt(power), d: denominator };
