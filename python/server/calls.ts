// What Python can ask for. Problems, options and results pass through as they are, and the library judges them.
import { memoryFault } from '../../cli/faults.js';
import * as qpbound from '../../index.js';
import type { Frame } from './frames.js';
import { createLoop, type Loop, type LoopOptions } from './loop.js';
import { named, readProblem } from './problem.js';
import { decode, send } from './values.js';

/** A problem is given by its keys, or by the id under which it was prepared. */
type Given = Record<string, unknown> | number;

type Call = (...values: never[]) => unknown;

/** Python chooses the ids, and says when it has let go of one. */
const prepared = new Map<number, qpbound.Prepared>();
const loops = new Map<number, Loop>();

const problemOf = (given: Given): qpbound.ProblemInput =>
  typeof given === 'number' ? prepared.get(given)! : readProblem(given);

function keep(id: number, problem: qpbound.Prepared): number {
  prepared.set(id, problem);
  return problem.n;
}

const CALLS: Record<string, Call> = {
  certify(given: Given, iterate: qpbound.Iterate, options: qpbound.CertifyOptions) {
    const problem = problemOf(given);
    return named(qpbound.certify(problem, iterate, options), problem);
  },
  analyze: (given: Given, iterate: qpbound.Iterate | null, options: qpbound.AnalyzeOptions) =>
    qpbound.analyze(problemOf(given), iterate ?? undefined, options),
  solve(given: Given, options: qpbound.SolveOptions) {
    const problem = problemOf(given);
    return { ...named(qpbound.solve(problem, options), problem), header: qpbound.traceHeader(problem, options) };
  },
  report: qpbound.report,

  prepare: (id: number, given: Given, options: qpbound.PrepareOptions) =>
    keep(id, qpbound.prepare(problemOf(given), options)),
  replace: (id: number, from: number, changes: qpbound.ProblemChanges) => keep(id, prepared.get(from)!.with(changes)),
  lambda: (id: number) => prepared.get(id)!.lambda,

  open(id: number, given: Given, options: LoopOptions) {
    const loop = createLoop(problemOf(given), options);
    loops.set(id, loop);
    return loop.plan;
  },
  loop(id: number, method: Exclude<keyof Loop, 'plan'>, ...values: never[]) {
    const call: Call = loops.get(id)![method];
    return call(...values);
  },
};

interface Request {
  call: string;
  values: never[];
  released: number[];
}

export async function answer(frame: Frame): Promise<void> {
  try {
    const { call, values, released } = decode(frame) as Request;
    for (const id of released) {
      // One that was never closed may hold a file. There is nobody left to tell if that fails.
      await loops
        .get(id)
        ?.close()
        .catch(() => {});
      loops.delete(id);
      prepared.delete(id);
    }
    send({ value: (await CALLS[call](...values)) ?? null });
  } catch (thrown) {
    const error = memoryFault(thrown);
    send(
      error instanceof qpbound.QpError
        ? { code: error.code, message: error.message }
        : { code: 'internal-error', message: error instanceof Error ? error.stack : String(error) },
    );
  }
}
