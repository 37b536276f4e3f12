// Tests the last commit, from a clone of it, so that nothing uncommitted or left over can make it pass.
import { execFile, spawnSync } from 'node:child_process';
import {
  cpSync,
  existsSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  renameSync,
  rmSync,
  symlinkSync,
  writeFileSync,
} from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { promisify } from 'node:util';
import { afterAll, beforeAll, describe, expect, onTestFinished, test } from 'vitest';

const root = fileURLToPath(new URL('../..', import.meta.url));
const scratch = mkdtempSync(join(tmpdir(), 'qpbound-package-'));
const clone = join(scratch, 'clone');
const tool = (name) => join(root, 'node_modules', '.bin', name);
const PEERS = { quadprog: 'quadprog', highs: 'highs', scs: 'scs-solver' };
const hasPython = spawnSync('python3', ['-c', 'import scipy, setuptools.command.bdist_wheel']).status === 0;
let manifest, tarball;

async function output(cwd, command, ...args) {
  try {
    return (await promisify(execFile)(command, args, { cwd, env: { ...process.env, NO_COLOR: '1' } })).stdout;
  } catch (error) {
    throw new Error(`${error.message}\n${error.stdout}`, { cause: error });
  }
}

beforeAll(async () => {
  await output(scratch, 'git', 'clone', '--quiet', root, clone);
  symlinkSync(join(root, 'node_modules'), join(clone, 'node_modules'));
  await output(clone, 'npm', 'pack', '--pack-destination', scratch);
  manifest = JSON.parse(readFileSync(join(clone, 'package.json'), 'utf8'));
  tarball = join(scratch, `qpbound-${manifest.version}.tgz`);
});

afterAll(() => rmSync(scratch, { recursive: true, force: true }));

test('publint --strict passes', async () => {
  expect(await output(scratch, tool('publint'), 'run', tarball, '--strict')).toContain('All good');
});

test('attw passes', async () => {
  expect(await output(scratch, tool('attw'), tarball, '--profile', 'esm-only')).toContain('qpbound/paper');
});

