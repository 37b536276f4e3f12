import { Option } from 'commander';
import { basename } from 'node:path';
import { parseTrace, report, summarizeTrace, type TraceSource, type TraceSummary } from '../index.js';
import { aNumber, aPath, EXIT, JSON_FLAG, type OutputFlags, type Subcommand } from './arguments.js';
import { badOption } from './faults.js';
import { checkInputs, load, nameOf } from './input.js';
import { writeWhole } from './output.js';
import { checkOutput } from './overwrite.js';
import { output, print, printJson } from './terminal.js';
import { aligned, counted, type Entry, ERROR_IN, roundedUp } from './wording.js';

interface Flags extends OutputFlags {
  output: string;
  format?: 'html' | 'svg';
  title?: string;
  eps?: number;
  horizontal?: 'iteration' | 'time';
  iterationScale?: 'linear' | 'log';
}

export const reportCommand: Subcommand = {
  name: 'report',
  operands: '<TRACE...>',
  purpose: 'plot one or more traces as an HTML page or an SVG picture',
  flags: [
    new Option('-o, --output <OUT>', 'OUT.html, OUT.svg, or - for standard output')
      .argParser(aPath)
      .makeOptionMandatory(),
    new Option('--format <F>', 'where the name of OUT does not say').choices(['html', 'svg']),
    new Option('--title <TEXT>', "the heading (default: the problem's name)"),
    new Option('--eps <E>', "draw and estimate for this target, not the trace's own").argParser(aNumber),
    new Option('--horizontal <A>', "the horizontal axis; time is the solver's own, and needs --details").choices([
      'iteration',
      'time',
    ]),
    new Option('--iteration-scale <S>', 'the scale of the horizontal axis').choices(['linear', 'log']),
    JSON_FLAG,
  ],
  run,
};

async function run(paths: string[], flags: Flags): Promise<number> {
  const { output: out, title, eps: epsilon, horizontal, iterationScale } = flags;
  if (out === '-' && flags.json) throw badOption('--json and -o - cannot share standard output');
  checkInputs(paths);
  if (out !== '-') checkOutput(out, 'report', paths);
  const options = { format: flags.format ?? formatOf(out), title, horizontal, iterationScale, epsilon };

  const labels = labelsOf(paths);
  const traces: TraceSource[] = [];
  for (const [i, path] of paths.entries()) traces.push({ ...(await load(path, parseTrace)), label: labels[i] });
  const text = report(traces, options);
  if (out === '-') {
    output(text);
    return EXIT.met;
  }
  await writeWhole(out, [text]);
  const summaries = traces.map((trace) => summarizeTrace(trace, { epsilon }));
  if (flags.json) {
    printJson({ output: out, traces: traces.map(({ label, warnings }, i) => ({ label, ...summaries[i], warnings })) });
  } else print([...aligned(summaries.map((summary, i): Entry => [labels[i], inWords(summary)])), `wrote ${out}`]);
  return EXIT.met;
}

function formatOf(out: string): 'html' | 'svg' {
  if (/\.svg$/i.test(out)) return 'svg';
  if (/\.html?$/i.test(out) || out === '-') return 'html';
  throw badOption(`A report is HTML or SVG, so name it OUT.html or OUT.svg, or give --format for ${out}`);
}

/** The shortest form of the files' names that tells them apart. */
function labelsOf(paths: string[]): string[] {
  const names = paths.map((path) => basename(nameOf(path)));
  const stems = names.map((name) => name.replace(/(?<=.)\.(jsonl?|csv)(\.gz)?$/i, ''));
  return [stems, names].find((labels) => new Set(labels).size === paths.length) ?? paths;
}

function inWords(summary: TraceSummary): string {
  const { status, iterations, measure, epsilon, estimatedIterationsLeft, nearby } = summary;
  const { hindsightBound: bound = summary.bound, hindsightGuarantee: guarantee = summary.guarantee } = summary;
  const ending = `${status === 'running' ? 'ends' : status} after ${counted(iterations, 'check')}`;
  const error =
    bound < Infinity ? `${measure ? ERROR_IN[measure] : 'error'} ≤ ${roundedUp(bound)} (${guarantee})` : 'no bound';
  const clauses = [`${ending}, ${error}`];
  if (estimatedIterationsLeft && epsilon !== undefined) {
    clauses.push(`an estimated ${estimatedIterationsLeft} more to reach ${epsilon.toExponential()}`);
  }
  const moved = nearby?.hindsightBound ?? nearby?.bound ?? Infinity;
  if (moved < Infinity) clauses.push(`for a nearby problem, not the one given, at most ${roundedUp(moved)}`);
  return clauses.join('; ');
}
