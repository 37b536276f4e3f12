/** Options that record the end of each step of the search, and what those steps come to. */
export function watchSteps() {
  const steps = [];
  const total = (key, name) =>
    steps.reduce((sum, step) => sum + (step.step === (name ?? step.step) ? step[key] : 0), 0);
  return {
    steps,
    options: { onProgress: (event) => event.phase === 'end' && steps.push(event) },
    work: (name) => total('work', name),
    factorisations: (name) => total('factorisations', name),
    /** The last step that found this. */
    finder: (found = 'proved') => steps.findLast((step) => step.found === found)?.step,
  };
}
