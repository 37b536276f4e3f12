// Verdicts in words. A printed bound is a bound too, so it is rounded outward.
import type { FullVerdict, MeasureName, Nearby, ObjectiveBounds, Verdict } from '../index.js';

/** Three digits, strictly beyond `value` in the given direction. */
function outward(value: number, direction: 1 | -1): string {
  if (value === 0 || !Number.isFinite(value)) return String(value);
  const nearest = value.toExponential(2);
  // If the decimal reads back as `value` itself, it may lie on either side of it.
  if (Math.sign(Number(nearest) - value) === direction) return nearest;
  const [mantissa, exponent] = nearest.replace('.', '').split('e').map(Number);
  const digits = String(mantissa + direction);
  if (digits === '99') return `9.99e${signed(exponent - 1)}`;
  return `${digits[0]}.${digits.slice(1, 3)}e${signed(exponent + digits.length - 3)}`;
}

const signed = (exponent: number): string => (exponent < 0 ? String(exponent) : `+${exponent}`);

export const roundedUp = (value: number): string => outward(value, 1);
export const roundedDown = (value: number): string => outward(value, -1);

export function counted(count: number, noun: string): string {
  return `${count.toLocaleString('en-US')} ${noun}${count === 1 ? '' : 's'}`;
}

export type Entry = [label: string, text: string];

export const ERROR_IN: Record<MeasureName, string> = {
  distance: '‖x − x*‖',
  max: 'max |xᵢ − x*ᵢ|',
  variables: '‖x − x*‖ over the chosen variables',
  map: '‖T(x − x*)‖',
  energy: '‖x − x*‖ in the energy norm',
  objective: 'max(|f(x) − f*|, violation)',
};

const MANY = 'may not be unique; the error is from the nearest one';

/** About the problem as given. */
export function verdictEntries(verdict: FullVerdict): Entry[] {
  const { bound, guarantee, measure, mayBeMany, nearby } = verdict;
  const problem = nearby ? ' for the problem as given' : '';
  const entries: Entry[] = [
    ['error', `${bound < Infinity ? rangeInWords(verdict, measure) : 'no bound was proved'}${problem}`],
  ];
  if (guarantee === 'proved') entries.push(['guarantee', 'proved, rounding included']);
  if (guarantee === 'assumed') entries.push(['guarantee', 'assumed: holds if --assume-eigenvalue is true']);
  if (mayBeMany && bound < Infinity) entries.push(['minimiser', MANY]);
  return entries;
}

/** Each label begins with "nearby", so that no line can be taken, alone, for one about the problem as given. */
export function nearbyEntries({ bound, measure, mayBeMany, nearby }: FullVerdict): Entry[] {
  if (!nearby) return [];
  const entries: Entry[] = [
    ['problem', `not the one given: ${movesInWords(nearby)}`],
    ['error', `${rangeInWords(nearby, measure)} for that problem only`],
    ...optimumEntries(nearby.objectiveBounds),
  ];
  if (mayBeMany && bound === Infinity) entries.push(['minimiser', MANY]);
  return entries.map(([label, text]) => [`nearby ${label}`, text]);
}

function rangeInWords({ bound, lowerBound }: Verdict | Nearby, measure: MeasureName = 'distance'): string {
  return `${lowerBound > 0 ? `${roundedDown(lowerBound)} ≤ ` : ''}${ERROR_IN[measure]} ≤ ${roundedUp(bound)}`;
}

function movesInWords({ perturbation, vPerturbation, hPerturbation }: Nearby): string {
  const moves = [
    vPerturbation && `linear costs move by at most ${roundedUp(vPerturbation)}`,
    hPerturbation && `the diagonal of H rises by at most ${roundedUp(hPerturbation)}`,
  ].filter(Boolean);
  if (perturbation > 0 || moves.length === 0) {
    moves.unshift(`right-hand sides and bounds move by at most ${roundedUp(perturbation)}`);
  }
  return moves.join(', and ');
}

/** The ends often differ in their last digits only, so they are shown in full, as the doubles that they are. */
export function optimumEntries([low, high]: ObjectiveBounds): Entry[] {
  return Number.isFinite(low) || Number.isFinite(high)
    ? [['optimum', `the objective is between ${low} and ${high}`]]
    : [];
}

export function aligned(entries: Entry[]): string[] {
  const width = Math.max(...entries.map(([label]) => label.length));
  return entries.map(([label, text]) => `${label.padEnd(width)}  ${text}`);
}
