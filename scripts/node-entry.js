// Node's entry, which loads the readers, the report, the LP solver and the kernels in JavaScript at their first use. They
// are synchronous, so that takes `require`: they become CommonJS, and are handed any chunks that they share with the core.

import { readFileSync, rmSync, writeFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { build } from 'esbuild';

/** For each such module: how it is imported, where it is, and what stands in for it, given `load`. */
const SELDOM_USED = {
  fallback: [
    /\/fallback\.js$/,
    './src/linalg/machine/fallback.js',
    'export const inJavaScript = (imports) => load().inJavaScript(imports);',
  ],
  lp: [
    /^javascript-lp-solver$/,
    'javascript-lp-solver',
    'export default { get Model() { return load().default.Model; } };',
  ],
};

/** A plugin for the build of the core. */
export const seldomUsed = {
  name: 'seldom used',
  setup({ onResolve, onLoad }) {
    for (const [path, [filter]] of Object.entries(SELDOM_USED))
      onResolve({ filter }, () => ({ path, namespace: 'late' }));
    onLoad({ filter: /./, namespace: 'late' }, ({ path }) => ({
      contents: `import { createRequire } from 'node:module';
        let loaded;
        const load = () => (loaded ??= createRequire(import.meta.url)('./${path}.cjs'));
        ${SELDOM_USED[path][2]}`,
    }));
  },
};

/** Replaces core.js and files.js of dist/bundle, which `metafile` describes, by node.js, and writes what that requires. */
export async function writeNodeEntry(options, metafile) {
  const inBundle = (name) => join(options.absWorkingDir, 'dist/bundle', name);
  const entryPoints = Object.entries(SELDOM_USED).map(([out, [, source]]) => ({ in: source, out }));
  await build({
    ...options,
    entryPoints,
    outdir: inBundle(''),
    outExtension: { '.js': '.cjs' },
    format: 'cjs',
    splitting: false,
  });

  const chunks = metafile.outputs['dist/bundle/core.js'].imports.map(({ path }) => `./${basename(path)}`);
  const leaveOut = ({ path }) => (chunks.includes(path) ? { path, external: true } : undefined);
  await build({
    ...options,
    entryPoints: [inBundle('files.js')],
    outfile: inBundle('files.cjs'),
    format: 'cjs',
    splitting: false,
    plugins: [{ name: 'chunks', setup: ({ onResolve }) => onResolve({ filter: /^\.\// }, leaveOut) }],
    banner: { js: 'module.exports = (require, module) => {' },
    footer: { js: 'return module.exports; };' },
  });

  const onFirstUse = ([name, value]) =>
    typeof value === 'function'
      ? `export const ${name} = (...args) => load().${name}(...args);`
      : `export const ${name} = Object.freeze(${JSON.stringify(value)});`;
  const lines = [
    readFileSync(inBundle('core.js'), 'utf8').replace(/^\/\/# sourceMappingURL.*/m, ''),
    "import { createRequire } from 'node:module';",
    ...chunks.map((path, i) => `import * as chunk${i} from '${path}';`),
    `const chunks = { ${chunks.map((path, i) => `'${path}': chunk${i}`).join(', ')} };`,
    'let files;',
    "const load = () => (files ??= createRequire(import.meta.url)('./files.cjs')((path) => chunks[path], {}));",
    ...Object.entries(await import(pathToFileURL(inBundle('files.js')))).map(onFirstUse),
  ];
  writeFileSync(inBundle('node.js'), `${lines.join('\n')}\n`);
  for (const name of ['core.js', 'core.js.map', 'files.js', 'files.js.map']) rmSync(inBundle(name));
}
