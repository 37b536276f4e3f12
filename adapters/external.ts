// What the adapters of external solvers share.
import { checkOptions, flag } from '../src/criterion/options.js';
import type { FullIterate } from '../src/criterion/types.js';
import { QpError } from '../src/error.js';
import { isRecord } from '../src/problem/read-values.js';

export interface SolverOptions {
  /** One plain run, with the solver's own defaults and `settings`, in place of slices that press on to the end. */
  once?: boolean;
  /** Settings under the solver's own names. They override the adapter's. */
  settings?: Readonly<Record<string, number | boolean | string>>;
}

/** Iterates, and at their end the solver's own word for how it ended. */
export type SolverRun = AsyncGenerator<FullIterate, string, void>;

export function checkSolverOptions(options: SolverOptions): void {
  checkOptions(options, {
    once: flag,
    settings: [isRecord, 'an object'],
  });
}

/** Loads an optional peer on first use, and keeps it. A failure is not kept. */
export function lazyPeer<Module, Peer>(
  name: string,
  load: () => Promise<Module>,
  start: (module: Module) => Peer | Promise<Peer>,
): () => Promise<Peer> {
  let peer: Peer | undefined;
  const missing = (cause: unknown): never => {
    const message = `This solver needs the package "${name}", which could not be loaded. Run: npm install ${name}`;
    throw new QpError('invalid-option', message, { cause });
  };
  return async () => (peer ??= await start(await load().catch(missing)));
}

/** The length of the next slice. Half of the work so far keeps both the restarts and the overshoot small. */
export function nextSlice(spent: number, shortest: number, longest: number): number {
  return Math.max(shortest, Math.min(longest, Math.ceil(spent / 2)));
}
