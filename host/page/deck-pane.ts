// Choosing, opening, editing, checking and saving a deck.

import { encodingOf } from '../../src/formats/encoding.ts';
import { LIMITS } from '../../src/input/limits.ts';
import type { Remark } from '../../src/report/remarks.ts';
import { derivedRows, formatCount } from '../../src/report/summary.ts';
import type { Plan } from '../load/deck-text.ts';
import type { PageDeck } from '../report/page-data.ts';
import { button, byId, element, messageOf, save } from './dom.ts';
import { Editor } from './editor.ts';
import type { Checked } from './worker.ts';
import { data, type PageWorker, startWorker } from './workers.ts';

const TYPING_PAUSE_MS = 400;

/** As the command reads a file. Throws for one that is no deck. */
async function readDeck(file: File): Promise<string> {
  if (file.size > LIMITS.deckBytes) throw new Error(`the file is larger than the limit of ${LIMITS.deckBytes} bytes.`);
  const bytes = new Uint8Array(await file.arrayBuffer());
  let text: string;
  try {
    text = new TextDecoder(encodingOf(bytes), { fatal: true }).decode(bytes);
  } catch {
    text = new TextDecoder('windows-1252').decode(bytes);
  }
  if (text.includes('\0')) throw new Error('this is not a text file. Save it as plain text (UTF-8).');
  return text.replaceAll('\ufeff', '').replaceAll('\x1a', '');
}

function describePlan({ parts }: Plan): string {
  const primaries = `${formatCount(parts.reduce((sum, { problem }) => sum + problem.beam.particles, 0))} primaries`;
  if (parts[0].point.index !== null) return `A scan of ${parts.length} points, with ${primaries} in all`;
  const facts = derivedRows(parts[0].problem.derived).filter(([label]) => !/^Steps/.test(label));
  return [primaries, ...facts.map(([label, value]) => `${label}: ${value}`)].join(' · ');
}

export class DeckPane {
  private readonly editor = new Editor(byId('editor'), () => this.checkSoon());
  private readonly list = byId<HTMLSelectElement>('decks');
  /** By their options' values. Each keeps its edits while another is shown. */
  private readonly decks: PageDeck[] = [];
  private deck: PageDeck | undefined;
  private worker: PageWorker | undefined;
  private latest: { text: string; checked: Promise<Checked>; isDone: boolean } | undefined;
  private timer: ReturnType<typeof setTimeout> | undefined;

  constructor() {
    const own = data.own.map((deck) => this.add(deck, 0));
    const examples = data.examples.map((deck) => this.add(deck, 1));
    this.choose([...own, ...examples][0]);
    this.list.onchange = () => this.choose(this.list.value);
    const picker = byId<HTMLInputElement>('file');
    byId('open').onclick = () => picker.click();
    picker.onchange = async () => {
      for (const file of picker.files ?? []) await this.open(file);
      picker.value = '';
    };
    byId('save-deck').onclick = () => save(this.file, this.editor.text);
  }

  get file(): string {
    return this.deck?.file ?? 'deck.yaml';
  }

  private add(deck: PageDeck, groupIndex: number): string {
    const value = String(this.decks.push({ ...deck }) - 1);
    const group = this.list.querySelectorAll('optgroup')[groupIndex];
    group.hidden = false;
    group.append(element('option', { value }, deck.label));
    return value;
  }

  private choose(value: string): void {
    if (this.deck) this.deck.text = this.editor.text;
    this.list.value = value;
    this.deck = this.decks[Number(value)];
    this.editor.open(this.deck.text);
    this.check();
  }

  private async open(file: File): Promise<void> {
    try {
      this.choose(this.add({ file: file.name, label: file.name, text: await readDeck(file) }, 0));
    } catch (error) {
      this.show({
        plan: null,
        remarks: [{ severity: 'error', line: null, text: `${file.name}: ${messageOf(error)}` }],
      });
    }
  }

  private checkSoon(): void {
    clearTimeout(this.timer);
    this.timer = setTimeout(() => this.check(), TYPING_PAUSE_MS);
  }

  /** Of the text as it stands when the answer comes. */
  async check(): Promise<Checked> {
    const { text } = this.editor;
    if (this.latest?.text !== text) {
      // Planning a long scan can take minutes, and is of no use once the deck has changed.
      if (!this.latest?.isDone) this.worker?.close();
      if (!this.worker || !this.latest?.isDone) this.worker = startWorker();
      const failed = (error: unknown): Checked => ({
        plan: null,
        remarks: [{ severity: 'error', line: null, text: messageOf(error) }],
      });
      this.latest = { text, checked: this.worker.call<Checked>({ kind: 'check', text }).catch(failed), isDone: false };
      byId('checked').ariaBusy = 'true';
    }
    const asked = this.latest;
    const checked = await asked.checked;
    asked.isDone = true;
    if (asked !== this.latest || text !== this.editor.text) return this.check();
    this.show(checked);
    return checked;
  }

  private show({ plan, remarks }: Checked): void {
    const item = ({ severity, line, text }: Remark) =>
      element(
        'li',
        { className: severity },
        line ? button(`Line ${line}`, () => this.editor.goTo(line)) : '',
        `${severity === 'error' ? 'Error' : 'Warning'}: ${text}`,
      );
    this.editor.mark(remarks);
    byId('remarks').replaceChildren(...remarks.map(item));
    byId('facts').textContent = plan ? describePlan(plan) : '';
    byId('checked').ariaBusy = 'false';
  }
}
