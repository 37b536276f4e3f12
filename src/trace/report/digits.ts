// Numbers for people to read. A bound stays a bound when it is shortened.

/** Three digits, not below `value`. */
export function roundedUp(value: number): string {
  return shorten(value, true);
}

/** Three digits, not above `value`. */
export function roundedDown(value: number): string {
  return shorten(value, false);
}

function shorten(value: number, up: boolean): string {
  if (value === Infinity) return '∞';
  if (!(value > 0)) return '0';
  // toExponential gives the exact decimal digits, so dropping all but three rounds down.
  const [digits, power] = value.toExponential(100).replace('.', '').split('e');
  const kept = Number(digits.slice(0, 3)) + (up && /[1-9]/.test(digits.slice(3)) ? 1 : 0);
  const [mantissa, exponent] = kept === 1000 ? [100, Number(power) + 1] : [kept, Number(power)];
  if (exponent >= -2 && exponent <= 2) return (mantissa / 10 ** (2 - exponent)).toFixed(2 - exponent);
  return `${(mantissa / 100).toFixed(2)}e${exponent}`;
}

/** A value that the user chose, such as ε, in full where it is short and else rounded up. */
export function chosen(value: number): string {
  const text = value === 0 || (value >= 0.01 && value < 1000) ? String(value) : value.toExponential().replace('+', '');
  return text.length <= 9 ? text : roundedUp(value);
}

export function count(value: number): string {
  return value.toLocaleString('en-US');
}
