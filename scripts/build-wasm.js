// Compiles assembly/ to WebAssembly, and writes the bytes as a module so that loading them needs no I/O.

import { createHash } from 'node:crypto';
import { existsSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';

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
  writeFileSync(target, `${header}export const BASE64: string = '${Buffer.from(binary).toString('base64')}';\n`);
}
