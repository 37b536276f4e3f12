// Verdicts in words. A printed bound is a bound too, so it is rounded outward.
import type { Verdict } from '../index.js';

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

export function verdictEntries({ bound, lowerBound, guarantee, perturbation = 0 }: Verdict): Entry[] {
  if (guarantee === 'none') return [['error', 'no bound was proved']];
  const from = lowerBound > 0 ? `${roundedDown(lowerBound)} ≤ ` : '';
  const nearby = `nearby: holds after right-hand sides and bounds move by at most ${roundedUp(perturbation)}`;
  return [
    ['error', `${from}‖x − x*‖ ≤ ${roundedUp(bound)}`],
    ['guarantee', guarantee === 'proved' ? 'proved, rounding included' : nearby],
  ];
}

export function aligned(entries: Entry[]): string[] {
  const width = Math.max(...entries.map(([label]) => label.length));
  return entries.map(([label, text]) => `${label.padEnd(width)}  ${text}`);
}
