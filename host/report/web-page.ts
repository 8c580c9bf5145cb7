// `ritus page`: the web page's markup, filled in with its decks. host/page holds its scripts.

import { readFile } from 'node:fs/promises';
import { basename, sep } from 'node:path';
import { InputError } from '../../src/errors.ts';
import { LIMITS } from '../../src/input/limits.ts';
import { html, scriptJson } from '../../src/report/html.ts';
import { loadText } from '../load/deck-text.ts';
import { readText } from '../load/text.ts';
import { inPackage, readExamples, VERSION } from '../package.ts';
import { deckKeys } from './deck-keys.ts';
import { frame, readBuilt } from './frame.ts';
import type { PageData, PageDeck } from './page-data.ts';
import { saveHtml } from './save.ts';

const FIRST_EXAMPLE = 'start.yaml';

/** Those that need no disk. */
async function examples(): Promise<PageDeck[]> {
  const rank = (path: string): number => (path === FIRST_EXAMPLE ? 0 : path.split(sep).length);
  const decks: PageDeck[] = [];
  const all = (await readExamples()).sort((a, b) => rank(a.path) - rank(b.path) || (a.path < b.path ? -1 : 1));
  for (const { path, text } of all) {
    try {
      loadText(text, path);
      decks.push({ file: basename(path), label: path.replaceAll(sep, '/').slice(0, -'.yaml'.length), text });
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
    }
  }
  return decks;
}

async function ownDeck(path: string): Promise<PageDeck> {
  const text = await readText(path, LIMITS.deckBytes);
  loadText(text, path);
  return { file: basename(path), label: basename(path), text };
}

const body = (data: PageData, reference: string) => html`
<header>
  <h1>Ritus</h1>
  <p>Particle beams colliding with intense lasers, computed on this device</p>
  <p id="adapter" role="status">Looking for WebGPU…</p>
</header>
<noscript><p class="alert">This page needs JavaScript.</p></noscript>
<main>
  <section id="deck" aria-label="Deck">
    <div class="bar">
      <select id="decks" aria-label="Deck"><optgroup label="Yours" hidden></optgroup><optgroup label="Examples"></optgroup></select>
      <button type="button" id="open">Open…</button>
      <button type="button" id="save-deck">Save</button>
      <input type="file" id="file" accept=".yaml,.yml,.json,.txt" hidden>
    </div>
    <div id="editor"></div>
    <div id="checked" aria-live="polite"><ul id="remarks"></ul><p id="facts" class="note"></p></div>
    <div class="bar">
      <button type="button" id="run" class="primary" title="Ctrl+Enter" disabled>Run</button>
      <select id="engine" aria-label="Engine">
        <option value="gpu">WebGPU</option>
        <option value="cpu">Reference engine (slow)</option>
      </select>
    </div>
  </section>
  <div id="findings">
    <p id="no-webgpu" class="alert" hidden></p>
    <section id="results" aria-label="Results">
      <div id="state">
        <p id="status" role="status">Choose or edit a deck, and press Run. Nothing leaves this device.</p>
        <progress id="progress" aria-label="Progress" hidden></progress>
        <p id="pace" class="note"></p>
        <p id="yields" hidden></p>
      </div>
      <p id="failure" class="alert" role="alert" hidden></p>
      <div class="bar" id="keep" hidden>
        <button type="button" id="save-result"></button>
        <button type="button" id="save-all">Save all files (.zip)</button>
        <label id="previous" hidden><input type="checkbox" id="overlay" checked> Overlay the previous run</label>
      </div>
      <div id="report"></div>
    </section>
    <section id="keys" aria-label="Deck reference">
      <h2>Deck reference</h2>
      ${deckKeys(reference)}
    </section>
    <section id="benchmark" aria-label="Benchmark">
      <h2>Benchmark</h2>
      <p class="note">Times this adapter, checks each yield, and holds the adapter against the double-precision reference
      engine. Run it once on a new graphics card. All cases take a minute or two.</p>
      <div class="bar">
        <button type="button" id="bench" disabled>Run the benchmark</button>
        <select id="cases" aria-label="Cases"><option value="">All cases</option></select>
        <button type="button" id="save-bench" hidden>Save bench.json</button>
      </div>
      <p id="verdict" role="status"></p>
      <div id="bench-table"></div>
    </section>
    <footer>Ritus ${VERSION}. Decks that read or write files, checkpoints and clusters need the <code>ritus</code> command.</footer>
  </div>
</main>
<script type="application/json" id="data">${scriptJson(data)}</script>`;

/** Gives the file's path. Throws InputError for a deck that the page could not run. */
export async function writeWebPage(deck: string | undefined, out: string): Promise<string> {
  if (!/\.html?$/i.test(out)) throw new InputError(`--out: ${out} must end in .html, or a browser will not open it.`);
  const own = deck === undefined ? [] : [await ownDeck(deck)];
  const data = { version: VERSION, own, examples: await examples(), worker: await readBuilt('worker.js') };
  const reference = await readFile(inPackage('docs/deck-reference.md'), 'utf8');
  const title = ['Ritus', ...own.map(({ file }) => file)].join(' · ');
  await saveHtml('page', out, await frame('page', title, body(data, reference)));
  return out;
}
