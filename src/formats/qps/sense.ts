// Whether a QPS file maximises. OBJSENSE says so, or else a comment, which is all that PuLP writes by default.
import { LineError, quote } from '../text.js';
import type { Draft } from './draft.js';

const SENSE = /^(max|min)(?:imi[sz](?:e|ation)|imum)?$/i;
export const SENSE_COMMENT = /^\s*\*\s*SENSE\s*[:=]/i;

/** Undefined if the word is no sense. */
function isMaximize(word: string): boolean | undefined {
  const match = SENSE.exec(word);
  return match ? match[1].toLowerCase() === 'max' : undefined;
}

export function readObjectiveSense(draft: Draft, fields: string[]): void {
  const maximize = isMaximize(fields.join(' '));
  if (maximize === undefined) throw draft.fault(`OBJSENSE must be MAX or MIN, but is ${quote(fields.join(' '))}`);
  if (draft.maximize === !maximize) throw draft.fault('OBJSENSE says both MAX and MIN');
  draft.maximize = maximize;
}

export function readSenseComment(line: string, draft: Draft): void {
  const opening = SENSE_COMMENT.exec(line);
  if (!opening) return;
  const said = line.slice(opening[0].length).trim();
  const maximize = isMaximize(said);
  if (maximize === undefined) {
    if (/^min/i.test(said)) return;
    // Such as "max, negated below", of which the first word alone would mislead.
    const text = (): string => `the sense ${quote(said)} in this comment is not understood, and is ignored`;
    return draft.doubt('unknown sense', text, 'Add an OBJSENSE section with MAX or MIN');
  }
  if (draft.senseInComment?.maximize === !maximize) throw draft.fault('the SENSE comments say both MAX and MIN');
  draft.senseInComment = { maximize, line: draft.line };
}

/** Call it once the whole file is read. */
export function settleSense(draft: Draft): void {
  if (draft.maximize !== undefined) draft.settle('unknown sense');
  if (!draft.senseInComment) return;
  const { maximize, line } = draft.senseInComment;
  if (draft.maximize === !maximize) {
    const [ofComment, ofSection] = maximize ? ['MAX', 'MIN'] : ['MIN', 'MAX'];
    throw new LineError(line, `this comment says ${ofComment}, but OBJSENSE says ${ofSection}. Remove the wrong one`);
  }
  if (maximize && draft.maximize === undefined) {
    draft.warn(
      'sense',
      () => 'the objective is maximised, as this comment says. Some programs need OBJSENSE for that',
      line,
    );
  }
  draft.maximize = maximize;
}
