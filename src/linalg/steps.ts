// Work that is done once, and work that can pause: a generator that yields between its steps.

export type Steps<Result = void> = Generator<undefined, Result, unknown>;

/** The multiply-adds of dense panels between two pauses: about a millisecond. Slower work is counted at a multiple. */
export const STEP_WORK = 2 ** 22;

export function complete<Result>(steps: Steps<Result>): Result {
  for (;;) {
    const next = steps.next();
    if (next.done) return next.value;
  }
}

export const deadlineIn = (seconds = Infinity): number => performance.now() + 1000 * seconds;

/** Leaves the work at its first pause after the deadline. Gives whether it ended. */
export function endsBy(deadline: number, steps: Steps<unknown>): boolean {
  while (deadline === Infinity || performance.now() < deadline) if (steps.next().done) return true;
  return false;
}

/** The same for work that pauses in its turn, and any reason to stop. */
export function* until(isStopped: () => boolean, steps: Steps<unknown>): Steps {
  while (!steps.next().done && !isStopped()) yield;
}

/** Does the work at most once. Whoever needs its result carries it on from where it was left. */
export function shared<Result>(steps: Steps<Result>): () => Steps<Result> {
  const task: Task<Result> = { steps, outcome: undefined };
  return () => carryOn(task);
}

/** The steps go once they are over, with all that they have held. */
interface Task<Result> {
  steps?: Steps<Result>;
  outcome?: { value: Result } | { error: unknown };
}

// It is no closure, since each generator function that is made gets a prototype and a hidden class of its own.
function* carryOn<Result>(task: Task<Result>): Steps<Result> {
  while (!task.outcome) {
    try {
      const next = task.steps!.next();
      if (next.done) task.outcome = { value: next.value };
    } catch (error) {
      task.outcome = { error };
    }
    if (task.outcome) task.steps = undefined;
    else yield;
  }
  if ('error' in task.outcome) throw task.outcome.error;
  return task.outcome.value;
}

/** Computes a function of an object once, for as long as the object lives. */
export function once<Key extends object, Value>(compute: (key: Key) => Value): (key: Key) => Value {
  const known = new WeakMap<Key, Value>();
  return (key) => {
    let value = known.get(key) as Value;
    if (value === undefined && !known.has(key)) known.set(key, (value = compute(key)));
    return value;
  };
}

/** The same for work that can pause. */
export function onceInSteps<Key extends object, Result>(
  work: (key: Key) => Steps<Result>,
): (key: Key) => Steps<Result> {
  const started = once((key: Key) => shared(work(key)));
  return (key) => started(key)();
}
