import {
  type Check,
  createCriterion,
  type Criterion,
  type CriterionOptions,
  finishTrace,
  type IterateLine,
  parseProblemFile,
  type ProblemFile,
  QpError,
  readIterates,
  traceHeader,
  traceStamp,
} from '../index.js';
import { type Arguments, type Command, CRITERION_FLAGS, criterionOptions, EXIT, exitFor } from './arguments.js';
import { load, nameOf, streamOf } from './input.js';
import { MEASURE_FLAGS, measureFor } from './measure.js';
import { checkTracePath } from './overwrite.js';
import { named } from './notes.js';
import { inFileTerms, prepareFile, speakingOf } from './problem.js';
import { progressFor } from './progress.js';
import { printJson, warn } from './terminal.js';
import { openTrace } from './trace-file.js';

export const watchCommand: Command = {
  usage: 'watch FILE --eps E [options]',
  purpose: 'read an iterate per line, and answer each with a line of JSON',
  flags: {
    ...CRITERION_FLAGS,
    ...MEASURE_FLAGS,
    'check-time-limit': { value: 'S', help: 'answer after about S seconds, and carry the work on at later lines' },
    iterates: { value: 'FILE', help: 'read the iterates from FILE instead of standard input' },
    binary: { help: 'read frames of raw doubles instead of lines of text' },
    'trace-limit': { value: 'N', help: 'with --binary: thin the trace that a frame can request to N rows' },
    'keep-iterates': { help: 'with --binary: keep each x, to tighten the rows of that trace' },
    json: { help: 'changes nothing: the output is always JSON Lines' },
  },
  run,
};

async function run(args: Arguments): Promise<number> {
  const path = args.problemPath();
  const source = args.text('iterates') ?? '-';
  if (path === '-' && source === '-') {
    throw args.misuse('Standard input carries the iterates, so the problem needs a file, or else give --iterates');
  }
  const options = { ...criterionOptions(args), checkTimeLimit: args.number('check-time-limit') };
  const [isBinary, keeping] = [args.has('binary'), keepingOptions(args)];
  const measureOf = measureFor(args);
  const tracePath = args.text('trace');
  checkTracePath(tracePath, [path, source]);
  const file = await load(path, parseProblemFile);
  options.measure = measureOf(file);
  const prepared = prepareFile(file, path, options);
  let sampled: Check[] = [];
  const onHindsight = tracePath === undefined ? undefined : (rows: Check[]) => (sampled = rows);
  // The terminal belongs to the program that is being watched.
  const { onProgress } = progressFor(args, false);
  const criterion = speakingOf(file, () =>
    createCriterion(prepared, { ...options, ...keeping, onHindsight, onProgress }),
  );
  const stream = streamOf(source);
  const trace = tracePath === undefined ? undefined : openTrace(tracePath, traceHeader(prepared, options));

  let last: Check | undefined;
  let badLines = 0;
  for await (const entry of readIterates(stream, file, isBinary ? 'binary' : 'text')) {
    if ('request' in entry) {
      if (!printJson(REPLIES[entry.request](criterion, file))) break;
      continue;
    }
    const answer = speakingOf(file, () => answerTo(entry, criterion, isBinary ? 'Frame' : 'Line'));
    if (answer instanceof QpError) {
      badLines++;
      if (!printJson({ line: entry.line, error: { code: answer.code, message: answer.message } })) break;
    } else {
      last = answer;
      // The trace goes first, as the caller may end us once it has its answer.
      trace?.write(answer);
      // Saved, these lines are a trace with no header.
      if (!printJson({ ...rowInFileTerms(answer, file), ...traceStamp() })) break;
    }
  }
  if (!last && badLines === 0) warn([`${nameOf(source)} held no iterates`]);
  if (trace && last) speakingOf(file, () => finishTrace(criterion));
  if ((await trace?.close(sampled)) === false || (!last && badLines > 0)) return EXIT.badInput;
  return exitFor(last?.status);
}

/** Only a frame can request the trace, so a stream of lines keeps none in memory. */
function keepingOptions(args: Arguments): Pick<CriterionOptions, 'traceLimit' | 'keepIterates'> {
  if (args.has('binary')) return { traceLimit: args.count('trace-limit'), keepIterates: args.has('keep-iterates') };
  const idle = ['trace-limit', 'keep-iterates'].find((flag) => args.has(flag));
  if (idle) throw args.misuse(`--${idle} is about the trace that a frame can request, so it needs --binary`);
  return { traceLimit: 0 };
}

const REPLIES = {
  problem: (_: Criterion, { n, warnings }: ProblemFile) => ({ n, warnings }),
  trace: ({ trace }: Criterion, file: ProblemFile) => ({ trace: trace.map((row) => rowInFileTerms(row, file)) }),
  best: ({ best }: Criterion) => ({ best: best ?? null }),
};

function rowInFileTerms(row: Check, file: ProblemFile): Check {
  return { ...row, message: row.message && inFileTerms(row.message, file), worst: named(row.worst, file) };
}

function answerTo(entry: IterateLine, criterion: Criterion, unit: 'Line' | 'Frame'): Check | QpError {
  if ('error' in entry) return entry.error;
  try {
    return criterion.check(entry.iterate);
  } catch (error) {
    if (!(error instanceof QpError) || error.code !== 'invalid-iterate') throw error;
    return new QpError(error.code, `${unit} ${entry.line}: ${error.message}`);
  }
}
