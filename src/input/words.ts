// Wording shared by the messages about bad input.

/** A user's text or value, short and on one line, for use inside a message. */
export function quote(value: unknown): string {
  if (Array.isArray(value)) return 'a list';
  if (typeof value === 'object' && value !== null) return 'a mapping';
  return `"${printable(String(value), 60)}"`;
}

/** Cut to `length`, with no character that could steer a terminal. */
export const printable = (text: string, length: number): string =>
  (text.length > length ? `${text.slice(0, length - 1)}…` : text).replace(/\p{Cc}/gu, ' ');

/** "a, b or c" */
export const listOf = (words: readonly string[], last = 'or'): string =>
  words.length < 2 ? words.join('') : `${words.slice(0, -1).join(', ')} ${last} ${words.at(-1)}`;

/** Insertions, deletions, replacements and swaps of neighbours that turn one word into the other. */
function editDistance(a: string, b: string): number {
  const rows = [Array.from({ length: b.length + 1 }, (_, j) => j)];
  for (let i = 1; i <= a.length; i++) {
    const row = [i];
    for (let j = 1; j <= b.length; j++) {
      row[j] = Math.min(row[j - 1] + 1, rows[i - 1][j] + 1, rows[i - 1][j - 1] + (a[i - 1] === b[j - 1] ? 0 : 1));
      if (i > 1 && j > 1 && a[i - 1] === b[j - 2] && a[i - 2] === b[j - 1]) {
        row[j] = Math.min(row[j], rows[i - 2][j - 2] + 1);
      }
    }
    rows.push(row);
  }
  return rows[a.length][b.length];
}

/** The known word that `word` is most likely a slip for, if any. */
export function nearest(word: string, known: readonly string[]): string | undefined {
  if (word.length > 40) return undefined;
  const typed = word.toLowerCase();
  let best: string | undefined;
  let least = Math.min(typed.length, Math.floor(typed.length / 2) + 1, 4);
  for (const candidate of known) {
    const lower = candidate.slice(0, 50).toLowerCase();
    const distance = editDistance(typed, lower) + (typed.startsWith(lower) ? 0 : 0.1);
    if (distance < least) [best, least] = [candidate, distance];
  }
  const overlaps = (other: string) => other.length > 3 && (other.includes(typed) || typed.includes(other));
  return best ?? (typed.length > 3 ? known.find(overlaps) : undefined);
}

/** "Did you mean x?", or else the whole choice. */
export function suggest(word: string, known: readonly string[]): string {
  const match = nearest(word, known);
  return match ? `Did you mean ${match}?` : `Use ${listOf(known)}.`;
}
