// Verdicts in words. A printed bound is a bound too, so it is rounded outward.
import type { MeasureName, Optimum, Perturbations, Verdict } from '../index.js';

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

export function verdictEntries(verdict: Verdict & Pick<Optimum, 'mayBeMany'>): Entry[] {
  const { bound, lowerBound, guarantee, measure = 'distance', mayBeMany } = verdict;
  if (guarantee === 'none') return [['error', 'no bound was proved']];
  const from = lowerBound > 0 ? `${roundedDown(lowerBound)} ≤ ` : '';
  const isNearby = guarantee === 'nearby' || verdict.perturbation !== undefined;
  const problem = isNearby ? ' for a nearby problem, not the one given' : '';
  const entries: Entry[] = [
    ['error', `${from}${ERROR_IN[measure]} ≤ ${roundedUp(bound)}${problem}`],
    ['guarantee', guaranteeInWords(verdict)],
  ];
  if (mayBeMany) entries.push(['minimiser', 'may not be unique; the error is from the nearest one']);
  return entries;
}

function guaranteeInWords(verdict: Verdict): string {
  if (verdict.guarantee === 'proved') return 'proved, rounding included';
  if (verdict.guarantee === 'nearby') return `nearby: holds after ${movesInWords(verdict)}`;
  const moves = verdict.perturbation === undefined ? '' : `, after ${movesInWords(verdict)}`;
  return `assumed: holds if --assume-eigenvalue is true${moves}`;
}

function movesInWords({ perturbation = 0, vPerturbation, hPerturbation }: Perturbations): string {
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
export function optimumEntries([low, high]: readonly [number, number]): Entry[] {
  return Number.isFinite(low) || Number.isFinite(high) ? [['optimum', `between ${low} and ${high}`]] : [];
}

export function aligned(entries: Entry[]): string[] {
  const width = Math.max(...entries.map(([label]) => label.length));
  return entries.map(([label, text]) => `${label.padEnd(width)}  ${text}`);
}
