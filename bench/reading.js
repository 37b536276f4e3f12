// Reading the largest file of the corpus, beside a file that holds ten copies of its problem.
import { execFileSync } from 'node:child_process';
import { readFileSync, statSync } from 'node:fs';
import { basename } from 'node:path';
import { parseProblem } from 'qpbound';
import { corpusFiles } from '../test/support/corpus-files.js';
import { ms, sideBySide, vector, verdict } from './measure.js';

/** Independent copies of a QPS problem under one objective. New names keep the old width, and so the file's form. */
function repeated(text, copies) {
  const objective = /^ +N +(\S+)/m.exec(text)[1];
  const ids = new Map();
  const renamed = (name, copy) => {
    if (!ids.has(name)) ids.set(name, ids.size);
    return `${name[0]}${copy}${ids.get(name).toString(36)}`.padEnd(name.length, '_');
  };
  // The objective and its constant are declared once.
  const isShared = (line) => /^ +(N|RHS) /.test(line) && line.includes(objective);
  const copyOf = (lines, copy) =>
    lines
      .filter((line) => copy === 0 || !isShared(line))
      .map((line) => line.replace(/\b[CR]-*\d+/g, (name) => renamed(name, copy)));
  const sections = text.split(/^(?=\S)/m).map((section) => section.split(/(?<=\n)/));
  return sections.flatMap(([header, ...lines]) => [header, ...vector(copies, (k) => copyOf(lines, k)).flat()]).join('');
}

const asJson = (problem) => JSON.stringify(problem, (_, part) => (ArrayBuffer.isView(part) ? [...part] : part));

/** The bytes that reading adds to the peak memory of a fresh process. */
function memoryToRead(input) {
  const script = `
    import { readFileSync } from 'node:fs';
    import { parseProblem } from '${import.meta.resolve('qpbound')}';
    const before = process.memoryUsage.rss();
    parseProblem(readFileSync(0));
    console.log(1024 * process.resourceUsage().maxRSS - before);`;
  // On Linux a child starts with its parent's peak, so a shell stands between them.
  return Number(
    execFileSync('sh', ['-c', '"$0" "$@"; exit', process.execPath, '--input-type=module', '-e', script], { input }),
  );
}

const mb = (bytes) => `${Number((bytes / 1e6).toPrecision(3))} MB`;

function compare(name, texts) {
  const [small, large] = texts.map((text) => Buffer.from(text));
  const what = `${name}, ${mb(large.length)} / ${mb(small.length)}`;
  const times = sideBySide([() => parseProblem(small), () => parseProblem(large)], 0, 5);
  verdict(`time to read ${what}`, times[1] / times[0], { atMost: 15 }, `${ms(times[1])} beside ${ms(times[0])}`);
  const memory = [small, large].map(memoryToRead);
  verdict(`memory to read ${what}`, memory[1] / memory[0], { atMost: 15 }, `${mb(memory[1])} beside ${mb(memory[0])}`);
}

if (process.env.QPBOUND_CORPUS) {
  const path = corpusFiles().toSorted((a, b) => statSync(b).size - statSync(a).size)[0];
  const text = readFileSync(path, 'utf8');
  const texts = [text, repeated(text, 10)];
  const problems = texts.map(parseProblem);
  if (problems[1].v.length !== 10 * problems[0].v.length) throw new Error(`The copies of ${path} share variables`);
  compare(basename(path), texts);
  compare('the same as JSON', problems.map(asJson));
} else console.log('skipped reading: QPBOUND_CORPUS is not set');
