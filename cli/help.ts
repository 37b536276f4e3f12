import type { Command } from './arguments.js';
import { aligned, type Entry } from './wording.js';

const FOOT = [
  'A problem FILE is JSON, QPS/MPS, LP or .npz. Any input may be gzipped, and - is standard input.',
  'A vector, or a matrix that a JSON problem names, may be a Matrix Market file.',
  'Exit status: 0 target met (or none asked), 1 not met (as when infeasible, unbounded or stalled), 2 bad input,',
  '4 met only for a nearby problem, whose data differ from yours in their last digits.',
];

const indented = (entries: Entry[]): string[] => aligned(entries).map((line) => `  ${line}`);

export function overview(commands: Iterable<Command>): string[] {
  const entries = Array.from(commands, ({ usage, purpose }): Entry => [`qpbound ${usage.split(' [')[0]}`, purpose]);
  return [
    'qpbound proves how far x is from the optimum x* of a quadratic program.',
    '',
    'Usage:',
    ...indented([...entries, ['qpbound COMMAND --help', "list a command's options"], ['qpbound --version', '']]),
    '',
    ...FOOT,
  ].map((line) => line.trimEnd());
}

export function helpFor({ usage, purpose, flags }: Command): string[] {
  const entries = Object.entries(flags).map(([name, { value, short, help }]): Entry => {
    return [`${short ? `-${short}, ` : ''}--${name}${value ? ` ${value}` : ''}`, help];
  });
  const sentence = `${purpose[0].toUpperCase()}${purpose.slice(1)}.`;
  return [`Usage: qpbound ${usage}`, '', sentence, '', ...indented(entries), '', ...FOOT];
}
