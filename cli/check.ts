import { Option } from 'commander';
import { certify, parseProblemFile, parseVector, type ProblemFile, type VectorFile, type Verdict } from '../index.js';
import { ANALYZE_FLAG, analysisTable, analyzeFile, type AnalyzeFlags } from './analysis.js';
import {
  aNumber,
  aPath,
  EXIT,
  GUARANTEE_FLAGS,
  type GuaranteeFlags,
  guaranteeOptions,
  JSON_FLAG,
  type OutputFlags,
  type Subcommand,
  VERBOSE_FLAG,
} from './arguments.js';
import { checkInputs, load } from './input.js';
import { MEASURE_FLAGS, type MeasureFlags, measureFor } from './measure.js';
import { named, variableName, worstEntries } from './notes.js';
import { answerInFileTerms, prepareFile, problemEntry, speakingOf } from './problem.js';
import { LARGE_PROBLEM, progressFor } from './progress.js';
import { print, printJson } from './terminal.js';
import { aligned, counted, type Entry, nearbyEntries, optimumEntries, verdictEntries } from './wording.js';

interface Flags extends MeasureFlags, GuaranteeFlags, OutputFlags, AnalyzeFlags {
  x: string;
  eps?: number;
}

export const checkCommand: Subcommand = {
  name: 'check',
  operands: '<FILE>',
  purpose: 'prove how far an answer is from the optimum',
  flags: [
    new Option('-x, --x <VECTOR_FILE>', 'the answer: a solution file, .npy, Matrix Market, JSON, CSV or a list')
      .argParser(aPath)
      .makeOptionMandatory(),
    new Option('--eps <E>', 'exit with status 0 only if an error of at most E is proved').argParser(aNumber),
    ...MEASURE_FLAGS,
    ...GUARANTEE_FLAGS,
    ANALYZE_FLAG,
    VERBOSE_FLAG,
    JSON_FLAG,
  ],
  run,
};

async function run(path: string, flags: Flags): Promise<number> {
  const { x: vectorPath, eps: epsilon } = flags;
  const [guarantee, measureOf] = [guaranteeOptions(flags), measureFor(flags)];
  checkInputs([path, vectorPath]);
  const file = await load(path, parseProblemFile);
  const options = { ...guarantee, measure: measureOf(file) };
  const vector = await load(vectorPath, (bytes) => parseVector(bytes, file));

  const progress = progressFor(flags);
  progress.update(() => `proving a bound for ${counted(file.n, 'variable')}`, file.n >= LARGE_PROBLEM);
  let certificate, analysis;
  try {
    const prepared = prepareFile(file, path, options);
    certificate = speakingOf(file, () =>
      certify(prepared, { x: vector.x }, { ...options, onProgress: progress.onProgress }),
    );
    const start = certificate.best ?? { x: vector.x };
    if (flags.analyze && !certificate.status)
      analysis = analyzeFile(file, prepared, { x: start.x }, { ...guarantee, onProgress: progress.onProgress });
  } finally {
    progress.clear();
  }
  certificate = answerInFileTerms(certificate, file);
  const { bound, lowerBound, nearby, status, message } = certificate;
  const done = epsilon === undefined ? undefined : bound <= epsilon;
  const isNearby = epsilon !== undefined && !done && nearby !== undefined && nearby.bound <= epsilon;
  const notes = [noteOn(vector, certificate, file)].filter((note) => note !== undefined);

  if (flags.json) {
    const warnings = [...file.warnings, ...vector.warnings, ...notes];
    printJson({
      name: file.problem.name ?? undefined,
      done,
      ...certificate,
      worst: named(certificate.worst, file),
      analysis,
      warnings,
    });
  } else {
    const entries: Entry[] = [problemEntry(file, path)];
    if (status) entries.push(['status', status], ['cause', message ?? '']);
    else {
      entries.push(...verdictEntries(certificate), ...optimumEntries(certificate.objectiveBounds));
      entries.push(...nearbyEntries(certificate));
      if ((nearby ?? certificate).lowerBound > 0 && !done && !isNearby)
        entries.push(...worstEntries(certificate, file));
      if (message) entries.push([bound < Infinity && !nearby ? 'warning' : 'cause', message]);
    }
    if (epsilon !== undefined) {
      const outcome = done ? 'met' : lowerBound > epsilon ? 'not met' : 'not met: the bound cannot prove it';
      const other = isNearby ? '; it is met only for the nearby problem' : '';
      entries.push(['target', `${epsilon.toExponential()}, ${outcome}${other}`]);
    }
    for (const note of notes) entries.push(['note', note]);
    print([...aligned(entries), ...(analysis ? analysisTable(analysis, file) : [])]);
  }
  if (isNearby) return EXIT.nearby;
  return done === false ? EXIT.notMet : EXIT.met;
}

/** What about the vector itself stands in the way of a better bound. */
function noteOn({ x, rounding }: VectorFile, verdict: Verdict, file: ProblemFile): string | undefined {
  // More digits would not close the gap between the minimisers of two problems.
  const [{ bound, lowerBound }, { measure }] = [verdict.nearby ?? verdict, verdict];
  const j = x.findIndex((value) => !Number.isFinite(value));
  if (j >= 0) return `${variableName(file, j)} is ${x[j]}, so x has no finite bound.`;
  // The reach of rounding is a distance, and says nothing in other units.
  if (measure === 'energy' || measure === 'objective') return undefined;
  // An x that is far better than its digits suggest was exact, as 0.5 often is.
  if (!rounding || bound === Infinity || bound < rounding.distance / 1000) return undefined;
  // Where the error is far beyond that, more digits would not help.
  if (lowerBound > 10 * rounding.distance) return undefined;
  return (
    `x seems to have been printed with only ${counted(rounding.digits, 'significant digit')}. That alone can move it ` +
    `by up to about ${rounding.distance.toExponential(0)}, which limits the bound. Save it with 17 digits.`
  );
}
