// The flags that choose what the error is measured in.
import { Option } from 'commander';
import type { Measure, ProblemFile } from '../index.js';
import { badOption } from './faults.js';

const MEASURES = ['distance', 'max', 'energy', 'objective', 'variables'] as const;

export interface MeasureFlags {
  measure?: (typeof MEASURES)[number];
  variables?: string;
}

export const MEASURE_FLAGS = [
  new Option('--measure <M>', 'what the error is measured in; the distance by default').choices(MEASURES),
  new Option(
    '--variables <LIST>',
    'the distance, or the max, over these variables only: names, or indices from 0, as in 0,4-7',
  ),
];

/** Checks the flags at once, and gives the measure when the file is there to name the variables. */
export function measureFor(flags: MeasureFlags): (file: ProblemFile) => Measure | undefined {
  const { measure: word, variables: list } = flags;
  if (list === undefined) {
    if (word === 'variables') throw badOption('--measure variables needs their list: --variables LIST');
    return () => word;
  }
  if (word && word !== 'distance' && word !== 'max' && word !== 'variables')
    throw badOption(`--variables goes with the distance or the max, not with --measure ${word}`);
  return (file) => ({ variables: indicesOf(list, file), ...(word === 'max' && { norm: word }) });
}

function indicesOf(list: string, { n, columnNames }: ProblemFile): number[] {
  const places = new Map(columnNames?.map((name, j) => [name, j]));
  const chosen = new Set<number>();
  // A comma inside brackets belongs to a name, as in flow[1,2].
  const items = places.has(list) ? [list] : (list.match(/(?:\[[^[\]]*\]|\([^()]*\)|[^,])+/g) ?? []);
  for (const item of items.map((text) => text.trim()).filter(Boolean)) {
    // A name comes first, since many MPS files call their columns 1, 2, 3.
    const place = places.get(item);
    const [from, to] = place === undefined ? rangeOf(item, n, columnNames) : [place, place];
    for (let j = from; j <= to; j++) chosen.add(j);
  }
  if (chosen.size === 0) throw badOption('--variables needs one variable or more');
  return [...chosen];
}

function rangeOf(item: string, n: number, names: string[] | undefined): [from: number, to: number] {
  const [, first, last = first] = /^(\d+)(?:-(\d+))?$/.exec(item.replace(/^x\[(.*)\]$/, '$1')) ?? [];
  const refuse = (why: string): Error => badOption(`--variables: ${JSON.stringify(item.slice(0, 60))} ${why}`);
  if (first === undefined) {
    if (!names) throw refuse(`is not an index from 0 to ${n - 1}, and the file gives its variables no names`);
    const near = names.find((name) => name.toLowerCase() === item.toLowerCase());
    throw refuse(`is not a variable of the problem.${near ? ` Did you mean ${JSON.stringify(near)}?` : ''}`);
  }
  if (!item.startsWith('x') && names?.some((name) => /^\d+$/.test(name))) {
    throw refuse(`is not a name, and this file has numbers for names. For an index from 0, write x[${item}]`);
  }
  if (Number(last) >= n) throw refuse(`is out of range: the indices run from 0 to ${n - 1}`);
  if (Number(first) > Number(last)) throw refuse('runs backwards');
  return [Number(first), Number(last)];
}
