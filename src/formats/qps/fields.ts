// The two ways to cut a data line into fields. Both leave out blank fields and any comment that "$" opens.
import type { Draft } from './draft.js';

export type Splitter = (line: string, typed: boolean, draft: Draft) => string[] | undefined;

/** A name may begin with "$" too, so only what is not a name opens a comment. */
function opensComment(field: string, draft: Draft): boolean {
  return field[0] === '$' && !draft.rows.has(field) && !draft.columns.has(field);
}

/** `typed` says that the section's lines begin with a type, as in ROWS and BOUNDS. */
export const freeFields: Splitter = (line, typed, draft) => {
  const fields = line.trim().split(/\s+/);
  if (!line.includes('$')) return fields;
  const comment = fields.findIndex((field, k) => k >= (typed ? 2 : 1) && opensComment(field, draft));
  return comment < 0 ? fields : fields.slice(0, comment);
};

/** Where the six fields start, and where they must end. A long number may run on into the gap after it. */
const START = [1, 4, 14, 24, 39, 49, Infinity];
const END = [3, 12, 22, 38, 47, Infinity];

/** Undefined if the line does not keep to the columns of the fixed form. */
export const fixedFields: Splitter = (line, typed, draft) => {
  if (line[0] !== ' ' || line.trimEnd().includes('\t')) return undefined;
  const fields: string[] = [];
  for (let k = 0; START[k] < line.length; k++) {
    const field = line.slice(START[k], END[k]).trim();
    if ((k === 2 || k === 4) && opensComment(field, draft)) break;
    if (line.slice(END[k], START[k + 1]).trim() !== '') return undefined;
    if (k === 0 && typed !== (field !== '')) return undefined;
    if (field !== '') fields.push(field);
  }
  return fields;
};
