import { fileURLToPath } from 'node:url';
import { build } from 'esbuild';
import { expect, it } from 'vitest';

it('a browser bundle of the criterion alone holds no readers', async () => {
  const root = fileURLToPath(new URL('..', import.meta.url));
  const { metafile } = await build({
    stdin: { contents: "export { createCriterion } from './index.ts';", resolveDir: root },
    absWorkingDir: root,
    bundle: true,
    format: 'esm',
    platform: 'browser',
    metafile: true,
    write: false,
  });
  const [{ inputs }] = Object.values(metafile.outputs);
  const held = Object.keys(inputs).filter((path) => inputs[path].bytesInOutput > 0);
  expect(held).toContain('src/criterion/criterion.ts');
  expect(held.filter((path) => /src\/formats\/|pako/.test(path))).toEqual([]);
});

it('the package’s entry is a few files, and imports no other package', async () => {
  const { metafile } = await build({
    entryPoints: [fileURLToPath(new URL('../dist/bundle/index.js', import.meta.url))],
    bundle: true,
    format: 'esm',
    metafile: true,
    write: false,
    logLevel: 'silent',
  });
  const loaded = Object.keys(metafile.inputs);
  expect(loaded.filter((path) => !path.includes('dist/bundle/'))).toEqual([]);
  expect(loaded.length).toBeLessThan(10);
});
