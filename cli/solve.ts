import { Option } from 'commander';
import {
  type Check,
  parseProblemFile,
  type ProblemFile,
  type Result,
  solve,
  type SolveOptions,
  traceHeader,
} from '../index.js';
import { ANALYZE_FLAG, analysisTable, analyzeFile, type AnalyzeFlags, type FileAnalysis } from './analysis.js';
import {
  aCount,
  aNumber,
  CRITERION_FLAGS,
  type CriterionFlags,
  criterionOptions,
  EXIT,
  exitFor,
  JSON_FLAG,
  type Subcommand,
} from './arguments.js';
import { load } from './input.js';
import { MEASURE_FLAGS, type MeasureFlags, measureFor } from './measure.js';
import { named, variableName, worstEntries } from './notes.js';
import { checkTracePath } from './overwrite.js';
import { answerInFileTerms, prepareFile, problemEntry, speakingOf } from './problem.js';
import { LARGE_PROBLEM, progressFor } from './progress.js';
import { print, printJson } from './terminal.js';
import { openTrace } from './trace-file.js';
import { aligned, counted, type Entry, nearbyEntries, optimumEntries, roundedUp, verdictEntries } from './wording.js';

const METHODS = ['barrier', 'projected-gradient'] as const;

interface Flags extends CriterionFlags, MeasureFlags, AnalyzeFlags {
  method: (typeof METHODS)[number];
  shortcut: boolean;
  maxIterations?: number;
  timeLimit?: number;
}

export const solveCommand: Subcommand = {
  name: 'solve',
  operands: '<FILE>',
  purpose: 'solve a problem to a proved distance from its optimum',
  flags: [
    ...CRITERION_FLAGS,
    ...MEASURE_FLAGS,
    new Option('--method <M>', 'the iteration').choices(METHODS).default('barrier'),
    new Option('--no-shortcut', "wait for the method's own iterate to meet the target, not the refined point"),
    new Option('--max-iterations <N>', 'stop after N iterations').argParser(aCount),
    new Option('--time-limit <S>', 'stop after S seconds').argParser(aNumber),
    ANALYZE_FLAG,
    JSON_FLAG,
  ],
  run,
};

async function run(path: string, flags: Flags): Promise<number> {
  const { method, shortcut, maxIterations, timeLimit, trace: tracePath } = flags;
  const options: SolveOptions = { ...criterionOptions(flags), method, shortcut, maxIterations, timeLimit };
  const measureOf = measureFor(flags);
  // Without this the shortcut would leave most rows of the trace with no bound.
  if (tracePath !== undefined && options.shortcut) options.details = true;
  checkTracePath(tracePath, [path]);
  const file = await load(path, parseProblemFile);
  options.measure = measureOf(file);

  const started = performance.now();
  const { result, analysis, closeTrace } = solveAndTrace(file, path, options, flags);
  const seconds = (performance.now() - started) / 1000;
  if (file.maximize) result.objective = 0 - result.objective;
  if (flags.json) {
    const { problem, columnNames, maximize, warnings } = file;
    printJson({
      name: problem.name ?? undefined,
      ...result,
      trace: undefined,
      worst: named(result.worst, file),
      analysis,
      columnNames,
      maximize,
      warnings,
      seconds,
    });
  } else print([...summary(file, path, result, seconds), ...(analysis ? analysisTable(analysis, file) : [])]);
  // Writing a long trace again takes time, and whoever interrupts that must not lose the answer.
  if (!(await closeTrace())) return EXIT.badInput;
  return exitFor(result.status);
}

function solveAndTrace(
  file: ProblemFile,
  path: string,
  options: SolveOptions,
  flags: Flags,
): { result: Result; analysis?: FileAnalysis; closeTrace: () => Promise<boolean> } {
  const [tracePath, progress, started] = [flags.trace, progressFor(flags), performance.now()];
  const timeLeft = (): number => Math.max(0, (options.timeLimit ?? Infinity) - (performance.now() - started) / 1000);
  try {
    progress.update(() => `setting up ${counted(file.n, 'variable')}`, file.n >= LARGE_PROBLEM);
    const prepared = prepareFile(file, path, options);
    const trace = tracePath === undefined ? undefined : openTrace(tracePath, traceHeader(prepared, options));
    let sampled: Check[] = [];
    const settled: SolveOptions = {
      ...options,
      // Whoever watches the line wants a bound on it. The barrier method is the search already, and would only be
      // slowed.
      details: options.details || (progress.isShown && options.method !== 'barrier'),
      timeLimit: timeLeft(),
      traceLimit: 0,
      onProgress: progress.onProgress,
      onHindsight: trace && ((rows) => (sampled = rows)),
      onCheck(check) {
        trace?.write(check);
        const bound = (): string => (check.bound < Infinity ? `error ≤ ${roundedUp(check.bound)}` : 'no bound yet');
        progress.update(() => `iteration ${check.iteration}, ${bound()}`);
      },
    };
    const result = answerInFileTerms(
      speakingOf(file, () => solve(prepared, settled)),
      file,
    );
    const isWanted = flags.analyze && !result.conflict && !result.ray;
    const analysis = isWanted ? analyzeFile(file, prepared, result, { ...settled, timeLimit: timeLeft() }) : undefined;
    return { result, analysis, closeTrace: () => trace?.close(sampled) ?? Promise.resolve(true) };
  } finally {
    progress.clear();
  }
}

const MOST_SHOWN = 20;

function summary(file: ProblemFile, path: string, result: Result, seconds: number): string[] {
  const { status, message, iterations, objective, x } = result;
  const entries: Entry[] = [
    problemEntry(file, path),
    ['status', `${status} after ${counted(iterations, 'iteration')}, ${seconds.toFixed(2)} s`],
  ];
  if (message) entries.push(['cause', message]);
  if (status === 'infeasible' || status === 'unbounded') return aligned(entries);
  entries.push(...verdictEntries(result));
  if (!x.every(Number.isFinite)) return aligned(entries);
  entries.push(['objective', `${objective}${file.maximize ? ' (maximised)' : ''}`]);
  entries.push(...optimumEntries(result.objectiveBounds), ...nearbyEntries(result));
  if (status !== 'converged') entries.push(...worstEntries(result, file));
  // The bound is about these very doubles, so they are shown in full.
  const values = x.slice(0, MOST_SHOWN).map((value, j): Entry => [variableName(file, j), String(value)]);
  if (x.length > MOST_SHOWN) return aligned([...entries, ['x', 'add --json to get it']]);
  return [...aligned(entries), '', ...aligned(values)];
}
