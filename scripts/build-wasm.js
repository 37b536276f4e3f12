// Compiles assembly/ twice: to WebAssembly with two lanes, and with one lane to JavaScript. Each becomes a module, so
// that loading it needs no I/O.

import { execFileSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { existsSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, sep } from 'node:path';
import { fileURLToPath } from 'node:url';
import { passesFor } from './write-passes.js';

const inProject = (path) => fileURLToPath(new URL(`../${path}`, import.meta.url));
const names = readdirSync(inProject('assembly'), { recursive: true }).filter((name) => name.endsWith('.ts'));
const sources = Object.fromEntries(
  names.sort().map((name) => [name.replaceAll(sep, '/'), readFileSync(inProject(`assembly/${name}`), 'utf8')]),
);
const passes = Object.keys(sources).filter((name) => name.startsWith('passes/'));
sources['index.ts'] += passes.map((name) => `export * from './${name.slice(0, -3)}';\n`).join('');
writeFileSync(inProject('src/linalg/machine/passes.ts'), passesFor(passes.map((name) => sources[name])));

const [target, fallback] = ['compiled', 'fallback'].map((name) => inProject(`src/linalg/machine/${name}.js`));
const digest = createHash('sha256')
  .update(JSON.stringify(sources))
  .update(readFileSync(new URL(import.meta.url)))
  .digest('hex');
const header = `// Written by scripts/build-wasm.js from sources with the digest ${digest}.\n`;

/** A function of at most this many expressions is always inlined. V8 inlines none in WebAssembly. */
const INLINED_SIZE = 150;

async function compile(lanes, flags) {
  const { default: asc } = await import('assemblyscript/asc');
  const { default: binaryen } = await import('assemblyscript/binaryen');
  binaryen.setAlwaysInlineMaxSize(INLINED_SIZE);
  let binary;
  const common = [
    '-O3',
    '--runtime',
    'stub',
    '--noAssert',
    '--importMemory',
    '--noExportMemory',
    '--disableWarning',
    '112',
  ];
  const { error, stderr } = await asc.main(['index.ts', '--outFile', 'binary', ...common, ...flags], {
    readFile: (name) => sources[name === 'lanes.ts' ? `lanes/${lanes}.ts` : name] ?? null,
    writeFile: (_, contents) => (binary = contents),
    listFiles: () => [],
  });
  if (error) throw new Error(`assembly/ does not compile:\n${stderr}`);
  return binary;
}

/** The function that binaryen's wasm2js writes, which takes the imports and gives the exports. */
function toJavaScript(binary) {
  const folder = mkdtempSync(join(tmpdir(), 'qpbound-'));
  try {
    writeFileSync(join(folder, 'scalar.wasm'), binary);
    const command = [
      inProject('node_modules/binaryen/bin/wasm2js'),
      join(folder, 'scalar.wasm'),
      '-O1',
      '--emscripten',
      '--enable-bulk-memory',
    ];
    return execFileSync(process.execPath, command, { encoding: 'utf8' });
  } finally {
    rmSync(folder, { recursive: true });
  }
}

// The fallback must not be TypeScript, which would read some of its comparisons as type arguments.
if (![target, fallback].every((path) => existsSync(path) && readFileSync(path, 'utf8').startsWith(header))) {
  const bytes = await compile('two', ['--enable', 'simd', '--debug']);
  const words = new Int32Array(Math.ceil(bytes.length / 4));
  new Uint8Array(words.buffer).set(bytes);
  const script = toJavaScript(await compile('one', ['--disable', 'nontrapping-f2i,sign-extension']));
  writeFileSync(
    target,
    `${header}export const BYTES = ${bytes.length};
/** @type {string} */
export const WORDS = '[${words.join()}]';
`,
  );
  writeFileSync(fallback, `${header}/** @type {(imports: object) => object} */\nexport const inJavaScript = ${script}`);
}
