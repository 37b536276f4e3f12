// The words that open the sections of an LP file.
import type { Draft } from '../qps/draft.js';
import type { Scanner } from './scanner.js';

/** Those of two words go before those that begin alike. */
const SPELLINGS = {
  minimize: 'min(?:imi[sz]e|imum)?',
  maximize: 'max(?:imi[sz]e|imum)?',
  constraints: 'subject[^\\S\\n]+to|such[^\\S\\n]+that|s\\.t\\.?|st\\.?|subjectto|suchthat',
  bounds: 'bounds?',
  'general constraints': 'gen(?:eral)? +constr(?:aint)?s?|gencons|g\\.c\\.',
  'lazy constraints': 'lazy +constraints',
  'cuts for integer variables': 'user +cuts',
  'integer variables': 'gen(?:erals?)?|int(?:egers?|s)?|bin(?:ary|aries|s)?',
  'semi-continuous variables': 'semi-continuous|semi +continuous|semis?',
  'special ordered sets': 'sos[12]?',
  'a piecewise linear function': 'pwl(?:obj)?',
  end: 'end',
};

export type Section = keyof typeof SPELLINGS;

export interface Keyword {
  section: Section;
  /** As the file spells it, with any colon that people put after it. */
  word: string;
}

const SECTIONS = Object.keys(SPELLINGS) as Section[];
const GROUPS = Object.values(SPELLINGS).map((spelling) => `(${spelling})`);
const KEYWORD = new RegExp(`(?:${GROUPS.join('|')})(?=[\\s\\\\:+\\-]|$)(?:[^\\S\\n]*:)?`, 'iy');

const AS_VARIABLE = /[^\S\n]*(?:[<>=≤≥*^]|free\b)/iy;
const ALONE = /[^\S\n]*(?:[\n\\]|$)/y;

/**
 * The keyword that stands here, in section `current`. Rows and variables may be called "end", "bin" or "st" too, and
 * are told from keywords by what follows them.
 */
export function keywordAt(scanner: Scanner, draft: Draft, current?: Section): Keyword | undefined {
  KEYWORD.lastIndex = scanner.at;
  const match = KEYWORD.exec(scanner.text);
  if (!match) return undefined;
  const [word, section] = [match[0], SECTIONS[match.findLastIndex(Boolean) - 1]];
  const isFollowed = (pattern: RegExp): boolean => {
    pattern.lastIndex = scanner.at + word.length;
    return pattern.test(scanner.text);
  };
  const isSense = section === 'minimize' || section === 'maximize';
  if (current === undefined) return isSense || section === 'constraints' ? { section, word } : undefined;
  if (/\s\w/.test(word)) return { section, word };
  const inObjective = current === 'minimize' || current === 'maximize';
  if (word.endsWith(':')) {
    if (section === 'bounds' && isFollowed(ALONE)) {
      throw scanner.fault(`"${word}" may name a row or open the bounds. Remove the colon, or rename the row`);
    }
    return section === 'constraints' && inObjective && scanner.startsLine ? { section, word } : undefined;
  }
  if (isFollowed(ALONE) && scanner.startsLine) return { section, word };
  if (isFollowed(AS_VARIABLE) || draft.columns.has(word)) return undefined;
  // With more on its line, only a keyword that is due here is one.
  const isDue = section === 'constraints' ? inObjective : isFollowed(ALONE) || !isFollowed(/[^\S\n]*[+-]/y);
  return !isSense && (isDue || (section === 'bounds' && current !== section)) ? { section, word } : undefined;
}
