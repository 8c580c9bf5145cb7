import { KeyError } from '../../errors.ts';

/** Once a file's `count` pages, numbered from 1, have gone by: refuses one that is not there, or warns of the others. */
export function pageWarnings(path: string, noun: string, count: number, wanted: number | undefined): string[] {
  const held = count === 1 ? `one ${noun}` : `${noun}s 1 to ${count}`;
  if (wanted !== undefined && (wanted < 1 || wanted > count)) {
    throw new KeyError('beam.iteration', `${path} has no ${noun} ${wanted}. It has ${held}.`);
  }
  return wanted === undefined && count > 1
    ? [`${path} has ${held}; the first is used. Choose one with beam.iteration.`]
    : [];
}
