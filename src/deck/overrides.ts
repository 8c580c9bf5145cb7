// Changes to one key of a deck, from --set or a scan.

import { InputError, KeyError } from '../errors.ts';
import { locate, type Origin } from '../input/faults.ts';
import { printable } from '../input/words.ts';
import { checkKey, holdsNames, isMapping, type Mapping, splitKey, standardCopy, standardKey } from './keys.ts';
import { parseYaml } from './yaml.ts';

/** A deck not yet validated, with standard keys. */
export interface Draft {
  input: Mapping;
  origin: Origin;
}

/** Ways to give one value: setting one replaces the deck's other. */
const ALTERNATIVES = [
  { section: /^laser(\.\d+)?$/, keys: ['a0', 'intensity', 'energy'] },
  { section: /^beam$/, keys: ['charge', 'real_particles'] },
  { section: /^beam$/, keys: ['emittance', 'normalized_emittance'] },
];

/** What a vector starts from when only one component is set. */
const VECTORS = new Map(
  Object.entries({ direction: [0, 0, 1], focus: [0, 0, 0], electric: [0, 0, 0], magnetic: [0, 0, 0] }),
);

const child = (parent: unknown, key: string): unknown =>
  typeof parent === 'object' && parent !== null && Object.hasOwn(parent, key) ? (parent as Mapping)[key] : undefined;

/** How many of the remaining parts make up the next key: scanned keys hold dots, and names may. */
function partsInKey(path: string[], parent: unknown, parts: string[]): number {
  if (path.join('.') === 'scan')
    return parts.length - (/^(from|to|points|scale)$/i.test(parts.at(-1) ?? '') ? 1 : 0) || 1;
  if (!holdsNames(path)) return 1;
  return parts.findLastIndex((_, last) => child(parent, parts.slice(0, last + 1).join('.')) !== undefined) + 1 || 1;
}

/** The path in `input` that a dotted key means. A lone laser is `laser` and `laser.0` alike. */
export function pathOf(input: Mapping, key: string): string[] {
  const parts = splitKey(key);
  if (parts.includes('')) throw new InputError('the key must be a dotted path, such as laser.a0.');
  const path: string[] = [];
  let parent: unknown = input;
  while (parts.length > 0) {
    if (path.join('.') === 'laser') {
      if (!Array.isArray(parent) && parts[0] === '0') parts.shift();
      else if (Array.isArray(parent) && parent.length === 1 && !/^\d+$/.test(parts[0])) parts.unshift('0');
      if (parts.length === 0) break;
    }
    const name = standardKey(path, parts.splice(0, partsInKey(path, parent, parts)).join('.'));
    if (Array.isArray(parent) && !(/^(0|[1-9]\d*)$/.test(name) && Number(name) <= parent.length)) {
      const list = path.join('.');
      throw new InputError(`${list} is a list of ${parent.length}. Name an item, counting from 0: ${list}.0.`);
    }
    path.push(name);
    checkKey(path);
    parent = child(parent, name);
  }
  return path;
}

/** A copy of `parent` with `value` at `path`; null removes the key. */
function replace(given: unknown, path: string[], depth: number, value: unknown): unknown {
  if (depth === path.length) return value;
  // One waist is that along both axes.
  const isOneWaist = path[0] === 'laser' && path[depth - 1] === 'waist' && typeof given === 'string';
  const parent =
    (isOneWaist ? { x: given, y: given } : given) ??
    (/^(laser|fields)$/.test(path[0]) && /^[012]$/.test(path[depth]) ? VECTORS.get(path[depth - 1]) : undefined);
  const key = path[depth];
  const old = child(parent, key);
  if (value === null && old === undefined) return parent;
  const item = replace(old, path, depth + 1, value);
  if (Array.isArray(parent)) return parent.toSpliced(Number(key), 1, ...(item === null ? [] : [item]));
  if (/^\d+$/.test(key) && !holdsNames(path.slice(0, depth))) {
    throw new InputError(`the deck has no list ${path.slice(0, depth).join('.')}. Set the whole list: [a, b, c].`);
  }
  const copy = { ...(isMapping(parent) ? parent : {}), [key]: item };
  if (item === null) delete copy[key];
  return copy;
}

/** The outermost key along `path` that holds no mapping or list yet. */
function newSection(input: Mapping, path: string[]): string {
  const depth = path.findIndex((_, last) => typeof path.slice(0, last + 1).reduce(child, input) !== 'object');
  return path.slice(0, depth + 1 || path.length).join('.');
}

/** The draft with one key changed; `value` is given the key's path. `place` names the change in messages. */
export function change(draft: Draft, key: string, place: string, value: (path: string[]) => unknown): Draft {
  try {
    const path = pathOf(draft.input, key);
    const item = standardCopy(value(path), path);
    const [section, name] = [path.slice(0, -1), path[path.length - 1]];
    const group = ALTERNATIVES.find((one) => one.section.test(section.join('.')) && one.keys.includes(name));
    const wasChanged = (other: string) => draft.origin.changes.some((one) => one.key === [...section, other].join('.'));
    const replaced = item === null ? [] : (group?.keys.filter((other) => other !== name && !wasChanged(other)) ?? []);
    const cleared = replaced.reduce<unknown>(
      (input, other) => replace(input, [...section, other], 0, null),
      draft.input,
    );
    const changes = [...draft.origin.changes, { key: path.join('.'), section: newSection(draft.input, path), place }];
    return { input: replace(cleared, path, 0, item) as Mapping, origin: { ...draft.origin, changes } };
  } catch (error) {
    if (error instanceof KeyError) throw locate(error, { file: place, lines: new Map(), changes: [] });
    if (error instanceof InputError && !error.message.startsWith(place))
      throw new InputError(`${place}: ${error.message}`);
    throw error;
  }
}

/** Applies `key.path=value`. Lists, mappings and quoted text are YAML; anything else is taken as written. */
export function applyOverride(draft: Draft, override: string): Draft {
  const place = `--set ${printable(override, 80)}`;
  const split = override.indexOf('=');
  const text = override.slice(split + 1).trim();
  if (split < 0 || text === '') {
    throw new InputError(`${place}: write key.path=value, such as laser.a0=5, or key.path=null to remove a key.`);
  }
  return change(draft, override.slice(0, split), place, (path) => {
    if (/^(null|~)$/i.test(text)) return null;
    return /^[[{"']/.test(text) ? parseYaml(text, { file: place, lines: new Map(), changes: [] }, path) : text;
  });
}
