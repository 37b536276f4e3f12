import { describe, it } from 'vitest';

export { corpusEntry, corpusFiles } from './corpus-files.js';

/** A suite on the problem collection, which says that it was skipped when the collection is not there. */
export function describeCorpus(title, body) {
  if (process.env.QPBOUND_CORPUS) describe(title, body);
  else it.skip(`${title} (skipped: QPBOUND_CORPUS is not set)`, () => {});
}
