// Work that can pause: a generator that yields between its steps.

export type Steps<Result = void> = Generator<undefined, Result, unknown>;

export function complete<Result>(steps: Steps<Result>): Result {
  for (;;) {
    const next = steps.next();
    if (next.done) return next.value;
  }
}

/** Does the work at most once. Whoever needs its result carries it on from where it was left. */
export function shared<Result>(steps: Steps<Result>): () => Steps<Result> {
  let outcome: { value: Result } | { error: unknown } | undefined;
  return function* () {
    while (!outcome) {
      try {
        const next = steps.next();
        if (next.done) outcome = { value: next.value };
      } catch (error) {
        outcome = { error };
      }
      if (!outcome) yield;
    }
    if ('error' in outcome) throw outcome.error;
    return outcome.value;
  };
}

/** The same for a function of an object, for as long as the object lives. */
export function onceInSteps<Key extends object, Result>(
  work: (key: Key) => Steps<Result>,
): (key: Key) => Steps<Result> {
  const started = new WeakMap<Key, () => Steps<Result>>();
  return (key) => {
    if (!started.has(key)) started.set(key, shared(work(key)));
    return started.get(key)!();
  };
}
