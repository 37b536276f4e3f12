// Joins the modules into the few files that are shipped. Node takes longer to find a module than to run it.

import { readFileSync, rmSync, writeFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { build } from 'esbuild';
import { seldomUsed, writeNodeEntry } from './node-entry.js';

const inProject = (path) => fileURLToPath(new URL(`../${path}`, import.meta.url));
const { dependencies, peerDependencies } = JSON.parse(readFileSync(inProject('package.json'), 'utf8'));

/** The libraries that are copied in, each with its licence. */
const INCLUDED = ['@exodus/bytes', 'd3-array', 'ensure-string', 'javascript-lp-solver', 'pako', 'papaparse'];

const SHARED = {
  absWorkingDir: inProject(''),
  bundle: true,
  splitting: true,
  format: 'esm',
  target: 'es2022',
  // The libraries' builds for browsers import nothing, so they serve in Node too.
  platform: 'browser',
  // javascript-lp-solver would set a global `solver`, and two of the libraries would register with a page's AMD loader.
  define: { window: 'undefined', self: 'undefined', define: 'undefined' },
  logLevel: 'warning',
};

/** Names stay, for stack traces. Lines are short, since Node prints the line of an uncaught error. */
const SHIPPED = { ...SHARED, minifyWhitespace: true, minifySyntax: true, lineLimit: 200, sourcemap: true };

// index.ts is cut in two. Every entry imports the core, which thereby stays one chunk.
const index = readFileSync(inProject('index.ts'), 'utf8');
const OF_FILES = /^export \* from '.\/src\/(formats|trace)\/index.js';$/gm;
const withCore = (code) => `import 'entry:core';\n${code}`;
const whole = (path) => withCore(`export * from './${path}';`);
const ENTRIES = {
  core: index.replace(OF_FILES, ''),
  files: withCore(index.match(OF_FILES).join('\n')),
  index: whole('index.ts'),
  paper: whole('src/paper/index.ts'),
  quadprog: whole('adapters/quadprog.ts'),
  highs: whole('adapters/highs.ts'),
  scs: whole('adapters/scs.ts'),
};
const entries = {
  name: 'entries',
  setup({ onResolve, onLoad }) {
    onResolve({ filter: /^entry:/ }, ({ path }) => ({ path: path.slice('entry:'.length), namespace: 'entry' }));
    onLoad({ filter: /./, namespace: 'entry' }, ({ path }) => ({
      contents: ENTRIES[path],
      loader: 'ts',
      resolveDir: inProject(''),
    }));
  },
};

rmSync(inProject('dist/bundle'), { recursive: true, force: true });
const SUBPATHS = ['paper', 'quadprog', 'highs', 'scs'];
const entryOf = (name, out = name) => ({ in: `entry:${name}`, out: `bundle/${out}` });
const bundle = (entryPoints, ...plugins) =>
  build({
    ...SHIPPED,
    entryPoints,
    plugins: [entries, ...plugins],
    outdir: 'dist',
    chunkNames: 'bundle/[hash]',
    external: ['node:*', ...Object.keys({ ...dependencies, ...peerDependencies })],
    metafile: true,
  });

await bundle(['index', ...SUBPATHS].map((name) => entryOf(name)));
const ofNode = [entryOf('core'), entryOf('files'), ...SUBPATHS.map((name) => entryOf(name, `node-${name}`))];
const { metafile } = await bundle([...ofNode, { in: 'cli/main.ts', out: 'cli/main' }], seldomUsed);
await writeNodeEntry(SHIPPED, metafile);

const licenceOf = (name) => `${name}\n\n${readFileSync(inProject(`node_modules/${name}/LICENSE`), 'utf8')}`;
const licences = INCLUDED.map(licenceOf).join('\n\n');
writeFileSync(inProject('dist/bundle/LICENSES.txt'), licences);

// The Python module carries its own copy, which imports nothing but Node.
rmSync(inProject('python/qpbound/node'), { recursive: true, force: true });
await build({
  ...SHARED,
  entryPoints: ['python/server/main.ts'],
  outdir: 'python/qpbound/node',
  outExtension: { '.js': '.mjs' },
  chunkNames: '[name]',
  external: ['node:*'],
});
const ownLicence = readFileSync(inProject('LICENSE'), 'utf8');
writeFileSync(inProject('python/qpbound/node/LICENSES.txt'), `qpbound\n\n${ownLicence}\n\n${licences}`);
