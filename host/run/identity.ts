// Whether two tallies belong to the same computation, and if not, what differs.

import { createHash } from 'node:crypto';
import { isDeepStrictEqual } from 'node:util';
import type { Beam, Setup } from '../../src/setup.ts';
import { withoutSpreads } from '../../src/tally/layout.ts';
import type { Section } from '../../src/tally/sums.ts';
import type { RunRecord } from '../store/checkpoint.ts';
import { numericsOf } from '../store/migrations.ts';

export interface Identity {
  record: Pick<RunRecord, 'method' | 'deck' | 'beam_digest' | 'derived' | 'reference_energy' | 'probes'>;
  tally: { sections: Section[] };
}

const MAX_LISTED = 8;
/** These files may move, or be mounted elsewhere on another node: `inputDigest` stands for them. */
const PATH_KEYS = /^(beam\.file|beam\.spectrum\.table|laser(\.\d+)?\.(file|envelope\.table))$/;
/** It stands for how a table was read too, so a deck may name columns that Ritus 0.1 passed over. */
const COLUMN_KEYS = /^beam\.columns\b/;
/** The bins themselves are compared, and most decks have the same either way. */
const BINS_KEY = 'numerics.bins';

function beamDigest({ source }: Beam): string | null {
  if (source.kind === 'listed') return source.digest;
  if (source.energy.kind !== 'table') return null;
  // Rounded, because the last digits of a formula's values may differ between versions of Node.
  const numbers = [...source.energy.energies, ...source.energy.densities].map((value) => value.toPrecision(9));
  return createHash('sha256').update(numbers.join()).digest('hex');
}

const LASERS = ' lasers ';

/** Of the beam's file or table, then of any lasers' files, and then of their measured envelopes. */
export function inputDigest({ beam, fields }: Setup): string | null {
  const files = fields.pulses.flatMap(({ file }) => file?.digest ?? []).join();
  const rows = fields.pulses.flatMap(({ envelopeRows }) => envelopeRows ?? []).join('\n');
  if (!files && !rows) return beamDigest(beam);
  return [beamDigest(beam) ?? '', files, ...(rows ? [createHash('sha256').update(rows).digest('hex')] : [])].join(
    LASERS,
  );
}

const isBranch = (value: unknown): value is Record<string, unknown> => typeof value === 'object' && value !== null;

function show(value: unknown): string {
  const text = JSON.stringify(value) ?? 'not set';
  return text.length > 80 ? `${text.slice(0, 77)}...` : text;
}

function changedKeys(a: unknown, b: unknown, path: string[] = []): { key: string; a: unknown; b: unknown }[] {
  if (!isBranch(a) || !isBranch(b)) return a === b ? [] : [{ key: path.join('.'), a, b }];
  const own = (branch: Record<string, unknown>, key: string) => (Object.hasOwn(branch, key) ? branch[key] : undefined);
  const keys = new Set([...Object.keys(a), ...Object.keys(b)]);
  return [...keys].flatMap((key) => changedKeys(own(a, key), own(b, key), [...path, key]));
}

/** `sides` says where `a` and `b` come from, such as "there" and "here". */
export function deckDifferences(a: unknown, b: unknown, sides: [string, string]): string[] {
  return changedKeys(a, b)
    .filter(({ key, a, b }) => !(a && b && PATH_KEYS.test(key)) && !COLUMN_KEYS.test(key) && key !== BINS_KEY)
    .map(({ key, a, b }) => `${key} is ${show(a)} ${sides[0]} but ${show(b)} ${sides[1]}`);
}

/** A scan's deck leaves its points' ranges open, so they are compared by themselves. */
export const binDifferences = (a: unknown, b: unknown, sides: [string, string]): string[] =>
  a && b ? deckDifferences({ histograms: a }, { histograms: b }, sides) : [];

/** What keeps the same deck from giving the same result. */
export function inputDifferences(a: string | null, b: string | null): string[] {
  const [before, now] = [a, b].map((digest) => (digest ?? '').split(LASERS));
  const changes = [
    "the beam's file has changed, or its species or weights are read differently",
    'the pulse in laser.file has changed',
    'the pulse in laser.envelope.table has changed',
  ];
  return changes.filter((_, part) => (before[part] ?? '') !== (now[part] ?? ''));
}

/** Ritus 0.1 did not store this. It sent probes with leptons whose pair weight it had itself chosen this low. */
export const hasProbes = ({ beam, numerics }: Setup, { probes, derived }: Identity['record']): boolean =>
  probes ?? (beam.species !== 'photon' && numerics.pairWeight === 'auto' && derived.pair_weight <= 2 ** -16);

/** The record's deck, but with the words of `model` for an `auto` that came to the same. */
export function spelledAs(model: RunRecord['deck'], { deck, derived }: Identity['record']): RunRecord['deck'] {
  const numerics = numericsOf(deck);
  const chosen = { pusher: derived.own_steps ? 'auto' : 'leapfrog', sampling: derived.sampling };
  for (const [key, value] of Object.entries(chosen)) {
    if (numerics[key] === 'auto' && numericsOf(model)[key] === value) numerics[key] = value;
  }
  return { ...deck, numerics };
}

/** What keeps two tallies of one deck and beam from being added. */
export function methodDifferences(setup: Setup, a: Identity, b: Identity, sides: [string, string]): string[] {
  const method = ({ record }: Identity) => ({
    'the species': record.derived.beam_file?.species ?? setup.beam.species,
    'the pusher': record.derived.pusher,
    'the use of steps for each lepton': record.derived.own_steps,
    'the sampling': record.derived.sampling,
    'the number of steps per period': record.derived.steps_per_period,
    'the reference energy': Number(record.reference_energy.toPrecision(12)),
    'the pair weight': Number(record.derived.pair_weight.toPrecision(9)),
    'the use of probe photons': hasProbes(setup, record),
  });
  const [first, second] = [a, b].map(({ tally }) => withoutSpreads(tally.sections));
  const layout = isDeepStrictEqual(first, second) ? [] : ["the tallies' layouts differ"];
  return [...deckDifferences(method(a), method(b), sides), ...layout];
}

export function listDifferences(differences: string[]): string {
  const more = differences.length > MAX_LISTED ? [`and ${differences.length - MAX_LISTED} more`] : [];
  return [...differences.slice(0, MAX_LISTED), ...more].map((line) => `\n  ${line}`).join('');
}
