// A vector in lines of text. Every reading that fits the problem is made, and they must agree.
import { QpError } from '../../error.js';
import { FILE_LIMITS } from '../limits.js';
import { type Delimiter, DoubtfulNumber, isNumber, type Line, type Row, splitCells } from './cells.js';
import { dataLines } from './lines.js';
import { type Reading, unreadable, type VectorLayout, wrongLength } from './order.js';
import { readColumn, readRow } from './shapes.js';

export function readTable(text: string, layout: VectorLayout): Reading {
  const lines = dataLines(text, layout);
  if (lines.length === 0) throw wrongLength(0, layout.n);

  const readings: Reading[] = [];
  const faults: QpError[] = [];
  for (const delimiter of delimiters(lines)) {
    const rows = toRows(lines, delimiter, layout);
    if (rows.length === 0) throw wrongLength(0, layout.n);
    // The likelier shape goes first, because the first fault is the one reported.
    for (const read of seemsRow(rows, layout) ? [readRow, readColumn] : [readColumn, readRow]) {
      try {
        readings.push(read(rows, delimiter, layout));
      } catch (error) {
        if (!(error instanceof QpError)) throw error;
        // A column of "1,250" and "2,500" must not go on to be read as an index and a value.
        if (error instanceof DoubtfulNumber && read === readColumn && lines.length > 1) throw error;
        faults.push(error);
      }
    }
  }
  if (readings.length === 0) throw faults[0];
  for (const { x } of readings) {
    const j = x.findIndex((entry, k) => !Object.is(entry, readings[0].x[k]));
    if (j < 0) continue;
    throw unreadable(
      `The file can be read in two ways: x[${j}] is ${readings[0].x[j]} or ${x[j]}. ` +
        'Add a heading, or write one number per line with a decimal point',
    );
  }
  return readings[0];
}

function seemsRow(rows: Row[], { columnNames }: VectorLayout): boolean {
  const { cells } = rows[rows.length - 1];
  if (cells.length < 2 || (!isNumber(cells[0]) && columnNames?.includes(cells[0]))) return false;
  return rows.filter((row) => row.cells.some(isNumber)).length < 2;
}

/** The delimiters that may be meant, the likeliest first. Only a comma is in doubt, as it may mark decimals. */
function delimiters(lines: Line[]): Delimiter[] {
  const last = lines[lines.length - 1].text;
  if (lines.length > 1 && /^[^,]+,\s*$/.test(lines[0].text) && isNumber(lines[0].text.split(',')[0].trim()))
    return [','];
  const outside = last.length < 2 ** 16 ? last.replace(/"[^"]*"/g, '""') : last;
  if (outside.includes(';')) return [';'];
  if (outside.includes('|')) return ['|'];
  const blanks: Delimiter[] = lines.every(({ text }) => !text.includes('\t')) ? [' '] : ['\t', ' '];
  if (!outside.includes(',') || /[^,\s]\t[^,]/.test(outside)) return blanks;
  // A heading has as many commas as the rows under it, unless theirs mark decimals.
  const heading = lines[0].text;
  if (lines.length > 1 && heading.includes(',') && /^\s*,|^\D*$/.test(heading)) {
    if (heading.split(',', 99).length === outside.split(',', 99).length) return [','];
  }
  const isDecimal = lines.length > 1 && lines.every(({ text }) => !/\d\.\d|,[\s-]/.test(text)) && isNumber(last.trim());
  if (isDecimal && !/[\d,]/.test(heading)) return blanks;
  return isDecimal ? [...blanks, ','] : [',', ...blanks];
}

function toRows(lines: Line[], delimiter: Delimiter, { columnNames }: VectorLayout): Row[] {
  const spaced = new Set(delimiter === ' ' ? columnNames?.filter((name) => name.includes(' ')) : []);
  let room = FILE_LIMITS.tableCells;
  const rows = lines.map((line) => {
    const row = splitCells(line, delimiter, room);
    room -= row.cells.length;
    if (delimiter !== ' ' || row.cells.length < 2) return row;
    // "name = value", "name: value", and a name with spaces before its value.
    const value = row.cells[row.cells.length - 1];
    const before = line.text.trim().slice(0, -value.length).trim();
    const name = /[=:]$/.test(before) ? before.slice(0, -1).trim() : before;
    return spaced.has(name) || (name !== before && /^\S+$/.test(name))
      ? { ...row, cells: [name, value], width: 2 }
      : row;
  });
  return rows.filter(({ cells }) => cells.length > 0);
}
