import {
  type Check,
  createCriterion,
  type Criterion,
  type IterateLine,
  parseProblemFile,
  QpError,
  readIterates,
  traceHeader,
} from '../index.js';
import { type Arguments, type Command, CRITERION_FLAGS, criterionOptions, EXIT } from './arguments.js';
import { load, nameOf, streamOf } from './input.js';
import { checkTracePath, openTrace } from './output.js';
import { prepareFile, withFileNames } from './problem.js';
import { printJson, warn } from './terminal.js';

export const watchCommand: Command = {
  usage: 'watch FILE --eps E [options]',
  purpose: 'read an iterate per line, and answer each with a line of JSON',
  flags: {
    ...CRITERION_FLAGS,
    iterates: { value: 'FILE', help: 'read the iterates from FILE instead of standard input' },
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
  const options = criterionOptions(args);
  const tracePath = args.text('trace');
  checkTracePath(tracePath, [path, source]);
  const file = await load(path, parseProblemFile);
  const prepared = prepareFile(file, path);
  const criterion = createCriterion(prepared, { ...options, traceLimit: 0 });
  const stream = streamOf(source);
  const trace = tracePath === undefined ? undefined : openTrace(tracePath, traceHeader(prepared, options));

  let last: Check | undefined;
  let badLines = 0;
  for await (const entry of readIterates(stream, file)) {
    const answer = answerTo(entry, criterion);
    if (answer instanceof QpError) {
      badLines++;
      if (!printJson({ line: entry.line, error: { code: answer.code, message: answer.message } })) break;
    } else {
      last = answer;
      // The trace goes first, as the caller may end us once it has its answer.
      trace?.write(answer);
      if (!printJson({ ...answer, message: answer.message && withFileNames(answer.message, file) })) break;
    }
  }
  if (!last && badLines === 0) warn([`${nameOf(source)} held no iterates`]);
  if (trace?.close() === false || (!last && badLines > 0)) return EXIT.badInput;
  return last?.done ? EXIT.met : EXIT.notMet;
}

function answerTo(entry: IterateLine, criterion: Criterion): Check | QpError {
  if ('error' in entry) return entry.error;
  try {
    return criterion.check(entry.iterate);
  } catch (error) {
    if (!(error instanceof QpError) || error.code !== 'invalid-iterate') throw error;
    return new QpError(error.code, `Line ${entry.line}: ${error.message}`);
  }
}
