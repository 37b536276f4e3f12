// Solution files of other solvers. Each reader gives undefined for a file that is not in its format.
import type { Reading, VectorLayout } from '../vector/order.js';
import { cbc } from './cbc.js';
import { cplexDisplay, cplexXml } from './cplex.js';
import { glpkPretty, glpkRaw } from './glpk.js';
import { highsOldRaw, highsPretty, highsRaw } from './highs.js';
import { jsonListing } from './json.js';
import { place } from './place.js';
import { scip } from './scip.js';

const READERS = [cplexXml, highsRaw, highsOldRaw, highsPretty, glpkRaw, glpkPretty, cbc, scip, cplexDisplay];

export function readSolutionText(text: string, layout: VectorLayout): Reading | undefined {
  for (const read of READERS) {
    const listing = read(text, layout);
    if (listing) return place(listing, layout);
  }
  return undefined;
}

export function readSolutionJson(json: Record<string, unknown>, layout: VectorLayout): Reading | undefined {
  const listing = jsonListing(json);
  return listing && place(listing, layout);
}
