// Node's entry, which loads the readers and the report at their first use. They are synchronous, so that takes
// `require`: they become CommonJS, and are handed the chunks that they share with the core.

import { readFileSync, rmSync, writeFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { build } from 'esbuild';

/** Replaces core.js and files.js of dist/bundle, which `metafile` describes, by node.js and files.cjs. */
export async function writeNodeEntry(options, metafile) {
  const inBundle = (name) => join(options.absWorkingDir, 'dist/bundle', name);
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
