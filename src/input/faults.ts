// Faults in a deck's keys: gathering them, and saying where each was written.

import { InputError, KeyError } from '../errors.ts';
import { printable } from './words.ts';

/** Several faults at once. It stands for the first where only one can be shown. */
export class KeyErrors extends KeyError {
  readonly faults: KeyError[];

  constructor(faults: KeyError[]) {
    super(faults[0].key, faults[0].detail);
    this.faults = faults;
    this.message = faults.map((fault) => fault.message).join('\n');
  }
}

const faultsIn = (error: KeyError): KeyError[] => (error instanceof KeyErrors ? error.faults : [error]);

/** Gives the InputErrors of `work` a key. */
export function atKey<T>(key: string, work: () => T): T {
  try {
    return work();
  } catch (error) {
    throw error instanceof InputError && !(error instanceof KeyError) ? new KeyError(key, error.message) : error;
  }
}

/** Does every job, then throws all their faults together. */
export function gather<const T extends readonly unknown[]>(jobs: { [I in keyof T]: () => T[I] }): T {
  const faults = new Map<string, KeyError>();
  const results = jobs.map((job) => {
    try {
      return job();
    } catch (error) {
      if (!(error instanceof KeyError)) throw error;
      for (const fault of faultsIn(error)) faults.set(fault.message, fault);
      return undefined;
    }
  });
  if (faults.size > 0) throw new KeyErrors([...faults.values()]);
  return results as unknown as T;
}

/** Where a deck's keys came from. */
export interface Origin {
  /** Null for a deck given as an object. */
  file: string | null;
  /** By dotted key. */
  lines: Map<string, number>;
  /** Keys changed since, oldest first. `section` is the outermost that the change made; `place` names the change. */
  changes: { key: string; section: string; place: string }[];
}

const isWithin = (key: string, parent: string): boolean => key === parent || key.startsWith(`${parent}.`);

/** The line of `key`, or of the nearest section around it. */
export function lineOf({ lines }: Origin, key: string): number | undefined {
  let known = key;
  while (known !== '' && !lines.has(known)) known = known.slice(0, Math.max(0, known.lastIndexOf('.')));
  return lines.get(known);
}

export function placeOf(origin: Origin, key: string): string {
  const change =
    origin.changes.findLast((changed) => isWithin(key, changed.key)) ??
    origin.changes.findLast((changed) => isWithin(key, changed.section));
  if (change) return change.place;
  const line = lineOf(origin, key);
  return `${origin.file ?? 'deck'}${line ? `:${line}` : ''}`;
}

const SHOWN_FAULTS = 20;

/** A KeyError as an InputError with a line of "file:line: key: cure" for each fault; any other error as it is. */
export function locate(error: unknown, origin: Origin): unknown {
  if (!(error instanceof KeyError)) return error;
  const faults = faultsIn(error);
  const lines = faults
    .slice(0, SHOWN_FAULTS)
    .sort((a, b) => (lineOf(origin, a.key) ?? 0) - (lineOf(origin, b.key) ?? 0))
    .map(({ key, detail }) => `${placeOf(origin, key)}: ${key ? `${printable(key, 120)}: ` : ''}${detail}`);
  if (faults.length > SHOWN_FAULTS) lines.push(`… and ${faults.length - SHOWN_FAULTS} more faults.`);
  return new InputError(lines.join('\n'));
}
