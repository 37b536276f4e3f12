// Text in an SVG, which does not wrap by itself.

/** A generous guess in pixels at 13px, since the reader's font is not known. */
export function textWidth(text: string): number {
  const widthOf = (letter: string): number => {
    if (letter >= '\u2e80' || /[MW@m]/.test(letter)) return 13;
    return /[A-Z]/.test(letter) ? 9.4 : /[ .,:;'ijlft]/.test(letter) ? 4.3 : 8.1;
  };
  return [...text].reduce((sum, letter) => sum + widthOf(letter), 0);
}

/** Breaks text into lines at its spaces, and within a word that is too long for a line. */
export function wrapped(text: string, width: number): string[] {
  const longest = Math.floor(width / textWidth('M'));
  const lines: string[] = [];
  for (const word of text.match(new RegExp(`\\S{1,${longest}}`, 'gu')) ?? []) {
    const joined = `${lines.at(-1)} ${word}`;
    if (lines.length > 0 && textWidth(joined) <= width) lines[lines.length - 1] = joined;
    else lines.push(word);
  }
  return lines;
}
