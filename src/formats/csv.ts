export type Cell = string | number | boolean | null;

function formatCell(cell: Cell): string {
  if (typeof cell !== 'string') return String(cell ?? '');
  // Spreadsheets take such text for a formula, even in quotes; the apostrophe keeps it text.
  const text = /^\s*[=+\-@＝＋－＠]|^[\t\r]/.test(cell) ? `'${cell}` : cell;
  return /[",;\t\r\n]/.test(text) ? `"${text.replaceAll('"', '""')}"` : text;
}

/** Rows, the header first, as CSV. Numbers keep all their digits, and null is an empty cell. */
export function formatCsv(rows: Iterable<readonly Cell[]>): string {
  return Array.from(rows, (row) => `${row.map(formatCell).join(',')}\n`).join('');
}
