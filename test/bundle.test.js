import { fileURLToPath } from 'node:url';
import { gzipSync } from 'node:zlib';
import { build } from 'esbuild';
import { expect, it } from 'vitest';

it('a browser bundle of the criterion alone holds no readers, and is under 85 kB gzipped', async () => {
  const root = fileURLToPath(new URL('..', import.meta.url));
  const { outputFiles, metafile } = await build({
    stdin: { contents: "export { createCriterion } from './index.ts';", resolveDir: root },
    absWorkingDir: root,
    bundle: true,
    minify: true,
    format: 'esm',
    platform: 'browser',
    metafile: true,
    write: false,
  });
  const [{ inputs }] = Object.values(metafile.outputs);
  const held = Object.keys(inputs).filter((path) => inputs[path].bytesInOutput > 0);
  expect(held).toContain('src/criterion/criterion.ts');
  expect(held.filter((path) => /src\/formats\/|fflate/.test(path))).toEqual([]);
  expect(gzipSync(outputFiles[0].contents).length).toBeLessThan(85_000);
});
