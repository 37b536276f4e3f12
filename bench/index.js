// Runs each benchmark in a process of its own: `npm run bench`, or `npm run bench -- loop check`.
import { spawnSync } from 'node:child_process';
import { cpus } from 'node:os';
import { fileURLToPath } from 'node:url';

const ALL = [
  'loop',
  'solver-loops',
  'cold',
  'check',
  'python',
  'pang',
  'control',
  'closed-loop',
  'sqp',
  'pausing',
  'dense',
  'memory',
  'million',
  'reading',
  'recipes',
  'analysis',
  'conflicts',
  'peers',
  'clarabel',
];
const NEED_CORPUS = ['control', 'pausing', 'peers', 'clarabel'];

const names = process.argv.length > 2 ? process.argv.slice(2) : ALL;
console.log(`Node ${process.version}, ${cpus().length} × ${cpus()[0].model}`);
for (const name of names) {
  if (!ALL.includes(name)) {
    console.error(`There is no benchmark "${name}". There are: ${ALL.join(', ')}`);
    process.exitCode = 2;
  } else if (NEED_CORPUS.includes(name) && !process.env.QPBOUND_CORPUS) {
    console.log(`skipped ${name}: QPBOUND_CORPUS is not set`);
  } else {
    const file = fileURLToPath(new URL(`${name}.js`, import.meta.url));
    if (spawnSync(process.execPath, [file], { stdio: 'inherit' }).status !== 0) process.exitCode ||= 1;
  }
}
