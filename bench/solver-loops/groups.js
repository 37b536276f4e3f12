// Choosing loops by name, and the means of their groups.
import { geometricMean, verdict } from '../measure.js';
import { LONG, SHORT } from './jobs.js';

export const JOBS = { ...LONG, ...SHORT };
const GROUPS = { long: Object.keys(LONG), short: Object.keys(SHORT), all: Object.keys(JOBS) };

/** Each word is a loop or a group. With none, all loops. It exits at a word that is neither. */
export function loopsNamed(words) {
  const names = (words.length > 0 ? words : ['all']).flatMap((word) =>
    Object.hasOwn(GROUPS, word) ? GROUPS[word] : word,
  );
  const unknown = names.find((name) => !Object.hasOwn(JOBS, name));
  if (unknown === undefined) return [...new Set(names)];
  console.error(`There is no loop "${unknown}". There are: long, short, ${GROUPS.all.join(', ')}`);
  process.exit(2);
}

/** For each group that has all its ratios. `targets` are for their means. */
export function reportGroups(ratios, kind, targets) {
  for (const [group, names] of Object.entries(GROUPS)) {
    const found = names.map((name) => ratios.get(name));
    if (found.includes(undefined)) continue;
    const range = [Math.min(...found), Math.max(...found)].map((ratio) => ratio.toFixed(2)).join(' to ');
    const detail = `geometric mean of ${found.length}, ${range}`;
    verdict(`${group} loops / bare loops, ${kind}`, geometricMean(found), { atMost: targets[group] }, detail);
  }
}
