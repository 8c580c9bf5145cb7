// A Ptarmigan deck that remembers which keys were read, so that none is dropped unnoticed.

import { isMapping } from '../../deck/keys.ts';
import { KeyError } from '../../errors.ts';
import { atKey, lineOf, type Origin, placeOf } from '../../input/faults.ts';
import { formatNumber, roundTo } from '../../input/numbers.ts';
import { listOf, printable, quote } from '../../input/words.ts';
import { BUILT_IN_NAMES, translate, type Value } from './expression.ts';

/** A Ritus quantity, to the digits that a deck deserves. */
export const withUnit = (value: number, unit: string): string => `${formatNumber(roundTo(value, 10))} ${unit}`;

/** Keys are dotted paths. Every method throws KeyError. */
export class PtarmiganInput {
  private readonly root: unknown;
  private readonly origin: Origin;
  private readonly names = new Map(BUILT_IN_NAMES);
  private readonly read = new Set<string>();
  private readonly remarks: { key: string; text: string }[] = [];

  constructor(root: unknown, origin: Origin) {
    this.root = root;
    this.origin = origin;
    const constants = this.value('constants') ?? {};
    if (!isMapping(constants)) throw new KeyError('constants', 'must be a mapping of names to values.');
    for (const [name, value] of Object.entries(constants))
      this.names.set(name, this.evaluate(`constants.${name}`, value));
  }

  /** Undefined where the key is absent or empty. Does not count as reading it. */
  peek(key: string): unknown {
    const child = (node: unknown, name: string) =>
      isMapping(node) && Object.hasOwn(node, name) ? node[name] : undefined;
    return key.split('.').reduce(child, this.root) ?? undefined;
  }

  value(key: string): unknown {
    this.read.add(key);
    return this.peek(key);
  }

  /** A single value counts as a list of one. */
  list(key: string): unknown[] {
    return [this.value(key) ?? []].flat();
  }

  text(key: string): string | undefined {
    const value = this.value(key);
    if (typeof value === 'object') throw new KeyError(key, `must be a single value, not ${quote(value)}.`);
    return value === undefined ? undefined : String(value);
  }

  /** `choices` maps Ptarmigan's words to what they mean. */
  choice<Meaning>(key: string, choices: Record<string, Meaning>): Meaning | undefined {
    const word = this.text(key);
    if (word === undefined) return undefined;
    if (Object.hasOwn(choices, word)) return choices[word];
    throw new KeyError(key, `cannot be ${quote(word)}. Use ${listOf(Object.keys(choices))}.`);
  }

  flag(key: string): boolean | undefined {
    return this.choice(key, { true: true, false: false });
  }

  number(key: string): number | undefined {
    const value = this.value(key);
    return value === undefined ? undefined : this.evaluate(key, value);
  }

  /** For a key that Ptarmigan's source reads as `key`, and its guide gives as `inGuide`. */
  either(key: string, inGuide: string): number | undefined {
    const [read, other] = [this.number(key), this.number(inGuide)];
    if (read !== undefined && other !== undefined && read !== other) {
      throw new KeyError(inGuide, `contradicts ${key}. Give one of them.`);
    }
    return read ?? other;
  }

  required(key: string, hint = ''): number {
    const value = this.number(key);
    if (value === undefined) throw new KeyError(key, `is missing, and Ptarmigan needs it too${hint}.`);
    return value;
  }

  /** A number or an expression that stands at `key`. */
  evaluate(key: string, value: unknown): number {
    if (typeof value === 'number' && Number.isFinite(value)) return value;
    if (typeof value === 'string') return Number(this.formula(key, value));
    throw new KeyError(key, `must be a number or an expression, not ${quote(value)}.`);
  }

  /** `variables` stand for pieces of a Ritus formula. */
  formula(key: string, text: string, variables: Record<string, string> = {}): Value {
    const truncated = (division: string) => this.note(key, `${division} here, as Ptarmigan divides whole numbers.`);
    return atKey(key, () => translate(text, new Map([...this.names, ...Object.entries(variables)]), truncated));
  }

  /** Records what is not carried over as it stands. */
  note(key: string, text: string): void {
    this.read.add(key);
    this.remarks.push({ key, text });
  }

  /** Notes `key` if it is set to anything but false. */
  noteIfSet(key: string, text: string): void {
    if ((this.value(key) ?? false) !== false) this.note(key, text);
  }

  /** The notes, with one for each key that was never read, in the order of the file's lines. */
  notes(): string[] {
    const unread = (node: unknown, key: string): string[] => {
      if (this.read.has(key) || node === null) return [];
      if (!isMapping(node)) return [key];
      return Object.entries(node).flatMap(([name, child]) => unread(child, key ? `${key}.${name}` : name));
    };
    const ignored = unread(this.root, '').map((key) => ({ key, text: 'left out. Ptarmigan ignores it here too.' }));
    return [...this.remarks, ...ignored]
      .sort((a, b) => (lineOf(this.origin, a.key) ?? 0) - (lineOf(this.origin, b.key) ?? 0))
      .map(({ key, text }) => printable(`${placeOf(this.origin, key)}: ${key}: ${text}`, 2000));
  }
}
