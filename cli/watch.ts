import { Option } from 'commander';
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
import {
  aCount,
  aNumber,
  aPath,
  CRITERION_FLAGS,
  type CriterionFlags,
  criterionOptions,
  EXIT,
  exitFor,
  type Subcommand,
} from './arguments.js';
import { badOption } from './faults.js';
import { load, nameOf, streamOf } from './input.js';
import { MEASURE_FLAGS, type MeasureFlags, measureFor } from './measure.js';
import { checkTracePath } from './overwrite.js';
import { named } from './notes.js';
import { inFileTerms, prepareFile, speakingOf } from './problem.js';
import { progressFor } from './progress.js';
import { printJson, warn } from './terminal.js';
import { openTrace } from './trace-file.js';

interface Flags extends CriterionFlags, MeasureFlags {
  checkTimeLimit?: number;
  iterates?: string;
  binary?: boolean;
  traceLimit?: number;
  keepIterates?: boolean;
}

export const watchCommand: Subcommand = {
  name: 'watch',
  operands: '<FILE>',
  purpose: 'read an iterate per line, and answer each with a line of JSON',
  flags: [
    ...CRITERION_FLAGS,
    ...MEASURE_FLAGS,
    new Option(
      '--check-time-limit <S>',
      'answer after about S seconds, and carry the work on at later lines',
    ).argParser(aNumber),
    new Option('--iterates <FILE>', 'read the iterates from FILE instead of standard input').argParser(aPath),
    new Option('--binary', 'read frames of raw doubles instead of lines of text'),
    new Option('--trace-limit <N>', 'with --binary: thin the trace that a frame can request to N rows').argParser(
      aCount,
    ),
    new Option('--keep-iterates', 'with --binary: keep each x, to tighten the rows of that trace'),
    new Option('--json', 'changes nothing: the output is always JSON Lines'),
  ],
  run,
};

async function run(path: string, flags: Flags): Promise<number> {
  const { iterates: source = '-', binary: isBinary, checkTimeLimit, trace: tracePath } = flags;
  if (path === '-' && source === '-') {
    throw badOption('Standard input carries the iterates, so the problem needs a file, or else give --iterates');
  }
  const options = { ...criterionOptions(flags), checkTimeLimit };
  const keeping = keepingOptions(flags);
  const measureOf = measureFor(flags);
  checkTracePath(tracePath, [path, source]);
  const file = await load(path, parseProblemFile);
  options.measure = measureOf(file);
  const prepared = prepareFile(file, path, options);
  let sampled: Check[] = [];
  const onHindsight = tracePath === undefined ? undefined : (rows: Check[]) => (sampled = rows);
  // The terminal belongs to the program that is being watched.
  const { onProgress } = progressFor(flags, false);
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
function keepingOptions({
  binary,
  traceLimit,
  keepIterates,
}: Flags): Pick<CriterionOptions, 'traceLimit' | 'keepIterates'> {
  if (binary) return { traceLimit, keepIterates };
  const idle = traceLimit ? 'trace-limit' : keepIterates && 'keep-iterates';
  if (idle) throw badOption(`--${idle} is about the trace that a frame can request, so it needs --binary`);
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
