// The spelling of keys, and a bounded copy of a deck with its keys in standard spelling.

import { KeyError } from '../errors.ts';
import { LIMITS } from '../input/limits.ts';

export type Mapping = Record<string, unknown>;

export const isMapping = (value: unknown): value is Mapping =>
  typeof value === 'object' && value !== null && !Array.isArray(value);

/** Whether the keys under `path` are the user's own names. */
export const holdsNames = (path: readonly string[]): boolean =>
  (path.length === 1 && path[0] === 'histograms') || (path.at(-1) === 'constants' && path[0] !== 'histograms');

/** The parts of a dotted key, as written; `laser[1].a0` is `laser.1.a0`. */
export const splitKey = (key: string): string[] =>
  key
    .trim()
    .replace(/\[(\d+)\]/g, '.$1')
    .split('.');

/** Keys are read in any letter case, with spaces or hyphens for underscores, and with British -is- for -iz-. */
export function standardKey(parent: readonly string[], key: string): string {
  if (holdsNames(parent)) return key;
  if (parent.length === 1 && parent[0] === 'scan') {
    const path: string[] = [];
    for (const part of splitKey(key)) path.push(path[0] === 'scan' ? part : standardKey(path, part));
    return path.join('.');
  }
  return key
    .normalize('NFKC')
    .trim()
    .toLowerCase()
    .replace(/[\s-]+/g, '_')
    .replace(/(polar|normal)is/, '$1iz');
}

export function checkKey(path: readonly string[]): void {
  const name = path.at(-1) ?? '';
  const refuse = (detail: string) => new KeyError(path.join('.'), detail);
  if (path.length > LIMITS.nesting) throw refuse(`is nested deeper than the limit of ${LIMITS.nesting} levels.`);
  if (name === '__proto__') throw refuse('is a reserved name. Choose another.');
  if (name.length > LIMITS.nameLength) throw refuse(`is longer than the limit of ${LIMITS.nameLength} characters.`);
}

export const tooManyValues = (): KeyError =>
  new KeyError('', `The deck holds more than the limit of ${LIMITS.deckValues} values. Move tables into files.`);

/** A copy of the value found at `path`, within the limits and with standard keys. Empty sections are dropped. */
export function standardCopy(value: unknown, path: string[] = [], budget = { values: 0 }): unknown {
  checkKey(path);
  if (++budget.values > LIMITS.deckValues) throw tooManyValues();
  if (Array.isArray(value)) return Array.from(value, (item, i) => standardCopy(item, [...path, String(i)], budget));
  if (!isMapping(value)) return typeof value === 'bigint' ? String(value) : value;
  const copy: Mapping = {};
  for (const [written, item] of Object.entries(value)) {
    if (item === undefined || (item === null && path.length === 0)) continue;
    const key = standardKey(path, written);
    if (Object.hasOwn(copy, key)) throw new KeyError([...path, key].join('.'), 'is given twice. Remove one.');
    copy[key] = standardCopy(item, [...path, key], budget);
  }
  return copy;
}
