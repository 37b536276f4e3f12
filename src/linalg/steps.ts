// Work that is done once, and work that can pause: a generator that yields between its steps.

export type Steps<Result = void> = Generator<undefined, Result, unknown>;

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

/** Does the work at most once. Whoever needs its result carries it on from where it was left. */
export function shared<Result>(work: Steps<Result>): () => Steps<Result> {
  /** It goes once it is over, with all that it has held. */
  let steps: Steps<Result> | undefined = work;
  let outcome: { value: Result } | { error: unknown } | undefined;
  return function* () {
    while (!outcome) {
      try {
        const next = steps!.next();
        if (next.done) outcome = { value: next.value };
      } catch (error) {
        outcome = { error };
      }
      if (outcome) steps = undefined;
      else yield;
    }
    if ('error' in outcome) throw outcome.error;
    return outcome.value;
  };
}

/** Computes a function of an object once, for as long as the object lives. */
export function once<Key extends object, Value>(compute: (key: Key) => Value): (key: Key) => Value {
  const known = new WeakMap<Key, Value>();
  return (key) => {
    if (!known.has(key)) known.set(key, compute(key));
    return known.get(key) as Value;
  };
}

/** The same for work that can pause. */
export function onceInSteps<Key extends object, Result>(
  work: (key: Key) => Steps<Result>,
): (key: Key) => Steps<Result> {
  const started = once((key: Key) => shared(work(key)));
  return (key) => started(key)();
}