describe.each([
  ['the tarball', () => tarball],
  ['a git URL', () => `git+${pathToFileURL(clone)}`],
])('installed from %s', (_, source) => {
  let home;
  const install = (...packages) =>
    output(home, 'npm', 'install', '--prefer-offline', '--no-audit', '--no-fund', ...packages);

  /** The value of `expression` in a user's module, which has the package as `qpbound` and a `problem`. */
  async function evaluate(expression) {
    const script = `import * as qpbound from 'qpbound';
      import { readFileSync } from 'node:fs';
      const problem = qpbound.parseProblem(readFileSync('problem.json'));
      console.log(JSON.stringify(${expression}));`;
    writeFileSync(join(home, 'script.mjs'), script);
    return JSON.parse(await output(home, process.execPath, 'script.mjs'));
  }

  const solveWith = (solver) => `qpbound.runAsync(problem, (await import('qpbound/${solver}')).${solver}(problem))`;

  function expectSolved({ status, x, bound }) {
    expect(status).toBe('converged');
    expect(Math.hypot(x[0] - 3, x[1])).toBeLessThanOrEqual(bound);
    expect(bound).toBeLessThanOrEqual(1e-6);
  }

  beforeAll(async () => {
    home = mkdtempSync(join(scratch, 'user-'));
    cpSync(new URL('consumer', import.meta.url), home, { recursive: true });
    writeFileSync(join(home, 'package.json'), '{ "private": true }');
    await install(source());
  });

  test('it holds the build and no sources or tests', () => {
    const files = readdirSync(join(home, 'node_modules', 'qpbound'));
    expect(files).toEqual(expect.arrayContaining(['dist', 'LICENSE']));
    expect(files.filter((name) => /^(src|test|bench|cli|adapters|index\.ts)$/.test(name))).toEqual([]);
  });

  const installed = (path) => join(home, 'node_modules', 'qpbound', path);
  const readme = () => readFileSync(installed('README.md'), 'utf8');

  function samples(language) {
    const blocks = [...readme().matchAll(new RegExp(`^\`\`\`${language}\n(.*?)^\`\`\`$`, 'gms'))];
    expect(blocks).not.toEqual([]);
    return blocks.map(([, code]) => code);
  }

  test('it holds every file that its README and docs link to', () => {
    const docs = readdirSync(installed('docs'), { recursive: true }).filter((name) => name.endsWith('.md'));
    const targets = ['README.md', ...docs.map((name) => `docs/${name}`)].flatMap((page) => {
      const links = readFileSync(installed(page), 'utf8').matchAll(/\]\((?!https?:)([^)#]+)[^)]*\)/g);
      return Array.from(links, ([, target]) => join(dirname(page), target));
    });
    expect(targets).toContain('examples/loop.js');
    expect(targets.filter((target) => !existsSync(installed(target)))).toEqual([]);
  });

  test('the README’s commands and JavaScript run as they are written', async () => {
    const [, copy] = /`(cp [^`]+)`/.exec(readme());
    for (const code of [copy, ...samples('sh')])
      await output(home, 'env', 'npm_config_offline=true', 'bash', '-ec', code);
    expect(JSON.parse(readFileSync(join(home, 'answer.json'), 'utf8')).bound).toBeLessThanOrEqual(1e-9);
    for (const code of samples('js')) await output(home, process.execPath, '--input-type=module', '-e', code);
    expect(await output(home, process.execPath, installed('examples/portfolio.js'))).toContain('converged');
  });

  test.skipIf(!hasPython && !process.env.CI)(
    'pip installs the Python module, which runs the README once the package is gone',
    async () => {
      const [, folder] = /`pip install (node_modules[^`]+)`/.exec(readme());
      const flags = '--no-index --no-deps --no-build-isolation --target site';
      await output(home, 'python3', '-m', 'pip', 'install', ...flags.split(' '), folder);
      expect(existsSync(join(home, 'site', 'qpbound', 'py.typed'))).toBe(true);
      const codes = samples('python');
      renameSync(join(home, 'node_modules'), join(home, 'away'));
      onTestFinished(() => renameSync(join(home, 'away'), join(home, 'node_modules')));
      for (const code of codes) {
        expect(await output(home, 'env', 'PYTHONPATH=site', 'python3', '-c', code)).toBe('converged\n');
      }
    },
  );

  test('the import solves a problem', async () => {
    expectSolved(await evaluate('qpbound.solve(problem)'));
  });

  test('every subpath loads, and the paper’s gives its λ', async () => {
    for (const subpath of Object.keys(manifest.exports).filter((key) => !key.endsWith('.json'))) {
      expect(await evaluate(`Object.keys(await import('qpbound${subpath.slice(1)}'))`)).not.toEqual([]);
    }
    expect(await evaluate("(await import('qpbound/paper')).dualForm(problem).lambdaMax")).toBeCloseTo(0.5, 12);
  });

  test.each([
    ['nodenext', 'nodenext'],
    ['esnext', 'bundler'],
  ])('the types compile with module %s and resolution %s', async (module, resolution) => {
    const flags = `--strict --noEmit --target es2022 --module ${module} --moduleResolution ${resolution}`;
    expect(await output(home, tool('tsc'), ...flags.split(' '), 'types.mts')).toBe('');
  });

  test('the compiler asks a fit for lower', async () => {
    const flags = '--strict --noEmit --target es2022 --module nodenext fit-without-lower.mts';
    await expect(output(home, tool('tsc'), ...flags.split(' '))).rejects.toThrow(
      /(Property 'lower' is missing .* required in type 'FitWithLowerNullOrZero'[^]*){2}/,
    );
  });

  test('the command solves, writes a trace and plots it', async () => {
    const qpbound = (line) => output(home, join(home, 'node_modules', '.bin', 'qpbound'), ...line.split(' '));
    expect(await qpbound('--version')).toContain(manifest.version);
    expectSolved(JSON.parse(await qpbound('solve problem.json --json --trace trace.csv')));
    await qpbound('report trace.csv -o plot.svg');
    expect(readFileSync(join(home, 'plot.svg'), 'utf8')).toMatch(/^<svg/);
  });

  test('a missing solver says what to install, and works once that is done', async () => {
    for (const [solver, name] of Object.entries(PEERS)) {
      expect(await evaluate(`await ${solveWith(solver)}.catch((error) => error.message)`)).toContain(
        `npm install ${name}`,
      );
    }
    await install(...Object.values(PEERS).map((name) => `${name}@${manifest.devDependencies[name]}`));
    for (const solver of Object.keys(PEERS)) expectSolved(await evaluate(`await ${solveWith(solver)}`));
  }, 600_000);
});
