// Signs of life on standard error: a line that is redrawn in place, and with --verbose a line for each step.
import { isatty } from 'node:tty';
import type { Progress as Event, SearchStep } from '../index.js';
import type { OutputFlags } from './arguments.js';
import { writeError } from './terminal.js';
import { counted, roundedUp } from './wording.js';

export interface Progress {
  /** Whether anybody can see the line. */
  readonly isShown: boolean;
  /** Says what is going on outside the search. `text` is called only when the line is due to be drawn. */
  update(text: () => string, atOnce?: boolean): void;
  /** For the option `onProgress`. */
  readonly onProgress?: (event: Event) => void;
  clear(): void;
}

/** With this many variables, the work before the first check may be long enough to want a sign of life. */
export const LARGE_PROBLEM = 2000;

const QUIET_START_MS = 500;
const REDRAW_MS = 100;

const DOING: Record<SearchStep, string> = {
  iterate: "solving on the iterate's active set",
  barrier: 'running the barrier method',
  'projected-gradient': 'running projected gradient',
  dependencies: 'looking for exact dependencies',
  'double-double': 'trying double-double',
  ray: 'looking for a ray',
  multiprecision: 'solving in multiprecision',
  rationals: 'solving in rational numbers',
  nearby: 'looking for a nearby problem',
  nearest: 'looking for the nearest minimiser',
};

/** The line is drawn on a terminal only, not during short runs, and not where `mayDraw` is false. */
export function progressFor(flags: OutputFlags, mayDraw = true): Progress {
  const started = performance.now();
  const seconds = (): string => `${((performance.now() - started) / 1000).toFixed(1)} s`;
  const isVerbose = flags.verbose ?? false;
  const isShown = mayDraw && !isVerbose && isatty(2) && process.env.TERM !== 'dumb';
  let due = started + QUIET_START_MS;
  let isDrawn = false;
  let outside = (): string => '';
  let step: SearchStep | undefined;

  function draw(text: string): void {
    writeError(`\r\x1b[K${text.slice(0, (process.stderr.columns || 80) - 1)}`);
    isDrawn = text !== '';
  }
  function redraw(atOnce = false): void {
    if (!isShown || (!atOnce && performance.now() < due)) return;
    draw([outside(), step && DOING[step], seconds()].filter(Boolean).join(', '));
    due = performance.now() + REDRAW_MS;
  }
  function onProgress(event: Event): void {
    step = event.phase === 'end' ? undefined : event.step;
    if (!isVerbose) redraw();
    // A step that does not apply ends at once, and is not worth a line.
    else if (event.work > 0 || event.obstacle) writeError(`${seconds().padStart(8)}  ${inWords(event)}\n`);
  }
  return {
    isShown,
    update(text, atOnce) {
      outside = text;
      redraw(atOnce);
    },
    onProgress: isShown || isVerbose ? onProgress : undefined,
    clear() {
      if (isDrawn) draw('');
    },
  };
}

function inWords({ step, work, factorisations, found, radius, obstacle }: Event): string {
  const ball = radius === undefined ? '' : `, radius ${roundedUp(radius)}`;
  const outcome = found === undefined ? 'still running' : `found ${found === 'proved' ? 'a proof' : found}${ball}`;
  const spent = `work ${work.toExponential(1)}, ${counted(factorisations, 'factorisation')}`;
  return `${step.padEnd(18)}  ${outcome}${obstacle ? ` (${obstacle})` : ''}; ${spent}`;
}
