import { readdirSync, readFileSync } from 'node:fs';
import { basename, join } from 'node:path';

const folder = process.env.QPBOUND_CORPUS;

export function corpusFiles() {
  return readdirSync(folder, { recursive: true })
    .filter((file) => /\.(QPS|json)$/.test(file) && !file.endsWith('.solution.json'))
    .map((file) => join(folder, file))
    .sort();
}

/** A problem's path and its solution, with the true error of any answer. */
export function corpusEntry(name) {
  const path = corpusFiles().find((file) => basename(file).replace(/\.\w+$/, '') === name);
  const solution = JSON.parse(readFileSync(path.replace(/\.\w+$/, '.solution.json'), 'utf8'));
  const norm = (entries) => Math.sqrt(entries.reduce((sum, t) => sum + t * t, 0));
  return {
    path,
    solution,
    scale: Math.max(1, norm(solution.x ?? [])),
    trueError: (x) => norm(solution.x.map((high, i) => x[i] - high - solution.xLow[i])),
  };
}
