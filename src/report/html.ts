// HTML in which every interpolated value is text, unless it is itself made by `html`.

export class Html {
  readonly markup: string;

  constructor(markup: string) {
    this.markup = markup;
  }
}

export type Content = Html | string | number | null | Content[];

function markupOf(content: Content): string {
  if (content instanceof Html) return content.markup;
  if (Array.isArray(content)) return content.map(markupOf).join('');
  return String(content ?? '').replace(/[&<>"']/g, (character) => `&#${character.charCodeAt(0)};`);
}

export function html(parts: TemplateStringsArray, ...values: Content[]): Html {
  return new Html(parts.map((part, index) => part + markupOf(values[index] ?? null)).join(''));
}

/** JSON that cannot end the script element it stands in. */
export const scriptJson = (value: unknown): Html => new Html(JSON.stringify(value).replaceAll('<', '\\u003c'));

/** An estimate is not broken across lines. */
const dataCell = (cell: Content): Html =>
  String(cell).includes(' ± ') ? html`<td class="estimate">${cell}` : html`<td>${cell}`;

export function table(head: Content[], rows: Content[][]): Html {
  const body = rows.map(([label, ...cells]) => html`<tr><th>${label}${cells.map(dataCell)}`);
  return html`<div class="scroll"><table><thead><tr>${head.map((cell) => html`<th>${cell}`)}<tbody>${body}</table></div>`;
}
