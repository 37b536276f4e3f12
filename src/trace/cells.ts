// Users' text in a cell of CSV.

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
