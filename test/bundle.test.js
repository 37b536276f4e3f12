import { execFileSync } from 'node:child_process';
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

it('Node’s entry has every export, and loads the readers only once they are used', async () => {
  const script = `import { createRequire } from 'node:module';
    import * as qpbound from 'qpbound';
    const hasReaders = () => Object.keys(createRequire(import.meta.url).cache).some((path) => path.endsWith('files.cjs'));
    const criterion = qpbound.createCriterion({ H: [[1]], v: [-1] });
    criterion.check({ x: [1] });
    const before = hasReaders();
    const page = qpbound.report(criterion);
    let error;
    try { qpbound.parseProblem('{'); } catch (thrown) { error = thrown; }
    const found = [before, hasReaders(), page.includes('<svg'), error instanceof qpbound.QpError];
    console.log(JSON.stringify([found, Object.keys(qpbound)]));`;
  const cwd = fileURLToPath(new URL('..', import.meta.url));
  const [found, names] = JSON.parse(execFileSync(process.execPath, ['--input-type=module', '-e', script], { cwd }));
  expect(found).toEqual([false, true, true, true]);
  expect(names.sort()).toEqual(Object.keys(await import('../index.js')).sort());
});

it('Node’s entries load the LP solver and the kernels in JavaScript only once they are used', () => {
  const script = `import { createRequire } from 'node:module';
    import { solve } from 'qpbound';
    import { findInteriorPoint } from 'qpbound/paper';
    const loaded = () => Object.keys(createRequire(import.meta.url).cache).flatMap((path) => /(\\w+)\\.cjs$/.exec(path)?.[1] ?? []);
    const before = loaded();
    if (process.argv[1]) delete globalThis.WebAssembly;
    const { status } = solve({ H: [[1]], v: [-1] });
    findInteriorPoint({ H: [[1, 0], [0, 1]], A: [[1, 1]], b: [2] });
    console.log(JSON.stringify([before, status, loaded()]));`;
  const cwd = fileURLToPath(new URL('..', import.meta.url));
  const run = (...args) =>
    JSON.parse(execFileSync(process.execPath, ['--input-type=module', '-e', script, ...args], { cwd }));
  expect(run()).toEqual([[], 'converged', ['lp']]);
  expect(run('without')).toEqual([[], 'converged', ['fallback', 'lp']]);
});
