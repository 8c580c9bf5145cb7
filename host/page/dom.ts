// Making elements and saving files. A string only ever becomes a text node.

import { type Content, html } from '../../src/report/html.ts';

export function element<Tag extends keyof HTMLElementTagNameMap>(
  tag: Tag,
  properties: Partial<HTMLElementTagNameMap[Tag]> = {},
  ...children: (Node | string)[]
): HTMLElementTagNameMap[Tag] {
  const made = Object.assign(document.createElement(tag), properties);
  made.append(...children);
  return made;
}

export const button = (label: string, onclick: () => unknown, title = ''): HTMLButtonElement =>
  element('button', { type: 'button', onclick, ...(title && { title }) }, label);

/** Leaves alone the children that are already in place, and with them the keyboard's focus. */
export function setChildren(parent: Element, children: Element[]): void {
  for (const old of [...parent.children]) if (!children.includes(old)) old.remove();
  for (const [index, child] of children.entries()) {
    if (parent.children[index] !== child) parent.insertBefore(child, parent.children[index] ?? null);
  }
}

export function save(name: string, content: BlobPart, type = 'application/octet-stream'): void {
  const href = URL.createObjectURL(new Blob([content], { type }));
  element('a', { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}

export const byId = <Kind extends HTMLElement = HTMLElement>(id: string): Kind => document.getElementById(id) as Kind;

/** Hidden while it has nothing to say. */
export function announce(id: string, text: string): void {
  Object.assign(byId(id), { textContent: text, hidden: text === '' });
}

const shown = new WeakMap<Element, string>();

/** Leaves alone what has not changed, so that a part that the reader has opened stays open. */
export function setHtml(parent: Element, content: Content): void {
  const { markup } = html`${content}`;
  if (shown.get(parent) !== markup) parent.innerHTML = markup;
  shown.set(parent, markup);
}

export const messageOf = (error: unknown): string => (error instanceof Error ? error.message : String(error));
