import Papa from 'papaparse';
import { LineError } from './text.js';

export interface CsvRecord {
  /** Trimmed, and without their quotes. */
  cells: string[];
  /** Where it begins, from 1. A cell in quotes may go on over several lines. */
  line: number;
  /** A quotation is not closed, or text follows its end. */
  hasStrayQuote: boolean;
}

/** Visits the records of a text, blank ones too, without holding them all at once. */
export function eachRecord(text: string, delimiter: string, visit: (record: CsvRecord) => void): void {
  let [line, at] = [1, 0];
  Papa.parse<string[]>(text, {
    delimiter,
    newline: '\n',
    // That mode splits the whole text into lines first.
    fastMode: false,
    step({ data, errors, meta }) {
      visit({ cells: data.map((cell) => cell.trim()), line, hasStrayQuote: errors.length > 0 });
      for (; at < meta.cursor; at++) if (text[at] === '\n') line++;
    },
  });
}

export const strayQuote = (line: number): LineError => new LineError(line, 'a quotation mark is out of place');
