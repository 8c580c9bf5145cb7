// From a loaded deck to what an engine needs: reads the files that the deck names, and plans the run.

import { buildSetup } from '../../src/deck/build.ts';
import type { LaserFiles, NamedLaserFile } from '../../src/deck/laser-file.ts';
import { envelopeFileOf, resolveDeck } from '../../src/deck/resolve.ts';
import { lasersOf } from '../../src/deck/rules.ts';
import { InputError, KeyError } from '../../src/errors.ts';
import { locate } from '../../src/input/faults.ts';
import { planProblem } from '../../src/plan/plan.ts';
import type { Problem } from '../../src/plan/problem.ts';
import { estimateSteps } from '../../src/reference/pilot.ts';
import type { Setup } from '../../src/setup.ts';
import { FIRST_METHOD, METHOD } from '../store/migrations.ts';
import type { BeamReader } from './beam/open.ts';
import { planWithFile } from './beam/plan.ts';
import type { Deck, LoadedDeck } from './deck.ts';

interface PreparedSetup {
  /** With all that its files add: a spectrum's rows, a beam file's species, and the default histograms. */
  deck: Deck;
  setup: Setup;
  /** Open: the caller closes it. */
  beam: BeamReader | null;
}

export interface Prepared extends PreparedSetup {
  problem: Problem;
}

/** Blames a file's faults on the key that names it. */
const blame = (key: string) => (error: unknown) => {
  throw error instanceof InputError && !(error instanceof KeyError) ? new KeyError(key, error.message) : error;
};

async function withSpectrumRows(deck: Deck): Promise<Deck> {
  const path = deck.beam.spectrum?.table;
  if (typeof path !== 'string') return deck;
  const { readSpectrumTable } = await import('./spectrum-table.ts');
  const table = await readSpectrumTable(path).catch(blame('beam.spectrum.table'));
  return resolveDeck({ ...deck, beam: { ...deck.beam, spectrum: { table } } });
}

async function withEnvelopeRows(deck: Deck): Promise<Deck> {
  if (!lasersOf(deck).some(([, laser]) => envelopeFileOf(laser))) return deck;
  const { readEnvelopeTable } = await import('./envelope-table.ts');
  const lasers = [];
  for (const [key, laser] of lasersOf(deck)) {
    const path = envelopeFileOf(laser);
    const table = path && (await readEnvelopeTable(path).catch(blame(`${key}.envelope.table`)));
    lasers.push(table ? { ...laser, envelope: { table } } : laser);
  }
  return resolveDeck({ ...deck, laser: Array.isArray(deck.laser) ? lasers : lasers[0] });
}

async function readLaserFiles(deck: Deck): Promise<LaserFiles | undefined> {
  const files = new Map<string, NamedLaserFile>();
  for (const [key, { file }] of lasersOf(deck)) {
    if (file === undefined) continue;
    const { readLaserFile } = await import('./laser-file.ts');
    files.set(file, await readLaserFile(file).catch(blame(`${key}.file`)));
  }
  return files.size > 0 ? files : undefined;
}

async function openBeam(deck: Deck, ignoresUnknown: boolean, lasers?: LaserFiles): Promise<BeamReader | null> {
  if (deck.beam.file === undefined) return null;
  const { beamRequest, openBeamFile } = await import('./beam/open.ts');
  return openBeamFile({ ...beamRequest(deck.beam.file, deck, lasers), ignoresUnknown }).catch(blame('beam.file'));
}

const withBeamFile = (deck: Deck, beam: BeamReader): Deck =>
  resolveDeck({ ...deck, beam: { ...deck.beam, species: beam.loaded.species } }, beam);

async function prepareWith<Ready>(
  loaded: LoadedDeck,
  ignoresUnknown: boolean,
  finish: (prepared: PreparedSetup) => Ready | Promise<Ready>,
): Promise<Ready> {
  let beam: BeamReader | null = null;
  try {
    const { scan: _, ...point } = loaded.points[0]?.loaded.deck ?? loaded.deck;
    const written = await withEnvelopeRows(point);
    const lasers = await readLaserFiles(written);
    beam = await openBeam(written, ignoresUnknown, lasers);
    const withBeam = beam ? withBeamFile(written, beam) : await withSpectrumRows(written);
    const deck = lasers ? resolveDeck(withBeam, beam ?? undefined, lasers) : withBeam;
    return await finish({ deck, setup: buildSetup(deck, beam ?? undefined, lasers), beam });
  } catch (error) {
    await beam?.close();
    throw locate(error, loaded.origin);
  }
}

/** Of a scan, its first point. Throws InputError. */
export const prepareSetup = (loaded: LoadedDeck): Promise<PreparedSetup> =>
  prepareWith(loaded, false, (prepared) => prepared);

/** As `prepareSetup`, with the planned problem. Its warnings include those of the beam file. */
export const prepare = (loaded: LoadedDeck, method = METHOD): Promise<Prepared> =>
  prepareWith(loaded, method === FIRST_METHOD, async (prepared) => {
    const { problem, beam } = prepared.beam
      ? await planWithFile(prepared.setup, prepared.beam)
      : { problem: planProblem(prepared.setup), beam: null };
    const real = problem.beam.realParticles;
    const byDeck = real && real !== beam?.realParticles ? { deck_real_particles: real } : {};
    const derived = {
      ...problem.derived,
      steps_per_particle: estimateSteps(problem),
      ...(beam && { beam_file: { ...beam.loaded, ...byDeck } }),
    };
    return {
      ...prepared,
      beam,
      problem: { ...problem, derived, warnings: [...(beam?.warnings ?? []), ...problem.warnings] },
    };
  });
