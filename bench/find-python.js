// A Python for the benchmarks that need one.
import { spawnSync } from 'node:child_process';
import { rmSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

const PREFIX = fileURLToPath(new URL('../out/bench-python', import.meta.url));
const PACKAGES = ['python=3.11', 'numpy=2', 'scipy=1', 'clarabel=0.11'];

/** One that has `modules`: that of the PATH, or else one from conda-forge. If there is none, it says so and exits. */
export function pythonOrSkip(benchmark, modules) {
  const serves = (python) => spawnSync(python, ['-c', `import ${modules.join(', ')}`]).status === 0;
  const own = join(PREFIX, 'bin', 'python');
  const found = ['python3', own].find(serves);
  if (found) return found;
  rmSync(PREFIX, { recursive: true, force: true });
  const args = ['create', '--yes', '--quiet', '--prefix', PREFIX, '--override-channels', '--channel', 'conda-forge'];
  const { error } = spawnSync('micromamba', [...args, ...PACKAGES], { stdio: 'inherit' });
  if (serves(own)) return own;
  const cause = error ? 'there is no micromamba to install them' : 'micromamba could not install them';
  console.log(`skipped ${benchmark}: it needs python3 with ${modules.join(', ')}, and ${cause}`);
  process.exit(0);
}
