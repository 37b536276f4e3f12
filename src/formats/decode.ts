/** The text of a file, with "\n" for every line end. */
export function decodeText(input: string | Uint8Array): string {
  const text = typeof input === 'string' ? input : new TextDecoder().decode(input);
  return text.replace(/^\uFEFF/, '').replace(/\r\n?/g, '\n');
}
