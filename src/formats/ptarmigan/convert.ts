// A Ptarmigan deck as a Ritus deck, with a note on everything that is not carried over as it stands.

import { Document, isScalar, visit } from 'yaml';
import { isMapping, type Mapping } from '../../deck/keys.ts';
import { draftFromObject, loadDraft } from '../../deck/load.ts';
import { parseYaml } from '../../deck/yaml.ts';
import { InputError, KeyError } from '../../errors.ts';
import { locate, type Origin } from '../../input/faults.ts';
import { printable } from '../../input/words.ts';
import { convertBeam } from './beam.ts';
import { convertControl } from './control.ts';
import { FIELD_FILE } from './field-file.ts';
import { PtarmiganInput } from './input.ts';
import { convertLaser } from './laser.ts';
import { convertOutput } from './output.ts';
import { convertPolarization } from './polarization.ts';

interface PtarmiganSource {
  text: string;
  /** The deck's file name, for messages. */
  file: string;
  /** Reads a file that the deck names. */
  readFile(path: string): Promise<string>;
  /** Where a file that the deck names is, as the new deck should name it, and whether it is there. */
  findFile?(path: string): { path: string; exists: boolean };
  /** Any beam file that Ritus reads, in place of `beam.from_hdf5.file`. */
  beamFile?: string;
}

/** `yaml` is a valid deck, which begins with the notes as comments. Throws InputError. */
export async function convertPtarmigan(source: PtarmiganSource): Promise<{ yaml: string; notes: string[] }> {
  const origin: Origin = { file: source.file, lines: new Map(), changes: [] };
  const { deck, notes } = await convert(source, origin).catch((error) => {
    throw locate(error, origin);
  });
  loadDraft(draftFromObject(deck, { file: `${source.file}, once converted`, lines: new Map(), changes: [] }));

  const document = new Document(deck);
  visit(document, {
    Pair(_, { key, value }) {
      const isShort = isScalar(key) && ['x', 'y', 'where'].includes(String(key.value));
      if (isShort && !isScalar(value)) Object.assign(value as object, { flow: true });
    },
    Seq(_, list) {
      list.flow = list.items.every(isScalar);
    },
  });
  const heading = `Converted from the Ptarmigan deck ${printable(source.file, 200)}.`;
  const comments = [
    heading,
    ...(notes.length > 0 ? ['Not carried over as it stands:'] : []),
    ...notes.map((note) => `- ${note}`),
  ];
  document.commentBefore = comments.map((line) => ` ${line}`).join('\n');
  return { yaml: document.toString({ lineWidth: 0 }), notes };
}

async function convert({ text, file, readFile, findFile, beamFile }: PtarmiganSource, origin: Origin) {
  const root = parseYaml(text, origin);
  if (!isMapping(root) || !isMapping(root.laser) || !isMapping(root.beam)) {
    throw new KeyError('', 'This is not a Ptarmigan deck, which has the sections "laser:" and "beam:".');
  }
  const input = new PtarmiganInput(root, origin);
  const textOf = async (key: string) => {
    const name = input.value(key);
    return name === undefined
      ? undefined
      : await readFile(String(name)).catch((error) => {
          throw error instanceof InputError ? new KeyError(key, error.message) : error;
        });
  };
  const spectrum = input.peek('beam.from_hdf5') === undefined ? await textOf('beam.spectrum.file') : undefined;
  const field = await textOf(FIELD_FILE);

  const named = beamFile === undefined ? input.text('beam.from_hdf5.file') : undefined;
  const found = named === undefined ? undefined : findFile?.(named);
  if (found?.exists === false) {
    input.note(
      'beam.from_hdf5.file',
      `${found.path} does not exist. If a first stage is run with Ritus, name its particles.h5 with --beam.`,
    );
  }

  const { physics, numerics } = convertControl(input);
  const beam = convertBeam(input, { spectrum, beam: beamFile ?? found?.path });
  const { laser, a0s } = convertLaser(input, beam.plane, field);
  const pairs = physics.pairs !== 'none';
  const { sections, ...needs } = convertOutput(input, beam, pairs);
  const polarization = convertPolarization(input, beam, { ...needs, pairs });
  const ident = input.text('output.ident');
  const deck: Mapping = {
    ...(ident && { name: ident === 'auto' ? file.replace(/\.\w+$/, '') : ident }),
    laser,
    beam: { ...beam.beam, ...polarization.beam },
    physics: { ...physics, ...polarization.physics },
    numerics,
    ...sections,
    ...(a0s.length > 1 && { scan: { 'laser.a0': a0s } }),
  };
  return { deck, notes: input.notes() };
}
