import { basename } from 'node:path';
import { parseTrace, report, summarizeTrace, type TraceSource, type TraceSummary } from '../index.js';
import { type Arguments, badOption, type Command, EXIT, JSON_FLAG } from './arguments.js';
import { checkInputs, load, nameOf } from './input.js';
import { writeWhole } from './output.js';
import { checkOutput } from './overwrite.js';
import { output, print, printJson } from './terminal.js';
import { aligned, counted, type Entry, ERROR_IN, roundedUp } from './wording.js';

export const reportCommand: Command = {
  usage: 'report TRACE... -o OUT [options]',
  purpose: 'plot one or more traces as an HTML page or an SVG picture',
  flags: {
    output: { value: 'OUT', short: 'o', help: 'OUT.html, OUT.svg, or - for standard output' },
    format: { value: 'F', help: 'html or svg, where the name of OUT does not say' },
    title: { value: 'TEXT', help: "the heading (default: the problem's name)" },
    eps: { value: 'E', help: "draw and estimate for this target, not the trace's own" },
    'iteration-scale': { value: 'S', help: 'linear or log' },
    json: JSON_FLAG,
  },
  run,
};

async function run(args: Arguments): Promise<number> {
  const paths = args.files;
  const out = args.text('output');
  if (paths.length === 0) throw args.misuse('No trace is given');
  if (out === undefined) throw args.misuse('No output file is given');
  if (out === '-' && args.has('json')) throw badOption('--json and -o - cannot share standard output');
  checkInputs(paths);
  if (out !== '-') checkOutput(out, 'report', paths);
  const epsilon = args.number('eps');
  const options = {
    format: args.choice('format', ['html', 'svg']) ?? formatOf(out),
    title: args.text('title'),
    iterationScale: args.choice('iteration-scale', ['linear', 'log']),
    epsilon,
  };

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
  if (args.has('json')) {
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
