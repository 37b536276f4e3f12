// Joins the modules into the few files that are shipped. Node takes longer to find a module than to run it.

import { readFileSync, rmSync, writeFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { build } from 'esbuild';

const inProject = (path) => fileURLToPath(new URL(`../${path}`, import.meta.url));
const { dependencies, peerDependencies } = JSON.parse(readFileSync(inProject('package.json'), 'utf8'));

/** The libraries that are copied in, each with its licence. */
const INCLUDED = ['@exodus/bytes', 'ensure-string', 'javascript-lp-solver', 'pako', 'papaparse'];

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

rmSync(inProject('dist/bundle'), { recursive: true, force: true });
await build({
  ...SHARED,
  entryPoints: {
    'bundle/index': 'index.ts',
    'bundle/paper': 'src/paper/index.ts',
    'bundle/quadprog': 'adapters/quadprog.ts',
    'bundle/highs': 'adapters/highs.ts',
    'bundle/scs': 'adapters/scs.ts',
    'cli/main': 'cli/main.ts',
  },
  outdir: 'dist',
  chunkNames: 'bundle/[hash]',
  external: ['node:*', ...Object.keys({ ...dependencies, ...peerDependencies })],
  sourcemap: true,
});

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
