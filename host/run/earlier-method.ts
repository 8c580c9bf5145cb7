// Continuing a run that an earlier release began, as that release would have.

import { planProblem } from '../../src/plan/plan.ts';
import type { Problem } from '../../src/plan/problem.ts';
import type { LoadedDeck } from '../load/deck.ts';
import { readSaved } from '../store/checkpoint.ts';
import { savedFilesIn } from '../store/folder.ts';
import { FIRST_METHOD, hasEarlierBins, METHOD, numericsFor, numericsOf, withEarlierBins } from '../store/migrations.ts';
import { hasProbes, type Identity } from './identity.ts';

/** The deck with these `numerics` wherever it leaves the choice open. What it asks for by name stays. */
function withNumerics<Deck extends Record<string, unknown>>(deck: Deck, numerics: Record<string, string>): Deck {
  const own = numericsOf(deck);
  const open = Object.entries(numerics).filter(([key]) => own[key] === 'auto');
  return { ...deck, numerics: { ...own, ...Object.fromEntries(open) } };
}

/** The deck, held to an earlier method if the `stored` one is. */
export function withMethodOf<Deck extends Record<string, unknown>>(stored: Deck, deck: Deck): Deck {
  const held = Object.entries(numericsFor(FIRST_METHOD)).filter(([key, value]) => numericsOf(stored)[key] === value);
  return withNumerics(deck, Object.fromEntries(held));
}

function adopt(loaded: LoadedDeck, numerics: Record<string, string>): LoadedDeck {
  const points = loaded.points.map((point) => ({ ...point, loaded: adopt(point.loaded, numerics) }));
  return { ...loaded, deck: withNumerics(loaded.deck, numerics), points };
}

interface Adopted {
  loaded: LoadedDeck;
  /** The revision of the method that the run began with. */
  method: number;
  /** To tell the user, if the deck was changed. */
  note?: string;
}

/** The deck with which to resume the run in `out`. All points of a scan follow those that were begun. */
export async function adoptEarlierMethod(asked: LoadedDeck, out: string): Promise<Adopted> {
  const [file] = await savedFilesIn(out).catch(() => []);
  const record = file ? (await readSaved(file)).record : null;
  const loaded = record && hasEarlierBins(record) ? withEarlierBins(asked) : asked;
  if (!record || record.method === METHOD) return { loaded, method: METHOD };
  const numerics = numericsFor(record.method);
  const adopted = adopt(loaded, numerics);
  const changes = Object.entries(numerics)
    .filter(([key]) => numericsOf(loaded.deck)[key] === 'auto')
    .map(([key, value]) => `numerics.${key}: ${value}`);
  const note = `This run was begun by an earlier Ritus, and keeps its method (${changes.join(', ')}).`;
  return { loaded: adopted, method: record.method, note: changes.length > 0 ? note : undefined };
}

/** The problem as it was planned for a tally of an earlier release, whatever this release would plan. */
export function plannedThen(problem: Problem, { record, tally }: Identity): Problem {
  if (record.method === METHOD) return { ...problem, sections: tally.sections };
  const { derived } = record;
  const numerics = { ...problem.numerics, pairWeight: derived.pair_weight };
  if (derived.steps_per_period !== problem.derived.steps_per_period) numerics.stepsPerPeriod = derived.steps_per_period;
  return {
    ...planProblem({ ...problem, numerics }),
    numerics: problem.numerics,
    pairWeight: derived.pair_weight,
    probes: hasProbes(problem, record),
    referenceEnergy: record.reference_energy,
    sections: tally.sections,
    derived,
    warnings: problem.warnings,
  };
}
