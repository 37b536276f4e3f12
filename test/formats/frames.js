/** A frame as docs/command.md lays it out. `header` is an object, or its text. */
export function frame(doubles, header = '') {
  const text = Buffer.from(typeof header === 'string' ? header : JSON.stringify(header));
  const bytes = Buffer.alloc(12 + text.length + 8 * doubles.length);
  bytes.write('QPB1');
  bytes.writeUInt32LE(text.length, 4);
  bytes.writeUInt32LE(doubles.length, 8);
  text.copy(bytes, 12);
  doubles.forEach((value, k) => bytes.writeDoubleLE(value, 12 + text.length + 8 * k));
  return bytes;
}
