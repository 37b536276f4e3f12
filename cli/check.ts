import { certify, parseProblemFile, parseVector, type VectorFile } from '../index.js';
import { type Arguments, type Command, EXIT, JSON_FLAG, STRICT_FLAG } from './arguments.js';
import { checkInputs, load, nameOf } from './input.js';
import { LARGE_PROBLEM, print, printJson, progressLine } from './terminal.js';
import { aligned, counted, type Entry, verdictEntries } from './wording.js';

export const checkCommand: Command = {
  usage: 'check FILE --x VECTOR_FILE [options]',
  purpose: 'prove how far an answer is from the optimum',
  flags: {
    x: { value: 'VECTOR_FILE', short: 'x', help: 'the answer: JSON, CSV, a list of numbers, or names with values' },
    eps: { value: 'E', help: 'exit with status 1 unless ‖x − x*‖ ≤ E is proved' },
    strict: STRICT_FLAG,
    json: JSON_FLAG,
  },
  run,
};

async function run(args: Arguments): Promise<number> {
  const path = args.problemPath();
  const vectorPath = args.text('x');
  if (vectorPath === undefined) throw args.misuse('No answer is given');
  const epsilon = args.number('eps');
  checkInputs([path, vectorPath]);
  const file = await load(path, parseProblemFile);
  const vector = await load(vectorPath, (bytes) => parseVector(bytes, file));

  const progress = progressLine();
  progress.update(() => `proving a bound for ${counted(file.n, 'variable')}`, file.n >= LARGE_PROBLEM);
  let certificate;
  try {
    certificate = certify(file.problem, { x: vector.x }, { strict: args.has('strict') });
  } finally {
    progress.clear();
  }
  const { bound, lowerBound, status, message } = certificate;
  const done = epsilon === undefined ? undefined : bound <= epsilon;
  const note = noteOn(vector, bound);

  if (args.has('json')) {
    const warnings = [...file.warnings, ...vector.warnings, ...(note ? [note] : [])];
    printJson({ name: file.problem.name, done, ...certificate, warnings });
  } else {
    const entries: Entry[] = [['problem', `${file.problem.name ?? nameOf(path)}, ${counted(file.n, 'variable')}`]];
    if (status) entries.push(['status', status], ['cause', message ?? '']);
    else entries.push(...verdictEntries(certificate));
    if (epsilon !== undefined) {
      const outcome = done ? 'met' : lowerBound > epsilon ? 'not met' : 'not met: the bound cannot prove it';
      entries.push(['target', `${epsilon.toExponential()}, ${outcome}`]);
    }
    if (note) entries.push(['note', note]);
    print(aligned(entries));
  }
  return done === false ? EXIT.notMet : EXIT.met;
}

/** What about the vector itself stands in the way of a better bound. */
function noteOn({ x, rounding }: VectorFile, bound: number): string | undefined {
  const j = x.findIndex((value) => !Number.isFinite(value));
  if (j >= 0) return `x[${j}] is ${x[j]}, so x has no finite bound.`;
  // An x that is far better than its digits suggest was exact, as 0.5 often is.
  if (!rounding || bound === Infinity || bound < rounding.distance / 1000) return undefined;
  return (
    `x seems to have been printed with only ${counted(rounding.digits, 'significant digit')}. That alone can move it ` +
    `by up to about ${rounding.distance.toExponential(0)}, which limits the bound. Save it with 17 digits.`
  );
}
