// README.md and docs/: their links lead somewhere, the paths that they name exist, and their decks are valid.

import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { parse } from 'yaml';
import { loadDeck } from '../host/load/deck.ts';
import { BASE } from './deck/helpers.js';

const pages = ['README.md', ...readdirSync('docs').flatMap((name) => (name.endsWith('.md') ? `docs/${name}` : []))];

const textOf = (page) => readFileSync(page, 'utf8');
const proseOf = (page) => textOf(page).replace(/```.*?```/gs, '');
const found = (text, pattern) => [...text.matchAll(pattern)].map((match) => match[1]);

/** As GitHub makes them. */
const anchorsOf = (page) =>
  found(proseOf(page), /^#+ (.*)/gm).map((heading) =>
    heading
      .toLowerCase()
      .replace(/[^\p{L}\d _-]/gu, '')
      .replaceAll(' ', '-'),
  );

const linksOf = (page) =>
  found(proseOf(page), /(?:\]\(|src=")([^)"]*)/g).filter((link) => !link.startsWith('https://'));

function leadsSomewhere(page, link) {
  const [path, anchor] = link.split('#');
  const target = path ? join(dirname(page), path) : page;
  return existsSync(target) && (anchor === undefined || anchorsOf(target).includes(anchor));
}

/** A page may show only the sections and keys that it is about. */
function completed(shown) {
  const hasEnergy = ['energy', 'spectrum', 'file'].some((key) => shown.beam?.[key]);
  return { ...BASE, ...shown, beam: { ...(hasEnergy ? {} : BASE.beam), ...shown.beam } };
}

const decksOf = (page) => found(textOf(page), /```yaml\r?\n(.*?)```/gs);

describe.each(pages)('%s', (page) => {
  test('has no broken link, and names no path that is gone', () => {
    expect(linksOf(page).filter((link) => !leadsSomewhere(page, link))).toEqual([]);
    const paths = found(textOf(page), /[` ]((?:src|shaders|host|test|bench|examples|docs|\.ci)\/[\w./-]*\w)/g);
    expect(paths.filter((path) => !existsSync(path))).toEqual([]);
  });

  test.each(decksOf(page).map((text, index) => [index + 1, text]))('its deck %i is valid', async (_, text) => {
    await expect(loadDeck(completed(parse(text)))).resolves.toHaveProperty('deck');
  });
});

test('the README lists every page', () => {
  expect(linksOf('README.md')).toEqual(expect.arrayContaining(pages.slice(1)));
  expect(pages.flatMap(decksOf).length).toBeGreaterThan(10);
});
