// Compiles assembly/ to WebAssembly, and writes the bytes as a module so that loading them needs no I/O.

import { createHash } from 'node:crypto';
import { existsSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';

/** The characters of minified JavaScript, commonest first. Bytes that take them in that order compress best beside it. */
const COMMONEST = 'ternoi=(),las. uc;fdh[]m}{:p0+vb&wgy1xI!>-M*<?|CSAjFO/P_2ETBN`k$RVz436qUDGHW985JLY7KXQ^Z%#~@';

/** A character for each byte, and a table that holds each byte at the code of its character. */
function encode(binary) {
  const counts = new Map();
  for (const byte of binary) counts.set(byte, (counts.get(byte) ?? 0) + 1);
  const bytes = [...counts.keys()].sort((a, b) => counts.get(b) - counts.get(a));
  const codes = [...new Set([...Buffer.from(COMMONEST), ...Array.from({ length: 256 }, (_, code) => code + 1)])];
  const table = [];
  bytes.forEach((byte, rank) => (table[codes[rank]] = byte));
  return { BYTES: Array.from(binary, (byte) => codes[bytes.indexOf(byte)]), TABLE: table };
}

/** In ASCII, so that the module can be served with any charset. */
const literal = (codes) =>
  JSON.stringify(String.fromCharCode(...codes)).replace(
    /[^ -~]/g,
    (character) => `\\x${character.charCodeAt(0).toString(16)}`,
  );

const read = (name) => [name, readFileSync(new URL(`../assembly/${name}`, import.meta.url), 'utf8')];
const sources = Object.fromEntries(['panel.ts', 'factor.ts', 'sums.ts'].map(read));
const target = new URL('../src/linalg/dense/wasm-bytes.ts', import.meta.url);
const digest = createHash('sha256')
  .update(JSON.stringify(sources))
  .update(readFileSync(new URL(import.meta.url)))
  .digest('hex');
const header = `// Written by scripts/build-wasm.js from sources with the digest ${digest}.\n`;

if (!existsSync(target) || !readFileSync(target, 'utf8').startsWith(header)) {
  const { compileString } = await import('assemblyscript/asc');
  const options = { optimizeLevel: 3, enable: ['simd'], runtime: 'stub', noAssert: true, importMemory: true };
  const { error, stderr, binary } = await compileString(sources, options);
  if (error) throw new Error(`The WebAssembly does not compile:\n${stderr}`);
  mkdirSync(new URL('.', target), { recursive: true });
  const lines = Object.entries(encode(binary)).map(
    ([name, codes]) => `export const ${name}: string = ${literal(codes)};\n`,
  );
  writeFileSync(target, header + lines.join(''));
}
