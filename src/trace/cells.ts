// The cells of a CSV line.

export function quote(text: string): string {
  return `"${text.replaceAll('"', '""')}"`;
}

/**
 * Keeps text on its line, and puts an apostrophe wherever a spreadsheet might see a formula begin. That includes
 * after a semicolon, which is where cells end in much of the world.
 */
export function protectText(text: string): string {
  return text.replace(/\p{Cc}/gu, ' ').replace(/(^|;)(?=[ "]*[=+\-@'])/g, "$1'");
}

export function unprotectText(text: string): string {
  return text.replace(/(^|;)'/g, '$1');
}

/** The trimmed cells of a line, or undefined where a quotation is not closed or text follows its end. */
export function splitCells(line: string, separator: string): string[] | undefined {
  if (!line.includes('"')) return line.split(separator).map((cell) => cell.trim());
  const cells: string[] = [];
  const endOfCell = (from: number): number => {
    const end = line.indexOf(separator, from);
    return end < 0 ? line.length : end;
  };
  for (let at = 0; at <= line.length;) {
    let end = endOfCell(at);
    const plain = line.slice(at, end).trim();
    if (plain.startsWith('"')) {
      const open = line.indexOf('"', at);
      let close = line.indexOf('"', open + 1);
      while (close >= 0 && line[close + 1] === '"') close = line.indexOf('"', close + 2);
      if (close < 0) return undefined;
      end = endOfCell(close);
      if (line.slice(close + 1, end).trim()) return undefined;
      cells.push(
        line
          .slice(open + 1, close)
          .replaceAll('""', '"')
          .trim(),
      );
    } else {
      cells.push(plain);
    }
    at = end + 1;
  }
  return cells;
}
