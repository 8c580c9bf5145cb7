// The deck reference's tables for the web page, whose reader has no manual at hand.

import { type Content, html, table } from '../../src/report/html.ts';

/** The generated reference has no markup but code and links, and the page can follow no link. */
const inline = (text: string): Content =>
  text
    .replace(/\[([^[\]]*)\]\([^)]*\)/g, '$1')
    .replaceAll('\\|', '|')
    .split('`')
    .map((part, at) => (at % 2 ? html`<code>${part}</code>` : part));

const cellsOf = (row: string): Content[] =>
  row
    .split(/(?<!\\)\|/)
    .slice(1, -1)
    .map((cell) => inline(cell.trim()));

/** `markdown` is docs/deck-reference.md. Each of its sections opens by itself. */
export function deckKeys(markdown: string): Content {
  return markdown
    .split(/^#{2,} /m)
    .slice(1)
    .map((section) => {
      const [heading, ...lines] = section.split(/\r?\n/);
      const [head, , ...rows] = lines.filter((line) => line.startsWith('|')).map(cellsOf);
      return head ? html`<details><summary>${inline(heading)}</summary>${table(head, rows)}</details>` : null;
    });
}
